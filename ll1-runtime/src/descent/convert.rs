//! The results of the user's code: a converter's, which may be bare or a `Result`, and an action's.

use alloc::string::{String, ToString};
use core::convert::Infallible;
use core::fmt::Display;

use crate::Token;

/// `Way` only keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "this converter returns `{Self}`, but its token has the type `{T}`",
    label = "must return `{T}` or `Result<{T}, impl Display>`"
)]
pub trait Converted<T, Way> {
    type Error: Display;

    fn into_result(self) -> Result<T, Self::Error>;
}

pub struct Bare;
pub struct Fallible;

#[diagnostic::do_not_recommend]
impl<T> Converted<T, Bare> for T {
    type Error = Infallible;

    #[inline]
    fn into_result(self) -> Result<T, Infallible> {
        Ok(self)
    }
}

#[diagnostic::do_not_recommend]
impl<T, E: Display> Converted<T, Fallible> for Result<T, E> {
    type Error = E;

    #[inline]
    fn into_result(self) -> Self {
        self
    }
}

/// Its bound lets a closure do without the type of its parameter.
#[inline]
pub fn convert<'src, T, Way, R: Converted<T, Way>>(
    token: Token<'src>,
    converter: impl FnOnce(&'src str) -> R,
) -> Result<T, R::Error> {
    converter(token.text()).into_result()
}

/// The error of a `=>?` action that has no error type of its own. It is not `Display` itself, so
/// that `?` can make one from anything that is.
pub struct Reason(String);

impl Reason {
    #[cold]
    pub fn new(error: impl Display) -> Self {
        Self(error.to_string())
    }

    #[inline]
    pub fn as_text<T>(result: Result<T, Self>) -> Result<T, String> {
        result.map_err(|reason| reason.0)
    }
}

impl<E: Display> From<E> for Reason {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}
