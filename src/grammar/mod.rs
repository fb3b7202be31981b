//! `GRAMMAR`: the way in to the table-driven engine and to `inspect`.

mod reading;

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;

use ll1_runtime::Recovery;
use ll1_runtime::internal::{
    Bnf, ContextLexer, ContextSource, Extent, Job, Lexer, Methods, Options, RuleId, Tables,
    TextSource, Tokens,
};

use crate::inspect::{Claim, Listing, Reason, Table, TerminalSet};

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
    job: Job,
    /// The rules as written. The user's own come first, in both this and the tables.
    written: &'static Bnf,
    /// Marks the rules that the user named: those before it.
    named_rules: u32,
    lexer: L,
    /// For `sentences` and for `railroad`, [packed](crate::packed).
    recipes: &'static str,
    #[cfg_attr(not(feature = "railroad"), expect(dead_code))]
    diagrams: &'static str,
}

/// A grammar that lexes text itself.
#[derive(Clone, Copy)]
pub struct Text {
    tokens: for<'src> fn(&'src str) -> Box<dyn Tokens + 'src>,
    has_layout: bool,
}

impl Text {
    /// The lexer `L`, with its type erased.
    pub const fn of<L: Lexer + 'static>() -> Self {
        Self { tokens: |text| Box::new(TextSource::<L>::new(text)), has_layout: false }
    }

    /// The same for a grammar with `#![contextual]` or `layout`.
    pub const fn by_context<L: ContextLexer + 'static>() -> Self {
        let has_layout = L::LEXICON.layout.is_some();
        Self { tokens: |text| Box::new(ContextSource::<L>::new(text)), has_layout }
    }
}

/// A grammar with `extern token`.
#[derive(Clone, Copy)]
pub struct Extern<C>(pub PhantomData<C>);

impl<L: Copy> Grammar<L> {
    #[doc(hidden)]
    pub const fn new(
        tables: &'static Tables,
        methods: &'static Methods,
        written: &'static Bnf,
        named_rules: u32,
        lexer: L,
        recipes: &'static str,
        diagrams: &'static str,
    ) -> Self {
        let job = Job::new(tables, methods, RuleId(0), Options::DEFAULT, Extent::Whole);
        Self { job, written, named_rules, lexer, recipes, diagrams }
    }

    /// The names of the rules, in the order written.
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + use<L> {
        let rules = &self.written.rules[..self.named_rules as usize];
        rules.iter().map(|rule| rule.name)
    }

    /// The terminals that `rule` can start with, and whether it can be empty.
    ///
    /// # Panics
    /// If `rule` is not one of [`rules`](Self::rules), as do all methods that take a rule's name.
    #[track_caller]
    pub fn first(&self, rule: &str) -> TerminalSet {
        let rule = &self.written[self.rule(rule)];
        TerminalSet::new(self.job.tables, |id| rule.first.contains(id), rule.empty.is_some())
    }

    /// The terminals that can come after `rule`.
    #[track_caller]
    pub fn follow(&self, rule: &str) -> TerminalSet {
        let rule = &self.written[self.rule(rule)];
        TerminalSet::new(self.job.tables, |id| rule.follow.contains(id), false)
    }

    /// Why the terminal with this [`name`](crate::Terminal::name) is in FIRST of `rule`, if it is.
    #[track_caller]
    pub fn why_first(&self, rule: &str, terminal: &str) -> Option<Reason> {
        Reason::of(Claim::First(self.rule(rule)), terminal, self.job.tables, self.written)
    }

    /// Why the terminal with this [`name`](crate::Terminal::name) is in FOLLOW of `rule`, if it is.
    #[track_caller]
    pub fn why_follow(&self, rule: &str, terminal: &str) -> Option<Reason> {
        Reason::of(Claim::Follow(self.rule(rule)), terminal, self.job.tables, self.written)
    }

    /// The LL(1) table. Under [`Recovery::Panic`] it displays `skip` and `pop` in its empty cells.
    pub fn table(&self) -> Table {
        Table::new(self.job)
    }

    /// One HTML page with a railroad diagram of each rule as it is written, the doc comments and the
    /// tokens. Each name links to its definition.
    #[cfg(feature = "railroad")]
    pub fn railroad(&self) -> alloc::string::String {
        crate::railroad::page(self.diagrams)
    }

    /// The same grammar, with this way of going on after an error.
    #[must_use]
    pub fn recovery(mut self, recovery: Recovery) -> Self {
        self.job.options.recovery = recovery;
        self
    }

    /// The same grammar, with this limit on nesting.
    #[must_use]
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.job.options.max_depth = levels;
        self
    }

    /// The same grammar, reading input as another `#[start]` rule.
    ///
    /// # Panics
    /// If `rule` is neither the first rule nor marked `#[start]`.
    #[must_use]
    #[track_caller]
    pub fn start(mut self, rule: &str) -> Self {
        self.job.start = self.rule(rule);
        let is_start = !self.written.start(self.job.start).is_empty();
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
        Listing(self.job.tables).fmt(f)
    }
}

impl<L: Copy> fmt::Debug for Grammar<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Grammar ")?;
        f.debug_set().entries(self.rules()).finish()
    }
}
