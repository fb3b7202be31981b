//! Finds an attribute that many rules need, as the rules of a pasted specification do.
//!
//! One line at the top of the grammar is then better advice than an error for each rule. The
//! attribute is assumed from there on, so that the same build explains the conflicts that it leaves.

use std::collections::BTreeSet;

use super::Attributes;
use crate::analysed::Analysed;
use crate::analysis::Conflict;
use crate::bnf::lower;
use crate::grammar::RuleId;
use crate::rewrite::Strategy;
use crate::table::Table;

/// With fewer rules than this, an attribute on each is better: it hides no later mistake.
const FEWEST_RULES: usize = 5;
const MOST_TOKENS: u8 = 3;

/// An attribute for the whole grammar, and the rules whose errors it removes.
pub struct Everywhere {
    pub attributes: Attributes,
    pub rules: Vec<RuleId>,
}

/// Gives the grammar each attribute that enough rules need, and returns those.
pub fn assume_attributes(analysed: &mut Analysed) -> Vec<Everywhere> {
    let lookaheads = (2..=MOST_TOKENS).map(|tokens| Attributes::NONE.with_lookahead(tokens));
    let mut assumed = Vec::from_iter(assume(analysed, Attributes::REWRITE));
    assumed.extend(lookaheads.into_iter().find_map(|attributes| assume(analysed, attributes)));
    assumed
}

fn assume(analysed: &mut Analysed, attributes: Attributes) -> Option<Everywhere> {
    let Analysed { grammar, shapes, written, table, .. } = analysed;
    let (before, has) = (rules_with_errors(table), grammar.settings.ways_out);
    if before.len() < FEWEST_RULES || attributes.without(has) == Attributes::NONE {
        return None;
    }
    grammar.settings.ways_out = attributes.ways_out().or(has);
    let lowered = lower(grammar, shapes, &grammar.levels());
    let patched = Table::with(Strategy::Selective, grammar, shapes, lowered);
    let after = rules_with_errors(&patched);
    let rules = Vec::from_iter(before.difference(&after).copied());
    if rules.len() < FEWEST_RULES || !after.is_subset(&before) {
        grammar.settings.ways_out = has;
        return None;
    }
    (*table, *written) = (patched, lower(grammar, shapes, &grammar.alternatives.map(|_| None)));
    Some(Everywhere { attributes, rules })
}

fn rules_with_errors(Table { bnf, verdict, .. }: &Table) -> BTreeSet<RuleId> {
    let recursive = verdict.cycles.iter().flatten().map(|site| site.production.rule);
    let rules = verdict.conflicts.iter().map(Conflict::rule).chain(verdict.unjudged.clone());
    rules.chain(recursive).map(|rule| bnf.owner(rule)).collect()
}
