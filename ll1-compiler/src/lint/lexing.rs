//! A pattern that has no place, a literal that splits a word or that a pattern hides, and a skip that
//! eats a token.

use crate::analysis::{Sets, TerminalSet, places};
use crate::bnf::Bnf;
use crate::grammar::{Grammar, TerminalId};
use crate::lexer::{Lexer, Overlaps, Overrun, Swallowed, overruns, report_hidden};
use crate::report::{Lint, Report, readable};

pub fn warn(grammar: &Grammar, lexer: &Lexer, written: &Bnf, sets: &Sets, report: &mut Report) {
    report_hidden(grammar, lexer, &|interest| places(written, sets, interest), report);
    let mut overlaps = Overlaps::of(lexer);
    if grammar.settings.contextual.is_some() {
        hidden_literals(grammar, lexer, (written, sets), report);
    } else {
        let is_phrase = |&id: &_| grammar.literal(id).and_then(last_word).is_some();
        for terminal in grammar.terminals.ids().filter(is_phrase) {
            split_word(grammar, terminal, &sets.after(written, terminal), &mut overlaps, report);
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
    let parts: Vec<_> = head.split_whitespace().chain([word]).map(|it| format!("{it:?}")).collect();
    warning.help(format!(
        "write `{}`, or add `#![contextual]`, under which a literal never ends inside a word",
        parts.join(" ")
    ));
    Some(())
}

/// A pattern for free text that takes a literal together with what the rules put after it.
fn hidden_literals(
    grammar: &Grammar,
    lexer: &Lexer,
    (bnf, sets): (&Bnf, &Sets),
    report: &mut Report,
) -> Option<()> {
    for (token, overruns) in overruns(grammar, lexer, &|literal| sets.after(bnf, literal))? {
        let interest = overruns.iter().map(|it| it.literal).chain([token]).collect();
        let places = places(bnf, sets, &interest)?;
        let meets = |it: &&Overrun| {
            places.iter().any(|place| place.contains(token) && place.contains(it.literal))
        };
        let Some(Overrun { literal, text }) = overruns.iter().find(meets) else { continue };
        let (name, literal) = (&grammar.terminals[token], &grammar.terminals[*literal]);
        let message = format!("`{}` hides `{}` where both can come", name.spelled, literal.spelled);
        let warning = report.warn(Lint::HiddenLiteral, name.loc, message);
        let (text, name) = (readable(text), &name.spelled);
        warning.line(format!("the longest match wins, so all of `{text}` is read as `{name}`"));
        warning.help(format!(
            r#"start the text with a token that ends where the literal does, such as `#[raw] token Word = r"[a-z]+|\S";`, and put `{name}?` after that"#
        ));
        warning.also(literal.loc, "this is hidden");
    }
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
