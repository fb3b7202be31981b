//! What `#[scope]`, `#[defines]`, `#[binder]` and `#[refers]` say, for each alternative as written.
//!
//! A place in an alternative is a boundary: boundary 0 lies before the first element, and boundary
//! `n` lies after the `n`th. Scopes open and close at boundaries, and definitions that wait become
//! visible at one.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use crate::ebnf::AlternativeId;

/// An index into [`Naming::kinds`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct KindId(pub u32);

#[derive(Debug, Default, PartialEq)]
pub struct Naming {
    /// The user's word for each kind of definition.
    pub kinds: Vec<String>,
    pub ignores_case: bool,
    /// The marks of each alternative of each rule. A grammar that defines nothing has no rows.
    pub marks: Vec<Vec<Marks>>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Marks {
    /// The boundaries of each scope. They nest, and an outer scope comes before those inside it.
    pub scopes: Vec<Range<u32>>,
    /// One for each element.
    pub roles: Vec<Option<NameRole>>,
}

/// What an element does with names. For a list, that concerns the items and not the separators.
#[derive(Clone, Debug, PartialEq)]
pub enum NameRole {
    /// It defines its own token, or else the binders inside its rule.
    Defines(KindId, Visibility),
    Binder,
    Refers(Vec<KindId>),
}

/// Where a definition becomes visible. It stays so until its scope ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visibility {
    FromToken,
    FromBoundary(u32),
    Hoisted,
}

impl Naming {
    pub fn marks_of(&self, alternative: AlternativeId) -> Option<&Marks> {
        self.marks.get(alternative.rule.0 as usize)?.get(alternative.index as usize)
    }
}

/// The text by which two names are compared.
///
/// As with keywords, an ASCII letter is a case of no other character, such as the Kelvin sign.
#[inline]
pub fn comparable(name: &str, ignores_case: bool) -> Cow<'_, str> {
    fn fold(c: char) -> char {
        fn only(mut cases: impl Iterator<Item = char>) -> Option<char> {
            cases.next().filter(|_| cases.next().is_none())
        }
        let is_alike = |case: &char| case.is_ascii() == c.is_ascii();
        // By way of the capital, `ς` and `σ` come to the same letter.
        let upper = only(c.to_uppercase()).filter(is_alike).unwrap_or(c);
        only(upper.to_lowercase()).filter(is_alike).unwrap_or(upper)
    }
    match ignores_case && name.chars().any(|c| fold(c) != c) {
        true => Cow::Owned(name.chars().map(fold).collect()),
        false => Cow::Borrowed(name),
    }
}
