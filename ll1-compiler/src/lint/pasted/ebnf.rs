//! EBNF's operators and a pattern's classes, in plain BNF.

use super::flat::{Finding, FlatAlternative, FlatGrammar, FlatSymbol, Meaning};
use crate::grammar::RuleId;

/// How many symbols or alternatives a search looks at, which keeps it linear in a huge grammar.
const REACH: usize = 64;

const BRACKETS: [[&str; 2]; 3] = [["(", ")"], ["[", "]"], ["{", "}"]];

impl<'a> FlatGrammar<'a> {
    /// The first thing in each alternative that looks like EBNF.
    pub fn ebnf(&self) -> Vec<Finding> {
        // Whoever writes an empty alternative or a recursive list has no EBNF at hand.
        let repeats_as_bnf =
            self.has_empty_alternative() || self.grammar.rules.ids().any(|rule| self.is_list(rule));
        let finding = |row: usize| {
            (0..self.rows[row].items.len()).find_map(|at| {
                self.postfix_sign(&self.rows[row], at)
                    .or_else(|| self.bracket(row, at, repeats_as_bnf))
            })
        };
        (0..self.rows.len()).filter_map(finding).collect()
    }

    /// A sign that clings to the symbol before it and to none after: `S*`, but not `T*F` or `S *`.
    fn postfix_sign(
        &self,
        FlatAlternative { rule, items, .. }: &FlatAlternative,
        at: usize,
    ) -> Option<Finding> {
        let (item, sign) = (items.get(at.checked_sub(1)?)?, items[at].text());
        let meaning = match sign {
            "*" | "+" => "repetition",
            "?" => "an option",
            _ => return None,
        };
        let is_closer = |it: &FlatSymbol| BRACKETS.iter().any(|[_, closer]| it.text() == *closer);
        let is_infix =
            self.touches_next(&items[at]) && items.get(at + 1).is_some_and(|it| !is_closer(it));
        // `R -> R*` is how a grammar of regular expressions has its own star.
        let is_own_operator = at == 1 && item.meaning == Meaning::Rule(*rule);
        let can_repeat = !item.is_punctuation() || is_closer(item);
        (self.touches_next(item) && can_repeat && !is_infix && !is_own_operator).then(|| Finding {
            loc: items[at].loc,
            message: format!("`{sign}` is read as a terminal, not as {meaning}"),
            help: format!(
                "quote the grammar's terminals, and `{sign}` is an operator; \
                 for the terminal, put a space before it"
            ),
        })
    }

    fn bracket(&self, index: usize, at: usize, repeats_as_bnf: bool) -> Option<Finding> {
        let (row, items) = (&self.rows[index], &self.rows[index].items);
        let [opener, closer] = BRACKETS.into_iter().find(|[it, _]| items[at].text() == *it)?;
        let end = unmatched(&items[at + 1..], opener, closer).map(|len| at + 1 + len);
        let loc = row.loc(at..end.unwrap_or(at) + 1);
        let is_ebnf = match end {
            Some(end) if opener == "[" && self.is_class(&items[at + 1..end]) => {
                return Some(Finding {
                    loc,
                    message: "this is read as several terminals, not as a class of characters"
                        .into(),
                    help: r#"make it a token, as in `#![bnf] token Digit = r"[0-9]";`"#.into(),
                });
            }
            Some(_) if opener == "(" => false,
            Some(end) => {
                continues_list(&items[..end], at)
                    || !repeats_as_bnf && self.wraps_part(row, at, end)
            }
            // `( a | b )`, which plain BNF has cut in two.
            None => {
                let is_closing = |row: &FlatAlternative| {
                    unmatched(&row.items, opener, closer).is_some_and(|len| len > 0)
                };
                let pairs = self.rows[index..].windows(2).take(REACH);
                let mut later = pairs.take_while(|pair| !pair[0].ends_statement);
                at + 1 < items.len() && later.any(|pair| is_closing(&pair[1]))
            }
        };
        let (meaning, spelling) = match opener {
            "(" => ("a group", "( ... )"),
            "[" => ("an option", "( ... )?"),
            _ => ("repetition", "( ... )*"),
        };
        is_ebnf.then(|| Finding {
            loc,
            message: format!("`{opener}` and `{closer}` are read as terminals, not as {meaning}"),
            help: format!("quote the grammar's terminals, and write `{spelling}`"),
        })
    }

    fn is_class(&self, inside: &[FlatSymbol]) -> bool {
        inside.windows(3).any(|range| {
            let (from, to) = (range[0].text().chars().next_back(), range[2].text().chars().next());
            let is_tight = self.touches_next(&range[0]) && self.touches_next(&range[1]);
            range[1].text() == "-" && is_tight && from.is_some() && from < to
        })
    }

    /// Whether the square or curly brackets at `open` and `close` look like EBNF's. Those that only
    /// nest, as in `S -> { S }`, or that hold an index, as in `id [ E ]`, do not.
    fn wraps_part(&self, row: &FlatAlternative, open: usize, close: usize) -> bool {
        let (inside, own) = (&row.items[open + 1..close], Meaning::Rule(row.rule));
        let Some(first) = inside.first() else { return false };
        if row.items[open].text() == "[" {
            return first.is_punctuation()
                || !first.is_rule() && inside.get(1).is_some_and(FlatSymbol::is_rule);
        }
        let Meaning::Rule(inner) = first.meaning else { return true };
        let mut called = self.rows_of(inner).flat_map(|row| &row.items).take(REACH * REACH);
        row.items.len() != 3 || !(first.meaning == own || called.any(|it| it.meaning == own))
    }

    /// `L -> a , L | a`, or the same from the left.
    fn is_list(&self, rule: RuleId) -> bool {
        let meanings =
            |row: &FlatAlternative<'a>| row.items.iter().map(|it| it.meaning).collect::<Vec<_>>();
        let all: Vec<_> = self.rows_of(rule).take(REACH).map(meanings).collect();
        let own = [Meaning::Rule(rule)];
        all.iter().filter(|long| long.starts_with(&own) || long.ends_with(&own)).any(|long| {
            let mut shorter = all.iter().filter(|short| short.len() < long.len());
            shorter.any(|short| long.starts_with(short) || long.ends_with(short))
        })
    }
}

/// `T { + T }`, less its last bracket, is a list in any grammar.
fn continues_list(items: &[FlatSymbol], open: usize) -> bool {
    matches!(&items[open.saturating_sub(1)..], [item, _, sign, again]
        if open > 0 && sign.is_punctuation() && item.meaning == again.meaning)
}

/// The position of the first `closer` that nothing in `items` opens.
fn unmatched(items: &[FlatSymbol], opener: &str, closer: &str) -> Option<usize> {
    let mut depth = 0;
    items.iter().take(REACH).position(|item| {
        depth += i32::from(item.text() == opener) - i32::from(item.text() == closer);
        depth < 0
    })
}
