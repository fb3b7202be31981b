//! How far `#[rewrite]` goes, what it says where it stops, and the advice for a whole grammar.

use fastrand::Rng;

use super::oracle::Oracle;
use super::{Outcome, parser};
use crate::bnf::lower;
use crate::rewrite::Strategy;
use crate::table::Table;

fn errors(text: &str) -> Vec<String> {
    Outcome::of_text(text).errors
}

#[track_caller]
fn only_error(text: &str) -> String {
    let [error] = errors(text).try_into().unwrap_or_else(|all| panic!("{all:#?}"));
    error
}

/// A rule with prefix operators and brackets, beside alternatives that start like them.
fn random_casts(rng: &mut Rng) -> String {
    let mut some =
        |count, all: &[&'static str]| rng.choose_multiple(all.iter().copied(), count).join(" | ");
    let cast = some(2, &["( T ) C", "( T ) i", "s ( i )", "s T", "- C", "( i ( C"]);
    let unary = some(3, &["s U", "s ( T )", "s C", "- U", "- ( T )", "( U )", "( C )", "( T ) -"]);
    format!("C -> U | {cast} ;\nU -> x | {unary} ;\nT -> i | i x ;")
}

#[test]
fn unfolding_only_what_conflicts_keeps_the_language_and_the_proof() {
    let mut gained = 0;
    for seed in 0..40 {
        let text = random_casts(&mut Rng::with_seed(seed));
        let Outcome { analysed, errors, .. } = Outcome::of_text(&format!("#![rewrite] {text}"));
        let (grammar, shapes) = (&analysed.grammar, &analysed.shapes);
        let plain = Table::with(
            Strategy::Plain,
            grammar,
            shapes,
            lower(grammar, shapes, &grammar.levels()),
        );
        if errors.is_empty() && !plain.verdict.is_clean() {
            let (oracle, accepted) = (Oracle::of_text(&text), parser::language(&analysed, 5));
            assert_eq!(accepted, oracle.language(5), "{text}");
            for (_, letters) in accepted {
                let sentence = Vec::from_iter(letters.chars().map(String::from)).join(" ");
                assert_eq!(oracle.chart(&sentence).trees(), 1, "{sentence} in {text}");
            }
            gained += 1;
        }
    }
    assert!(gained >= 4, "{gained}");
}

#[test]
fn it_says_that_the_shared_part_nests_only_where_it_does() {
    let nesting = only_error("#[rewrite] S -> A ! | B ; A -> ( A ) | a ; B -> ( B ) | b ;");
    assert!(nesting.contains("this conflict: the shared part can nest\n"), "{nesting}");
    let repeating = only_error("#[rewrite] S -> A | B ; A -> x A | a ; B -> x B | b ;");
    assert!(repeating.contains("this conflict: the shared part can repeat,"), "{repeating}");
}

#[test]
fn the_rest_of_a_rule_is_factored_beside_a_part_that_nests() {
    let rules =
        "S -> A ! | B | Set | Call ; A -> ( A ) | a ; B -> ( B ) | b ; Set -> n = ; Call -> n ? ;";
    let error = only_error(&format!("#[rewrite] {rules}"));
    assert!(error.starts_with("LL(1) conflict in `S`: two alternatives can start with `(` (FIRST"));
}

#[test]
fn a_conflict_in_an_unfolded_rule_is_reported_once_where_it_is_written() {
    for other_use in ["| q A", ""] {
        let rules = "A -> a X | a Y ; X -> x ; Y -> x ;";
        let error = only_error(&format!("#[rewrite] S -> A ! | a z {other_use} ; {rules}"));
        assert!(error.contains("as `A -> a X`") && error.contains("as `A -> a Y`"), "{error}");
    }
}

#[test]
fn one_error_names_all_the_rules_of_a_specification_that_need_rewriting() {
    let c = include_str!("drafts/c.ll1");
    let (plain, rewritten) = (errors(c), errors(&format!("#![rewrite] {c}")));
    assert!(plain[0].starts_with("45 rules are left recursive or"), "{}", plain[0]);
    assert!(plain[0].contains("`IterationStatement`\nhelp: put `#![rewrite]` at the top"));
    assert_eq!(plain[1..], rewritten);
    let rules = Vec::from_iter(rewritten.iter().map(|error| error.split('`').nth(1).unwrap()));
    let ambiguous = ["DeclarationSpecifiers", "SpecifierQualifierList"];
    assert_eq!(rules, [ambiguous, ["ParameterDeclaration", "SelectionStatement"]].concat());
}

#[test]
fn many_rules_that_need_two_tokens_get_one_piece_of_advice() {
    let operators = |n| {
        format!(
            "E{n} -> #[left(1)] E{n} not a E{n} | #[left(2)] E{n} not b E{n} | ( E{} ) ;",
            n + 1
        )
    };
    let error = only_error(&format!("{} E6 -> z ;", String::from_iter((0..6).map(operators))));
    assert!(error.starts_with("6 rules need more than one token"), "{error}");
    assert!(error.contains("help: put `#![lookahead(2)]`"), "{error}");
}

#[test]
fn each_rule_with_a_conflict_is_explained_or_named() {
    let ambiguous = |n| format!("R{n} -> a X | a Y | b X | b Y | c X | c Y | d R{} ;", n + 1);
    for count in [6, 30] {
        let rules = String::from_iter((0..count).map(ambiguous));
        let all = errors(&format!("{rules} R{count} -> z ; X -> x ; Y -> x ;"));
        for rule in (0..count).map(|n| format!("`R{n}`")) {
            let explains = |error: &String| error.starts_with(&format!("LL(1) conflict in {rule}"));
            let is_named = count > 8 && all.last().unwrap().contains(&rule);
            assert!(is_named || all.iter().any(explains), "{rule} is not in {all:#?}");
        }
    }
}

#[test]
fn application_beside_a_minus_of_both_kinds_keeps_the_proof() {
    let grammar = |application| {
        format!(r#"E -> #[left(1)] E "-" E | #[prefix(2)] "-" E | {application} | "n" ;"#)
    };
    let error = only_error(&grammar("#[left(3)] E E"));
    assert!(error.contains("write `#[postfix(3)] E (E@4)`") && !error.contains("backtrack"));
    assert_eq!(errors(&grammar("#[postfix(3)] E (E@4)")), [""; 0]);
}

#[test]
fn an_optional_last_operand_gets_a_level_and_not_greedy() {
    let grammar = |end| format!(r#"E -> #[left(1)] E "=" E | #[postfix(2)] E ".." {end} | "n" ;"#);
    for end in ["E?", r#"("to" E | "end")"#] {
        let all = errors(&grammar(end));
        assert!(!all.is_empty() && all.iter().all(|it| it.contains("write `E@3`")), "{all:#?}");
        let warnings = Outcome::of_text(&format!("#[greedy] {}", grammar(end))).warnings;
        assert!(
            warnings[0]
                .starts_with("this `E` ends an operator of level 2, but takes the looser `=`")
        );
    }
    let Outcome { errors, warnings, .. } = Outcome::of_text(&grammar("E@3?"));
    assert_eq!([errors, warnings].concat(), [""; 0]);
}
