//! Derives random sentences, each with the tree and the actions that the written grammar gives it.

use fastrand::Rng;
use ll1::Span;

use super::model::{Alternative, Grammar, NAME, Symbol, Term};
use super::source::variant;
use super::subject::Log;

const MOST_STEPS: usize = 30;

pub struct Sample {
    pub tokens: Vec<char>,
    pub tree: String,
    pub log: Log,
}

/// Nothing, if the derivation grows too long.
pub fn sample(grammar: &Grammar, rng: &mut Rng) -> Option<Sample> {
    let (tokens, log) = (Vec::new(), Log::new());
    let mut deriver = Deriver { grammar, rng, tokens, log, steps_left: MOST_STEPS };
    let tree = deriver.term(&Term::Symbol(Symbol::Rule(0)), Holder::Action)?;
    Some(Sample { tokens: deriver.tokens, tree, log: deriver.log })
}

/// What a value goes into. A node keeps a span with each value of the user's type.
#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Node,
    Action,
}

struct Deriver<'a> {
    grammar: &'a Grammar,
    rng: &'a mut Rng,
    tokens: Vec<char>,
    log: Log,
    steps_left: usize,
}

impl Deriver<'_> {
    fn term(&mut self, term: &Term, holder: Holder) -> Option<String> {
        let start = self.tokens.len();
        Some(match term {
            Term::Symbol(Symbol::Token(token)) => {
                self.tokens.push(*token);
                match (*token, self.span_from(start)) {
                    (NAME, span) => format!("{:?}", ll1::Token::new("n", span.start)),
                    (_, span) => format!("{span:?}"),
                }
            }
            Term::Symbol(Symbol::Rule(id)) => {
                self.steps_left = self.steps_left.checked_sub(1)?;
                let rule = &self.grammar.rules[*id];
                let inner = if rule.acts { Holder::Action } else { Holder::Node };
                let value = self.one_of(&rule.alternatives, inner)?;
                let span = self.span_from(start);
                self.log.extend(rule.acts.then_some((*id, span)));
                match rule.acts && holder == Holder::Node {
                    true => format!("{:?}", ll1::Spanned::new(format_args!("{value}"), span)),
                    false => value,
                }
            }
            Term::Optional(inner) if self.rng.bool() => {
                format!("Some({})", self.term(inner, holder)?)
            }
            Term::Optional(_) => "None".into(),
            Term::List(item, list) => {
                let count = self.rng.usize(usize::from(!list.may_be_empty)..=3);
                let mut items = Vec::new();
                for left in (0..count).rev() {
                    items.push(self.term(item, holder)?);
                    let is_separated = left > 0 || list.may_trail && self.rng.bool();
                    self.tokens.extend(list.separator.filter(|_| is_separated));
                }
                format!("[{}]", items.join(", "))
            }
            Term::Sequence(terms) => {
                let keeps_all = terms.iter().all(Term::is_literal);
                let values = terms.iter().zip(self.terms(terms, holder)?);
                let kept = values.filter(|(term, _)| keeps_all || !term.is_literal());
                match &kept.map(|(_, value)| value).collect::<Vec<_>>()[..] {
                    [only] => only.clone(),
                    several => format!("({})", several.join(", ")),
                }
            }
            Term::Choice(alternatives) => self.one_of(alternatives, Holder::Node)?,
        })
    }

    fn one_of(&mut self, alternatives: &[Alternative], holder: Holder) -> Option<String> {
        let (start, chosen) = (self.tokens.len(), self.rng.choice(alternatives)?);
        let fields = self.terms(&chosen.terms, holder)?;
        Some(variant(chosen.id, fields.into_iter(), &format!("{:?}", self.span_from(start))))
    }

    fn terms(&mut self, terms: &[Term], holder: Holder) -> Option<Vec<String>> {
        terms.iter().map(|term| self.term(term, holder)).collect()
    }

    /// A space follows each token. What matched nothing stands at the end of the token before it.
    fn span_from(&self, first: usize) -> Span {
        let end = (2 * self.tokens.len()).saturating_sub(1);
        Span::new((2 * first).min(end), end)
    }
}
