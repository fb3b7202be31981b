//! The list of errors that a recovering parse gives.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

use ll1_runtime::internal::Locator;
use ll1_runtime::{Error, ErrorKind, MAX_ERRORS, Span};

/// Every error in an input, in order. It derefs to a slice, and displays each error on a line of its own.
///
/// ```
/// ll1::grammar! { File -> ("a" "=" "b" ";")* ; }
///
/// let errors = GRAMMAR.check("a b;\na = b;\na = ;");
/// assert_eq!(errors.len(), 2);
/// assert_eq!(errors.to_string(), "\
/// 1:3: expected `=`, found `b` (insert `=`)
/// 3:5: expected `b`, found `;` (insert `b`)");
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Errors(Vec<Error>);

impl Errors {
    /// Sorts, caps and locates what a recovering parse found.
    pub(crate) fn finish(mut errors: Vec<Error>, text: Option<&str>) -> Self {
        errors.sort_by_key(|error| error.span().start);
        if errors.len() > MAX_ERRORS {
            errors.truncate(MAX_ERRORS);
            errors[MAX_ERRORS - 1] = too_many(errors[MAX_ERRORS - 1].span());
        }
        if let Some(mut locator) = text.map(Locator::new) {
            for error in &mut errors {
                error.locate_with(&mut locator);
            }
        }
        Self(errors)
    }
}

pub(crate) fn too_many(span: Span) -> Error {
    let message = "too many errors; the rest of the input is not reported";
    Error::new(ErrorKind::TooManyErrors, span, &message)
}

impl Deref for Errors {
    type Target = [Error];

    fn deref(&self) -> &[Error] {
        &self.0
    }
}

impl From<Errors> for Vec<Error> {
    fn from(errors: Errors) -> Self {
        errors.0
    }
}

impl IntoIterator for Errors {
    type Item = Error;
    type IntoIter = alloc::vec::IntoIter<Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a> IntoIterator for &'a Errors {
    type Item = &'a Error;
    type IntoIter = core::slice::Iter<'a, Error>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.0.iter().enumerate() {
            write!(f, "{}{error}", if index == 0 { "" } else { "\n" })?;
        }
        Ok(())
    }
}

impl core::error::Error for Errors {}
