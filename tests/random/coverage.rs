//! What a batch has really tried, so that a change to the generator cannot quietly lose a feature.
//!
//! Only grammars count that the macro accepted and whose parser took some texts. A way out counts
//! only on a rule that has a conflict.

use std::collections::BTreeMap;
use std::fmt;

use crate::check::Event;
use crate::grammar::names::{NameKind, Role};
use crate::grammar::{Grammar, Lexer};

/// A kind of grammar, and how to tell one.
type Kind = (&'static str, fn(&Grammar) -> bool);

const FEATURES: [Kind; 16] = [
    ("context", |it| it.lexicon.lexer == Lexer::Contextual),
    ("a raw token", |it| it.lexicon.has_raw_token()),
    ("layout", |it| it.lexicon.has_layout),
    ("extern tokens", |it| it.lexicon.lexer == Lexer::Extern),
    ("a soft keyword", |it| it.lexicon.soft != 0),
    ("lookahead", |it| it.needs(|ways| ways.lookahead.is_some())),
    ("rewrite", |it| it.needs(|ways| ways.rewrite)),
    ("backtrack", |it| it.needs(|ways| ways.backtrack)),
    ("greedy", |it| it.needs(|ways| ways.greedy)),
    ("a parameter", |it| it.rules.iter().any(|rule| rule.instance.is_some())),
    ("precedence", Grammar::has_operators),
    ("`recover`", |it| it.rules.iter().any(|rule| rule.recovers)),
    ("an arena", |it| it.in_arena),
    ("bracket lookahead", Grammar::needs_a_scan),
    ("a region", Grammar::has_regions),
    ("a classified token", |it| it.lexicon.has_types),
];

/// The pairs that the macro refuses.
const EXCLUSIVE: [[&str; 2]; 10] = [
    ["context", "bracket lookahead"],
    ["a raw token", "bracket lookahead"],
    ["context", "extern tokens"],
    ["a raw token", "extern tokens"],
    ["layout", "extern tokens"],
    ["context", "a classified token"],
    ["a raw token", "a classified token"],
    ["extern tokens", "a classified token"],
    ["a soft keyword", "a classified token"],
    ["backtrack", "a classified token"],
];

const KINDS: [Kind; 24] = [
    ("a list", Grammar::has_lists),
    ("an empty alternative", Grammar::has_empty_alternative),
    ("no conflict", Grammar::is_ll1),
    ("direct left recursion", Grammar::has_direct_left_recursion),
    ("indirect left recursion", Grammar::has_indirect_left_recursion),
    ("a common prefix through a rule", Grammar::has_hidden_common_prefix),
    ("groups that print alike and differ", Grammar::has_twin_groups),
    ("`nonassoc`", Grammar::has_nonassoc),
    ("a sentence that is given up", Grammar::gives_up_a_sentence),
    ("operators that start alike", Grammar::has_operators_that_start_alike),
    ("a level on a use", Grammar::has_levels),
    ("lookahead into its caller", Grammar::looks_into_its_caller),
    ("`rewrite` and `greedy` on a rule", |it| it.needs(|ways| ways.rewrite && ways.greedy)),
    ("`rewrite` and `backtrack` on a rule", |it| it.needs(|ways| ways.rewrite && ways.backtrack)),
    ("a token that is skipped and kept", |it| {
        it.regions().any(|a| it.regions().any(|b| a.token == b.token && a.skips != b.skips))
    }),
    ("an owned tree", |it| !it.in_arena),
    ("two instances", |it| (0..it.rules.len()).any(|id| it.written_as(id) != id)),
    ("a second entry point", |it| it.rules.iter().any(|rule| rule.is_entry)),
    ("`layout` with brackets", |it| it.lexicon.joins_in_brackets),
    ("a raw skip", |it| it.lexicon.to_string().contains("#[raw] skip")),
    ("a line break as a literal", |it| {
        it.lexicon.declared.iter().any(|it| it.entry().name == "\n")
    }),
    ("a binder", |it| it.has_role(|role| role == Role::Binder)),
    ("a definition that waits", |it| it.has_role(|role| matches!(role, Role::Defines(_, Some(_))))),
    ("a kind that classifies nothing", |it| {
        it.has_role(|role| matches!(role, Role::Defines(NameKind::Label, _)))
    }),
];

#[derive(Default)]
pub struct Coverage {
    /// For each grammar, the names of its features and kinds.
    grammars: Vec<Vec<&'static str>>,
    /// How often the checks have met each [`Event`].
    events: BTreeMap<String, usize>,
}

impl Coverage {
    /// `tally` is what the program printed for the grammar: the name of an event on each line.
    pub fn add(&mut self, grammar: &Grammar, tally: &str) {
        tally.lines().for_each(|event| *self.events.entry(event.into()).or_default() += 1);
        if tally.lines().any(|event| event == format!("{:?}", Event::ValidText)) {
            let own = FEATURES.iter().chain(&KINDS).filter(|(_, has)| has(grammar));
            self.grammars.push(own.map(|(name, _)| *name).collect());
        }
    }

    pub fn assert_every_feature(&self) {
        let missing =
            FEATURES.map(|(name, _)| name).into_iter().filter(|it| self.count(&[it]) == 0);
        assert_eq!(Vec::from_iter(missing), [""; 0], "no accepted grammar has these");
        let [valid, invalid] = [Event::ValidText, Event::InvalidText].map(|it| self.times(it));
        assert!(valid.min(invalid) * 8 > valid + invalid, "{valid} valid texts, {invalid} invalid");
    }

    pub fn assert_every_pair_and_kind(&self) {
        self.assert_every_feature();
        let names = FEATURES.map(|(name, _)| name);
        let pairs = (0..names.len()).flat_map(|b| (0..b).map(move |a| vec![names[a], names[b]]));
        let pairs = pairs.filter(|pair| !EXCLUSIVE.iter().any(|it| it == &pair[..]));
        let wanted = pairs.chain(KINDS.map(|(name, _)| vec![name]));
        let rare: Vec<_> = wanted.filter(|names| self.count(names) == 0).collect();
        assert!(rare.is_empty(), "no accepted grammar has {rare:?}");
        let rare: Vec<_> = Event::ALL.into_iter().filter(|&it| self.times(it) < 20).collect();
        assert!(rare.is_empty(), "the checks have hardly met {rare:?}");
        let [printed, unprinted] = [Event::Printed, Event::Unprinted].map(|it| self.times(it));
        assert!(20 * unprinted < printed, "{printed} trees have printed, and {unprinted} have not");
    }

    fn count(&self, names: &[&str]) -> usize {
        self.grammars.iter().filter(|own| names.iter().all(|name| own.contains(name))).count()
    }

    fn times(&self, event: Event) -> usize {
        self.events.get(&format!("{event:?}")).copied().unwrap_or(0)
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = FEATURES.iter().chain(&KINDS).map(|(name, _)| (name, self.count(&[name])));
        let counts = BTreeMap::from_iter(counts);
        write!(f, "{} grammars, with {counts:?} and {:?}", self.grammars.len(), self.events)
    }
}
