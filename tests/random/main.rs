//! Random grammars, really compiled, and held against models of the manual's rules.
//!
//! `LL1_SEEDS=1000..1300 cargo test --all-features --test random` tries other grammars.

// Most of these run only in the scratch crate.
#[allow(dead_code)]
mod cases;
mod overlapping;
mod package;
mod scratch;
#[allow(dead_code)]
mod subject;

use std::ops::Range;

use crate::package::seeds_from_environment;
use cases::family::Family;
use cases::model::Grammar;
use scratch::Scratch;

/// A kind of grammar, and how to tell one.
type Kind = (&'static str, fn(&Grammar) -> bool);

const IN_EVERY_FAMILY: [Kind; 5] = [
    ("a list", Grammar::has_lists),
    ("an empty alternative", Grammar::has_empty_alternative),
    ("precedence", Grammar::has_operators),
    ("a soft keyword", |grammar| grammar.soft.is_some()),
    ("`recover`", |grammar| grammar.rules.iter().any(|rule| rule.recovers)),
];

#[test]
fn rewritten_grammars_keep_their_language_trees_and_actions() {
    let kinds: [Kind; 4] = [
        ("direct left recursion", Grammar::has_direct_left_recursion),
        ("indirect left recursion", Grammar::has_indirect_left_recursion),
        ("a common prefix through a rule", Grammar::has_hidden_common_prefix),
        ("groups that print alike and differ", Grammar::has_twin_groups),
    ];
    check_family(Family::Rewritten, 0..70, &kinds);
}

#[test]
fn greedy_backtrack_and_nonassoc_take_and_refuse_what_their_rules_say() {
    let kinds: [Kind; 4] = [
        ("`greedy`", |grammar| grammar.uses(|ways| ways.greedy)),
        ("`backtrack`", |grammar| grammar.uses(|ways| ways.backtrack)),
        ("`nonassoc`", Grammar::has_nonassoc),
        ("a sentence that is given up", Grammar::gives_up_a_sentence),
    ];
    check_family(Family::Ordered, 0..70, &kinds);
}

#[test]
fn lookahead_and_levels_keep_trees_errors_and_completion_exact() {
    let kinds: [Kind; 4] = [
        ("a choice that one token cannot make", Grammar::is_contested),
        ("operators that start alike", Grammar::has_operators_that_start_alike),
        ("a level on a use", Grammar::has_levels),
        ("`rewrite`", |grammar| grammar.uses(|ways| ways.rewrite)),
    ];
    check_family(Family::Lookahead, 0..60, &kinds);
}

#[test]
fn the_engines_agree_on_any_mix_of_ways_out() {
    let kinds: [Kind; 2] = [
        ("`rewrite` and `greedy`", |grammar| grammar.uses(|ways| ways.rewrite && ways.greedy)),
        ("`rewrite` and `backtrack`", |grammar| {
            grammar.uses(|ways| ways.rewrite && ways.backtrack)
        }),
    ];
    check_family(Family::Mixed, 0..50, &kinds);
}

fn check_family(family: Family, seeds: Range<u64>, kinds: &[Kind]) {
    let scratch = Scratch::new(family);
    let grammars =
        seeds_from_environment().unwrap_or(seeds).map(|seed| (seed, family.grammar(seed)));
    let accepted = scratch.accepted(grammars.collect());
    let count = |&(name, is_of_kind): &Kind| {
        (name, accepted.iter().filter(|(_, grammar)| is_of_kind(grammar)).count())
    };
    let counts: Vec<_> = IN_EVERY_FAMILY.iter().chain(kinds).map(count).collect();
    println!("{family:?}: {} grammars compiled, with {counts:?}", accepted.len());
    scratch.run(&accepted);
    for (name, count) in counts {
        assert!(count >= 3, "only {count} accepted grammars have {name}");
    }
}
