//! An edit that might mend an error, and how it is told to the user.

use alloc::format;
use alloc::string::String;

use ll1_runtime::internal::{
    Amendment, Cursor, Edit, Engine, Excerpt, Lexeme, Opening, Reindentation, State, TerminalId,
    Tokens, ends_in_word, is_in_word,
};
use ll1_runtime::{Error, Repair, Span};

use super::lines::{amend, with_blanks_at_line_start};

#[derive(Clone)]
pub(super) enum Change {
    Insert(TerminalId),
    Delete,
    Replace(TerminalId),
    /// The token ends early, with this text. Without a kind it is a comment.
    Close(Option<TerminalId>, String),
    /// The token is malformed. It is read as this kind, and this text would be one if there is any.
    Respell(TerminalId, Option<String>),
    /// The token is the indentation of a line.
    Reindent(Reindentation),
}

#[derive(Clone)]
pub(super) struct Proposal<'a> {
    /// Where to parse again from: before every decision that saw the token.
    pub base: &'a State,
    pub at: Cursor,
    /// The token at the cursor, or the part of the text that the change takes for one.
    pub found: Lexeme,
    /// The token before it.
    pub last: Span,
    pub change: Change,
    /// What the change closes.
    pub opening: Option<Opening>,
}

impl Change {
    fn kind(&self) -> Option<TerminalId> {
        match *self {
            Change::Insert(kind) | Change::Replace(kind) | Change::Respell(kind, _) => Some(kind),
            Change::Close(kind, _) | Change::Reindent(Reindentation { opener: kind, .. }) => kind,
            Change::Delete => None,
        }
    }
}

impl<'a> Proposal<'a> {
    pub fn new(base: &'a State, state: &State, found: Lexeme, change: Change) -> Self {
        let opening = change.kind().and_then(|kind| state.nesting.waiting_for(kind));
        Self { base, at: state.at, found, last: state.last, change, opening }
    }

    pub fn is_insertion(&self) -> bool {
        matches!(self.change, Change::Insert(_))
    }

    pub fn edit(&self, tokens: &mut dyn Tokens) -> Edit {
        let (at, inserted) = (self.at, self.change.kind());
        let resume = match self.change {
            Change::Insert(_) => at.after_empty(),
            Change::Reindent(Reindentation { resume, .. }) => return Edit { at, inserted, resume },
            _ => amend(tokens, self.found.next, Amendment::Deleted(at), self.found.kind),
        };
        let resume =
            inserted.map_or(resume, |kind| amend(tokens, resume, Amendment::Inserted, kind));
        Edit { at, inserted, resume }
    }

    /// Whether it only lets the parse go on, and would mislead as advice. A malformed token wants
    /// mending, and a good name was hardly meant as a keyword that is nothing like it.
    pub fn is_far_fetched(&self, culprit: &Lexeme, engine: &Engine) -> bool {
        let (tables, found) = (engine.job.tables, &self.found);
        let text = engine.slice(culprit.span);
        let is_long = text.map_or(culprit.span.len() > 1, |text| text.chars().nth(1).is_some());
        let is_malformed = engine.is_invalid(culprit) && is_long && found.span == culprit.span;
        match self.change {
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

    /// The error with this as its repair.
    pub fn attach(&self, error: Error, engine: &mut Engine) -> Error {
        let (tables, span, found) = (engine.job.tables, self.found.span, engine.quote(&self.found));
        let whole = engine.text.unwrap_or("");
        let spaced = |span, new: Option<&str>| Some(spaced(whole, span, new?));
        let (repair, wording, text) = match &self.change {
            &Change::Insert(kind) => {
                let (at, new) = (self.place_of(kind, engine), tables.terminal(kind));
                (Repair::Insert(at, new), format!("insert {new}"), spaced(at, sample(engine, kind)))
            }
            Change::Delete => {
                let span = with_blanks_at_line_start(engine, span);
                (Repair::Delete(span), format!("delete {found}"), spaced(span, Some("")))
            }
            &Change::Replace(kind) => {
                let (new, text) = (tables.terminal(kind), spaced(span, sample(engine, kind)));
                (Repair::Replace(span, new), format!("replace {found} with {new}"), text)
            }
            Change::Close(_, closer) => {
                let at = Span::new(span.end, span.end);
                (Repair::Close(at), format!("insert `{}`", Excerpt(closer)), Some(closer.clone()))
            }
            Change::Respell(kind, Some(text)) => {
                let wording = format!("replace {found} with `{}`", Excerpt(text));
                (Repair::Replace(span, tables.terminal(*kind)), wording, Some(text.clone()))
            }
            Change::Respell(_, None) | Change::Reindent(_) => return error,
        };
        let error = error.repaired(repair, wording, text);
        match self.opening.filter(|opening| opening.span.start != error.span().start) {
            Some(opening) => engine.unclosed(error, opening),
            None => error,
        }
    }

    /// Across a line break or a comment, a token that ends something goes right after that.
    fn place_of(&self, kind: TerminalId, engine: &Engine) -> Span {
        let (tables, next) = (engine.job.tables, self.found.span);
        let gap = engine.slice(Span::new(self.last.end, next.start)).unwrap_or("");
        let is_apart = !self.last.is_empty() && !gap.trim_matches([' ', '\t']).is_empty();
        let last = engine.slice(self.last).unwrap_or("");
        let is_operand = tables[kind].pattern.is_some() && !last.ends_with([';', '}', ')', ']']);
        let ends = tables[kind].structural
            || tables[kind].closes
            || is_operand && !last.ends_with(is_in_word)
            || engine.slice(next).is_some_and(|next| next.trim().is_empty());
        // By context, the blanks after a closer may be text.
        let hugs = !engine.tokens.is_fixed() && tables[kind].closes && !last.trim().is_empty();
        let offset = if is_apart && ends || hugs { self.last.end } else { next.start };
        Span::new(offset, offset)
    }
}

/// Some text that is a token of this kind.
fn sample(engine: &Engine, kind: TerminalId) -> Option<&'static str> {
    let tables = engine.job.tables;
    let is_whole = |text: &&str| match tables[kind].pattern.map(|_| engine.tokens.probe(text)) {
        // By context the ordinary lexer may read it as another, but no `scan` may refuse it.
        Some(Some((_, length))) => length.is_some(),
        _ => false,
    };
    let sample = tables[kind].pattern.map(|pattern| pattern.sample).filter(is_whole);
    tables.terminal(kind).literal().or(sample)
}

/// `new`, with a space on each side where it might else join the text around `span`.
fn spaced(text: &str, span: Span, new: &str) -> String {
    let span = span.within(text);
    let (before, after) = (&text[..span.start], &text[span.end..]);
    let is_sign = |c: char| c.is_ascii_punctuation() && !"()[]{},;\"'`_".contains(c);
    let gap = |left: &str, right: &str| match (left.chars().next_back(), right.chars().next()) {
        (Some(a), Some(b)) if is_in_word(a) && is_in_word(b) || is_sign(a) && is_sign(b) => " ",
        (Some('0'..='9'), Some('.')) | (Some('.'), Some('0'..='9')) | (Some('['), Some('[')) => " ",
        _ => "",
    };
    match new {
        "" => gap(before, after).into(),
        _ => format!("{}{new}{}", gap(before, new), gap(new, after)),
    }
}
