//! `GRAMMAR`: the way in to the table-driven engine and to `inspect`.

mod defining;
mod loading;
mod reading;
#[cfg(feature = "format")]
mod writing;

use core::fmt;

use ll1_engine::{Job, Program};
use ll1_grammar::ebnf::Ebnf;
use ll1_grammar::syntax::Document;
use ll1_grammar::{RuleId, Tables, Written};
use ll1_runtime::Recovery;
use ll1_runtime::internal::{Embedded, Options};

use crate::inspect::{Claim, Reason, Table, TerminalSet};
use crate::lexer::Text;
use defining::OwnLexer;
pub use defining::{GrammarWithNames, predefine};
pub use loading::{load, load_rules};

/// An analysed grammar, which the macro names `GRAMMAR`.
///
/// Its methods run no actions and no converters. It displays as the numbered BNF that the parser
/// runs, after EBNF, precedence and `#[rewrite]` have been turned into plain rules.
///
/// ```
/// ll1::grammar!("E -> T E' ; E' -> + T E' | ε ; T -> ( E ) | id ;");
///
/// assert_eq!(GRAMMAR.first("E'").to_string(), "{ +, ε }");
/// assert_eq!(GRAMMAR.follow("T").to_string(), "{ +, ), $ }");
/// assert_eq!(GRAMMAR.expected_at("(id ", 4).to_string(), "{ +, ) }");
/// assert_eq!(GRAMMAR.check("id id + (id + id").len(), 2);
/// ```
///
/// With `extern token`, the methods that read input take the tokens after the text.
#[derive(Clone, Copy)]
pub struct Grammar<L = Text> {
    program: &'static Program,
    written: &'static Embedded<Written>,
    ebnf: &'static Embedded<Ebnf>,
    /// Only diagrams need the source, so without them it is not linked.
    #[cfg(feature = "railroad")]
    syntax: &'static Embedded<Document>,
    lexer: L,
    start: RuleId,
    options: Options,
}

impl<L> Grammar<L> {
    fn job(&self) -> Job {
        self.program.job(self.start, self.options)
    }

    fn tables(&self) -> &'static Tables {
        self.program.tables.get()
    }

    fn written(&self) -> &'static Written {
        self.written.get()
    }
}

impl<L: Clone> Grammar<L> {
    #[doc(hidden)]
    pub const fn new(
        program: &'static Program,
        written: &'static Embedded<Written>,
        ebnf: &'static Embedded<Ebnf>,
        #[cfg_attr(not(feature = "railroad"), expect(unused_variables))] syntax: &'static Embedded<
            Document,
        >,
        lexer: L,
    ) -> Self {
        Self {
            program,
            written,
            ebnf,
            #[cfg(feature = "railroad")]
            syntax,
            lexer,
            start: RuleId(0),
            options: Options::DEFAULT,
        }
    }

    /// The names of the rules, in the order written.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + use<L> {
        let rules = &self.written().bnf.rules[..self.written().named_rules as usize];
        rules.iter().map(|rule| rule.name.as_str())
    }

    /// The terminals that `rule` can start with, and whether it can be empty.
    ///
    /// # Panics
    /// If `rule` is not one of [`rules`](Self::rules), as do all methods that take a rule's name.
    #[track_caller]
    pub fn first(&self, rule: &str) -> TerminalSet {
        let rule = &self.written().bnf[self.rule(rule)];
        TerminalSet::new(self.tables(), |id| rule.first.contains(id), rule.empty.is_some())
    }

    /// The terminals that can come after `rule`.
    #[track_caller]
    pub fn follow(&self, rule: &str) -> TerminalSet {
        let rule = &self.written().bnf[self.rule(rule)];
        TerminalSet::new(self.tables(), |id| rule.follow.contains(id), false)
    }

    /// Why the terminal with this [`name`](crate::Terminal::name) is in FIRST of `rule`, if it is.
    #[track_caller]
    pub fn why_first(&self, rule: &str, terminal: &str) -> Option<Reason> {
        Reason::of(Claim::First(self.rule(rule)), terminal, self.tables(), &self.written().bnf)
    }

    /// Why the terminal with this [`name`](crate::Terminal::name) is in FOLLOW of `rule`, if it is.
    #[track_caller]
    pub fn why_follow(&self, rule: &str, terminal: &str) -> Option<Reason> {
        Reason::of(Claim::Follow(self.rule(rule)), terminal, self.tables(), &self.written().bnf)
    }

    /// The LL(1) table. Under [`Recovery::Panic`] it displays `skip` and `pop` in its empty cells.
    pub fn table(&self) -> Table {
        Table::new(self.job())
    }

    /// One HTML page with a railroad diagram of each rule as it is written, the doc comments and the
    /// tokens. Each name links to its definition.
    #[cfg(feature = "railroad")]
    pub fn railroad(&self) -> alloc::string::String {
        crate::railroad::page(self.syntax.get())
    }

    /// The same grammar, with this way of going on after an error.
    #[must_use]
    pub fn recovery(mut self, recovery: Recovery) -> Self {
        self.options.recovery = recovery;
        self
    }

    /// The same grammar, with this limit on nesting.
    #[must_use]
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.options.max_depth = levels;
        self
    }

    /// The same grammar, reading input as another `#[start]` rule.
    ///
    /// # Panics
    /// If `rule` is neither the first rule nor marked `#[start]`.
    #[must_use]
    #[track_caller]
    pub fn start(mut self, rule: &str) -> Self {
        self.start = self.rule(rule);
        let is_start = !self.written().bnf.start(self.start).is_empty();
        assert!(is_start, "the rule `{rule}` is not marked `#[start]`");
        self
    }

    #[track_caller]
    fn rule(&self, name: &str) -> RuleId {
        match self.rules().position(|rule| rule == name) {
            Some(index) => RuleId(index as u32),
            None => panic!("the grammar has no rule named `{name}`"),
        }
    }
}

impl<L> fmt::Display for Grammar<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.tables().show_productions())
    }
}

impl<L: Clone> fmt::Debug for Grammar<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Grammar ")?;
        f.debug_set().entries(self.rules()).finish()
    }
}
