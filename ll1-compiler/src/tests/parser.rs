//! A parser that does just what a table's decisions say, with no code of the analysis.

use std::collections::BTreeSet;

use crate::analysed::Analysed;
use crate::analysis::Decision;
use crate::bnf::{Min, NonterminalId, Step, Symbol, symbols};
use crate::grammar::{Grammar, TerminalId};
use crate::table::Table;

/// Every sentence of at most `longest` letters that the decisions accept, with its length.
pub fn language(analysed: &Analysed, longest: usize) -> BTreeSet<(usize, String)> {
    let Analysed { grammar, table, .. } = analysed;
    let letters = || grammar.terminals.ids().filter(|&it| it >= TerminalId::FIRST_WRITTEN);
    let (mut language, mut sentences) = (BTreeSet::new(), vec![Vec::new()]);
    while let Some(sentence) = sentences.pop() {
        if (Parser { grammar, table, sentence: &sentence }).rule(table.bnf.starts[0], 0, 0, &[])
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

/// The symbols that come after the current call.
type Follows<'a> = &'a [Symbol];

struct Parser<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    sentence: &'a [TerminalId],
}

impl Parser<'_> {
    fn token(&self, at: usize) -> TerminalId {
        self.sentence.get(at).copied().unwrap_or(TerminalId::END)
    }

    fn name_for(&self, keyword: TerminalId) -> Option<TerminalId> {
        self.grammar.terminals[keyword].soft_as
    }

    /// Each way in which the goals can read tokens with a soft keyword among them. The ways that
    /// take keywords as keywords soonest come first.
    fn readings(&self, goals: &[Symbol], tokens: &[TerminalId]) -> Vec<Vec<TerminalId>> {
        let reading = |names: usize| {
            let read = |(at, &token): (usize, _)| match names >> (tokens.len() - 1 - at) & 1 {
                0 => Some(token),
                _ => self.name_for(token),
            };
            let reading: Vec<_> = tokens.iter().enumerate().map(read).collect::<Option<_>>()?;
            self.starts(goals, &reading).then_some(reading)
        };
        let is_in_doubt = tokens.len() > 1 && tokens.iter().any(|&it| self.name_for(it).is_some());
        (0..1 << tokens.len()).take_while(|_| is_in_doubt).filter_map(reading).collect()
    }

    fn starts(&self, goals: &[Symbol], tokens: &[TerminalId]) -> bool {
        match (goals, tokens) {
            (_, []) | ([], [TerminalId::END, ..]) => true,
            ([], _) => false,
            ([Symbol::Terminal(wanted), goals @ ..], [token, tokens @ ..]) => {
                wanted == token && self.starts(goals, tokens)
            }
            ([Symbol::Rule(rule), goals @ ..], _) => {
                self.table.bnf.rules[*rule].productions.iter().any(|production| {
                    let own = symbols(&production.steps);
                    self.starts(&Vec::from_iter(own.chain(goals.iter().copied())), tokens)
                })
            }
        }
    }

    /// Where the match ends.
    fn rule(&self, rule: NonterminalId, min: u32, at: usize, follows: Follows) -> Option<usize> {
        let goals = [&[Symbol::Rule(rule)], follows].concat();
        let walk = |tokens: &[TerminalId]| self.walk(rule, min, tokens, follows);
        let decision = (at..).find_map(|last| {
            let tokens = Vec::from_iter((at..=last).map(|at| self.token(at)));
            let readings = self.readings(&goals, &tokens);
            let Some(best) = readings.first() else { return walk(&tokens) };
            let agreed = |(at, &token): (usize, _)| {
                if readings.iter().any(|it| it[at] == token) { token } else { best[at] }
            };
            walk(&Vec::from_iter(tokens.iter().enumerate().map(agreed))).and_then(|_| walk(best))
        });
        match decision? {
            Decision::Take(index) => self.production(rule, *index, min, at, follows),
            Decision::ByTrial(order) => {
                let follow = self.table.sets.whole_follow(&self.table.bnf, rule);
                let mut ends =
                    order.iter().filter_map(|&it| self.production(rule, it, min, at, follows));
                ends.find(|&end| follow.contains(self.token(end)))
            }
            _ => None,
        }
    }

    /// The leaf of the rule's decision that the tokens lead to, if they are enough.
    fn walk(
        &self,
        rule: NonterminalId,
        min: u32,
        tokens: &[TerminalId],
        follows: Follows,
    ) -> Option<&Decision> {
        let (mut decision, mut tokens) = (&self.table.decisions[rule], tokens.iter());
        loop {
            decision = match decision {
                Decision::ByToken(fork) => {
                    let token = *tokens.next()?;
                    let arm = fork.arms().iter().find(|arm| arm.0.contains(token));
                    arm.map_or(fork.otherwise(), |arm| &arm.1)
                }
                Decision::ByLevel { level, then, .. } if min <= level.0 => then,
                Decision::ByLevel { otherwise, .. } => otherwise,
                Decision::ByFollower { keyword, then, .. } if self.starts(follows, &[*keyword]) => {
                    then
                }
                Decision::ByFollower { otherwise, .. } => otherwise,
                leaf => return Some(leaf),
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
        let steps = &self.table.bnf.rules[rule].productions[index].steps;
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
                let rest = symbols(&steps[position + 1..]).chain(follows.iter().copied());
                self.rule(call.rule, min, at, &Vec::from_iter(rest))
            }
            Step::Reduce(_) => Some(at),
            Step::Unchained(..) | Step::Effect(_) => panic!("these grammars have no such steps"),
        })
    }
}
