//! Random grammars, really compiled, and held against a general recogniser.
//!
//! `LL1_SEEDS=1000..3000 cargo test --test behaviour random` tries other grammars.

// Most of it runs only in the scratch crate.
#[allow(dead_code)]
mod cases;
mod scratch;

use cases::generate::{Family, grammar};
use cases::model::Grammar;
use scratch::Scratch;

/// A kind of grammar, and how to tell one.
type Kind = (&'static str, fn(&Grammar) -> bool);

#[test]
fn rewritten_grammars_keep_their_language_trees_and_actions() {
    let kinds: [Kind; 5] = [
        ("direct left recursion", Grammar::has_direct_left_recursion),
        ("indirect left recursion", Grammar::has_indirect_left_recursion),
        ("a common prefix through a rule", Grammar::has_hidden_common_prefix),
        ("an empty alternative", Grammar::has_empty_alternative),
        ("EBNF", Grammar::has_ebnf),
    ];
    check_family(Family::Rewritten, (0..100).collect(), &kinds);
}

#[test]
fn the_engines_agree_on_grammars_of_every_kind() {
    let kinds: [Kind; 7] = [
        ("EBNF", Grammar::has_ebnf),
        ("no way out", |grammar| grammar.ways_out.is_empty()),
        ("precedence", Grammar::has_operators),
        ("`greedy`", |grammar| grammar.ways_out.contains(&"greedy")),
        ("`backtrack`", |grammar| grammar.ways_out.contains(&"backtrack")),
        ("a soft keyword", |grammar| grammar.soft.is_some()),
        ("`recover`", |grammar| grammar.rules.iter().any(|rule| rule.recovers)),
    ];
    // The last two once showed faults in recovery under `backtrack`.
    check_family(Family::Mixed, (0..50).chain([1016, 1141]).collect(), &kinds);
}

fn check_family(family: Family, seeds: Vec<u64>, kinds: &[Kind]) {
    let scratch = Scratch::new(family);
    let accepted = scratch.accepted(seeds_from_environment().unwrap_or(seeds));
    scratch.run(&accepted);
    println!("{family:?}: {} grammars compiled", accepted.len());
    for (name, is_of_kind) in kinds {
        let count = accepted.iter().filter(|&&seed| is_of_kind(&grammar(family, seed))).count();
        println!("{count} with {name}");
        assert!(count >= 4, "only {count} accepted grammars have {name}");
    }
}

fn seeds_from_environment() -> Option<Vec<u64>> {
    let seeds = std::env::var("LL1_SEEDS").ok()?;
    let (start, end) = seeds.split_once("..").expect("LL1_SEEDS is a range, such as 0..500");
    Some((start.parse().unwrap()..end.parse().unwrap()).collect())
}
