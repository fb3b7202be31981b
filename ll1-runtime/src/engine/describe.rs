//! The wording of syntax errors.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;

use super::{Engine, Failure, Stuck};
use crate::escape::{Character, Excerpt};
use crate::source::{Context, Cursor, Lexeme};
use crate::tables::{Opener, TerminalId};
use crate::{Error, ErrorKind, Span, Terminal};

impl<'a> Engine<'a> {
    pub fn describe(&mut self, failure: &Failure) -> Error {
        let (tables, Failure { at, why, expected }) = (self.job.tables, failure);
        let lexeme @ Lexeme { kind: found, span, .. } = self.culprit(failure);
        let terminals = tables.terminals_where(|id| expected.contains(id));
        let error = match why {
            Stuck::TooDeep => {
                let limit = format!("{} levels", self.job.options.max_depth);
                return Error::too_deep(span, &limit);
            }
            Stuck::Chained => {
                let message = format!(
                    "{} is not associative, so it cannot follow an operator of its own level; \
                     group one of the two",
                    self.quote(&lexeme),
                );
                Error::new(ErrorKind::NonAssociative, span, &message)
            }
            Stuck::Unexpected if found == TerminalId::INVALID => self.describe_invalid(&lexeme),
            Stuck::Unexpected => self.describe_unclosed_comment(*at, span).unwrap_or_else(|| {
                let reserved = tables[found].also_matches;
                let message = format!(
                    "expected {}, found {}{}",
                    OneOf(&terminals),
                    self.quote(&lexeme),
                    match reserved.filter(|&name| expected.contains(name)) {
                        Some(_) => ", which is a reserved word",
                        None => "",
                    },
                );
                let kind = match found {
                    TerminalId::END => ErrorKind::UnexpectedEnd,
                    _ => ErrorKind::UnexpectedToken,
                };
                Error::new(kind, span, &message)
            }),
        };
        error.expecting(terminals)
    }

    /// The text of a span, if the text is known.
    pub fn slice(&self, span: Span) -> Option<&'a str> {
        self.text.map(|text| &text[span.within(text)])
    }

    /// A token as a message shows it.
    pub fn quote(&self, &Lexeme { kind, span, .. }: &Lexeme) -> String {
        match self.slice(span) {
            Some(text) if !text.trim().is_empty() || kind == TerminalId::INVALID => {
                format!("`{}`", Excerpt(text))
            }
            _ => self.job.tables.terminal(kind).to_string(),
        }
    }

    pub fn describe_invalid(&mut self, invalid: &Lexeme) -> Error {
        let span = invalid.span;
        let text = self.slice(span).unwrap_or("");
        let mut characters = text.chars();
        let message = if let Some(reason) = self.tokens.complaint(invalid) {
            reason
        } else if let Some(opener) = self.opener_of(text) {
            let what = opener.token.map(|token| self.job.tables.terminal(token));
            let what = what.map_or("comment".into(), |token| token.to_string());
            let what = what.trim_start_matches("a ").trim_start_matches("an ");
            format!("unclosed or malformed {what}: `{}`", Excerpt(text))
        } else {
            match (characters.next(), characters.next()) {
                (None, _) => "invalid token".into(),
                (Some(only), None) => format!("unexpected character {}", Character(only)),
                (Some(_), Some(_)) => format!("`{}` is not a token", Excerpt(text)),
            }
        };
        Error::new(ErrorKind::InvalidToken, span, &message)
    }

    /// Where `/` and `*` are tokens, an unclosed `/*` lexes as those two, and fails at either.
    fn describe_unclosed_comment(&mut self, at: Cursor, found: Span) -> Option<Error> {
        let text = self.text?;
        let comments = self.job.tables.openers.iter().filter(|opener| opener.token.is_none());
        let reach = comments.map(|opener| opener.text.len()).max()?;
        let earliest = if at.offset == found.start {
            (found.start + 1).saturating_sub(reach)
        } else {
            found.start
        };
        (earliest..=found.start).find_map(|start| {
            let opener = self.opener_of(text.get(start..)?).filter(|it| it.token.is_none())?;
            let span = Span::new(start, start + opener.text.len());
            let token = self.read_in(Cursor { offset: start, ..at }, Context::Anything).span;
            let is_own = token == found || token == Span::new(start, found.start);
            (is_own && token.end < span.end).then(|| {
                let message = format!("the comment that `{}` opens is never closed", opener.text);
                Error::new(ErrorKind::InvalidToken, span, &message)
            })
        })
    }

    fn opener_of(&self, text: &str) -> Option<&'static Opener> {
        let openers = self.job.tables.openers.iter();
        let matching = openers.filter(|opener| text.starts_with(opener.text));
        matching.max_by_key(|opener| opener.text.len())
    }
}

/// "`a`, `b` or `c`".
struct OneOf<'a>(&'a [Terminal]);

impl fmt::Display for OneOf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_SHOWN: usize = 60;
        for (index, terminal) in self.0.iter().enumerate() {
            match (index, self.0.len() - index) {
                (0, _) => write!(f, "{terminal}")?,
                (_, 1) => write!(f, " or {terminal}")?,
                (MOST_SHOWN, left) => return write!(f, " or one of {left} more"),
                _ => write!(f, ", {terminal}")?,
            }
        }
        Ok(())
    }
}
