//! The wording of syntax errors.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Arguments;

use ll1_grammar::text::is_in_word;
use ll1_grammar::{Character, Excerpt, Opener, Spelling, TerminalId};
use ll1_runtime::{Error, ErrorKind, Span};

use super::{Engine, Failure, Stuck, expected};
use crate::words::{leading_column, line_length};
use crate::{Context, Cursor, Lexeme};

/// A keyword was meant as a name if this many tokens parse once it is one.
const TOKENS_AS_A_NAME: usize = 3;

impl<'a> Engine<'a> {
    pub fn describe(&mut self, failure: &Failure) -> Error {
        let (tables, found) = (self.job.tables, self.culprit(failure));
        let error = match failure.why {
            Stuck::TooDeep => {
                let levels = self.job.options.max_depth;
                return Error::too_deep(found.span, format_args!("{levels} levels"));
            }
            Stuck::Chained => {
                const WHY: &str = "is not associative, so it cannot follow an operator of its own \
                                   level; group one of the two";
                let operator = self.quote(&found);
                Error::new(ErrorKind::NonAssociative, found.span, &format_args!("{operator} {WHY}"))
            }
            Stuck::Unexpected if self.is_invalid(&found) => {
                self.describe_invalid(&found, Some(failure))
            }
            Stuck::Unexpected => self.describe_unexpected(failure, &found),
        };
        error.expecting(tables.terminals_in(&failure.expected))
    }

    /// Whether it is text that is no token, and not just a token that the grammar does not list.
    pub fn is_invalid(&self, lexeme: &Lexeme) -> bool {
        lexeme.kind == TerminalId::INVALID && !self.tokens.is_unlisted(lexeme)
    }

    fn describe_unexpected(&mut self, failure: &Failure, found: &Lexeme) -> Error {
        let is_end = found.kind == TerminalId::END;
        if let Some(error) = self.describe_open_comment(failure, found.span) {
            return error;
        }
        let remark = self.how_it_was_read(failure, found);
        let kind = if is_end { ErrorKind::UnexpectedEnd } else { ErrorKind::UnexpectedToken };
        // `layout` makes tokens without text at the end.
        let is_last = self.text.is_some_and(|text| found.span.start == text.len());
        let (mismatch, remark) = (self.mismatch(failure, found), remark.as_deref().unwrap_or(""));
        let error = Error::new(kind, found.span, &format_args!("{mismatch}{remark}"));
        self.with_opener(error.incomplete(is_end || is_last), failure, found)
    }

    fn mismatch(&self, failure: &Failure, found: &Lexeme) -> String {
        let expected = expected::in_words(self.job.tables, failure);
        format!("expected {expected}, found {}", self.quote(found))
    }

    /// Says so where the text looks like something that can come, and the lexer made more of it.
    fn how_it_was_read(&mut self, failure: &Failure, found: &Lexeme) -> Option<String> {
        let (tables, info) = (self.job.tables, &self.job.tables[found.kind]);
        if let Some(name) = info.also_matches.filter(|&name| failure.expected.contains(name)) {
            let (text, Span { start, end }) = (self.text?, found.span);
            let is_alone = leading_column(text, start).is_some() && line_length(&text[end..]) == 0;
            let is_meant_as_name = !(is_alone && info.closes)
                && self.reads_on(&failure.state, name, found.next, TOKENS_AS_A_NAME);
            let (literal, token) = (tables.terminal(found.kind).name(), tables.terminal(name));
            return is_meant_as_name.then(|| match literal.starts_with(char::is_alphabetic) {
                true => ", which is a reserved word".into(),
                // Few languages reserve a digit or a sign on purpose, so this speaks to the author.
                false => format!(
                    ", which is read as the literal and not as {token}; the grammar can allow both \
                     with `soft {literal:?} as {};`",
                    token.name(),
                ),
            });
        }
        let (text, is_literal) = (self.slice(found.span)?, info.spelling.is_literal());
        let first = *text.trim_ascii().as_bytes().first()?;
        let mut hidden = None;
        for id in tables.terminal_ids().filter(|&id| failure.expected.contains(id)) {
            let is_hidden = match &tables[id].spelling {
                Spelling::Literal(start) => text.strip_prefix(start.as_str()).is_some_and(|rest| {
                    let part = self.part(found, found.span.start + start.len());
                    !(start.ends_with(is_in_word) && rest.starts_with(is_in_word))
                        && part.is_some_and(|part| self.reads_on(&failure.state, id, part.next, 2))
                }),
                _ => !is_literal && tables[id].can_start_with(first),
            };
            hidden = hidden.or(is_hidden.then_some(tables.terminal(id)));
        }
        let hidden = hidden.filter(|_| found.kind != TerminalId::INVALID)?;
        let read_as = if is_literal { "one token".into() } else { self.quote_kind(found.kind) };
        let is_part = hidden.literal().is_some_and(|start| start.len() < text.len());
        let more = if is_part { " and what follows" } else { "" };
        Some(format!(", which is read as {read_as} and not as {hidden}{more}"))
    }

    /// The text of a span, if the text is known.
    #[inline(never)]
    pub fn slice(&self, span: Span) -> Option<&'a str> {
        self.text.map(|text| &text[span.within(text)])
    }

    /// A token as a message shows it.
    pub fn quote(&self, &Lexeme { kind, span, .. }: &Lexeme) -> String {
        match self.slice(span) {
            Some(text) if !text.trim_ascii().is_empty() || kind == TerminalId::INVALID => {
                format!("`{}`", Excerpt(text))
            }
            _ => self.quote_kind(kind),
        }
    }

    fn quote_kind(&self, kind: TerminalId) -> String {
        self.job.tables.terminal(kind).to_string()
    }

    /// A terminal's name without its article.
    pub(super) fn noun(&self, kind: TerminalId) -> String {
        let name = self.quote_kind(kind);
        name.strip_prefix("a ").or(name.strip_prefix("an ")).unwrap_or(&name).into()
    }

    /// Without a `failure`, recovery is passing over the text, and anything could come there.
    pub fn describe_invalid(&mut self, invalid: &Lexeme, failure: Option<&Failure>) -> Error {
        if let Some(error) = self.describe_malformed(invalid, failure) {
            return error;
        }
        let text = self.slice(invalid.span).unwrap_or("");
        let mut characters = text.chars();
        let invalid_token =
            |message: Arguments| Error::new(ErrorKind::InvalidToken, invalid.span, &message);
        let error = match (characters.next(), characters.next()) {
            (None, _) => invalid_token(format_args!("invalid token")),
            (Some(only), None) => {
                invalid_token(format_args!("unexpected character {}", Character(only)))
            }
            (Some(_), Some(_)) => invalid_token(format_args!("`{}` is not a token", Excerpt(text))),
        };
        match failure {
            Some(failure) => self.with_opener(error, failure, invalid),
            None => error,
        }
    }

    /// Text that is no token, if the user's code has refused it, or it starts a string, comment or word.
    fn describe_malformed(&mut self, invalid: &Lexeme, failure: Option<&Failure>) -> Option<Error> {
        let (span, whole) = (invalid.span, self.text.unwrap_or(""));
        let (text, rest) = (self.slice(span).unwrap_or(""), &whole[span.within(whole).end..]);
        let can_come = |kind: TerminalId| {
            let is_trivia = kind.0 as usize >= self.job.tables.terminals.len();
            is_trivia || failure.is_none_or(|failure| failure.expected.contains(kind))
        };
        if let Some(complaint) = self.tokens.complaint(invalid) {
            let all = &whole[span.within(whole).start..];
            let can_come = self.tokens.probe(all).is_none_or(|(kind, _)| can_come(kind));
            let complaint = complaint.placed(Span::new(span.start, whole.len()));
            let error = Error::complained(ErrorKind::InvalidToken, span, complaint, whole);
            let is_incomplete = error.is_incomplete() && can_come;
            return Some(error.incomplete(is_incomplete));
        }
        let Some(opener) = self.opener_of(text) else {
            let (failure, word) = (failure?, self.word_at(invalid)?);
            self.slice(word.span).filter(|word| word.len() > 1 && word.is_ascii())?;
            let error = Error::new(ErrorKind::InvalidToken, span, &self.mismatch(failure, &word));
            return Some(self.with_opener(error, failure, invalid));
        };
        let what = opener.token.map_or("comment".into(), |token| self.noun(token));
        let ends_it = |byte| opener.closer.as_bytes().last() == Some(&byte);
        let message = match rest.chars().next() {
            _ if opener.closer.is_empty() => format!("malformed {what}: `{}`", Excerpt(text)),
            None | Some('\n' | '\r') => format!("unclosed {what}: `{}`", Excerpt(text)),
            Some(next) if rest.bytes().take(line_length(rest)).any(ends_it) => {
                format!("malformed {what}: it cannot hold `{}{next}`", escape(text))
            }
            Some(_) => format!("unclosed or malformed {what}: `{}`", Excerpt(text)),
        };
        let is_open = rest.is_empty() && !opener.closer.is_empty();
        let is_incomplete = is_open && opener.token.is_none_or(can_come);
        Some(Error::new(ErrorKind::InvalidToken, span, &message).incomplete(is_incomplete))
    }

    fn describe_open_comment(&mut self, failure: &Failure, found: Span) -> Option<Error> {
        let (span, opener) = self.unclosed_comment(failure.at, found)?;
        let message = format!("the comment that `{}` opens is never closed", opener.text);
        Some(Error::new(ErrorKind::InvalidToken, span, &message).incomplete(true))
    }

    /// Where `/` and `*` are tokens, an unclosed `/*` lexes as those two, and fails at either.
    pub fn unclosed_comment(&mut self, at: Cursor, found: Span) -> Option<(Span, &'static Opener)> {
        let text = self.text?;
        for opener in self.job.tables.openers.iter().filter(|opener| opener.token.is_none()) {
            let reach = if at.offset == found.start { opener.text.len() } else { 1 };
            for start in (found.start + 1).saturating_sub(reach)..found.start + 1 {
                if text.get(start..).is_some_and(|rest| rest.starts_with(&opener.text)) {
                    let span = Span::new(start, start + opener.text.len());
                    let token =
                        self.read_in(Cursor { offset: start, ..at }, Context::Anything).span;
                    let is_own = token == found || token == Span::new(start, found.start);
                    if is_own && token.end < span.end {
                        return Some((span, opener));
                    }
                }
            }
        }
        None
    }

    /// The pattern that `text` is the start of. The longest opener is listed first.
    pub fn opener_of(&self, text: &str) -> Option<&'static Opener> {
        self.job.tables.openers.iter().find(|opener| text.starts_with(&opener.text))
    }
}

/// The escape that `text` ends in the middle of, if any.
fn escape(text: &str) -> &str {
    const LONGEST: usize = r"\u{10FFFF".len();
    let back = text.bytes().rev().take(LONGEST).position(|byte| byte == b'\\');
    back.map_or("", |back| &text[text.len() - 1 - back..])
}
