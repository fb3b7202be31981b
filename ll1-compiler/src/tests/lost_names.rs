//! The warning that a soft keyword is lost as a name: it is true, its cure works, and it is not
//! missing.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::{Outcome, parser};

const SOFT: &str = r#"token N = r"[a-z]+"; soft "map" as N;"#;

fn warnings(text: &str) -> Vec<String> {
    let Outcome { errors, warnings, .. } = Outcome::of_text(text);
    assert_eq!(errors, [""; 0], "{text}");
    warnings
}

/// The one warning has all the `parts`.
#[track_caller]
fn check_warns(rules: &str, parts: &[&str]) {
    let all = warnings(&format!("{SOFT} {rules}"));
    let has_parts = |only: &String| parts.iter().all(|part| only.contains(part));
    assert!(matches!(&all[..], [only] if has_parts(only)), "{all:#?}");
}

#[track_caller]
fn check_quiet(rules: &str) {
    assert_eq!(warnings(&format!("{SOFT} {rules}")), [""; 0], "{rules}");
}

#[test]
fn it_gives_an_input_the_rule_and_the_least_lookahead() {
    for (rules, input, tokens) in [
        (r#"M -> "map" "<" N ">" | N N ";" ;"#, "map x ;", 2),
        (r#"M -> "map" "<" | "!" | N N ";" ; #[start] T -> M M ;"#, "map x ;", 2),
        (r#"M -> "map" N "{" | N N ";" ;"#, "map x ;", 3),
        (r#"M -> "map"? N N "=" ;"#, "map x =", 3),
        (r#"M -> N* "map" "!" ;"#, "map map !", 2),
        (r#"M -> N* ; #[start] T -> "(" M "map" N ;"#, "( map map x", 3),
        (r#"#[rewrite] M -> "(" "map" "!" | "(" N "?" ;"#, "( map ?", 2),
        (r#"#[backtrack] M -> "map" "!" | N "?" | N "?" "?" ;"#, "map ?", 2),
    ] {
        let cure = format!("mark `M` with `#[lookahead({tokens})]`");
        check_warns(rules, &["`M` takes `map`", &format!("refuses `{input}`"), &cure]);
    }
}

#[test]
fn too_few_tokens_are_not_called_needless() {
    let cure = "2 tokens are too few; write `lookahead(3)` on `M`";
    check_warns(r#"#[lookahead(2)] M -> "map"? N N "=" ;"#, &[cure]);
    check_warns(r#"#[lookahead(2)] M -> "(" "map" "!" | "(" N "?" ;"#, &["`( map ?`", cure]);
    check_quiet(r#"#[lookahead(3)] M -> "map"? N N "=" ;"#);
    check_warns(r#"#[lookahead(3)] M -> "map"? N N N "=" | "(" "!" | "(" "?" ;"#, &["(4)`"]);
    let all = warnings(&format!(r#"#![lookahead(2)] {SOFT} M -> "map"? N N "=" ;"#));
    assert!(matches!(&all[..], [only] if only.contains("too few; mark `M`")), "{all:#?}");
}

#[test]
fn it_names_the_rule_that_decides() {
    let rules = r#"S -> Block<Item> ; Item -> "map" N "=" | N "=" ;
                   #[lookahead(2)] Block<T> -> "{" T* "}" ;"#;
    let all = warnings(&format!("{SOFT} {rules}"));
    assert!(all[0].contains("mark `Item`") && all[1].contains("`Block`; remove it"), "{all:#?}");
    check_warns(r#"S -> L<"!"> L<"?"> ; L<T> -> "map" T | N N ;"#, &["mark `L` with"]);
    check_warns(
        r#"#[lookahead(2)] S -> "map" N "<" | T ; T -> "map" "(" | N N ">" ;"#,
        &["write `lookahead(3)` on `S` and mark `T` with `#[lookahead(2)]`"],
    );
}

#[test]
fn a_loop_is_said_to_lose_more() {
    check_warns(
        r#"S -> "map" ("." N)* "!" | N ("." N)* "?" ;"#,
        &["refuses `map ?`", "lookahead(2)", "still refuse `map . x . x . x . x ?`"],
    );
    check_warns(r#"S -> "map" N ("." N)* "!" | N N ("." N)* "?" ;"#, &["lookahead(3)", "still"]);
}

#[test]
fn it_is_silent_where_no_lookahead_helps() {
    check_quiet(r#"S -> "map" | N ;"#);
    check_quiet(r#"S -> "map" N "=" N ;"#);
    check_quiet(r#"S -> "map" P "!" | N P "?" ; P -> "(" "(" "(" "(" ")" ")" ")" ")" ;"#);
}

#[test]
fn it_can_be_allowed_wherever_the_keyword_is_meant_to_win() {
    let allow = "#[allow(lost_name)]";
    check_quiet(&format!(r#"{allow} M -> "map" "<" | N N ;"#));
    check_quiet(&format!(r#"M -> {allow} "map" "<" | N N ;"#));
    check_warns(
        &format!(r#"{allow} soft "set" as N; M -> "set" N N "<" | "map" "<" | N N N ";" ;"#),
        &["takes `map`", "lookahead(2)"],
    );
    check_warns(&format!(r#"{allow} #[lookahead(2)] M -> "map"? N N ;"#), &["remove it"]);
}

/// Two rules over three letters, of which `k` is soft for `N`.
fn random_rules(rng: &mut Rng) -> [String; 2] {
    let mut rule = |name: &str, symbols: &[&str]| {
        let mut alternatives = Vec::new();
        for _ in 0..rng.usize(1..=2) {
            let mut symbol = |_| {
                let symbol = symbols[rng.usize(..symbols.len())];
                format!("{symbol}{} ", ["?", "*", "", "", "", "", "", ""][rng.usize(..8)])
            };
            let all: Vec<String> = (0..3).map(&mut symbol).collect();
            alternatives.push(all[..rng.usize(1..=3)].concat());
        }
        format!("{name} -> {} ;", alternatives.join("| "))
    };
    [rule("A", &["\"k\"", "N", "\"!\"", "B"]), rule("B", &["\"k\"", "N", "\"!\""])]
}

/// The sentences of up to six letters, and the warnings of this kind. `None` if it is refused.
fn judged(rules: &[String; 2], tokens: [u8; 2]) -> Option<(BTreeSet<String>, Vec<String>)> {
    let mut text =
        r#"#![allow(unused, needless_attribute)] token N = "x"; soft "k" as N;"#.to_owned();
    for (rule, tokens) in rules.iter().zip(tokens) {
        text += &if tokens > 1 { format!("#[lookahead({tokens})] {rule}") } else { rule.clone() };
    }
    let Outcome { analysed, errors, warnings } = Outcome::of_text(&text);
    errors.is_empty().then_some(())?;
    let language = parser::language(&analysed, 6).into_iter();
    Some((language.map(|(_, sentence)| sentence.replace('N', "x")).collect(), warnings))
}

#[test]
fn random_grammars_draw_it_when_more_lookahead_takes_more_input() {
    let mut cured = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let (rules, tokens) = (random_rules(rng), [rng.u8(1..=2), rng.u8(1..=2)]);
        let Some((language, warnings)) = judged(&rules, tokens) else { continue };
        let case = format!("{rules:?} with {tokens:?}: {warnings:#?}");
        if let (true, Some((most, _))) = (warnings.is_empty(), judged(&rules, [4, 4])) {
            assert_eq!(most.difference(&language).next(), None, "{case}");
        }
        for warning in &warnings {
            let input = warning.split("refuses `").nth(1).unwrap().split('`').next().unwrap();
            let (input, mut advised) = (input.replace(' ', ""), tokens);
            let help = warning.lines().nth(1).unwrap();
            for step in help.split(" and ") {
                let k = &step.split("lookahead(").nth(1).unwrap()[..1];
                advised[usize::from(step.contains("`B`"))] = k.parse().unwrap();
            }
            let keeps = |tokens| judged(&rules, tokens).is_some_and(|it| it.0.contains(&input));
            if input.len() <= 6 {
                assert!(!language.contains(&input) && keeps(advised), "{case}");
                for at in (0..2).filter(|&at| advised[at] > tokens[at]) {
                    let mut less = advised;
                    less[at] -= 1;
                    assert!(!keeps(less), "{case}");
                }
                cured += 1;
            }
        }
    }
    assert!(cured > 30, "{cured}");
}

#[test]
fn it_names_no_input_that_the_real_callers_save() {
    let rules = r#"S -> "p" T ";" | "q" "r" T "map" "!" ; #[lookahead(2)] T -> N N | N ;"#;
    check_warns(rules, &["refuses `q r x map map !`"]);
}
