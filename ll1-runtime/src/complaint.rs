//! An error that the user's own code raises from a converter, a `scan` function or an action.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use crate::Span;

/// Why a converter, a `scan` function or a `=>?` action refuses its input.
///
/// These functions may return any error that is `Display`, and `?` turns such an error into a
/// `Complaint`. Use this type to point at a part of the input, or to say that the input ends too early.
///
/// ```
/// use ll1::Complaint;
///
/// fn octal(digits: &str) -> Result<u32, Complaint> {
///     match digits.find(['8', '9']) {
///         Some(at) => Err(Complaint::at(at..at + 1, "this is no octal digit")),
///         None => Ok(u32::from_str_radix(digits, 8)?),
///     }
/// }
///
/// ll1::grammar! {
///     token Mode: u32 = r"[0-9]+" => octal;
///     Command -> "chmod" mode:Mode ;
/// }
///
/// assert_eq!(parse("chmod 784").unwrap_err().span().range(), 7..8);
/// ```
// It is not `Display` itself, so that it can be made from anything that is.
pub struct Complaint(pub(crate) Box<Grounds>);

pub(crate) struct Grounds {
    pub message: String,
    pub span: Option<Span>,
    pub is_incomplete: bool,
}

impl Complaint {
    /// A complaint about the whole token, or in an action about the whole match.
    #[cold]
    pub fn new(message: impl Display) -> Self {
        Self(Box::new(Grounds { message: message.to_string(), span: None, is_incomplete: false }))
    }

    /// A complaint about the bytes in `span`.
    ///
    /// The offsets count from the start of the token in a converter, from the end of the token's opening in
    /// a `scan` function, and from the start of the input in an action.
    #[cold]
    pub fn at(span: impl Into<Span>, message: impl Display) -> Self {
        let mut complaint = Self::new(message);
        complaint.0.span = Some(span.into());
        complaint
    }

    /// A complaint that the input ends too early, for [`is_incomplete`](crate::Error::is_incomplete).
    #[cold]
    pub fn incomplete(message: impl Display) -> Self {
        let mut complaint = Self::new(message);
        complaint.0.is_incomplete = true;
        complaint
    }

    /// The same, where the text that it counts from is at `text`. It cannot point outside that.
    #[doc(hidden)]
    pub fn placed(mut self, text: Span) -> Self {
        let place = |offset: usize| text.start + offset.min(text.len());
        self.0.span = self.0.span.map(|it| Span::new(place(it.start), place(it.end.max(it.start))));
        self
    }
}

impl<E: Display> From<E> for Complaint {
    fn from(error: E) -> Self {
        Self::new(error)
    }
}

impl fmt::Debug for Complaint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.message)
    }
}
