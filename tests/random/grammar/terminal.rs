//! The one table of literals, patterns and skips from which every random grammar draws.
//!
//! Many of them overlap, so that context decides how a text is read. Among the raw patterns, and
//! among the others, each has a text that is only its own, or the macro would refuse it.

use std::ops::Range;

/// An index into the table. A skip has one too, though no rule can hold it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Terminal(usize);

/// A set of terminals, with a bit for each.
pub type Set = u64;

pub const END: Terminal = Terminal(0);
pub const NEWLINE: Terminal = Terminal(1);
pub const INDENT: Terminal = Terminal(2);
pub const DEDENT: Terminal = Terminal(3);
pub const OPEN: Terminal = Terminal(4);
pub const CLOSE: Terminal = Terminal(5);
/// The token that soft keywords pass as.
pub const NAME: Terminal = Terminal(6);
/// What a grammar skips that declares no skip but raw ones.
pub const DEFAULT_SKIP: Terminal = Terminal(7);
/// What a [`NAME`] is if it refers to a type.
pub const TYPE: Terminal = Terminal(8);

/// The first three are in the order in which they win a tie.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Literal,
    Token,
    Skip,
    /// The end of input and the tokens of `layout`, which no pattern matches.
    Synthetic,
}

pub struct Entry {
    /// A literal's text, or a token's name.
    pub name: &'static str,
    pub kind: Kind,
    pub is_raw: bool,
    pub regex: &'static str,
    /// The pattern once more, as a function from a text to the length of its longest match, or 0.
    longest: fn(&str) -> usize,
    pub samples: &'static [&'static str],
}

impl Terminal {
    pub fn named(name: &str) -> Self {
        let index = TABLE.iter().position(|entry| entry.name == name);
        Self(index.unwrap_or_else(|| panic!("no terminal is named {name:?}")))
    }

    /// The terminals with these names, which have a space between them.
    pub fn all_named(names: &str) -> Vec<Self> {
        names.split(' ').map(Self::named).collect()
    }

    pub fn members(set: Set) -> impl Iterator<Item = Self> {
        (0..TABLE.len()).map(Self).filter(move |terminal| terminal.is_in(set))
    }

    pub fn entry(self) -> &'static Entry {
        &TABLE[self.0]
    }

    pub fn bit(self) -> Set {
        1 << self.0
    }

    pub fn is_in(self, set: Set) -> bool {
        set & self.bit() != 0
    }

    pub fn is_literal(self) -> bool {
        self.entry().kind == Kind::Literal
    }

    pub fn is_name(self) -> bool {
        self == NAME || self == TYPE
    }

    /// The length of its longest match at the start of `rest`, or 0.
    pub fn longest(self, rest: &str) -> usize {
        match self.entry() {
            Entry { kind: Kind::Literal, name, .. } if rest.starts_with(name) => name.len(),
            entry => (entry.longest)(rest),
        }
    }

    /// Whether it is a literal that [`NAME`] matches too, and so can be soft.
    pub fn is_keyword(self) -> bool {
        self.is_literal() && NAME.longest(self.entry().name) == self.entry().name.len()
    }
}

impl std::fmt::Debug for Terminal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.entry().name.fmt(f)
    }
}

/// A terminal and its place in a text.
pub type Token = (Terminal, Range<usize>);

/// They are few, so that a text often has the same name again.
pub const NAMES: &[&str] = &["a_", "bb", "ba1"];

static TABLE: &[Entry] = &[
    synthetic("$"),
    synthetic("Newline"),
    synthetic("Indent"),
    synthetic("Dedent"),
    literal("("),
    literal(")"),
    token("Name", "[ab][ab1_]*", name, NAMES),
    skip("default", "", |it| run(it, " \t\r\n").min(1), &[" ", " ", "\n"]),
    token("Type", "", name, NAMES),
    literal("a"),
    literal("b"),
    literal("c"),
    literal("d"),
    literal("e"),
    literal("f"),
    literal("g"),
    literal("h"),
    literal("i"),
    literal("j"),
    literal(","),
    literal(";"),
    literal("ab"),
    literal("b1"),
    literal("1"),
    literal("<"),
    literal("<<"),
    literal("<a"),
    literal(">"),
    literal(">>"),
    literal("-"),
    literal("->"),
    literal("."),
    literal(".."),
    literal("\""),
    literal("\n"),
    token("Word", "[abé]+", |it| run(it, "abé"), &["a", "ba", "é", "abé"]),
    token("Int", "[12]+", |it| run(it, "12"), &["1", "2", "12"]),
    token("Float", r"[12]+\.[12]*", float, &["1.", "2.1"]),
    token("Sign", "[<>-]+", |it| run(it, "<>-"), &["-", "<>", ">-", "--"]),
    token("Tag", "<[ab]*>", |it| between(it, '<', "ab", '>'), &["<>", "<a>", "<bb>"]),
    token("Gap", " +|~", |it| run(it, " ").max(run(it, "~").min(1)), &[" ", "  ", "~"]),
    token("Str", "\"[abc ]*\"", |it| between(it, '"', "abc ", '"'), &["\"\"", "\"a c\""]),
    raw(token("Text", "[^<#]+", |it| up_to(it, "<#"), &["a", " ab ", "1.\n", "->"])),
    raw(token("Chars", "[^>.]+", |it| up_to(it, ">."), &["ab", "< ", "#1", "-"])),
    raw(token("Line", r#"[^\r\n>")]+"#, |it| up_to(it, "\r\n>\")"), &["a b", "#a", "<", "1 "])),
    skip("blanks", " +|!", |it| run(it, " ").max(run(it, "!").min(1)), &[" ", " ", "  "]),
    skip("breaks", r"[ \n?]", |it| run(it, " \n?").min(1), &[" ", "\n"]),
    skip("comment", "#[ab]*", |it| after(it, '#', "ab"), &["#a"]),
    raw(skip("raw_comment", r"#[12]*\.?", raw_comment, &["#1."])),
];

const fn token(
    name: &'static str,
    regex: &'static str,
    longest: fn(&str) -> usize,
    samples: &'static [&'static str],
) -> Entry {
    Entry { name, kind: Kind::Token, is_raw: false, regex, longest, samples }
}

const fn skip(
    name: &'static str,
    regex: &'static str,
    longest: fn(&str) -> usize,
    samples: &'static [&'static str],
) -> Entry {
    Entry { kind: Kind::Skip, ..token(name, regex, longest, samples) }
}

const fn literal(name: &'static str) -> Entry {
    Entry { kind: Kind::Literal, ..token(name, "", |_| 0, &[]) }
}

const fn synthetic(name: &'static str) -> Entry {
    Entry { kind: Kind::Synthetic, ..literal(name) }
}

const fn raw(entry: Entry) -> Entry {
    Entry { is_raw: true, ..entry }
}

/// The length of the run of `characters` that `text` starts with.
pub fn run(text: &str, characters: &str) -> usize {
    text.find(|c| !characters.contains(c)).unwrap_or(text.len())
}

fn up_to(text: &str, characters: &str) -> usize {
    text.find(|c| characters.contains(c)).unwrap_or(text.len())
}

fn after(text: &str, first: char, characters: &str) -> usize {
    text.strip_prefix(first).map_or(0, |rest| 1 + run(rest, characters))
}

fn between(text: &str, first: char, characters: &str, last: char) -> usize {
    let length = after(text, first, characters);
    if length > 0 && text[length..].starts_with(last) { length + 1 } else { 0 }
}

fn name(text: &str) -> usize {
    if text.starts_with(['a', 'b']) { run(text, "ab1_") } else { 0 }
}

fn float(text: &str) -> usize {
    let whole = run(text, "12");
    let fraction = after(&text[whole..], '.', "12");
    if whole > 0 && fraction > 0 { whole + fraction } else { 0 }
}

fn raw_comment(text: &str) -> usize {
    let length = after(text, '#', "12");
    length + usize::from(length > 0 && text[length..].starts_with('.'))
}
