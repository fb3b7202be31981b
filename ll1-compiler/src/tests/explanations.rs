//! Every claim of a conflict error holds, on random grammars in BNF and EBNF.

use std::sync::LazyLock;

use super::Outcome;
use super::oracle::Oracle;
use super::random::{self, Features};
use crate::index::Id;

const SEEDS: u64 = 500;
const LONGEST_COMPARED: usize = 5;

/// The conflict in `A` is ambiguous only through `D`, so `A` needs no `#[greedy]`.
const AMBIGUOUS_ELSEWHERE: &str = r#"A -> D C+ % "d" | (D "b") "c" ;
B -> D "a" ("c" D | "c"? "a") | "b" "c" |  ;
C -> "b" D "b"+ |  | "a" ;
D -> "a" "c" | "d"+ B ;
"#;

/// The dangling else as two alternatives, which takes two attributes.
const TWO_IFS: &str = "A -> a A | a A b A | c ;\n";

/// A grammar in which every rule derives something, with its errors.
struct Case {
    text: String,
    oracle: Oracle,
    /// As messages write them.
    productions: Vec<(String, usize)>,
    errors: Vec<String>,
    is_accepted: bool,
}

static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
    let texts = (0..SEEDS)
        .flat_map(|seed| [Features::Bnf, Features::Ebnf].map(|it| random::grammar(seed, it)));
    let texts = texts.filter(|text| text.len() <= random::LONGEST_ADVISED);
    let texts = texts.chain([AMBIGUOUS_ELSEWHERE.into(), TWO_IFS.into()]);
    texts.map(Case::of).filter(|case| case.oracle.is_productive()).collect()
});

impl Case {
    fn of(text: String) -> Self {
        let Outcome { analysed, errors, .. } = Outcome::of_text(&text);
        let (grammar, oracle) = (&analysed.grammar, Oracle::of(&analysed.grammar));
        let is_endless = errors.iter().any(|error| error.contains("can never end"));
        assert_eq!(is_endless, !oracle.is_productive(), "{text}");
        let named = grammar.alternatives.iter().filter(|(_, it)| grammar.named(it.rule).is_some());
        let productions = named.map(|(id, _)| (grammar.show_production(id), id.index())).collect();
        Self { text, oracle, productions, errors, is_accepted: analysed.table.verdict.is_clean() }
    }

    /// Checks that `fixed` lacks the error, and has no error at all if that was the only one.
    fn assert_mended(&self, error: &str, fixed: &str) -> Outcome {
        let outcome = Outcome::of_text(fixed);
        let context = format!("{}\n{error}\n\n{fixed}\n{}", self.text, outcome.errors.join("\n"));
        let count = |errors: &[String]| errors.iter().filter(|e| gist(e) == gist(error)).count();
        assert!(count(&outcome.errors) < count(&self.errors), "{context}");
        let is_whole = self.errors.len() == 1 && !error.contains("that leaves conflicts");
        assert!(!is_whole || outcome.errors.is_empty(), "{context}");
        outcome
    }
}

/// Every error that has `marker`, with its case and the text after the marker.
fn errors_with(marker: &str) -> impl Iterator<Item = (&Case, &str, &str)> {
    CASES.iter().flat_map(move |case| {
        let found =
            move |error: &'static String| Some((case, &**error, error.split_once(marker)?.1));
        case.errors.iter().filter_map(found)
    })
}

/// What tells one error from another: its headline, and the two sides if it has them.
fn gist(error: &str) -> Vec<&str> {
    let sides = error.lines().filter_map(|line| line.strip_prefix("    as ")?.split(':').next());
    error.lines().take(1).chain(sides).collect()
}

fn indented(text: &str) -> impl Iterator<Item = &str> {
    text.lines().skip(1).map_while(|line| line.strip_prefix("    "))
}

/// A property that meets no example of a kind shows nothing about it.
fn assert_covers(checked: &[&str], kinds: &[&str]) {
    for kind in kinds {
        let count = checked.iter().filter(|error| error.contains(kind)).count();
        assert!(count >= 3, "only {count} of {} checked errors have `{kind}`", checked.len());
    }
}

#[test]
fn the_verdict_is_that_of_a_naive_table() {
    for case in CASES.iter() {
        assert_eq!(case.is_accepted, case.oracle.is_strong_ll(1), "{}", case.text);
        assert!(case.is_accepted || !case.errors.is_empty(), "{}", case.text);
    }
    let accepted = CASES.iter().filter(|case| case.is_accepted).count();
    assert!(accepted >= 50 && CASES.len() - accepted >= 50, "{accepted} of {}", CASES.len());
}

#[test]
fn each_example_reaches_its_conflict() {
    let mut checked = Vec::new();
    for (case, error, example) in errors_with("\ninput:") {
        let (input, next) = example.lines().next().unwrap().split_once('•').unwrap();
        let next = Some(next.trim()).filter(|next| *next != "(end of input)");
        let read = input.split_whitespace().count();
        assert_eq!(indented(example).count(), 2, "{error}");
        for side in indented(example) {
            let (choice, continuation) = side.split_once("• [").unwrap();
            let (own, rest) = continuation.split_once(']').unwrap();
            assert_eq!(own.split_whitespace().chain(rest.split_whitespace()).next(), next);
            let chart = case.oracle.chart(&format!("{input} {own} {rest}"));
            assert!(chart.trees() > 0, "{}\n{error}", case.text);
            let shown = choice.split('`').nth(1).unwrap();
            if let Some((_, production)) = case.productions.iter().find(|(it, _)| it == shown) {
                let end = read + own.split_whitespace().count();
                assert!(chart.applies(*production, read, end), "{}\n{error}", case.text);
            }
        }
        checked.push(error);
    }
    let kinds = ["(FIRST/FIRST)", "(FIRST/FOLLOW)", "on ε", "(end of input)", "absent", "stopping"];
    assert_covers(&checked, &kinds);
}

#[test]
fn each_ambiguous_sentence_has_two_trees() {
    let mut checked = Vec::new();
    for (case, error, claim) in errors_with("\nthe grammar is ambiguous: ") {
        let sentence = claim.strip_prefix('`').map_or("", |it| it.split('`').next().unwrap());
        assert!(case.oracle.chart(sentence).trees() >= 2, "{}\n{error}", case.text);
        let trees: Vec<&str> = indented(claim).collect();
        assert!(matches!(trees[..], [first, second] if first != second), "{error}");
        checked.push(error);
    }
    assert_covers(&checked, &["(FIRST/FIRST)", "(FIRST/FOLLOW)", "left recursive", "empty input"]);
}

#[test]
fn pasted_rules_keep_the_language_and_remove_the_conflict() {
    let mut checked = Vec::new();
    for (case, error, advice) in errors_with("these rules") {
        let head = |rule: &str| rule.split(' ').next().map(String::from);
        let unused = advice.split_once("and then delete").map_or("", |(_, names)| names);
        let is_used = |rule: &&str| !unused.contains(&format!("`{}`", &rule[..1]));
        let mut rules: Vec<&str> = case.text.lines().filter(is_used).collect();
        for pasted in indented(advice) {
            match rules.iter().position(|rule| head(rule) == head(pasted)) {
                Some(at) => rules[at] = pasted,
                None => rules.push(pasted),
            }
        }
        let mended = Oracle::of(&case.assert_mended(error, &rules.join("\n")).analysed.grammar);
        let [before, after] = [&case.oracle, &mended].map(|it| it.language(LONGEST_COMPARED));
        assert_eq!(before, after, "{}\n{error}", case.text);
        assert!(case.errors.len() > 1 || mended.is_strong_ll(1), "{}\n{error}", case.text);
        checked.push(error);
    }
    assert_covers(&checked, &["(FIRST/FIRST)", "(FIRST/FOLLOW)", "left recursive", "\"a\""]);
}

#[test]
fn each_suggested_attribute_resolves_its_conflict() {
    let mut checked = Vec::new();
    for (case, error, advice) in
        errors_with(", mark `").filter(|it| !it.1.contains("once the other errors"))
    {
        let mut quoted = advice.lines().next().unwrap().split('`').step_by(2);
        let head = format!("{} ->", quoted.next().unwrap());
        let marks: String = quoted.collect();
        let outcome = case.assert_mended(error, &case.text.replace(&head, &(marks + &head)));
        let is_needless = |warning: &String| warning.contains("resolves no conflict");
        assert!(!outcome.warnings.iter().any(is_needless), "{}\n{error}", case.text);
        checked.push(error);
    }
    let marks = [
        "with `#[greedy]`",
        "`#[rewrite]`;",
        "`#[lookahead(2)]`",
        "with `#[backtrack]`",
        "and `#[greedy]`",
    ];
    assert_covers(&checked, &marks);
}

#[test]
fn suggested_levels_resolve_the_ambiguity() {
    let mut checked = Vec::new();
    for (case, error, advice) in errors_with("give each operator a level") {
        let head = format!("{} ->", error.split('`').nth(1).unwrap());
        let rule = case.text.lines().find(|rule| rule.starts_with(&head)).unwrap();
        let mut marked = rule.replace("->", "-> |").replace(';', "|");
        for operator in indented(advice) {
            let (_, symbols) = operator.split_once(' ').unwrap();
            marked = marked.replacen(&format!("| {symbols} |"), &format!("| {operator} |"), 1);
        }
        let marked = marked.replace("-> |", "->").strip_suffix('|').unwrap().to_string() + ";";
        case.assert_mended(error, &case.text.replace(rule, &marked));
        checked.push(error);
    }
    assert_covers(&checked, &["#[left(", "#[prefix(", "#[postfix("]);
}

#[test]
fn examples_and_documented_tables_are_aligned_by_display_width() {
    let error = &Outcome::of_text("S -> a 語語 | a b").errors[0];
    assert!(error.contains("as `S -> a 語語`:  • [a 語語]"), "{error}");
    assert!(error.contains("as `S -> a b`:     • [a b]"), "{error}");
    let code = super::expand_text("S -> 語語 | b").to_string();
    assert!(code.contains(r"   語語  b  $\nS  1     2  ."));
}
