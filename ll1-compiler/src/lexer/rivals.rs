//! For each first byte, the rules among which only the context can choose.
//!
//! With `"<"`, `"<<"`, `"if"`, `"in"` and a pattern for numbers, the byte `<` has two rivals. The
//! others have none: no text starts with both `if` and `in`, so the ordinary lexer will do.

use super::{LexRule, Lexer, starters};
use crate::grammar::Grammar;

/// For each byte, the indices in [`Lexer::all_rules`] of its rivals. The earlier one wins a tie.
pub struct Rivals {
    /// Where no raw token can come.
    pub plain: Vec<Vec<usize>>,
    /// Where a raw token can come.
    pub raw: Vec<Vec<usize>>,
}

impl Rivals {
    /// `None` if the ordinary lexer will do everywhere.
    pub fn of(grammar: &Grammar, lexer: &Lexer) -> Option<Self> {
        let rules: Vec<_> = lexer.all_rules().collect();
        let has_raw_token = lexer.raw.iter().any(|rule| rule.token.is_some());
        let lists = starters(lexer.all_rules()).into_iter().map(|mut all| {
            all.sort_by_key(|&index| rules[index].rank());
            let (mut plain, mut raw) = (all.clone(), all);
            plain.retain(|&index| !rules[index].is_raw);
            raw.retain(|&index| {
                has_raw_token && (rules[index].is_raw || rules[index].token.is_some())
            });
            let is_contested = plain.iter().enumerate().any(|(position, &a)| {
                plain[..position].iter().any(|&b| compete(grammar, rules[a], rules[b]))
            });
            (if is_contested { plain } else { Vec::new() }, raw)
        });
        let (plain, raw) = lists.unzip();
        Some(Self { plain, raw }).filter(|rivals| rivals.all().next().is_some())
    }

    /// Each rule that has a rival somewhere, perhaps several times.
    pub fn all(&self) -> impl Iterator<Item = usize> {
        self.plain.iter().chain(&self.raw).flatten().copied()
    }
}

/// Whether it may depend on the place which of two rules with the same first byte wins.
fn compete(grammar: &Grammar, a: &LexRule, b: &LexRule) -> bool {
    let text = |rule: &LexRule| grammar.literal(rule.token?);
    match (text(a), text(b)) {
        (Some(a), Some(b)) if a.is_ascii() && b.is_ascii() => {
            a.bytes().zip(b.bytes()).all(|(a, b)| a.eq_ignore_ascii_case(&b))
        }
        _ => a.token.is_some() || b.token.is_some(),
    }
}
