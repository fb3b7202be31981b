//! Random grammars that mix every feature, really compiled, and held to models of the manual.
//!
//! | Module | Job |
//! |---|---|
//! | `grammar` | a grammar as data, the generator, and the text for the macro |
//! | `seeds`, `kinds` | which grammar a seed stands for |
//! | `oracle` | what a parser must make of a text, in code that ll1 has no part in |
//! | `scratch`, `subject` | compiles a batch into one program |
//! | `check` | that program: it runs valid and damaged input through every entry point |
//! | `coverage` | what a batch must have tried |
//!
//! A new feature needs a place in `grammar`, its meaning in `oracle`, and a row in `coverage`.
//!
//! ```sh
//! cargo test --all-features --test random                        # a small batch
//! cargo test --all-features --test random -- --ignored           # the large batch
//! cargo test --all-features --test random --release -- --ignored # a batch of optimised parsers
//! LL1_SEEDS=7,100..130 cargo test --all-features --test random   # other grammars
//! ```

// These run in the scratch program. They are here too, so that they are formatted and linted.
#[allow(dead_code)]
mod check;
#[allow(dead_code)]
mod subject;

mod coverage;
mod grammar;
mod kinds;
mod oracle;
mod scratch;
mod seeds;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::Path;
use std::process::Command;
use std::sync::Mutex;
use std::thread;

use coverage::Coverage;
use scratch::{Failure, Scratch};
use seeds::{WITH_BRACKETS, WITH_REGIONS, WITH_TYPES};

/// The macro refuses about half of the grammars with types, so the batches name seeds that it accepts.
const MANY_WITH_TYPES: [u64; 20] =
    [6, 9, 10, 21, 23, 27, 29, 31, 37, 38, 41, 42, 48, 60, 66, 75, 85, 101, 105, 108];

#[test]
fn a_small_batch_has_every_feature_and_agrees_with_the_models() {
    match std::env::var("LL1_SEEDS") {
        Ok(seeds) => {
            let range = |seeds: &str| match seeds.split_once("..") {
                Some((start, end)) => start.parse().unwrap()..end.parse().unwrap(),
                None => seeds.parse().map(|seed: u64| seed..seed + 1).unwrap(),
            };
            check_batch("chosen", seeds.split(',').flat_map(range));
        }
        Err(_) => check_batch("small", batch(0..14, 0..2, &[4, 5])).assert_every_feature(),
    }
}

#[test]
#[ignore = "takes minutes"]
fn a_large_batch_agrees_with_the_models() {
    if cfg!(debug_assertions) {
        check_batch("large", batch(14..140, 2..29, &MANY_WITH_TYPES)).assert_every_pair_and_kind();
    } else {
        // An optimised parser takes several times as long to compile.
        check_batch("release", batch(266..306, 65..68, &[115, 116])).assert_every_feature();
    }
}

/// Some plain seeds, some of those with brackets and of those with regions, and some with types.
fn batch(plain: Range<u64>, others: Range<u64>, types: &[u64]) -> impl Iterator<Item = u64> + Send {
    let others = others.flat_map(|seed| [WITH_BRACKETS + seed, WITH_REGIONS + seed]);
    plain.chain(others).chain(types.iter().map(|seed| WITH_TYPES + seed))
}

fn check_batch(name: &str, seeds: impl Iterator<Item = u64> + Send) -> Coverage {
    let scratch = Scratch::new(name);
    let compile = |seed| {
        let attempt = seeds::search(seed);
        let grammar = seeds::grammar(seed, attempt);
        (seed, attempt, scratch.compile(seed, &grammar), grammar)
    };
    let (mut accepted, mut faults) = (BTreeMap::new(), BTreeMap::new());
    for (seed, attempt, outcome, grammar) in in_parallel(seeds, compile) {
        match outcome {
            Ok(()) => _ = accepted.insert((seed, attempt), grammar),
            Err(Failure::Refused(_)) if !grammar.is_ll1() => {}
            // The search for a seed sees only those gaps in dispute that a few sentences have.
            Err(Failure::Refused(errors)) if errors.contains(" gap") && grammar.has_regions() => {}
            // No model knows whether a choice comes before a definition that it depends on.
            Err(Failure::Refused(errors)) if errors.contains("judge one token in two ways") => {}
            // No model knows whether a raw token leaves a raw skip any text.
            Err(Failure::Refused(errors))
                if errors.contains("this pattern can never match")
                    && grammar.lexicon.has_raw_token() => {}
            Err(Failure::Refused(errors) | Failure::Broken(errors)) => {
                faults.insert(seed, format!("seed {seed}: {grammar}\ndoes not compile: {errors}"));
            }
        }
    }
    let program = scratch.program(&Vec::from_iter(accepted.keys().copied()));
    let mut coverage = Coverage::default();
    let run = |(&(seed, _), grammar)| (seed, grammar, run(&program, seed));
    for (seed, grammar, outcome) in in_parallel(accepted.iter(), run) {
        match outcome {
            Ok(tally) => coverage.add(grammar, &tally),
            Err(fault) => _ = faults.insert(seed, format!("seed {seed}: {grammar}\n{fault}")),
        }
    }
    println!("{name}: {coverage}");
    assert!(faults.is_empty(), "{}", Vec::from_iter(faults.into_values()).join("\n"));
    coverage
}

/// Checks one grammar in a process of its own, which a hang or a stack overflow can end.
fn run(program: &Path, seed: u64) -> Result<String, String> {
    let output = Command::new(program).arg(seed.to_string()).output().unwrap();
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => Err(format!("{}\n{}", output.status, String::from_utf8_lossy(&output.stderr))),
    }
}

/// The results of `work` on each of the `items`, in any order.
fn in_parallel<T, R: Send>(
    items: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let items = Mutex::new(items);
    let worker = || Vec::from_iter(std::iter::from_fn(|| items.lock().unwrap().next()).map(&work));
    thread::scope(|scope| {
        let count = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..count).map(|_| scope.spawn(worker)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}
