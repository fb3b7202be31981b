//! A pattern that has no place, a literal that splits a word, and a skip that eats a token.

use crate::analysis::{Sets, TerminalSet, places};
use crate::bnf::{Bnf, Step};
use crate::collect::Collect;
use crate::grammar::{Grammar, TerminalId};
use crate::lexer::{Lexer, Overlaps, Swallowed, report_hidden};
use crate::report::{Lint, Report, readable};
use crate::sorted_map::SortedMap;

pub fn warn(grammar: &Grammar, lexer: &Lexer, written: &Bnf, sets: &Sets, report: &mut Report) {
    report_hidden(grammar, lexer, &|interest| places(written, sets, interest), report);
    let mut overlaps = Overlaps::of(lexer);
    if grammar.settings.contextual.is_none() {
        for (terminal, followers) in followers_of_phrases(grammar, written, sets) {
            split_word(grammar, terminal, &followers, &mut overlaps, report);
        }
    }
    for swallowed in overlaps.swallowed(grammar.layout.as_ref().map(|layout| layout.newline)) {
        skipped_token(grammar, swallowed, report);
    }
}

/// `"not in"` as `not ` and `in`. A keyword needs no care, since a longer name beats it, and the
/// last letter of `"\\u"` or `"-O"` is no word.
fn last_word(literal: &str) -> Option<(&str, &str)> {
    let (head, word) = literal.split_at(literal.trim_end_matches(char::is_alphanumeric).len());
    let is_word = word.chars().count() > 1 || head.ends_with(' ');
    (!head.is_empty() && is_word && word.contains(char::is_alphabetic)).then_some((head, word))
}

/// What can come after each literal that ends in a word.
fn followers_of_phrases(
    grammar: &Grammar,
    bnf: &Bnf,
    sets: &Sets,
) -> Vec<(TerminalId, TerminalSet)> {
    let mut followers = SortedMap::new();
    for (at, production) in bnf.productions() {
        for (index, step) in production.steps.iter().enumerate() {
            if let Step::Token(terminal, _) = *step
                && grammar.literal(terminal).and_then(last_word).is_some()
            {
                let set = followers.get_or_insert(terminal, TerminalSet::default);
                let rest = &production.steps[index + 1..];
                set.add(&sets.first_of(rest));
                if sets.all_nullable(rest) {
                    set.add(&sets.follow[at.rule]);
                }
            }
        }
    }
    followers.into_pairs()
}

fn split_word(
    grammar: &Grammar,
    terminal: TerminalId,
    followers: &TerminalSet,
    overlaps: &mut Overlaps,
    report: &mut Report,
) -> Option<()> {
    let literal = grammar.literal(terminal)?;
    let (head, word) = last_word(literal)?;
    let mut tokens = grammar.terminals.ids().filter(|&id| followers.contains(id));
    let (next, letter) =
        tokens.find_map(|id| Some((id, overlaps.splitting_letter(literal, id)?)))?;
    let (terminal, shown) = (&grammar.terminals[terminal], readable(literal));
    let message = format!("`{}` also matches the start of a longer word", terminal.spelled);
    let warning = report.warn(Lint::SplitWord, terminal.loc, message);
    let next = grammar.quote(next);
    warning.line(format!("`{shown}{letter}` is read as `{shown}` and then {next}"));
    let parts = head.split_whitespace().chain([word]).map(|it| format!("{it:?}")).into_vec();
    warning.help(format!(
        "write `{}`, or add `#![contextual]`, under which a literal never ends inside a word",
        parts.join(" ")
    ));
    Some(())
}

fn skipped_token(grammar: &Grammar, swallowed: Swallowed, report: &mut Report) {
    let Swallowed { skip, token, lead, blank } = swallowed;
    let mut raw = grammar.patterns().iter().filter(|pattern| pattern.raw.is_some());
    if raw.any(|pattern| pattern.token == Some(token) || pattern.regex.loc == skip) {
        return;
    }
    let terminal = &grammar.terminals[token];
    let message = format!("this skip can swallow `{}`, which the rules need", terminal.spelled);
    let warning = report.warn(Lint::SkippedToken, skip, message);
    warning
        .line(format!("the longest match wins, so all of {:?} is skipped", lead.clone() + &blank));
    warning.help(match (lead.trim().is_empty(), blank.contains('\n')) {
        (true, true) => r#"leave line breaks out of it, as in `skip r"[ \t\r]+";`"#.into(),
        (true, false) => format!("leave {blank:?} out of it"),
        (false, _) => r#"end the comment before the line break, as in `skip r"//.*";`"#.into(),
    });
    warning.also(terminal.loc, "a skip can swallow this");
}
