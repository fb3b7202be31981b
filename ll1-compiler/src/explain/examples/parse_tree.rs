//! The parse tree of a derivation, in terms of the grammar as the user wrote it.
//!
//! A derivation uses the rules that run, which precedence and `#[rewrite]` may have rearranged.
//! Their `Reduce` steps still build the tree as written, so this runs them with ranges of tokens
//! in place of values.

use std::ops::Range;

use super::Deriver;
use crate::bnf::{Op, ProductionRef, Step};
use crate::grammar::{RuleId, TerminalId};

pub struct ParseTree {
    pub sentence: Vec<TerminalId>,
    /// Each comes after those that it contains.
    pub constituents: Vec<Constituent>,
}

/// A match of an alternative, a `?` or a list.
#[derive(PartialEq)]
pub struct Constituent {
    pub tokens: Range<usize>,
    /// What the user wrote for it.
    pub label: String,
    /// Its rule, if it is an alternative of a named one.
    pub rule: Option<RuleId>,
}

impl ParseTree {
    /// The tree of a leftmost derivation, unless `#[greedy]` already rules that tree out.
    pub fn of(deriver: &Deriver, derivation: &[ProductionRef]) -> Option<Self> {
        let Deriver { grammar, bnf, sets, .. } = deriver;
        let (mut sentence, mut constituents, mut greedy_stops) = (vec![], vec![], vec![]);
        // The stack of values. Each is the index of its first token.
        let mut starts: Vec<usize> = Vec::new();
        let mut productions = derivation.iter().copied();
        let steps_of = |at: ProductionRef| {
            bnf.production(at).steps.iter().rev().map(move |step| (at.rule, step))
        };
        let mut pending: Vec<_> = steps_of(productions.next()?).collect();
        while let Some((host, step)) = pending.pop() {
            match step {
                Step::Token(terminal, _) => {
                    starts.push(sentence.len());
                    sentence.push(*terminal);
                }
                Step::Call(call) => {
                    let next = productions.next().filter(|next| next.rule == call.rule)?;
                    let is_greedy = bnf.rules[call.rule].ways_out.greedy.is_some();
                    if is_greedy && bnf.symbols(next).next().is_none() {
                        greedy_stops.push((call.rule, sentence.len()));
                    }
                    pending.extend(steps_of(next));
                }
                Step::Reduce(reduce) => {
                    let top = starts.len() - reduce.skip;
                    let at = |index: usize| starts.get(index).copied().unwrap_or(sentence.len());
                    let tokens = at(top - reduce.arity)..at(top);
                    starts.splice(top - reduce.arity..top, [tokens.start]);
                    let (label, rule) = match reduce.op {
                        Op::Build(id) => {
                            (grammar.show_production(id), Some(grammar.alternatives[id].rule))
                        }
                        Op::Some | Op::None | Op::CloseList => (bnf.rules[host].text.clone(), None),
                        Op::OpenList | Op::Push | Op::DropSeparator => continue,
                    };
                    let rule = rule.filter(|&rule| grammar.named(rule).is_some());
                    constituents.push(Constituent { tokens, label, rule });
                }
                Step::Unchained(..) | Step::Effect(_) => {}
            }
        }
        let could_go_on = |&(rule, at): &(_, usize)| {
            sentence.get(at).is_some_and(|&next| sets.first[rule].contains(next))
        };
        (!greedy_stops.iter().any(could_go_on)).then_some(Self { sentence, constituents })
    }
}
