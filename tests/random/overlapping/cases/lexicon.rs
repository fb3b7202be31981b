//! Terminals that overlap in every way. Among the raw patterns, and among the others, each has a
//! text that is only its own.

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Literal,
    Token,
    Skip,
}

#[derive(Clone, Copy)]
pub struct Entry {
    /// A literal's text, or a token's name.
    pub name: &'static str,
    pub kind: Kind,
    pub is_raw: bool,
    pub regex: &'static str,
    /// The pattern once more, as a test of a whole text.
    pub test: fn(&str) -> bool,
    pub samples: &'static [&'static str],
}

impl Entry {
    /// The length of the longest match, or 0.
    pub fn longest(&self, rest: &str) -> usize {
        let matches = |text: &str| match self.kind {
            Kind::Literal => text == self.name,
            _ => (self.test)(text),
        };
        (1..=rest.len()).rfind(|&length| rest.get(..length).is_some_and(matches)).unwrap_or(0)
    }
}

pub const LITERALS: [&str; 14] =
    ["a", "ab", "b1", "1", "<", "<<", "<a", ">", ">>", "-", "->", ".", "..", "\n"];

pub fn literal(name: &'static str) -> Entry {
    Entry { kind: Kind::Literal, ..token(name, "", |_| false, &[]) }
}

const fn token(
    name: &'static str,
    regex: &'static str,
    test: fn(&str) -> bool,
    samples: &'static [&'static str],
) -> Entry {
    Entry { name, kind: Kind::Token, is_raw: false, regex, test, samples }
}

const fn skip(regex: &'static str, test: fn(&str) -> bool) -> Entry {
    Entry { kind: Kind::Skip, ..token("", regex, test, &[]) }
}

const fn raw(entry: Entry) -> Entry {
    Entry { is_raw: true, ..entry }
}

fn only(text: &str, characters: &str) -> bool {
    text.chars().all(|c| characters.contains(c))
}

fn is_float(text: &str) -> bool {
    text.split_once('.').is_some_and(|(a, b)| !a.is_empty() && only(a, "12") && only(b, "12"))
}

fn is_tag(text: &str) -> bool {
    text.strip_prefix('<').and_then(|it| it.strip_suffix('>')).is_some_and(|it| only(it, "ab"))
}

pub const TOKENS: [Entry; 9] = [
    token("Word", "[abé]+", |it| only(it, "abé"), &["a", "ba", "é", "abé"]),
    token(
        "Name",
        "[ab][ab1_]*",
        |it| only(it, "ab1_") && it.starts_with(['a', 'b']),
        &["ab", "b", "a_", "b1"],
    ),
    token("Int", "[12]+", |it| only(it, "12"), &["1", "2", "12"]),
    token("Float", r"[12]+\.[12]*", is_float, &["1.", "2.1"]),
    token("Sign", "[<>-]+", |it| only(it, "<>-"), &["-", "<>", ">-", "--"]),
    token("Tag", "<[ab]*>", is_tag, &["<>", "<a>", "<bb>"]),
    token("Gap", " +|~", |it| only(it, " ") || it == "~", &[" ", "  ", "~"]),
    raw(token("Text", "[^<#]+", |it| !it.contains(['<', '#']), &["a", " ab ", "1.\n", "->"])),
    raw(token("Chars", "[^>.]+", |it| !it.contains(['>', '.']), &["ab", "< ", "#1", "-"])),
];

pub const SKIPS: [Entry; 4] = [
    skip(" +|!", |it| only(it, " ") || it == "!"),
    skip(r"[ \n?]", |it| matches!(it, " " | "\n" | "?")),
    skip("#[ab]*", |it| it.strip_prefix('#').is_some_and(|it| only(it, "ab"))),
    raw(skip(r"#[12]*\.?", |it| {
        it.strip_prefix('#').is_some_and(|it| only(it.strip_suffix('.').unwrap_or(it), "12"))
    })),
];

/// What a grammar skips that declares no skip but raw ones.
pub const DEFAULT_SKIP: Entry = skip("", |it| matches!(it, " " | "\n"));

pub const TRIVIA: [&str; 12] = ["", "", "", "", "", " ", " ", " ", "\n", "#a", "#1.", "  "];
pub const NOISE: [&str; 12] = ["a", "b", "1", "_", "é", "<", ">", "-", ".", " ", "\n", "#"];
