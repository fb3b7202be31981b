//! How a string or comment opens and closes, so that an error can say that it is unclosed.

use regex_syntax::hir::{Hir, HirKind};

use super::pattern::{first_characters, opener};

/// For each alternative of a pattern that starts with punctuation, that opener and the shortest text
/// that then ends it. The second is empty unless it is punctuation after a run of any length.
pub fn delimiters(hir: &Hir) -> Vec<(String, String)> {
    match hir.kind() {
        HirKind::Alternation(_) | HirKind::Capture(_) => {
            hir.kind().subs().iter().flat_map(delimiters).collect()
        }
        kind => Vec::from_iter(opener(hir).map(|opener| {
            let is_long = |part: &Hir| part.properties().maximum_len().is_none();
            let parts = kind.subs();
            let rest: String = parts[1..].iter().map(shortest).collect();
            let is_closer = parts.iter().rev().skip(1).any(is_long)
                && rest.ends_with(|c: char| c.is_ascii_punctuation());
            let closer = rest.rsplit(|c: char| !c.is_ascii_punctuation()).next();
            (opener, closer.filter(|_| is_closer).unwrap_or("").into())
        })),
    }
}

fn shortest(hir: &Hir) -> String {
    match hir.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).into(),
        HirKind::Class(_) => first_characters(hir).iter().take(1).map(|it| it.end()).collect(),
        HirKind::Repetition(repetition) => {
            shortest(&repetition.sub).repeat(repetition.min as usize)
        }
        HirKind::Alternation(parts) => {
            parts.iter().map(shortest).min_by_key(String::len).unwrap_or_default()
        }
        kind => kind.subs().iter().map(shortest).collect(),
    }
}

/// The ASCII characters that a match can start with.
pub fn first_ascii(hir: &Hir) -> Vec<u8> {
    let class = first_characters(hir);
    let all = class.iter().flat_map(|range| range.start()..=range.end());
    all.take_while(char::is_ascii).map(|c| c as u8).collect()
}
