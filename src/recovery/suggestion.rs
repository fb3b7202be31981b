//! Tells the user of the repairs that recovery made.
//!
//! A repair edits tokens, but the user needs an edit of the text. That is not always the same: a new
//! token can join its neighbour, fall into a comment, or shift a line. So the suggestions are
//! attached to their errors together, at the end, and two things then hold. No two of them overlap.
//! And if every error has a replacement, the text with all of them parses, because it was parsed.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};

use ll1_engine::{Engine, Lexeme, Opening, Place, State, ends_in_word};
use ll1_grammar::text::is_in_word;
use ll1_grammar::{Excerpt, TerminalId};
use ll1_runtime::internal::after_byte_order_mark;
use ll1_runtime::{Error, Repair, Span};

use super::candidate::{Candidate, Change};
use super::evidence::is_closed_later;
use super::layout::{reindent, with_blanks_at_line_start};
use super::line::Line;
use super::text::{NewText, Spacing, sample};

/// How many other spacings are tried for one input. Each costs a parse.
const MOST_RESPACINGS: usize = 8;

pub(super) struct Suggestion {
    repair: Repair,
    wording: String,
    /// There is none if one of its tokens has no sample.
    text: Option<NewText>,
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
            &Change::Insert(kind) => {
                let (at, new) = (insertion_point(engine, made, kind), tables.terminal(kind));
                let text = sample(engine, kind).map(NewText::of);
                (Repair::Insert(at, new), format!("insert {new}"), text)
            }
            Change::Delete => {
                let span = match made.takes_line_break {
                    true => Line::at(engine.text?, span.start)?.with_break(),
                    false => with_blanks_at_line_start(engine, span),
                };
                (Repair::Delete(span), format!("delete {found}"), Some(NewText::NONE))
            }
            &Change::Replace(kind) => {
                let (new, text) = (tables.terminal(kind), sample(engine, kind).map(NewText::of));
                (Repair::Replace(span, new), format!("replace {found} with {new}"), text)
            }
            Change::Close(_, closer) => {
                let (at, text) = (Span::new(span.end, span.end), NewText::of(closer.clone()));
                (Repair::Close(at), format!("insert `{}`", Excerpt(closer)), Some(text))
            }
            Change::Respell(kind, text) => {
                let wording = format!("replace {found} with `{}`", Excerpt(text.as_ref()?));
                (
                    Repair::Replace(span, tables.terminal(*kind)),
                    wording,
                    text.clone().map(NewText::of),
                )
            }
            Change::Reindent(new) => {
                let (span, wording, text) = reindent(engine, state, span, new);
                (Repair::Reindent(span), wording, text.map(NewText::of))
            }
        };
        let opening = made.opening.filter(|&opening| !is_closed_later(engine, opening, span.start));
        Some(Self { repair, wording, text, opening })
    }
}

/// The repair, the wording and the new text of a candidate that finishes a line.
fn finish(engine: &mut Engine, made: &Candidate) -> (Repair, String, Option<NewText>) {
    let found = made.found.span;
    let (mut text, tokens) = match &made.change {
        Change::Close(_, closer) => (NewText::of(closer.clone()), made.appended.clone()),
        Change::Shorten(_) => (NewText::NONE, made.appended.clone()),
        _ => (NewText::NONE, made.inserted().collect()),
    };
    let line = engine.text.and_then(|source| Line::at(source, found.start));
    let has_samples = text.append(engine, &tokens, line.map_or("", |line| line.margin()));
    let shown = text.between(engine, "", "", Spacing::Usual);
    let (span, wording) = match (&made.change, Excerpt(&shown)) {
        (Change::Replace(_), new) => {
            (found, format!("replace {} with `{new}`", engine.quote(&made.found)))
        }
        (_, new) => (Span::new(found.end, found.end), format!("insert `{new}`")),
    };
    (Repair::Finish(span), wording, has_samples.then_some(text))
}

/// Gives each error its suggestion, unless that overlaps the one before.
pub(super) fn attach_all(engine: &Engine, found: Vec<(Error, Option<Suggestion>)>) -> Vec<Error> {
    let (errors, mut suggestions): (Vec<_>, Vec<_>) = found.into_iter().unzip();
    let mut end = 0;
    for suggestion in &mut suggestions {
        suggestion.take_if(|it| it.repair.span().start < end);
        end = suggestion.as_ref().map_or(end, |it| it.repair.span().end);
    }
    let replacements = replacements(engine, &suggestions);
    let attach = |((error, suggestion), new): ((Error, Option<Suggestion>), _)| {
        let Some(Suggestion { repair, wording, opening, .. }) = suggestion else { return error };
        let error = error.repaired(repair, wording, new);
        match opening.filter(|opening| opening.span.start != error.span().start) {
            Some(opening) => engine.unclosed(error, opening),
            None => error,
        }
    };
    errors.into_iter().zip(suggestions).zip(replacements).map(attach).collect()
}

/// The text of each suggestion, with its spaces. If the text with all of them does not parse, the last
/// replacement before its first error is spaced in another way, and is withdrawn if none helps.
fn replacements(engine: &Engine, suggestions: &[Option<Suggestion>]) -> Vec<Option<String>> {
    let (mut spacings, mut tries) = (vec![Spacing::Usual; suggestions.len()], 0);
    loop {
        let mut repaired = Repaired::new(engine, suggestions, &spacings);
        let Some(blamed) = repaired.first_at_fault(engine) else { return repaired.replacements };
        tries += 1;
        match spacings[blamed].next().filter(|_| tries <= MOST_RESPACINGS) {
            Some(next) => spacings[blamed] = next,
            None => {
                repaired.replacements[blamed] = None;
                return repaired.replacements;
            }
        }
    }
}

/// The input with the suggestions applied.
struct Repaired {
    text: String,
    /// One for each error.
    replacements: Vec<Option<String>>,
    /// Where each replacement starts in the new text.
    starts: Vec<usize>,
}

impl Repaired {
    fn new(engine: &Engine, suggestions: &[Option<Suggestion>], spacings: &[Spacing]) -> Self {
        let source = engine.text.unwrap_or("");
        let (mut text, mut starts, mut copied) = (String::new(), Vec::new(), 0);
        let is_crlf = source.split_once('\n').is_some_and(|(line, _)| line.ends_with('\r'));
        let apply = |(suggestion, &spacing): (&Option<Suggestion>, _)| {
            let Suggestion { repair, text: new, .. } = suggestion.as_ref()?;
            let span = repair.span().within(source);
            text += &source[Span::new(copied, span.start).within(source)];
            starts.push(text.len());
            copied = span.end;
            let mut new = new.as_ref()?.between(engine, &text, &source[span.end..], spacing);
            if is_crlf && spacing == Spacing::Usual && !new.contains('\r') {
                new = new.replace('\n', "\r\n");
            }
            text += &new;
            Some(new)
        };
        let replacements: Vec<_> = suggestions.iter().zip(spacings).map(apply).collect();
        if !starts.is_empty() {
            text += &source[copied..];
        }
        Self { text, replacements, starts }
    }

    /// The index of the last replacement before the first error of the new text. Only a text in which
    /// every error is repaired is held to that.
    fn first_at_fault(&self, engine: &Engine) -> Option<usize> {
        let is_whole = !self.starts.is_empty() && engine.cut() == Place::PAST_THE_END;
        (is_whole && self.replacements.iter().all(Option::is_some)).then_some(())?;
        let mut error = None;
        engine.tokens.with_text(&self.text, &mut |tokens| {
            let mut memory = engine.new_memory();
            error = Engine::new(engine.job, (Some(&self.text), tokens), &mut memory).first_error();
        });
        let offset = error?.span().start;
        Some(self.starts[1..].partition_point(|&start| start <= offset))
    }
}

/// Whether a repair only lets the parse go on, and would be bad advice. A malformed token should be
/// corrected and not dropped, and a good name was hardly meant as a keyword that is nothing like it.
fn is_misleading(engine: &Engine, made: &Candidate, culprit: &Lexeme) -> bool {
    let (tables, found) = (engine.job.tables, &made.found);
    let text = engine.slice(culprit.span);
    let is_long = text.map_or(culprit.span.len() > 1, |text| text.chars().nth(1).is_some());
    let is_malformed = engine.is_invalid(culprit) && is_long && found.span == culprit.span;
    match made.change {
        _ if made.is_completion(engine) => false,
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
