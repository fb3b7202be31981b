//! A parser that does just what a table's decisions say, with no code of the analysis.

use std::collections::BTreeSet;

use crate::analysed::Analysed;
use crate::analysis::Decision;
use crate::bnf::{Min, NonterminalId, Step};
use crate::grammar::{Grammar, TerminalId};
use crate::table::Table;

/// Every sentence of at most `longest` letters that the decisions accept, with its length.
pub fn language(analysed: &Analysed, longest: usize) -> BTreeSet<(usize, String)> {
    let Analysed { grammar, table, .. } = analysed;
    let letters = || grammar.terminals.ids().filter(|&it| it >= TerminalId::FIRST_WRITTEN);
    let (mut language, mut sentences) = (BTreeSet::new(), vec![Vec::new()]);
    while let Some(sentence) = sentences.pop() {
        if (Parser { grammar, table, sentence: &sentence })
            .rule(table.bnf.starts[0], 0, 0, &|_| false)
            == Some(sentence.len())
        {
            language.insert((
                sentence.len(),
                sentence.iter().map(|&it| grammar.terminal_name(it)).collect(),
            ));
        }
        if sentence.len() < longest {
            sentences.extend(letters().map(|letter| [&sentence[..], &[letter]].concat()));
        }
    }
    language
}

/// Whether a terminal can come after the call in hand.
type Follows<'a> = &'a dyn Fn(TerminalId) -> bool;

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    sentence: &'a [TerminalId],
}

impl Parser<'_> {
    fn token(&self, at: usize) -> TerminalId {
        self.sentence.get(at).copied().unwrap_or(TerminalId::END)
    }

    /// Where the match ends.
    fn rule(&self, rule: NonterminalId, min: u32, at: usize, follows: Follows) -> Option<usize> {
        let (mut decision, mut ahead) = (&self.table.decisions[rule], at..);
        loop {
            decision = match decision {
                Decision::Take(index) => return self.production(rule, *index, min, at, follows),
                Decision::Fail => return None,
                Decision::ByToken(fork) => {
                    let token = self.token(ahead.next()?);
                    let arm = fork.arms().iter().find(|arm| arm.0.contains(token));
                    arm.map_or(fork.otherwise(), |arm| &arm.1)
                }
                Decision::ByLevel { level, then, .. } if min <= level.0 => then,
                Decision::ByLevel { otherwise, .. } => otherwise,
                Decision::ByFollower { keyword, then, .. } if follows(*keyword) => then,
                Decision::ByFollower { otherwise, .. } => otherwise,
                Decision::ByTrial(order) => {
                    let follow = self.table.sets.whole_follow(&self.table.bnf, rule);
                    let mut ends =
                        order.iter().filter_map(|&it| self.production(rule, it, min, at, follows));
                    return ends.find(|&end| follow.contains(self.token(end)));
                }
            }
        }
    }

    fn production(
        &self,
        rule: NonterminalId,
        index: usize,
        min: u32,
        at: usize,
        follows: Follows,
    ) -> Option<usize> {
        let (steps, sets) =
            (&self.table.bnf.rules[rule].productions[index].steps, &self.table.sets);
        steps.iter().enumerate().try_fold(at, |at, (position, step)| match step {
            Step::Token(token, _) => {
                self.grammar.passes_as(self.token(at), *token).then_some(at + 1)
            }
            Step::Call(call) => {
                let min = match call.min {
                    Min::Any => 0,
                    Min::Inherited => min,
                    Min::Operand { level, .. } => level,
                };
                let rest = &steps[position + 1..];
                self.rule(call.rule, min, at, &|token| {
                    sets.first_of(rest).contains(token) || sets.all_nullable(rest) && follows(token)
                })
            }
            Step::Reduce(_) => Some(at),
            Step::Unchained(..) => panic!("these grammars have no `nonassoc`"),
        })
    }
}
