//! Users' text as HTML, in which it stays text.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use ::railroad::svg::encode_minimal;
use ll1_grammar::Escaped;

/// Line breaks stay, and other control characters are written as escapes.
pub fn text(raw: &str) -> String {
    let lines: Vec<String> = raw.split('\n').map(|line| Escaped(line).to_string()).collect();
    encode_minimal(&lines.join("\n")).into()
}

pub fn code(raw: &str) -> String {
    format!("<code>{}</code>", text(raw))
}

/// Text with code in backticks.
pub fn prose(raw: &str) -> String {
    let is_paired = raw.matches('`').count().is_multiple_of(2);
    let pieces = raw.split(|c| c == '`' && is_paired).zip([text, code].iter().cycle());
    pieces.map(|(piece, show)| show(piece)).collect()
}

/// The `id` of a rule or token: its name, with a number for each character that a URL cannot hold.
pub fn anchor(name: &str) -> String {
    let part = |c: char| match c {
        'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => c.to_string(),
        _ => format!("-{:x}-", u32::from(c)),
    };
    name.chars().map(part).collect()
}

pub fn links<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let link = |name| format!("<a href=\"#{}\">{}</a>", anchor(name), text(name));
    names.into_iter().map(link).collect::<Vec<_>>().join(", ")
}

/// A doc comment, with its paragraphs and fenced blocks.
pub fn docs(comment: &str) -> String {
    let mut html = String::new();
    for (index, part) in comment.split("```").enumerate() {
        if index % 2 == 1 {
            let block = part.split_once('\n').map_or(part, |(_, block)| block);
            html += &format!("<pre>{}</pre>\n", text(block.trim_end()));
            continue;
        }
        for paragraph in part.split("\n\n").map(str::trim).filter(|it| !it.is_empty()) {
            html += &format!("<p>{}</p>\n", prose(paragraph));
        }
    }
    html
}
