//! The rules and tokens as the user wrote them, in the form that FIRST, FOLLOW and random sentences
//! need.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Bnf;

#[derive(Debug, PartialEq)]
pub struct Written {
    /// The rules before precedence and `#[rewrite]`. They are never run, so they have no decisions.
    /// A named rule has the same number here as in the tables.
    pub bnf: Bnf,
    /// How many of the rules have a name that the user gave them.
    pub named_rules: u32,
    /// For each terminal, how to write it. A `layout` token has no recipe, and neither has an extern
    /// token without a sample.
    pub terminals: Vec<Option<Recipe>>,
    pub skips: Vec<Recipe>,
}

/// A regular expression, reduced to what is needed to write a text that it matches.
#[derive(Debug, PartialEq)]
pub enum Recipe {
    Text(String),
    /// One of the token's `#[sample]`s.
    Samples(Vec<String>),
    /// One character from these inclusive ranges of code points.
    Class(Vec<(u32, u32)>),
    Sequence(Vec<Recipe>),
    Choice(Vec<Recipe>),
    Repeat {
        least: u32,
        most: Option<u32>,
        part: Box<Recipe>,
    },
}
