//! The rules that compete for a text, and the choice among those that can come.
//!
//! At `/ b / c` the rivals are `"/"` and a pattern for `/re/`. After an operand only the first can
//! come, so the pattern is not even run. Before one, only the second can.

use ll1_grammar::text::is_in_word;
use ll1_grammar::{LexRule, LexRuleId, Matcher, Scanner, TerminalId, TokenClass};
use ll1_runtime::internal::Lexer;

use crate::Context;

/// Which trivia apply at a place.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trivia {
    Plain,
    Raw,
}

/// The rules that compete for `rest`, which is not empty. If there are none, context does not matter.
#[inline]
pub(super) fn rivals(
    scanner: &'static Scanner,
    rest: &str,
    trivia: Trivia,
) -> &'static [LexRuleId] {
    match (&scanner.rivals, trivia) {
        (None, _) => &[],
        (Some(rivals), Trivia::Plain) => rivals.plain.at(rest),
        (Some(rivals), Trivia::Raw) => rivals.raw.at(rest),
    }
}

/// The length of one rule's longest match at the start of `rest`, or 0 if it has none.
#[inline(always)]
pub(super) fn match_length(
    lexer: impl Lexer,
    scanner: &Scanner,
    rule: LexRuleId,
    rest: &str,
) -> usize {
    let by_logos = match scanner[rule].matcher {
        Matcher::Pattern(_) => lexer.logos_match_rule(rule, rest.as_bytes()),
        Matcher::Text(_) | Matcher::AnyAsciiCase(_) => None,
    };
    by_logos.unwrap_or_else(|| scanner.match_rule(rule, rest).unwrap_or(0))
}

/// The kind and length of the longest match among the rivals that can come.
#[inline(never)]
pub(super) fn winner(
    lexer: impl Lexer,
    scanner: &Scanner,
    rivals: &[LexRuleId],
    rest: &str,
    context: &Context,
    trivia: Trivia,
) -> Option<(TerminalId, usize)> {
    let (mut best, mut longest) = (TerminalId::INVALID, 0);
    for &rule in rivals {
        let LexRule { kind, class, .. } = scanner[rule];
        if matches!(class, TokenClass::Token | TokenClass::FreeToken) && !context.allows(kind) {
            continue;
        }
        let length = match_length(lexer, scanner, rule, rest);
        let reserves_it = |&other: &LexRuleId| {
            scanner[other].class == TokenClass::Reserved
                && scanner.match_rule(other, rest) == Ok(length)
        };
        let wins = length > longest
            && match class {
                TokenClass::Reserved | TokenClass::Soft => {
                    context.allows(kind) && (trivia == Trivia::Raw || !splits_word(rest, length))
                }
                TokenClass::Token => !rivals.iter().any(reserves_it),
                TokenClass::FreeToken | TokenClass::Skip => true,
            };
        if wins {
            (best, longest) = (kind, length);
        }
    }
    (longest > 0).then_some((best, longest))
}

/// Whether a match of this length would end inside a word.
#[inline]
fn splits_word(rest: &str, length: usize) -> bool {
    let (matched, after) = rest.split_at(length);
    matched.ends_with(is_in_word) && after.starts_with(is_in_word)
}
