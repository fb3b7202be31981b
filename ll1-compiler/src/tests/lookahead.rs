//! `#[lookahead(k)]` takes just the strong LL(k) grammars, and its trees parse their language.

use super::oracle::Oracle;
use super::random::{self, Features};
use super::{Outcome, parser};

const SEEDS: u64 = 1000;
/// Most grammars are hopeless, and their errors are slow to explain, so only these first are tried.
const HOPELESS_SEEDS: u64 = 200;
const MOST_TOKENS: usize = 3;
const LONGEST_COMPARED: usize = 5;

fn with_lookahead(tokens: usize, text: &str) -> Outcome {
    Outcome::of_text(&format!("#![lookahead({tokens})]\n{text}"))
}

/// Checks the verdict against the oracle's, and gives the least k that is enough.
fn check(text: &str, even_if_hopeless: bool) -> Option<usize> {
    let oracle = Oracle::of_text(text);
    if !oracle.is_productive() {
        return None;
    }
    let least = (1..=MOST_TOKENS).find(|&tokens| oracle.is_strong_ll(tokens));
    if least.is_none() && !even_if_hopeless {
        return None;
    }
    for tokens in (2..=MOST_TOKENS).rev() {
        let outcome = with_lookahead(tokens, text);
        let is_enough = least.is_some_and(|least| least <= tokens);
        assert_eq!(
            outcome.analysed.table.verdict.is_clean(),
            is_enough,
            "k = {tokens}\n{text}{:?}",
            outcome.errors
        );
        let Some(least) = least.filter(|_| is_enough) else {
            outcome.errors.iter().for_each(|error| check_overlap(&oracle, tokens, error));
            if least.is_none() { break } else { continue }
        };
        // Two variants may get one name, and an error silences the warnings.
        if !outcome.errors.is_empty() {
            break;
        }
        let wanted = match least {
            1 => Some("`lookahead` resolves no conflict in this grammar; remove it".to_string()),
            _ if least == tokens => None,
            _ => Some(format!("write `lookahead({least})`")),
        };
        let warning = outcome.warnings.iter().find(|warning| warning.contains("`lookahead"));
        assert_eq!(warning.is_some(), wanted.is_some(), "k = {tokens}\n{text}{warning:?}");
        assert!(warning.zip(wanted).is_none_or(|(it, wanted)| it.contains(&wanted)), "{text}");
        if least == tokens {
            let language = oracle.language(LONGEST_COMPARED);
            assert_eq!(parser::language(&outcome.analysed, LONGEST_COMPARED), language, "{text}");
            for (_, sentence) in language {
                assert_eq!(oracle.chart(&sentence.replace("", " ")).trees(), 1, "{text}{sentence}");
            }
        }
    }
    least
}

/// The message shows k tokens, and each side's example is a sentence that goes on with them.
fn check_overlap(oracle: &Oracle, tokens: usize, error: &str) {
    let Some((_, claim)) = error.split_once("\nboth fit `") else { return };
    let overlap = claim.split('`').next().unwrap().replace("(end of input)", "$");
    let overlap: Vec<&str> = overlap.split_whitespace().collect();
    assert!(overlap.len() == tokens || overlap.last() == Some(&"$"), "{error}");
    let shared = error.split_once("\ninput:").map_or("", |it| it.1.split('•').next().unwrap());
    let sides = error.lines().filter(|line| line.starts_with("    as "));
    assert_eq!(sides.clone().count(), 2, "{error}");
    for side in sides {
        let (input, after) = side.rsplit_once(':').unwrap().1.split_once('•').unwrap();
        let after = after.replace(['[', ']'], " ");
        assert!(
            after.split_whitespace().chain(["$"]).take(overlap.len()).eq(overlap.clone()),
            "{error}"
        );
        assert!(oracle.chart(&format!("{shared} {input} {after}")).trees() > 0, "{error}");
    }
}

#[test]
fn the_verdict_is_that_of_a_naive_strong_table_and_the_trees_parse_the_language() {
    let mut counts = [0; MOST_TOKENS + 1];
    for seed in 0..SEEDS {
        for features in [Features::Bnf, Features::Ebnf] {
            let text = random::grammar(seed, features);
            counts[check(&text, seed < HOPELESS_SEEDS && text.len() <= random::LONGEST_ADVISED)
                .unwrap_or(0)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn a_grammar_that_is_ll_2_only_for_each_caller_is_refused_with_both_callers() {
    let text = "S -> a A a a | b A b a ; A -> b | ;";
    assert_eq!(check(text, true), Some(3));
    let errors = with_lookahead(2, text).errors;
    assert!(errors[0].contains("as `A -> b`:  a • [b] a a"), "{}", errors[0]);
    assert!(errors[0].contains("as `A -> ε`:  b • [] b a"), "{}", errors[0]);
}

#[test]
fn eight_tokens_are_read_if_they_are_needed() {
    let text = "S -> a a a a a a a b | a a a a a a a c ;";
    assert!(!with_lookahead(7, text).errors.is_empty());
    let Outcome { errors, warnings, .. } = with_lookahead(8, text);
    assert_eq!((errors, warnings), (vec![], vec![]));
}

#[test]
fn a_tree_that_would_explode_is_refused() {
    // Each of the 12^7 ways to start needs its own arm, since it ends in its own way.
    let rule = |name: &str| {
        let each = (0..12).map(|index| format!("t{index} {name} t{index}"));
        format!("{name} -> {} | end{name} ;", each.collect::<Vec<_>>().join(" | "))
    };
    let text = format!("#[backtrack] S -> A | B ; {} {}", rule("A"), rule("B"));
    assert_eq!(with_lookahead(2, &text).errors, Vec::<String>::new());
    let errors = with_lookahead(8, &text).errors;
    assert!(matches!(&errors[..], [only] if only.contains("too large to work out")), "{errors:?}");
}
