//! A grammar whose tokens are letters.

use std::collections::BTreeSet;

/// The one token that is declared, and so has a value. The others are literals.
pub const NAME: char = 'n';
pub const TOKENS: [char; 9] = ['a', 'b', 'c', 'd', 'e', 'f', 'g', 'h', NAME];

pub struct Grammar {
    pub rules: Vec<Rule>,
    pub ways_out: Vec<&'static str>,
    pub soft: Option<char>,
    pub in_arena: bool,
}

pub struct Rule {
    pub alternatives: Vec<Alternative>,
    /// Whether it has a type and actions, and makes no node.
    pub acts: bool,
    pub recovers: bool,
}

#[derive(Clone, PartialEq)]
pub struct Alternative {
    /// Names its variant.
    pub id: usize,
    pub terms: Vec<Term>,
    pub operator: Option<(&'static str, u8)>,
}

#[derive(Clone, PartialEq)]
pub enum Term {
    Symbol(Symbol),
    Optional(Box<Term>),
    List(Box<Term>, List),
    Sequence(Vec<Term>),
    Choice(Vec<Alternative>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Token(char),
    Rule(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub struct List {
    pub may_be_empty: bool,
    pub separator: Option<char>,
    pub may_trail: bool,
}

impl Term {
    pub fn is_literal(&self) -> bool {
        matches!(self, Term::Symbol(Symbol::Token(token)) if *token != NAME)
    }

    /// The symbols that are written first in it.
    fn leads(&self) -> Vec<Symbol> {
        match self {
            Term::Symbol(symbol) => vec![*symbol],
            Term::Optional(inner) | Term::List(inner, _) => inner.leads(),
            Term::Sequence(terms) => terms[0].leads(),
            Term::Choice(alternatives) => {
                alternatives.iter().flat_map(Alternative::leads).collect()
            }
        }
    }
}

impl Alternative {
    fn leads(&self) -> Vec<Symbol> {
        self.terms.first().map_or(Vec::new(), Term::leads)
    }
}

impl Grammar {
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    pub fn has_ebnf(&self) -> bool {
        let mut terms = self.alternatives().flat_map(|alternative| &alternative.terms);
        terms.any(|term| !matches!(term, Term::Symbol(_)))
    }

    pub fn has_empty_alternative(&self) -> bool {
        self.alternatives().any(|alternative| alternative.terms.is_empty())
    }

    pub fn has_operators(&self) -> bool {
        self.alternatives().any(|alternative| alternative.operator.is_some())
    }

    pub fn has_direct_left_recursion(&self) -> bool {
        self.left_calls().any(|(caller, callee)| caller == callee)
    }

    pub fn has_indirect_left_recursion(&self) -> bool {
        self.left_calls().any(|(caller, callee)| {
            caller != callee && self.corners(vec![callee]).contains(&caller)
        })
    }

    /// Whether two alternatives are written with different first symbols, yet can start alike.
    pub fn has_hidden_common_prefix(&self) -> bool {
        self.rules.iter().enumerate().any(|(id, rule)| {
            let starts =
                rule.alternatives.iter().map(|one| (one.leads(), self.corners(one.leads())));
            let starts: Vec<_> =
                starts.filter(|(_, all)| !all.contains(&Symbol::Rule(id))).collect();
            starts.iter().any(|a| starts.iter().any(|b| a.0 != b.0 && !a.1.is_disjoint(&b.1)))
        })
    }

    /// Whether its parser must take every sentence. Some ways out give up a part of the language.
    pub fn keeps_its_language(&self) -> bool {
        self.ways_out.iter().all(|&way| way == "rewrite")
            && !self.alternatives().any(|one| matches!(one.operator, Some(("nonassoc", _))))
    }

    /// Whether it can only have been accepted if each sentence has one tree.
    pub fn must_be_unambiguous(&self) -> bool {
        self.keeps_its_language() && !self.has_operators() && self.soft.is_none()
    }

    fn left_calls(&self) -> impl Iterator<Item = (Symbol, Symbol)> {
        self.rules.iter().enumerate().flat_map(|(id, rule)| {
            let leads = rule.alternatives.iter().flat_map(Alternative::leads);
            leads.map(move |lead| (Symbol::Rule(id), lead))
        })
    }

    fn corners(&self, mut pending: Vec<Symbol>) -> BTreeSet<Symbol> {
        let mut corners = BTreeSet::new();
        while let Some(symbol) = pending.pop() {
            if corners.insert(symbol) {
                pending
                    .extend(self.left_calls().filter(|call| call.0 == symbol).map(|call| call.1));
            }
        }
        corners
    }
}
