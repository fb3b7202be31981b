//! What sort of grammar it is. The seeds look for these kinds, and each batch must hold them.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::grammar::names::NameKind::{Ty, Variable};
use crate::grammar::names::Role;
use crate::grammar::terminal::{Kind, OPEN, TYPE};
use crate::grammar::{Alternative, Element, Fixity, Grammar, Lexer, Rule, Term, WaysOut};
use crate::oracle::conflicts::{Conflict, conflicts};
use crate::oracle::earley::Recogniser;
use crate::oracle::predictor::{Prediction, covers, predict};
use crate::oracle::sample::{Sample, samples};
use crate::oracle::sets::Sets;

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

    /// Whether one token is too little for some choice.
    pub fn is_contested(&self) -> bool {
        !self.has_left_recursion() && conflicts(self).iter().any(Option::is_some)
    }

    /// Whether a rule has a way out, and a conflict for it to work on.
    pub fn needs(&self, way_out: fn(WaysOut) -> bool) -> bool {
        let mut rules = self.rules.iter().zip(conflicts(self));
        rules.any(|(rule, conflict)| way_out(rule.ways_out) && conflict.is_some())
    }

    pub fn is_ll1(&self) -> bool {
        !self.has_left_recursion() && conflicts(self).iter().all(Option::is_none)
    }

    /// Whether a conflict or an ambiguity is seen that none of the grammar's ways out can settle.
    pub fn is_hopeless(&self) -> bool {
        // Rewriting a caller can take a token out of what follows a rule.
        let rewrites = self.uses(|ways| ways.rewrite);
        let is_left = |(rule, conflict): (&Rule, Option<Conflict>)| {
            let WaysOut { rewrite, greedy, backtrack, lookahead, .. } = rule.ways_out;
            let settled = (greedy || rewrites).then_some(Conflict::GoOnOrStop);
            !rewrite && !backtrack && lookahead.is_none() && conflict > settled
        };
        self.rules.iter().zip(conflicts(self)).any(is_left)
            || self.uses(|ways| ways.lookahead.is_some())
                && self.some_text(|_, it| it.notes.met_a_tie)
            || self.is_proved() && !self.is_ll1() && self.is_seen_to_be_ambiguous()
    }

    fn is_seen_to_be_ambiguous(&self) -> bool {
        let recogniser = Recogniser::new(self);
        let samples = samples(self, &mut Rng::with_seed(0), 40);
        samples.iter().any(|sample| recogniser.finds_ambiguity(&sample.tokens))
    }

    /// Whether a rule with `brackets` has two alternatives that are alike up to a group in which both
    /// repeat the same item. No number of plain tokens can part those.
    pub fn needs_a_scan(&self) -> bool {
        let start = |one: &Alternative| {
            let opener = one.terms().position(|term| *term == Term::Token(OPEN))?;
            let Term::List(item, list) = one.terms().nth(opener + 1)? else { return None };
            Some((Vec::from_iter(one.terms().take(opener).cloned()), item.clone(), list.separator))
        };
        self.rules.iter().filter(|rule| rule.ways_out.brackets).any(|rule| {
            let starts = Vec::from_iter(rule.alternatives.iter().filter_map(start));
            (0..starts.len()).any(|index| starts[..index].contains(&starts[index]))
        })
    }

    /// Whether some valid text has a gap that skips a token, and none has a gap in dispute.
    pub fn has_working_regions(&self) -> bool {
        let (recogniser, rng) = (Recogniser::new(self), &mut Rng::with_seed(0));
        let skips = |it: &Sample| recogniser.gaps(&it.tokens).iter().any(|&gap| gap != 0);
        samples(self, rng, 40).iter().any(skips)
            && self.texts(40).iter().all(|text| !recogniser.read(text).has_disputed_gap)
    }

    pub fn has_role(&self, is_wanted: fn(Role) -> bool) -> bool {
        self.elements().filter_map(|element| element.role).any(is_wanted)
    }

    /// Whether a scope of a rule holds a definition, and a type is wanted where no name would do.
    pub fn has_scoped_types(&self) -> bool {
        let defines = |it: &Element| matches!(it.role, Some(Role::Defines(Ty | Variable, _)));
        let scopes = self.alternatives().filter_map(|one| Some(&one.elements[one.scope.clone()?]));
        scopes.flatten().any(defines)
            && self
                .alternatives()
                .flat_map(Alternative::terms)
                .any(|it| *it.symbol() == Term::Token(TYPE))
    }

    /// Whether a tree can lack a name, because an element without a label is not kept.
    pub fn drops_names(&self) -> bool {
        // A rule with actions is printed as its source.
        let own = self.rules.iter().filter(|rule| !rule.acts).flat_map(|rule| &rule.alternatives);
        let terms = own.clone().flat_map(Alternative::terms).flat_map(Term::parts);
        let groups = terms.flat_map(|it| if let Term::Group(all) = it { &all[..] } else { &[] });
        let labelled = own.chain(groups).filter(|one| one.has_labels());
        let dropped = labelled.flat_map(|one| &one.elements).filter(|it| it.label.is_none());
        dropped.flat_map(|it| it.term.parts()).any(|part| match part {
            Term::Token(token) => token.is_name(),
            part => matches!(part, Term::Rule(..)),
        })
    }

    /// Whether a few valid texts are found, with every pattern in them. Context can prevent that.
    pub fn has_texts(&self) -> bool {
        let (recogniser, texts) = (Recogniser::new(self), BTreeSet::from_iter(self.texts(40)));
        let valid = texts.iter().map(|text| recogniser.read(text)).filter(|it| it.accepts);
        let valid: Vec<_> = valid.map(|verdict| verdict.steps).collect();
        let is_read = |it| valid.iter().flatten().any(|(lexeme, _)| lexeme.terminal == Some(it));
        let mut patterns = self.lexicon.declared.iter().filter(|it| it.entry().kind == Kind::Token);
        valid.len() > 4 && patterns.all(|&pattern| is_read(pattern))
    }

    pub fn gives_up_a_sentence(&self) -> bool {
        let recogniser = Recogniser::new(self);
        self.some_text(|text, it| it.parse.is_none() && recogniser.read(text).accepts)
    }

    /// Whether lookahead, past the end of its rule, reads a text otherwise for some other caller.
    pub fn looks_into_its_caller(&self) -> bool {
        let is_called_twice =
            |id| self.terms().filter(|it| matches!(it, Term::Rule(to, _) if *to == id)).count() > 1;
        let mut rules = conflicts(self).into_iter().enumerate();
        (self.lexicon.lexer == Lexer::Contextual || self.lexicon.soft != 0)
            && rules.any(|(id, conflict)| conflict.is_some() && is_called_twice(id))
            && self.some_text(|_, it| it.parse.is_some() && it.notes.caller_mattered)
    }

    fn texts(&self, tries: usize) -> Vec<String> {
        let (recogniser, rng) = (Recogniser::new(self), &mut Rng::with_seed(0));
        let samples = samples(self, rng, tries);
        samples.iter().map(|sample| recogniser.write(&sample.tokens, rng)).collect()
    }

    fn some_text(&self, shows: impl Fn(&str, Prediction) -> bool) -> bool {
        let sets = Sets::new(self);
        covers(self) && self.texts(30).iter().any(|text| shows(text, predict(self, &sets, text)))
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
