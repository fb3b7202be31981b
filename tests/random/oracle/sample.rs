//! Derives random sentences.

use fastrand::Rng;

use super::derivation::{Derivation, Match};
use crate::grammar::terminal::Terminal;
use crate::grammar::{Alternative, Grammar, Position, Term};

const MOST_STEPS: usize = 30;
const LONGEST_SENTENCE: usize = 30;

pub struct Sample<'g> {
    pub tokens: Vec<Terminal>,
    pub derivation: Derivation<'g>,
}

/// Those of `tries` derivations that stay short.
pub fn samples<'g>(grammar: &'g Grammar, rng: &mut Rng, tries: usize) -> Vec<Sample<'g>> {
    let sample = |_| {
        let mut deriver = Deriver { grammar, rng, tokens: Vec::new(), steps_left: MOST_STEPS };
        let derivation = deriver.rule(0, Position::alone(0))?;
        let tokens = deriver.tokens;
        (tokens.len() <= LONGEST_SENTENCE).then_some(Sample { tokens, derivation })
    };
    (0..tries).filter_map(sample).collect()
}

struct Deriver<'g, 'a> {
    grammar: &'g Grammar,
    rng: &'a mut Rng,
    tokens: Vec<Terminal>,
    steps_left: usize,
}

impl<'g> Deriver<'g, '_> {
    fn rule(&mut self, id: usize, position: Position) -> Option<Derivation<'g>> {
        self.steps_left = self.steps_left.checked_sub(1)?;
        let rule = &self.grammar.rules[id];
        // Without this, most derivations of a rule with several operators would never end.
        let may_grow = self.rng.usize(..MOST_STEPS) + MOST_STEPS / 4 < self.steps_left;
        let wanted = rule.alternatives.iter().filter(|one| may_grow || one.operator.is_none());
        let fitting = wanted.filter_map(|one| Some((one, rule.operands(one, position)?)));
        let (alternative, operands) = self.rng.choice(fitting.collect::<Vec<_>>())?;
        let found = self.matched(alternative, |this, index, term| match operands[index] {
            Some(position) => this.rule(id, position),
            None => this.term(term),
        });
        Some(Derivation::Rule(id, found?))
    }

    fn matched(
        &mut self,
        alternative: &'g Alternative,
        part: impl Fn(&mut Self, usize, &'g Term) -> Option<Derivation<'g>>,
    ) -> Option<Match<'g>> {
        let start = self.tokens.len();
        let parts = alternative.terms().enumerate().map(|(index, term)| part(self, index, term));
        let parts = parts.collect::<Option<_>>()?;
        Some(Match { alternative, parts, tokens: start..self.tokens.len() })
    }

    fn term(&mut self, term: &'g Term) -> Option<Derivation<'g>> {
        Some(match term {
            Term::Token(token) => {
                self.tokens.push(*token);
                Derivation::Token(self.tokens.len() - 1)
            }
            Term::Rule(id, min) => self.rule(*id, Position::alone(*min))?,
            Term::Optional(inner) if self.rng.bool() => {
                Derivation::Optional(Some(Box::new(self.term(inner)?)))
            }
            Term::Optional(_) => Derivation::Optional(None),
            Term::List(item, list) => {
                let count = self.rng.usize(usize::from(!list.may_be_empty)..=3);
                let mut items = Vec::new();
                for left in (0..count).rev() {
                    items.push(self.term(item)?);
                    let is_separated = left > 0 || list.may_trail && self.rng.bool();
                    self.tokens.extend(list.separator.filter(|_| is_separated));
                }
                Derivation::List(items)
            }
            Term::Group(alternatives) => {
                let chosen = self.rng.choice(alternatives)?;
                Derivation::Group(self.matched(chosen, |this, _, term| this.term(term))?)
            }
        })
    }
}
