//! For each first byte, the rules among which only the context can choose.
//!
//! With `"<"`, `"<<"`, `"if"`, `"in"` and a pattern for numbers, the byte `<` has two rivals. The
//! others have none: no text starts with both `if` and `in`, so the ordinary lexer will do.

use super::pattern::first_characters;
use super::{LexRule, Lexer};
use crate::grammar::Grammar;

/// A rule is known by its index in [`Lexer::all_rules`].
pub struct Rivals {
    /// In each the earlier wins a tie. The first is empty.
    pub lists: Vec<Vec<usize>>,
    /// For each byte, an index into `lists`: where no raw token can come, and where one can.
    pub plain: Vec<usize>,
    pub raw: Vec<usize>,
}

impl Rivals {
    /// `None` if the ordinary lexer will do everywhere.
    pub fn of(grammar: &Grammar, lexer: &Lexer) -> Option<Self> {
        let rules: Vec<_> = lexer.all_rules().collect();
        let mut order: Vec<_> = (0..rules.len()).collect();
        order.sort_by_key(|&index| rules[index].rank());
        let mut starters = vec![Vec::new(); 256];
        for index in order {
            let first_byte = |c: char| usize::from(c.encode_utf8(&mut [0; 4]).as_bytes()[0]);
            for range in first_characters(&rules[index].hir).iter() {
                for list in &mut starters[first_byte(range.start())..=first_byte(range.end())] {
                    list.extend((list.last() != Some(&index)).then_some(index));
                }
            }
        }
        let has_raw_token = lexer.raw.iter().any(|rule| rule.token.is_some());
        let mut rivals = Self { lists: vec![Vec::new()], plain: Vec::new(), raw: Vec::new() };
        for list in &starters {
            let those = |test: fn(&LexRule) -> bool| -> Vec<usize> {
                list.iter().copied().filter(|&index| test(rules[index])).collect()
            };
            let plain = those(|rule| !rule.is_raw);
            let is_contested = plain.iter().enumerate().any(|(position, &a)| {
                plain[..position].iter().any(|&b| compete(grammar, rules[a], rules[b]))
            });
            let plain = if is_contested { rivals.number(plain) } else { 0 };
            let raw = those(|rule| rule.is_raw || rule.token.is_some());
            let raw = if has_raw_token { rivals.number(raw) } else { 0 };
            rivals.plain.push(plain);
            rivals.raw.push(raw);
        }
        (rivals.lists.len() > 1).then_some(rivals)
    }

    fn number(&mut self, list: Vec<usize>) -> usize {
        self.lists.iter().position(|known| *known == list).unwrap_or_else(|| {
            self.lists.push(list);
            self.lists.len() - 1
        })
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
