//! The result of a converter, which may be bare or a `Result`.

use core::convert::Infallible;

use crate::{Complaint, Token};

/// `Way` only keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "this converter returns `{Self}`, but its token has the type `{T}`",
    label = "must return `{T}` or `Result<{T}, impl Display>`"
)]
pub trait Converted<T, Way> {
    type Error: Into<Complaint>;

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
impl<T, E: Into<Complaint>> Converted<T, Fallible> for Result<T, E> {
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
