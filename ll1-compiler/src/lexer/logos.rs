//! The patterns as logos gets them.
//!
//! logos turns every state of an automaton into code, and a class such as `\p{L}` has hundreds of
//! states over UTF-8. So logos reads bytes here, and never has to tell two characters outside ASCII
//! apart. Where a pattern needs that, logos gets only its ASCII part, and one more pattern that
//! matches as soon as a token could go on with another character. The generated lexer then leaves
//! that token to the automata that are data.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Capture, Class, ClassBytes, ClassBytesRange, Hir, HirKind, Repetition};

use super::inline::Bytes;
use super::pattern::first_characters;

pub struct Patterns {
    /// One for each pattern given, or `None` if nothing of it is left for logos.
    pub regexes: Vec<Option<String>>,
    /// Matches the start of a token up to its first character outside ASCII. No other pattern can
    /// match that far, so this one then wins.
    pub not_ascii: Option<String>,
}

/// How a class with characters outside ASCII is translated.
#[derive(Clone, Copy, PartialEq)]
enum Mode {
    /// Every class has all such characters or none, so bytes will do.
    Exact,
    AsciiOnly,
}

/// Gives `None` if logos cannot match these patterns at all, as when one uses `$`.
pub fn translate(patterns: &[&Hir]) -> Option<Patterns> {
    patterns.iter().all(|hir| hir.properties().look_set().is_empty()).then_some(())?;
    let mode = if patterns.iter().copied().all(is_exact) { Mode::Exact } else { Mode::AsciiOnly };
    let regexes = patterns.iter().map(|hir| on_bytes(hir, mode).map(|it| it.to_string())).collect();
    let starts =
        patterns.iter().filter(|_| mode == Mode::AsciiOnly).map(|hir| up_to_non_ascii(hir));
    let patterns = Patterns { regexes, not_ascii: any_of(starts).map(|it| it.to_string()) };
    // Translation nests a pattern more deeply, perhaps beyond what the regex parser allows.
    let is_readable =
        |regex: &String| ParserBuilder::new().utf8(false).build().parse(regex).is_ok();
    let is_usable = patterns.regexes.iter().chain([&patterns.not_ascii]).flatten().all(is_readable);
    is_usable.then_some(patterns)
}

fn has_non_ascii(class: &Hir) -> bool {
    first_characters(class).ranges().last().is_some_and(|range| !range.end().is_ascii())
}

fn is_exact(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Class(_) => {
            !has_non_ascii(hir) || Bytes::of(&first_characters(hir)).has_all_others
        }
        kind => kind.subs().iter().all(is_exact),
    }
}

/// The pattern over bytes, or `None` if it then matches nothing.
fn on_bytes(hir: &Hir, mode: Mode) -> Option<Hir> {
    let parts = hir.kind().subs().iter().map(|part| on_bytes(part, mode));
    match hir.kind() {
        HirKind::Literal(literal) => {
            (mode == Mode::Exact || literal.0.is_ascii()).then(|| hir.clone())
        }
        HirKind::Class(_) => {
            let Bytes { ascii, has_all_others } = Bytes::of(&first_characters(hir));
            let other =
                || Hir::concat(vec![bytes(&[(0xC0, 0xFF)]), repeat(bytes(&[(0x80, 0xBF)]), None)]);
            let others = (mode == Mode::Exact && has_all_others).then(other);
            any_of([(!ascii.is_empty()).then(|| bytes(&ascii)), others])
        }
        HirKind::Repetition(repetition) => match on_bytes(&repetition.sub, mode) {
            Some(sub) => Some(Hir::repetition(repetition.with(grouped(sub)))),
            None => (repetition.min == 0).then(Hir::empty),
        },
        HirKind::Alternation(_) => any_of(parts),
        _ => Some(Hir::concat(parts.collect::<Option<_>>()?)),
    }
}

/// The starts of the pattern's matches that are ASCII but for their last byte, if there are any.
fn up_to_non_ascii(hir: &Hir) -> Option<Hir> {
    let (non_ascii, ascii) = (|| bytes(&[(0x80, 0xFF)]), |hir| on_bytes(hir, Mode::AsciiOnly));
    match hir.kind() {
        HirKind::Literal(literal) => {
            let length = literal.0.iter().position(|byte| !byte.is_ascii())?;
            Some(Hir::concat(vec![Hir::literal(&literal.0[..length]), non_ascii()]))
        }
        HirKind::Class(_) => has_non_ascii(hir).then(non_ascii),
        HirKind::Repetition(Repetition { sub, max, .. }) => {
            let earlier = ascii(sub).map(|sub| repeat(sub, max.map(|max| max.saturating_sub(1))));
            Some(Hir::concat(earlier.into_iter().chain([up_to_non_ascii(sub)?]).collect()))
        }
        HirKind::Alternation(options) => any_of(options.iter().map(up_to_non_ascii)),
        kind => kind.subs().iter().rfold(None, |later, part| {
            let later = later.and_then(|later| Some(Hir::concat(vec![ascii(part)?, later])));
            any_of([up_to_non_ascii(part), later])
        }),
    }
}

fn any_of(options: impl IntoIterator<Item = Option<Hir>>) -> Option<Hir> {
    let options: Vec<_> = options.into_iter().flatten().collect();
    (!options.is_empty()).then(|| Hir::alternation(options))
}

fn bytes(ranges: &[(u8, u8)]) -> Hir {
    let ranges = ranges.iter().map(|&(low, high)| ClassBytesRange::new(low, high));
    Hir::class(Class::Bytes(ClassBytes::new(ranges)))
}

fn repeat(sub: Hir, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min: 0, max, greedy: true, sub: grouped(sub).into() })
}

/// The printer writes a repeated repetition without parentheses, where `a+?` would mean a lazy one.
fn grouped(hir: Hir) -> Hir {
    match hir.kind() {
        HirKind::Repetition(_) => Hir::capture(Capture { index: 1, name: None, sub: hir.into() }),
        _ => hir,
    }
}
