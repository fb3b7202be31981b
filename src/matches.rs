//! `each`: one match of a rule after another.

use ll1_engine::{Cursor, Driver, Seekable};
use ll1_grammar::TerminalId;
use ll1_runtime::Error;
use ll1_runtime::internal::{Failed, Parsed};

/// What lasts from one match to the next. Generated code runs the rule between `begin` and `end`.
pub struct Matches {
    /// Where the match in hand began, and where the one before it did.
    current: Option<Cursor>,
    previous: Option<Cursor>,
    has_ended: bool,
}

impl Matches {
    /// Before the first match.
    pub const NONE: Self = Self { current: None, previous: None, has_ended: false };

    /// Gives `None` if no match is left to read.
    #[inline]
    pub fn begin(&mut self, driver: &mut Driver<impl Seekable>) -> Option<()> {
        if self.has_ended {
            return None;
        }
        driver.input.source.forget_before(self.current.unwrap_or_default());
        driver.input.reset_stack_limit();
        driver.begin_match();
        self.previous = self.current.replace(driver.cursor());
        self.has_ended = driver.input.peek() == TerminalId::END;
        (!self.has_ended).then_some(())
    }

    /// A match of nothing would come again for ever, so it is an error at the token after it.
    #[inline]
    pub fn end<T>(
        &mut self,
        driver: &mut Driver<impl Seekable>,
        parsed: Parsed<T>,
    ) -> Result<T, Error> {
        match parsed {
            Ok(value) if Some(driver.cursor().place()) > self.current.map(Cursor::place) => {
                Ok(value)
            }
            Ok(_) | Err(Failed) => Err(self.explain(driver)),
        }
    }

    /// The previous match is read again too. It knows what else could have come after it, and a
    /// trial of a longer alternative of it may have got further than this match.
    #[cold]
    fn explain(&mut self, driver: &mut Driver<impl Seekable>) -> Error {
        self.has_ended = true;
        let is_of_syntax = driver.input.errors.is_empty();
        let error = driver.explain(self.current.unwrap_or_default());
        let Some(previous) = self.previous.filter(|_| is_of_syntax) else { return error };
        let earlier = driver.explain(previous);
        let says_more = earlier.span().start > error.span().start
            || earlier.span() == error.span()
                && error.expected().iter().all(|it| earlier.expected().contains(it));
        if says_more { earlier } else { error }
    }
}
