//! Tells the user of the repairs that recovery made.
//!
//! A repair edits tokens, but the user needs an edit of the text. That is not always the same: a new
//! token can join its neighbour, fall into a comment, or shift a line. So the suggestions are
//! attached to their errors together, at the end, and two things then hold. No two of them overlap.
//! And if every error has a replacement, the text with all of them parses, because it was parsed.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use ll1_engine::{Engine, Lexeme, Memory, Opening, Place, State, ends_in_word};
use ll1_grammar::text::is_in_word;
use ll1_grammar::{Excerpt, TerminalId};
use ll1_runtime::internal::after_byte_order_mark;
use ll1_runtime::{Error, Repair, Span};

use super::candidate::{Candidate, Change};
use super::evidence::is_closed_later;
use super::layout::{reindent, with_blanks_at_line_start};
use super::line::Line;
use super::text::{sample, spaced, write};

pub(super) struct Suggestion {
    repair: Repair,
    wording: String,
    /// The new text, without the spaces that may be needed around it.
    text: Option<String>,
    opening: Option<Opening>,
}

impl Suggestion {
    /// `state` is the parse just after the repair. There is no suggestion if it would mislead.
    pub fn of(
        engine: &mut Engine,
        made: &Candidate,
        culprit: &Lexeme,
        state: &State,
    ) -> Option<Self> {
        let (tables, span, found) = (engine.job.tables, made.found.span, engine.quote(&made.found));
        let (repair, wording, text) = match &made.change {
            _ if is_misleading(engine, made, culprit) => return None,
            _ if !made.appended.is_empty() => finish(engine, made),
            Change::Shorten(_) => return None,
            Change::Delete if made.takes_line_break => {
                let line = Line::at(engine.text?, span.start)?.with_break();
                (Repair::Delete(line), format!("delete {found}"), Some(String::new()))
            }
            &Change::Insert(kind) => {
                let (at, new) = (insertion_point(engine, made, kind), tables.terminal(kind));
                (Repair::Insert(at, new), format!("insert {new}"), sample(engine, kind))
            }
            Change::Delete => {
                let span = with_blanks_at_line_start(engine, span);
                (Repair::Delete(span), format!("delete {found}"), Some(String::new()))
            }
            &Change::Replace(kind) => {
                let (new, text) = (tables.terminal(kind), sample(engine, kind));
                (Repair::Replace(span, new), format!("replace {found} with {new}"), text)
            }
            Change::Close(_, closer) => {
                let at = Span::new(span.end, span.end);
                (Repair::Close(at), format!("insert `{}`", Excerpt(closer)), Some(closer.clone()))
            }
            Change::Respell(kind, text) => {
                let wording = format!("replace {found} with `{}`", Excerpt(text.as_ref()?));
                (Repair::Replace(span, tables.terminal(*kind)), wording, text.clone())
            }
            Change::Reindent(new) => {
                let (span, wording, text) = reindent(engine, state, span, new);
                (Repair::Reindent(span), wording, text)
            }
        };
        let opening = made.opening.filter(|&opening| !is_closed_later(engine, opening, span.start));
        Some(Self { repair, wording, text, opening })
    }
}

/// The repair, the wording and the new text of a candidate that finishes a line.
fn finish(engine: &mut Engine, made: &Candidate) -> (Repair, String, Option<String>) {
    let (found, source) = (made.found.span, engine.text.unwrap_or(""));
    let (mut text, tokens) = match &made.change {
        Change::Close(_, closer) => (closer.clone(), made.appended.clone()),
        Change::Shorten(_) => (String::new(), made.appended.clone()),
        _ => (String::new(), made.inserted().collect()),
    };
    let line = Line::at(source, found.start);
    let has_samples = write(engine, &mut text, &tokens, line.map_or("", |line| line.margin()));
    let new = Excerpt(&text);
    let (span, wording) = match made.change {
        Change::Replace(_) => (found, format!("replace {} with `{new}`", engine.quote(&made.found))),
        _ => (Span::new(found.end, found.end), format!("insert `{new}`")),
    };
    (Repair::Finish(span), wording, has_samples.then_some(text))
}

/// Gives each error its suggestion, unless that overlaps the one before. If the repaired text does
/// not parse, the last replacement before its first error is withdrawn.
pub(super) fn attach_all(engine: &Engine, found: Vec<(Error, Option<Suggestion>)>) -> Vec<Error> {
    let text = engine.text.unwrap_or("");
    // The repaired text so far, how much of `text` it stands for, and where each replacement starts.
    let (mut repaired, mut copied, mut starts) = (String::new(), 0, Vec::new());
    let attach = |(error, suggestion): (Error, Option<Suggestion>)| {
        let Some(Suggestion { repair, wording, text: new, opening }) =
            suggestion.filter(|it| it.repair.span().start >= copied)
        else {
            return error;
        };
        let span = repair.span();
        repaired += &text[Span::new(copied, span.start).within(text)];
        let new = new.map(|new| spaced(&repaired, &new, &text[span.within(text).end..]));
        starts.push(repaired.len());
        repaired.extend(new.as_deref());
        copied = span.end;
        let error = error.repaired(repair, wording, new);
        match opening.filter(|opening| opening.span.start != error.span().start) {
            Some(opening) => engine.unclosed(error, opening),
            None => error,
        }
    };
    let mut errors: Vec<Error> = found.into_iter().map(attach).collect();
    let is_whole = !errors.is_empty() && engine.cut() == Place::PAST_THE_END;
    if is_whole && errors.iter().all(|error| error.replacement().is_some()) {
        repaired += &text[Span::new(copied, text.len()).within(text)];
        engine.tokens.with_text(&repaired, &mut |tokens| {
            let mut memory = Memory::default();
            let mut again = Engine::new(engine.job, (Some(&repaired), tokens), &mut memory);
            if let Some(error) = again.first_error() {
                let blamed = starts[1..].partition_point(|&start| start <= error.span().start);
                errors[blamed].withdraw_replacement();
            }
        });
    }
    errors
}

/// Whether a repair only lets the parse go on, and would be bad advice. A malformed token should be
/// corrected and not dropped, and a good name was hardly meant as a keyword that is nothing like it.
fn is_misleading(engine: &Engine, made: &Candidate, culprit: &Lexeme) -> bool {
    let (tables, found) = (engine.job.tables, &made.found);
    let text = engine.slice(culprit.span);
    let is_long = text.map_or(culprit.span.len() > 1, |text| text.chars().nth(1).is_some());
    let is_malformed = engine.is_invalid(culprit) && is_long && found.span == culprit.span;
    let completes = |kind| {
        let texts = tables.terminal(kind).literal().zip(engine.slice(found.span));
        texts.is_some_and(|(literal, typed)| literal.starts_with(typed))
    };
    match made.change {
        Change::Replace(kind) if completes(kind) => false,
        Change::Replace(kind) if found.span.end <= culprit.span.start => {
            (tables[found.kind].pattern.is_some() && engine.word_at(found).is_some())
                && tables.terminal(kind).literal().is_some_and(ends_in_word)
                && !engine.meant_by(found, 0).iter().any(|&(_, meant)| meant == kind)
        }
        Change::Replace(kind) => is_malformed && !engine.is_misspelt(found, kind),
        Change::Delete => is_malformed,
        _ => false,
    }
}

/// Where a new token goes between two others. If a line break or a comment lies between them, a
/// token that ends something goes right after the first. Any other goes right before the second.
fn insertion_point(engine: &Engine, made: &Candidate, kind: TerminalId) -> Span {
    let (info, next) = (&engine.job.tables[kind], made.found.span);
    let slice = |span| engine.slice(span).unwrap_or("");
    let after_last = made.last.end.max(after_byte_order_mark(engine.text.unwrap_or("")));
    let after_last = after_last.max(engine.job.origin.offset);
    let (last, gap) = (slice(made.last), slice(Span::new(after_last, next.start)));
    let is_apart = (!made.last.is_empty() || made.found.kind == TerminalId::END)
        && !gap.trim_matches([' ', '\t']).is_empty();
    let is_operand = info.pattern.is_some() && !last.ends_with([';', '}', ')', ']']);
    let ends_something = info.structural
        || info.closes
        || is_operand && !last.ends_with(is_in_word)
        || slice(next).trim().is_empty();
    // A lexer that reads by context may take the blanks after a closer for text.
    let keeps_blanks = !engine.tokens.is_fixed() && info.closes && !last.trim().is_empty();
    let offset = if is_apart && ends_something || keeps_blanks { after_last } else { next.start };
    Span::new(offset, offset)
}
