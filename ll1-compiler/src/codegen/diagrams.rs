//! The grammar as written, [packed](super::packed) for `railroad`.
//!
//! | Tag | Text | Parts | Is |
//! |---|---|---|---|
//! | `R` | a name | `D`, `P`, `A` | a rule, with its docs, parameters and alternatives |
//! | `T`, `S` | a name | `D`, `W`, `X`, `F`, `E` | a token or a skip: docs, wording, pattern, `scan`, samples |
//! | `K` | a token's name | `L` | its soft keywords |
//! | `A` | an operator's level | `D`, terms | an alternative |
//! | `N`, `L` | a name, a literal | arguments | a symbol |
//! | `G`, `?`, `@` | a level | alternatives, or a term | a group, an option, a use with a level |
//! | `*`, `+` | `%%` if it may trail | an item, a separator | a list |

use super::docs::own_docs;
use super::packed::node;
use crate::report::Report;
use crate::source::Source;
use crate::syntax;
use crate::syntax::ast::{
    AtLeast, ExternSymbol, TokenDeclaration, Trailing, WrittenAlternative, WrittenTerm,
    WrittenTermKind,
};

const LAYOUT: [&str; 3] = [
    "The end of a line.",
    "The start of a block of lines that are indented further.",
    "The end of an indented block.",
];

/// It is empty without the feature. With it the source is read again, because the passes keep no
/// rule just as it was written.
pub fn diagrams(source: &Source) -> String {
    if !cfg!(feature = "railroad") {
        return String::new();
    }
    let document = syntax::parse(source, &mut Report::default());
    let mut packed = docs(&document.settings.docs);
    if document.settings.ignore_case.is_some() {
        packed += &node('D', "Keywords may be written in any letter case.", "");
    }
    for rule in &document.rules {
        let mut parts = docs(&rule.attributes.docs) + &alternatives(&rule.alternatives);
        parts.extend(rule.parameters.iter().map(|parameter| node('P', &parameter.text, "")));
        packed += &node('R', &rule.name.text, &parts);
    }
    for declaration in &document.patterns {
        let scan = declaration.scan.as_ref().map_or(String::new(), |_| node('F', "", ""));
        let pattern = node('X', &declaration.pattern.text, "") + &scan;
        packed += &match &declaration.token {
            Some(declared) => token(declared, &pattern),
            None => node('S', "", &pattern),
        };
    }
    for (symbol, _) in document.externs.iter().flat_map(|block| &block.entries) {
        if let ExternSymbol::Token(declared) = symbol {
            packed += &token(declared, "");
        }
    }
    for (declared, meaning) in document.layout.iter().flat_map(|it| &it.tokens).zip(LAYOUT) {
        packed += &token(declared, &node('D', meaning, ""));
    }
    for soft in &document.softs {
        let keywords: String = soft.keywords.iter().map(|it| node('L', &it.text, "")).collect();
        packed += &node('K', &soft.token.text, &keywords);
    }
    packed
}

fn docs(lines: &[String]) -> String {
    if lines.is_empty() { String::new() } else { node('D', own_docs(lines).trim(), "") }
}

fn token(token: &TokenDeclaration, more: &str) -> String {
    let mut parts = docs(&token.docs) + more;
    parts.extend(token.display.iter().map(|wording| node('W', wording, "")));
    parts.extend(token.samples.iter().map(|sample| node('E', &sample.text, "")));
    node('T', &token.name.text, &parts)
}

fn alternatives(all: &[WrittenAlternative]) -> String {
    let one = |alternative: &WrittenAlternative| {
        let level = alternative.operator.map(|it| format!("{} {}", it.fixity.name(), it.level));
        let mut parts = docs(&alternative.docs);
        parts.extend(alternative.elements.iter().map(|(_, it)| term(it)));
        node('A', &level.unwrap_or_default(), &parts)
    };
    all.iter().map(one).collect()
}

fn term(written: &WrittenTerm) -> String {
    let packed = match &written.kind {
        WrittenTermKind::Name(name) | WrittenTermKind::Angled(name) => node('N', name, ""),
        WrittenTermKind::Applied(name, arguments) => {
            node('N', &name.text, &arguments.iter().map(term).collect::<String>())
        }
        WrittenTermKind::Quoted(text) | WrittenTermKind::Bare(text) => node('L', text, ""),
        WrittenTermKind::Group(inner) => node('G', "", &alternatives(inner)),
        WrittenTermKind::Optional(inner) => node('?', "", &term(inner)),
        WrittenTermKind::List(list) => {
            let mut parts = term(&list.item);
            parts.extend(list.separator.iter().map(|(separator, _)| term(separator)));
            let may_trail = matches!(list.separator, Some((_, Trailing::Allowed)));
            let tag = if list.at_least == AtLeast::One { '+' } else { '*' };
            node(tag, if may_trail { "%%" } else { "" }, &parts)
        }
    };
    match written.level {
        Some(level) => node('@', &level.value.to_string(), &packed),
        None => packed,
    }
}
