//! What sort of grammar it is.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::earley::{Reading, Recogniser};
use super::model::{Alternative, Fixity, Grammar, Term};
use super::predictor::{Prediction, covers, predict};
use super::sample::samples;
use super::sets::Sets;

impl Grammar {
    pub fn has_lists(&self) -> bool {
        self.terms().any(|term| matches!(term, Term::List(..)))
    }

    pub fn has_empty_alternative(&self) -> bool {
        self.alternatives().any(|alternative| alternative.elements.is_empty())
    }

    pub fn has_operators(&self) -> bool {
        self.alternatives().any(|alternative| alternative.operator.is_some())
    }

    pub fn has_nonassoc(&self) -> bool {
        self.alternatives().flat_map(|one| one.operator).any(|it| it.fixity == Fixity::Nonassoc)
    }

    pub fn has_operators_that_start_alike(&self) -> bool {
        self.has_pair(|a, b| {
            a.has_left_operand() && b.has_left_operand() && a.terms().nth(1) == b.terms().nth(1)
        })
    }

    /// Whether two alternatives of a rule start with groups that differ only in labels or names.
    pub fn has_twin_groups(&self) -> bool {
        fn symbols(term: &Term) -> Vec<&Term> {
            let is_symbol = |part: &&Term| matches!(part, Term::Token(_) | Term::Rule(..));
            term.parts().into_iter().filter(is_symbol).collect()
        }
        self.has_pair(|a, b| {
            let difference = a.terms().zip(b.terms()).find(|(a, b)| a != b);
            difference.is_some_and(|(a, b)| symbols(a).len() > 1 && symbols(a) == symbols(b))
        })
    }

    /// Whether two alternatives are written with different first terms, yet can start alike.
    pub fn has_hidden_common_prefix(&self) -> bool {
        let sets = Sets::new(self);
        self.has_pair(|a, b| {
            let [first_a, first_b] = [a, b].map(|one| sets.of_all(one.terms()).first);
            let are_plain = a.operator.is_none() && b.operator.is_none();
            are_plain && a.terms().next() != b.terms().next() && first_a & first_b != 0
        }) && !self.has_left_recursion()
    }

    pub fn has_direct_left_recursion(&self) -> bool {
        self.left_calls().iter().any(|(caller, callee)| caller == callee)
    }

    pub fn has_indirect_left_recursion(&self) -> bool {
        let mut calls = self.left_calls();
        calls.retain(|(caller, callee)| caller != callee);
        for _ in &self.rules {
            let pairs = calls.iter().flat_map(|a| calls.iter().map(move |b| (a, b)));
            let longer: Vec<_> =
                pairs.filter(|(a, b)| a.1 == b.0).map(|(a, b)| (a.0, b.1)).collect();
            calls.extend(longer);
        }
        calls.iter().any(|(caller, callee)| caller == callee)
    }

    pub fn has_left_recursion(&self) -> bool {
        self.has_direct_left_recursion() || self.has_indirect_left_recursion()
    }

    /// No way out mends these, so they would only take the macro's time.
    pub fn repeats_nothing(&self) -> bool {
        let sets = Sets::new(self);
        self.terms().any(|term| matches!(term, Term::List(item, _) if sets.of(item).is_nullable))
    }

    /// Whether one token is seen to be too little.
    pub fn is_contested(&self) -> bool {
        !self.has_left_recursion() && self.some_sentence(|prediction| prediction.is_contested)
    }

    pub fn is_seen_to_be_ambiguous(&self) -> bool {
        let (recogniser, samples) =
            (Recogniser::new(self), samples(self, &mut Rng::with_seed(0), 40));
        samples
            .iter()
            .any(|sample| recogniser.recognise(&sample.tokens, Reading::Keyword).is_ambiguous)
    }

    pub fn gives_up_a_sentence(&self) -> bool {
        covers(self) && self.some_sentence(|prediction| prediction.derivation.is_none())
    }

    fn some_sentence(&self, shows: fn(Prediction) -> bool) -> bool {
        let (sets, samples) = (Sets::new(self), samples(self, &mut Rng::with_seed(0), 30));
        samples.iter().any(|sample| shows(predict(self, &sets, &sample.tokens)))
    }

    fn has_pair(&self, test: impl Fn(&Alternative, &Alternative) -> bool) -> bool {
        self.rules.iter().map(|rule| &rule.alternatives).any(|all| {
            all.iter().enumerate().any(|(index, a)| all[..index].iter().any(|b| test(a, b)))
        })
    }

    /// Each rule, with each that it can call before it has read a token. Operands do not count.
    fn left_calls(&self) -> BTreeSet<(usize, usize)> {
        let (sets, mut calls) = (Sets::new(self), BTreeSet::new());
        for (id, rule) in self.rules.iter().enumerate() {
            let plain = rule.alternatives.iter().filter(|one| !one.has_left_operand());
            calls.extend(plain.flat_map(|one| leads(&sets, one)).map(|callee| (id, callee)));
        }
        calls
    }
}

fn leads(sets: &Sets, alternative: &Alternative) -> Vec<usize> {
    fn of(sets: &Sets, term: &Term) -> Vec<usize> {
        match term {
            Term::Token(_) => Vec::new(),
            Term::Rule(rule, _) => vec![*rule],
            Term::Optional(inner) | Term::List(inner, _) => of(sets, inner),
            Term::Group(all) => all.iter().flat_map(|one| leads(sets, one)).collect(),
        }
    }
    let empty = alternative.terms().take_while(|term| sets.of(term).is_nullable).count();
    alternative.terms().take(empty + 1).flat_map(|term| of(sets, term)).collect()
}
