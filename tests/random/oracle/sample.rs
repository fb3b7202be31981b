//! Derives random sentences.

use fastrand::Rng;

use super::derivation::{Derivation, Match};
use crate::grammar::terminal::{Set, Terminal};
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
        let mut deriver =
            Deriver { grammar, rng, tokens: Vec::new(), steps_left: MOST_STEPS, skipped: 0 };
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
    /// The tokens that cannot be written here.
    skipped: Set,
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
        let parts = alternative.elements.iter().enumerate().map(|(index, element)| {
            let outside = self.skipped;
            self.skipped = element.skipped(outside);
            let derivation = part(self, index, &element.term);
            self.skipped = outside;
            derivation
        });
        let parts = parts.collect::<Option<_>>()?;
        Some(Match { alternative, parts, tokens: start..self.tokens.len() })
    }

    fn term(&mut self, term: &'g Term) -> Option<Derivation<'g>> {
        Some(match term {
            Term::Token(token) if token.is_in(self.skipped) => return None,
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
                    if let Some(separator) = list.separator.filter(|_| is_separated) {
                        self.tokens.push(Some(separator).filter(|it| !it.is_in(self.skipped))?);
                    }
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
