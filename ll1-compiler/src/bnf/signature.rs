//! Decides whether two pieces of EBNF are the same, so that `#[rewrite]` can read one for both and
//! an error can call an alternative a duplicate. Their printed text is not enough: `(keep:N N)` and
//! `(N keep:N)` print alike, but yield different values.

use crate::grammar::{AlternativeId, Element, Grammar, RuleId, Switch, Term, TermKind, TerminalId};
use crate::shape::{Build, NodeId, Shapes};
use crate::syntax::ast::{AtLeast, Trailing};

#[derive(PartialEq)]
pub enum Signature {
    Terminal(TerminalId),
    Rule(RuleId, Option<u16>),
    Group(Vec<(Vec<Signature>, Yield)>),
    Optional(Box<Signature>),
    Region(Switch, Box<Signature>),
    List(Box<Signature>, AtLeast, Option<(Box<Signature>, Trailing)>),
}

/// How an alternative of a group makes its value.
#[derive(PartialEq)]
pub enum Yield {
    Ignored,
    Variant(NodeId, usize, Vec<usize>),
    Elements(Vec<usize>),
    /// By code of its own, so it equals no other alternative.
    Own(AlternativeId),
}

/// Makes signatures. Without `shapes`, two are equal if they read the same input in the same way,
/// whatever they yield.
#[derive(Clone, Copy)]
pub struct Signatures<'a> {
    pub grammar: &'a Grammar,
    pub shapes: Option<&'a Shapes>,
}

impl Signatures<'_> {
    pub fn term(self, term: &Term) -> Signature {
        let boxed = |inner| Box::new(self.term(inner));
        match &term.kind {
            TermKind::Terminal(terminal) => Signature::Terminal(*terminal),
            TermKind::Rule(rule) if self.grammar.named(*rule).is_none() => self.group(*rule),
            TermKind::Rule(rule) => Signature::Rule(*rule, term.level.map(|level| level.value)),
            TermKind::Optional(inner) => Signature::Optional(boxed(inner)),
            TermKind::List(list) => {
                let separator = list.separator.as_ref().map(|(it, last)| (boxed(it), *last));
                Signature::List(boxed(&list.item), list.at_least, separator)
            }
        }
    }

    pub fn element(self, element: &Element) -> Signature {
        match &element.region {
            Some(region) => {
                Signature::Region(region.switch.clone(), self.term(&element.term).into())
            }
            None => self.term(&element.term),
        }
    }

    pub fn group(self, rule: RuleId) -> Signature {
        let yielded = |id: AlternativeId| match self.shapes.map(|shapes| &shapes.builds[id]) {
            None => Yield::Ignored,
            Some(Build::Variant(node, index, from)) => Yield::Variant(*node, *index, from.clone()),
            Some(Build::Group(from)) => Yield::Elements(from.clone()),
            Some(_) => Yield::Own(id),
        };
        let alternatives = self.grammar.rules[rule].alternatives.iter();
        Signature::Group(alternatives.map(|&id| (self.alternative(id), yielded(id))).collect())
    }

    pub fn alternative(self, id: AlternativeId) -> Vec<Signature> {
        self.grammar.alternatives[id].elements.iter().map(|it| self.element(it)).collect()
    }
}
