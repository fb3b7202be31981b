//! Taking the first advice of each error, round after round, as a user does.

use super::oracle::Oracle;
use super::random::{self, Features};
use super::{Outcome, parser};

const SEEDS: u64 = 400;
const LONGEST_COMPARED: usize = 5;
const MOST_ROUNDS: usize = 6;

/// A grammar with one rule to a line, after all the advice that can be followed by rote.
struct Mended {
    text: String,
    outcome: Outcome,
    /// Each error whose advice was taken.
    taken: Vec<String>,
    /// How many of them came before the last round.
    earlier: usize,
}

impl Mended {
    fn of(text: &str) -> Self {
        let (mut text, mut taken, mut earlier) = (text.to_string(), Vec::new(), 0);
        for _ in 0..MOST_ROUNDS {
            let (outcome, before) = (Outcome::of_text(&text), taken.len());
            for error in &outcome.errors {
                if let Some(mended) = follow(&text, error) {
                    text = mended;
                    taken.push(error.clone());
                }
            }
            if taken.len() == before {
                return Self { text, outcome, taken, earlier };
            }
            earlier = before;
        }
        panic!("the advice goes on for ever:\n{text}\n{}", taken.join("\n\n"));
    }

    /// The attributes that each rule has come to have, as `Rule: one two`.
    fn marks(&self) -> Vec<String> {
        let marks = self.text.lines().filter_map(|line| {
            if line.starts_with("#![") {
                return Some(line.into());
            }
            let (marks, name) = line.split_once(" ->")?.0.rsplit_once(' ')?;
            let mut marks: Vec<&str> =
                marks.split(['#', '[', ']', ' ']).filter(|it| !it.is_empty()).collect();
            marks.sort();
            Some(format!("{name}: {}", marks.join(" ")))
        });
        marks.collect()
    }
}

fn follow(text: &str, error: &str) -> Option<String> {
    let (help, below) =
        error.split_once("\nhelp: ").map(|it| it.1.split_once('\n').unwrap_or((it.1, "")))?;
    let quoted =
        |text: &'_ str| text.split('`').skip(1).step_by(2).map(String::from).collect::<Vec<_>>();
    let edit = |name: &str, change: &dyn Fn(&str) -> String| {
        let is_rule =
            |line: &&str| line.split(" ->").next().unwrap().split(' ').next_back() == Some(name);
        let line = text.lines().find(is_rule).unwrap();
        text.lines()
            .map(|it| if it == line { change(it) } else { it.into() } + "\n")
            .collect::<String>()
    };
    if let Some((_, marks)) = help.split_once(", mark ") {
        let [name, marks @ ..] = &quoted(marks)[..] else { panic!("{error}") };
        Some(edit(name, &|line| {
            marks.iter().fold(line.to_string(), |line, mark| {
                let kind = mark.split(['(', ']']).next().unwrap();
                let others = line.split(' ').filter(|word| !word.starts_with(kind));
                format!("{mark} {}", others.collect::<Vec<_>>().join(" "))
            })
        }))
    } else if help.starts_with("put `#![") {
        Some(format!("{}\n{text}", quoted(help)[0]))
    } else if help.starts_with("give each operator a level") {
        let name = quoted(below).into_iter().chain(quoted(error)).next()?;
        Some(edit(&name, &|line| {
            let mut line = line.replace("->", "-> |").replace(" ;", " |");
            for operator in below.lines().map_while(|it| it.strip_prefix("    ")) {
                let symbols = operator.split_once(' ').unwrap().1;
                line = line.replacen(&format!("| {symbols} |"), &format!("| {operator} |"), 1);
            }
            line.replace("-> |", "->").strip_suffix('|').unwrap().to_string() + ";"
        }))
    } else if help.starts_with("write `") && help.contains('@') {
        let [bound, name, closer, ..] = &quoted(help)[..] else { panic!("{error}") };
        let (before, after) = (format!("{name} \"{closer}\""), format!("{bound} \"{closer}\""));
        // A first operand stands right after its attribute, and keeps its spelling.
        Some(text.replace(&before, &after).replace(&format!("] {after}"), &format!("] {before}")))
    } else if help.starts_with("for a list with an optional last separator") {
        let list = quoted(help).pop()?;
        let (items, separator) = list.split_once(" %% ")?;
        let item = &items[..items.len() - 1];
        let text = text.replace(&format!("{items} % {separator} {separator}?"), &list);
        Some(text.replace(&format!("{item} ({separator} {item})* {separator}?"), &list))
    } else {
        None
    }
}

#[test]
fn no_advice_changes_the_language_without_saying_so() {
    let (mut kept, mut said) = (Vec::new(), 0);
    for (seed, features) in (0..SEEDS).flat_map(|it| [(it, Features::Bnf), (it, Features::Ebnf)]) {
        let text = random::grammar(seed, features);
        let oracle = Oracle::of_text(&text);
        if text.len() > random::LONGEST_ADVISED || !oracle.is_productive() {
            continue;
        }
        let mended = Mended::of(&text);
        if mended.taken.is_empty() || !mended.outcome.errors.is_empty() {
            continue;
        }
        let advice = mended.taken.join("\n\n");
        let context = format!("{text}\n{advice}\n\n{}", mended.text);
        let language = oracle.language(LONGEST_COMPARED);
        let accepted = parser::language(&mended.outcome.analysed, LONGEST_COMPARED);
        assert!(accepted.is_subset(&language), "{context}");
        // A later round may win back what an earlier one gave up.
        for claim in
            mended.taken[mended.earlier..].concat().split("the parser will then refuse `").skip(1)
        {
            let sentence = claim.split('`').next().unwrap();
            assert!(oracle.chart(sentence).trees() > 0, "{context}");
            let letters = sentence.replace(' ', "");
            assert!(!accepted.contains(&(letters.len(), letters)), "{context}");
        }
        if advice.contains("will then refuse") || advice.contains("gives up the proof") {
            said += 1;
        } else {
            assert_eq!(language.difference(&accepted).next(), None, "{context}");
            kept.push(advice);
        }
    }
    for kind in ["#[rewrite]", "#[lookahead(", "#[greedy]", "#[left("] {
        let count = kept.iter().filter(|advice| advice.contains(kind)).count();
        assert!(count >= 3, "only {count} of {} grammars were mended with {kind}", kept.len());
    }
    assert!(said >= 10, "{said}");
}

#[track_caller]
fn assert_mended(draft: &str, marks: &[&str]) {
    let mended = Mended::of(draft);
    assert_eq!(mended.outcome.errors, Vec::<String>::new(), "{}", mended.text);
    assert_eq!(mended.marks(), marks, "{}", mended.taken.join("\n\n"));
    let is_about_marks =
        |it: &&String| ["lookahead", "resolves no", "finish"].iter().any(|word| it.contains(word));
    assert_eq!(mended.outcome.warnings.iter().find(is_about_marks), None);
}

#[test]
fn a_first_draft_of_lox_keeps_the_proof() {
    assert_mended(include_str!("drafts/lox.ll1"), &["If: greedy", "Assignment: rewrite"]);
}

#[test]
fn a_first_draft_of_graphql_keeps_the_proof() {
    assert_mended(
        include_str!("drafts/graphql.ll1"),
        &["#![rewrite]", "Object: greedy", "Enum: greedy", "Input: greedy"],
    );
}

#[test]
fn a_first_draft_of_dot_keeps_the_proof() {
    assert_mended(include_str!("drafts/dot.ll1"), &["Statement: rewrite", "Port: rewrite"]);
}

#[test]
fn a_first_draft_of_a_template_language_keeps_the_proof() {
    assert_mended(include_str!("drafts/template.ll1"), &["#![lookahead(2)]"]);
}

#[test]
fn a_first_draft_of_sql_keeps_the_proof() {
    assert_mended(
        include_str!("drafts/sql.ll1"),
        &["Item: rewrite", "Table: rewrite", "Source: rewrite", "Expr: lookahead(2) rewrite"],
    );
}

#[test]
fn a_first_draft_of_lua_keeps_the_proof() {
    let marks = ["Statement: greedy rewrite", "Variable: rewrite", "Prefix: greedy"];
    assert_mended(include_str!("drafts/lua.ll1"), &marks);
}

#[test]
fn a_conflict_is_mended_as_it_would_be_once_the_others_are() {
    let draft = r#"token N = "[a-z]+";
Stmt -> Node | Node "->" Node | N "=" N ;
Node -> N (":" N)? (":" N)? ;"#;
    assert_mended(draft, &["Stmt: rewrite", "Node: greedy"]);
}

#[test]
fn greedy_for_one_conflict_does_not_swallow_another_of_its_rule() {
    let draft = r#"S -> "if" S ("else" S)? | "x" ("," "x")* "," "end" ;"#;
    assert_mended(draft, &["S: greedy lookahead(2)"]);
}

#[test]
fn a_lookahead_that_is_too_short_is_made_longer() {
    assert_mended("#[lookahead(2)] S -> a b c | a b d ;", &["S: lookahead(3)"]);
}
