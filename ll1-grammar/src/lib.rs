//! A compiled grammar of the `ll1` parser generator, as plain data. Depend on `ll1`.
//!
//! The compiler turns a grammar's source into one [`Compiled`] value. Everything that runs or shows
//! a grammar without generated code reads that value: the table-driven engine, recovery,
//! inspection, random sentences and diagrams. The macro embeds it in the program in the format of
//! the [`wire`] module.
//!
//! Apart from [`Terminal`], nothing here is a public interface. It may change in any release.

#![no_std]
// The items are internal to ll1, and are documented where their names do not say enough.
#![allow(missing_docs)]

extern crate alloc;

mod bnf;
pub mod classes;
pub mod columns;
mod decision;
mod dfa;
mod display;
pub mod ebnf;
mod escape;
pub mod naming;
mod prediction;
mod regions;
mod scanner;
mod stack;
pub mod syntax;
mod tables;
#[warn(missing_docs)]
mod terminal;
mod terminal_set;
pub mod text;
pub mod wire;
mod written;

pub use bnf::{
    Bnf, ChainCheckId, Item, Level, Makes, Min, Production, ProductionId, Reduction, Rule, RuleId,
};
pub use decision::{BracketPair, Decision, Fork, Group};
pub use dfa::{Accept, Alphabet, Dfa};
pub use escape::{Character, Escaped, Excerpt};
pub use prediction::Prediction;
pub use regions::{Gap, Regions};
pub use scanner::{
    BLANK, Candidates, Layout, LexRule, LexRuleId, Matcher, NEEDS_LEXER, Rivals, Scanner,
    TokenClass,
};
pub use stack::{Call, Frame, Goal, Stack};
pub use tables::{ChainCheck, Opener, PatternInfo, Phrase, Tables, TerminalInfo};
pub use terminal::{Spelling, Terminal, TerminalId};
pub use terminal_set::TerminalSet;
pub use written::{Recipe, Written};

/// Everything that is known about a grammar once it has compiled without errors.
///
/// The macro embeds each field on its own, so that a program links and decodes only those that it
/// uses.
#[derive(Debug, PartialEq)]
pub struct Compiled {
    /// The rules that run, with their decisions.
    pub tables: Tables,
    /// The lexer. A grammar with `extern token` has none.
    pub scanner: Option<Scanner>,
    /// The rules before precedence and `#[rewrite]` change them.
    pub written: Written,
    /// The rules with their EBNF, which the reductions of the tables refer to.
    pub ebnf: ebnf::Ebnf,
    /// The source, with its labels, variants and doc comments.
    pub syntax: syntax::Document,
}
