//! The one call that generated lexers make into logos.

use logos::{Lexer, Logos};

/// The longest match at the start of `rest`, and its length.
#[inline(always)]
pub fn run_logos<'src, T>(rest: &'src [u8]) -> Option<(T, usize)>
where
    T: Logos<'src, Source = [u8], Extras = ()>,
{
    let mut lexer = Lexer::<T>::new(rest);
    Some((lexer.next()?.ok()?, lexer.span().end))
}
