//! The attributes of the formatter and the printer: `#![format(...)]`, `#[format(...)]` before a
//! symbol, and `#[print(...)]`.

use std::ops::RangeInclusive;

use ll1_grammar::ebnf::{Hint, Hints, Style};

use super::ast::Name;
use super::attributes::{Attribute, choices};
use super::{Cursor, Rust};
use crate::source::Kind;

const HINTS: [(&str, Hint); 7] = [
    ("tight_before", Hint::TightBefore),
    ("tight_after", Hint::TightAfter),
    ("spaced", Hint::Spaced),
    ("indent", Hint::Indent),
    ("flat", Hint::Flat),
    ("lines", Hint::Lines),
    ("verbatim", Hint::Verbatim),
];

/// Under `layout`, a block that is not indented at all would be no block.
const INDENTS: RangeInclusive<usize> = 1..=16;
const WIDTHS: RangeInclusive<usize> = 1..=10_000;

impl Cursor<'_> {
    /// Reads the `indent = 2, width = 80` of `#![format(...)]`.
    pub fn format_style(&mut self, attribute: &Attribute) -> Option<Style> {
        let mut style = Style::default();
        self.each_word(
            attribute,
            "indent = 2, width = 80",
            &["indent", "width"],
            |cursor, index| {
                let (setting, range) = match index {
                    0 => (&mut style.indent, INDENTS),
                    _ => (&mut style.width, WIDTHS),
                };
                cursor.need(|cursor| cursor.eat("=").then_some(()), "`=`")?;
                let number = |cursor: &mut Cursor| match cursor.kind(cursor.at)? {
                    Kind::Number(digits) => digits.parse().ok().filter(|it| range.contains(it)),
                    _ => None,
                };
                let what = format!("a number of columns from {} to {}", range.start(), range.end());
                *setting = cursor.need(number, &what)?;
                cursor.at += 1;
                Some(())
            },
        )?;
        Some(style)
    }

    /// Reads the words of a `#[format(...)]` before a symbol.
    pub fn format_hints(&mut self, attribute: &Attribute) -> Option<Hints> {
        let mut hints = Hints::default();
        self.each_word(attribute, "tight_before", &HINTS.map(|(name, _)| name), |_, index| {
            hints.insert(HINTS[index].1);
            Some(())
        })?;
        Some(hints)
    }

    pub fn print_function(&mut self, attribute: &Attribute) -> Option<Rust> {
        self.arguments(attribute, "function", |cursor| {
            cursor.checked::<syn::Expr>(cursor.end, "a function from `&T` to `String`")
        })
    }

    /// Reads arguments that each start with one of the `known` words, and calls `rest` with its index.
    fn each_word(
        &mut self,
        attribute: &Attribute,
        example: &str,
        known: &[&str],
        mut rest: impl FnMut(&mut Self, usize) -> Option<()>,
    ) -> Option<()> {
        self.arguments(attribute, example, |cursor| {
            loop {
                let what = format!("a word such as `{}`", known[0]);
                let Name { text, loc } = cursor.need(Cursor::eat_name, &what)?;
                let Some(index) = known.iter().position(|word| *word == text) else {
                    let error = cursor.report.error(loc, format!("`format` has no `{text}` here"));
                    error.help(choices(&text, known));
                    return None;
                };
                rest(cursor, index)?;
                let comma =
                    |cursor: &mut Cursor| (cursor.eat(",") || cursor.is_done()).then_some(());
                cursor.need(comma, "`,` or `)`")?;
                if cursor.is_done() {
                    return Some(());
                }
            }
        })
    }
}
