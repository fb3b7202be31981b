//! The wording of syntax errors.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt;

use super::Engine;
use super::machine::Stuck;
use crate::escape::{Character, Excerpt};
use crate::tables::{BitSet, Opener, TerminalId};
use crate::{Error, ErrorKind, Span, Terminal};

impl Engine<'_> {
    /// The error for being stuck at token `index`.
    pub(super) fn describe(&mut self, index: usize, why: Stuck, expected: &BitSet) -> Error {
        let tables = self.job.tables;
        let (found, span) = self.tokens.get(index);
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
                    self.quote(index),
                );
                Error::new(ErrorKind::NonAssociative, span, &message)
            }
            Stuck::Unexpected if found == TerminalId::INVALID => self.describe_invalid(index),
            Stuck::Unexpected => self.describe_unclosed_comment(index).unwrap_or_else(|| {
                let reserved = tables[found].also_matches;
                let message = format!(
                    "expected {}, found {}{}",
                    OneOf(&terminals),
                    self.quote(index),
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

    /// Token `index` as a message shows it.
    pub(super) fn quote(&mut self, index: usize) -> String {
        let (kind, span) = self.tokens.get(index);
        match self.tokens.slice(span) {
            Some(text) if !text.trim().is_empty() || kind == TerminalId::INVALID => {
                format!("`{}`", Excerpt(text))
            }
            _ => self.job.tables.terminal(kind).to_string(),
        }
    }

    pub(super) fn describe_invalid(&mut self, index: usize) -> Error {
        let (_, span) = self.tokens.get(index);
        let text = self.tokens.slice(span).unwrap_or("");
        let mut characters = text.chars();
        let message = if let Some(reason) = self.tokens.reason(index) {
            reason.into()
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
    fn describe_unclosed_comment(&mut self, index: usize) -> Option<Error> {
        let text = self.tokens.text?;
        let end = self.tokens.get(index).1.start;
        (index.saturating_sub(1)..=index).find_map(|at| {
            let token = self.tokens.get(at).1.within(text);
            let opener = self.opener_of(&text[token.start..])?;
            let span = Span::new(token.start, token.start + opener.text.len());
            (opener.token.is_none() && token.end < span.end && end < span.end).then(|| {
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
