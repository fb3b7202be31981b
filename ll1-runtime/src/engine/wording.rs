//! The parts of an error's wording that not every grammar has a use for.

use alloc::string::String;

use super::{Engine, Failure, Methods, State, expected};
use crate::source::Lexeme;
use crate::tables::Tables;
use crate::{Error, Span, Terminal};

/// A place, and a question about it.
pub(super) type Hint = (Span, String);

type FindMisspelling = fn(&mut Engine, &Failure, State) -> Option<Hint>;

#[derive(Clone, Copy)]
pub(super) struct Wording {
    pub expected: fn(&Tables, &Failure, &[Terminal]) -> String,
    pub misspelling: Option<FindMisspelling>,
    pub long_tokens: Option<&'static LongTokens>,
}

/// What can go wrong only where a token or comment can be longer than one character.
pub(super) struct LongTokens {
    pub malformed: fn(&mut Engine, &Lexeme, Option<&Failure>) -> Option<Error>,
    pub open_comment: fn(&mut Engine, &Failure, Span) -> Option<Error>,
    pub how_it_was_read: fn(&mut Engine, &Failure, &Lexeme) -> Option<String>,
    pub lost_quote: fn(&Engine, &Failure, Span) -> Option<Hint>,
}

impl Wording {
    pub const PLAIN: Self =
        Self { expected: expected::listed, misspelling: None, long_tokens: None };
}

impl Methods {
    pub const fn with_names(mut self) -> Self {
        self.wording.expected = expected::in_phrases;
        self
    }

    pub const fn with_keywords(mut self) -> Self {
        self.wording.misspelling =
            Some(|engine, failure, state| engine.misspelling(failure, state));
        self
    }

    pub const fn with_long_tokens(mut self) -> Self {
        self.wording.long_tokens = Some(&LongTokens {
            malformed: |engine, invalid, failure| engine.describe_malformed(invalid, failure),
            open_comment: |engine, failure, found| engine.describe_open_comment(failure, found),
            how_it_was_read: |engine, failure, found| engine.how_it_was_read(failure, found),
            lost_quote: |engine, failure, found| engine.lost_quote(failure, found),
        });
        self
    }
}
