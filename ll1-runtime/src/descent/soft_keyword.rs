//! The value of a soft keyword from the user's lexer, where it is read as a name of type `T`.
//!
//! If the keyword's token holds a `T`, that is the value. Otherwise the value is made from the
//! keyword's text. The macro cannot see types, so method resolution makes the choice: rustc tries
//! the method of `SoftKeyword<T, T>` first, and then the one that it finds through `Deref`.

use core::marker::PhantomData;
use core::ops::Deref;

/// A soft keyword whose token holds `Payload`, which is `()` if it holds nothing.
pub struct SoftKeyword<T, Payload>(Payload, KeywordText<T>);

pub struct KeywordText<T>(PhantomData<T>);

impl<T, Payload> SoftKeyword<T, Payload> {
    #[inline]
    pub fn new(payload: Payload) -> Self {
        Self(payload, KeywordText(PhantomData))
    }
}

impl<T> SoftKeyword<T, T> {
    #[inline]
    pub fn keyword_value(self, _text: &str) -> T {
        self.0
    }
}

impl<T, Payload> Deref for SoftKeyword<T, Payload> {
    type Target = KeywordText<T>;

    #[inline]
    fn deref(&self) -> &KeywordText<T> {
        &self.1
    }
}

impl<T> KeywordText<T> {
    #[inline]
    pub fn keyword_value<'a>(&self, text: &'a str) -> T
    where
        T: FromKeyword<'a>,
    {
        T::from_keyword(text)
    }
}

#[diagnostic::on_unimplemented(
    message = "this soft keyword passes as a name, but its token holds no `{Self}`",
    label = "write `_` where the token holds one, or implement `From<&str>` for `{Self}`"
)]
pub trait FromKeyword<'a> {
    fn from_keyword(text: &'a str) -> Self;
}

#[diagnostic::do_not_recommend]
impl<'a, T: From<&'a str>> FromKeyword<'a> for T {
    #[inline]
    fn from_keyword(text: &'a str) -> T {
        text.into()
    }
}
