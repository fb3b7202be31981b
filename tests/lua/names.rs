//! Locals and labels resolve as in the reference compiler.
//!
//! Each definition and its references get a name that nothing else has. If a reference were given to
//! the wrong definition, or to none, the renamed file would compile to other instructions.

use std::collections::BTreeMap;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::corpus;
use crate::grammar::GRAMMAR;

/// Lua defines these two without a token that says so.
const IMPLICIT: [&str; 2] = ["self", "_ENV"];

/// The text with unique names, and how many references there are to those.
fn renamed(text: &str) -> (String, usize) {
    let tree = GRAMMAR.syntax_tree(text);
    let (names, mut renamed, mut references) = (tree.names(), String::new(), 0);
    for leaf in tree.leaves() {
        renamed += leaf.text();
        if let Some(definition) =
            names.definition_of(leaf).filter(|_| !IMPLICIT.contains(&leaf.text()))
        {
            renamed += &format!("__{}", definition.span().start);
            references += usize::from(definition != leaf);
        }
    }
    (renamed, references)
}

/// The instructions that `luac5.4 -l -l` lists, without their comments, and the names of the locals.
fn listing(text: &str) -> (Vec<String>, Vec<String>) {
    let mut luac = Command::new("luac5.4");
    luac.args(["-l", "-l", "-p", "-"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    let mut luac = luac.spawn().expect("lua5.4 is installed");
    luac.stdin.take().unwrap().write_all(text.as_bytes()).unwrap();
    let output = luac.wait_with_output().unwrap();
    assert!(output.status.success());
    let mut sections = BTreeMap::<String, Vec<String>>::new();
    let mut section = String::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let columns: Vec<_> = line.split('\t').collect();
        let kept = match (&*section, &columns[..]) {
            (_, [heading]) => {
                section = heading.split(' ').next().unwrap().into();
                continue;
            }
            ("locals", [_, _, name, ..]) => ("locals", name.to_string()),
            ("upvalues", [_, _, _, place @ ..]) => ("code", place.join(" ")),
            ("constants", _) => ("code", line.into()),
            _ => ("code", columns[..columns.len().min(5)].join(" ")),
        };
        sections.entry(kept.0.into()).or_default().push(kept.1);
    }
    (sections.remove("code").unwrap(), sections.remove("locals").unwrap_or_default())
}

#[test]
fn each_kind_of_block_is_a_scope() {
    let text = "local a = a; for a = a, 2 do local b = a end repeat local c until c \
        local function f(p) return f, p end goto l ::l:: function a.x() return b, c, p end";
    let wanted = "local a__6 = a; for a__17 = a__6, 2 do local b__35 = a__17 end \
        repeat local c__58 until c__58 local function f__83(p__85) return f__83, p__85 end \
        goto l__113 ::l__113:: function a__6.x() return b, c, p end";
    assert_eq!(renamed(text).0, wanted);
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn luac_compiles_every_renamed_file_alike() {
    let (files, mut locals, mut references) = (corpus::files(), 0, 0);
    for file in &files {
        let (text, count) = renamed(&file.text);
        let ((code, _), (renamed_code, names)) = (listing(&file.text), listing(&text));
        assert!(code == renamed_code, "{}", file.path.display());
        for name in names.iter().filter(|it| !it.starts_with('(') && !IMPLICIT.contains(&&***it)) {
            assert!(name.contains("__"), "{}: `{name}` is not defined", file.path.display());
            locals += 1;
        }
        references += count;
    }
    println!("{} files, {locals} locals, {references} references", files.len());
    assert!(locals > 1000 && references > locals);
}
