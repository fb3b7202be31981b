//! Reads words into the grammar as written, with its names not yet looked up.
//!
//! It goes on after a mistake, with its best guess, so that the types can still be emitted.

mod alternatives;
pub mod ast;
mod attributes;
mod cursor;
mod declarations;
mod extern_pattern;
pub mod foreign;
mod hints;
mod included;
mod lifetimes;
mod meanings;
mod name_attributes;
mod names;
mod parameters;
mod passed_on;
mod rust;
mod statements;
mod symbol_attributes;

use crate::report::Report;
use crate::source::{Kind, Loc, Source};
use ast::{Document, Notation};
use cursor::Cursor;
pub use extern_pattern::ExternPattern;
pub use included::includes;
pub use rust::{Rust, UserType};

/// How deeply brackets may nest in a grammar, its actions included. Later passes recurse on them.
const MOST_NESTING: usize = 64;

/// Far above any real grammar: Lua's has under a thousand.
const MOST_WORDS: usize = 1_000_000;

pub fn parse(source: &Source, report: &mut Report) -> Document {
    let mut cursor = Cursor::new(source, report);
    let mut document = Document::default();
    if !within_limits(source, cursor.report) {
        return document;
    }
    cursor.inner_attributes(&mut document.settings);
    cursor.angled = cursor.uses_angle_names();
    cursor.hyphenated = cursor.hyphenated_heads();
    cursor.defines_layout = cursor.defines("layout");
    cursor.defines_skip = cursor.defines("skip");
    cursor.notation = match document.settings.bnf {
        None if cursor.quotes_or_declares() => Notation::Extended,
        _ => Notation::Plain,
    };
    cursor.statements(&mut document);
    if document.rules.is_empty() && !report.has_errors() {
        let error = report.error(Loc::at(0), "the grammar has no rules");
        error.help("a rule reads `Name -> symbols | other symbols ;`");
    } else if document.rules.iter().all(|rule| source.is_included(rule.name.loc))
        && !report.has_errors()
    {
        let error = report.error(Loc::at(0), "the grammar has no rule of its own to start at");
        error.help(format!("add one, such as `Start -> {} ;`", document.rules[0].name.text));
    }
    document
}

fn within_limits(source: &Source, report: &mut Report) -> bool {
    if source.words.len() > MOST_WORDS {
        let message = format!("the grammar is too large: the limit is {MOST_WORDS} symbols");
        report.error(Loc::at(MOST_WORDS), message);
        return false;
    }
    let mut closers: Vec<usize> = Vec::new();
    for (index, word) in source.words.iter().enumerate() {
        if matches!(word.kind, Kind::Close(_)) {
            closers.retain(|&closer| closer != index);
        }
        closers.extend(word.closer);
        if closers.len() > MOST_NESTING {
            let message = format!("brackets nest too deeply: the limit is {MOST_NESTING} levels");
            report.error(Loc::at(index), message);
            return false;
        }
    }
    true
}
