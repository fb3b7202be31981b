//! Random grammars whose tokens overlap, really compiled, and held to a model of lexing by context.
//!
//! `LL1_SEEDS=100..300 cargo test --test random overlapping` tries other grammars.

// Most of it runs only in the crate of grammars.
#[allow(dead_code)]
mod cases;

use std::path::Path;

use crate::package::{Package, ROOT, seeds_from_environment};
use cases::grammar::Grammar;

#[test]
fn random_grammars_lex_as_the_model_does_in_both_engines() {
    let (mut modules, mut subjects) = (String::new(), String::new());
    for seed in seeds_from_environment().unwrap_or(0..30) {
        modules +=
            &format!("mod g{seed} {{ ll1::grammar! {{ {} }} }}\n", Grammar::of(seed).notation);
        subjects +=
            &format!("({seed}, g{seed}::GRAMMAR, |seen, text| g{seed}::parse(seen, text)),\n");
    }
    for feature in ["#[raw] token", "#[raw] skip", "soft ", "#[right(1)]", "* % ", "\"\\n\""] {
        assert!(modules.contains(feature), "no grammar has `{feature}`");
    }
    let cases = Path::new(ROOT).join("tests/random/overlapping/cases/mod.rs");
    let program = format!(
        "#![allow(warnings)] {modules} #[path = {cases:?}] mod cases;\n\
         fn main() {{ cases::check::all(&[{subjects}]) }}"
    );
    let output = Package::new("grammars-overlapping").cargo(&program, &["run", "--quiet"]);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    print!("{}", String::from_utf8_lossy(&output.stdout));
}
