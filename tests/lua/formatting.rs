//! The formatter on real Lua files.

use std::io::Write;
use std::process::{Command, Stdio};

use ll1::inspect::SyntaxKind;

use crate::corpus;
use crate::grammar::GRAMMAR;

#[test]
fn a_lua_programmer_gets_what_they_would_write() {
    let tidy = "\
local x <const>, y = -a ^ #b, not c
function m.n:o(a, ...)
    ::top:: goto top
    if a then
        return f \"s\", g { [1] = 2, k = {} }, t[i]:m(function(b) end);
    elseif b then
        for i = 1, 2 do s = s .. i end
    else
        repeat
            each(t, function()
                -- nothing
            end)
        until a
    end
end
config =
{
    1, 2,
}
";
    let loose = tidy.replace("    ", "").replace('(', " ( ").replace("n:o", "n : o");
    assert_eq!(GRAMMAR.format(&loose.replace(" = ", "=")).unwrap(), tidy);
}

/// The output of `luac5.4 -s`, less the lines that each function is defined on.
fn bytecode(text: &str) -> Vec<u8> {
    let mut luac = Command::new("luac5.4");
    luac.args(["-s", "-o", "-", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut luac = luac.spawn().expect("lua5.4 is installed");
    luac.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = luac.wait_with_output().unwrap();
    assert!(output.status.success());
    let mut chunk = Chunk { rest: &output.stdout, kept: Vec::new() };
    chunk.keep(HEADER);
    chunk.function();
    assert!(chunk.rest.is_empty());
    chunk.kept
}

/// The bytes before the main function in a chunk of Lua 5.4 with 64-bit numbers.
const HEADER: usize = 32;

/// Copies a binary chunk, but for the two line numbers that `-s` leaves in each function.
struct Chunk<'a> {
    rest: &'a [u8],
    kept: Vec<u8>,
}

impl Chunk<'_> {
    fn keep(&mut self, count: usize) {
        self.kept.extend(self.rest.split_off(..count).unwrap());
    }

    /// A number has seven bits in each byte, and the high bit marks the last.
    fn number(&mut self) -> usize {
        let digits =
            self.rest.split_off(..=self.rest.iter().position(|&byte| byte >= 0x80).unwrap());
        digits.unwrap().iter().fold(0, |number, digit| number << 7 | usize::from(digit & 0x7f))
    }

    fn count(&mut self) -> usize {
        let count = self.number();
        self.kept.extend(count.to_le_bytes());
        count
    }

    fn string(&mut self) {
        let length = self.count().saturating_sub(1);
        self.keep(length);
    }

    fn function(&mut self) {
        self.string();
        let _lines = [self.number(), self.number()];
        self.keep(3);
        let instructions = self.count();
        self.keep(4 * instructions);
        for _ in 0..self.count() {
            let tag = self.rest[0];
            self.keep(1);
            match tag & 0xf {
                3 => self.keep(8),
                4 => self.string(),
                _ => {}
            }
        }
        let upvalues = self.count();
        self.keep(3 * upvalues);
        (0..self.count()).for_each(|_| self.function());
        assert_eq!([(); 4].map(|()| self.count()), [0; 4], "the debug information is stripped");
    }
}

fn comments(text: &str) -> Vec<String> {
    let tree = GRAMMAR.syntax_tree(text);
    let trivia = tree.leaves().filter(|leaf| leaf.kind() == SyntaxKind::Trivia);
    trivia.map(|leaf| leaf.text().trim().to_string()).filter(|text| !text.is_empty()).collect()
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn every_file_keeps_its_bytecode_and_its_comments() {
    assert_ne!(
        bytecode("return function() return 1.5 end"),
        bytecode("return function() return 2.5 end")
    );
    let (files, mut changed) = (corpus::files(), 0);
    for corpus::File { path, text } in &files {
        let (formatted, path) = (GRAMMAR.format(text).unwrap(), path.display());
        assert!(bytecode(&formatted) == bytecode(text), "the bytecode of {path}");
        assert!(comments(&formatted) == comments(text), "the comments of {path}");
        assert!(GRAMMAR.format(&formatted).unwrap() == formatted, "{path} changes again");
        // Doubled indentation must make no difference, so no file was given back for want of a layout.
        let tree = GRAMMAR.syntax_tree(text);
        let doubled = tree.leaves().map(|leaf| match leaf.kind() {
            SyntaxKind::Trivia if leaf.text().trim().is_empty() => {
                leaf.text().replace(' ', "  ").replace('\t', "\t\t")
            }
            _ => leaf.text().into(),
        });
        assert!(
            GRAMMAR.format(&String::from_iter(doubled)).unwrap() == formatted,
            "{path} keeps its spaces"
        );
        changed += usize::from(formatted != *text);
    }
    println!("{} files keep their bytecode, and {changed} of them have changed", files.len());
}
