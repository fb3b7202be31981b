//! `GRAMMAR`: the way in to the table-driven engine and to `inspect`.

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use ll1_runtime::Recovery;
use ll1_runtime::internal::{
    Bnf, Classify, ContextLexer, ContextSource, Engine, Extent, ExternSource, Job, Lexer, Memory,
    Methods, Options, RuleId, Tables, TextSource, Tokens,
};

use crate::errors::Errors;
use crate::inspect::{self, Claim, Listing, Reason, SyntaxTree, Table, TerminalSet, Trace};
use crate::recovery::{Log, recover};
use crate::sentences::Sentences;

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

    fn run<T>(
        &self,
        text: &str,
        tokens: &mut dyn Tokens,
        work: impl FnOnce(&mut Engine) -> T,
    ) -> T {
        work(&mut Engine::new(self.job, (Some(text), tokens), &mut Memory::default()))
    }
}

fn check(engine: &mut Engine) -> Errors {
    Errors::finish(recover(engine, Log::OFF).errors, engine.text)
}

impl Grammar<Text> {
    /// Endless random texts that [`check`](Self::check) accepts, and that soon use every
    /// alternative. A seed gives the same ones every time.
    ///
    /// # Panics
    /// If a token needs a `#[sample]`, or the lexer refuses a sample. The iterator panics if it
    /// finds no text at all.
    #[track_caller]
    pub fn sentences(&self, seed: u64) -> Sentences {
        Sentences::new(self.job, Some(self.lexer.tokens), self.recipes, seed)
    }

    /// Every syntax error in `text`.
    pub fn check(&self, text: &str) -> Errors {
        self.run(text, &mut *(self.lexer.tokens)(text), check)
    }

    /// Each move of the table-driven parser on `text`, recovery included.
    pub fn trace(&self, text: &str) -> Trace {
        self.run(text, &mut *(self.lexer.tokens)(text), Trace::new)
    }

    /// An untyped tree of any `text`, whose leaves put together are that text.
    pub fn syntax_tree<'src>(&self, text: &'src str) -> SyntaxTree<'src> {
        self.run(text, &mut *(self.lexer.tokens)(text), |engine| SyntaxTree::new(text, engine))
    }

    /// The terminals that can come at the byte `offset`, whatever errors lie before it. In a
    /// word, or just after one, they are those that can stand in place of that word.
    pub fn expected_at(&self, text: &str, offset: usize) -> TerminalSet {
        // Only a line with a token on it opens or closes a block.
        let starts_line = |(before, _): &(&str, &str)| {
            let before = before.trim_start_matches('\u{feff}').trim_end_matches([' ', '\t']);
            before.is_empty() || before.ends_with('\n')
        };
        let halves =
            text.split_at_checked(offset).filter(|it| self.lexer.has_layout && starts_line(it));
        let typed = halves.map(|(before, after)| [before, "x", after].concat());
        let text = typed.as_deref().unwrap_or(text);
        self.run(text, &mut *(self.lexer.tokens)(text), |engine| {
            inspect::expected_at(engine, offset)
        })
    }
}

impl<C: Copy> Grammar<Extern<C>> {
    /// Endless random sentences, as literals and `#[sample]`s with a space between them.
    ///
    /// # Panics
    /// If a named token has no `#[sample]`.
    #[track_caller]
    pub fn sentences(&self, seed: u64) -> Sentences {
        Sentences::new(self.job, None, self.recipes, seed)
    }

    /// Every syntax error in the `tokens` of `text`.
    pub fn check<T, E>(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    ) -> Errors
    where
        C: Classify<T, E>,
    {
        self.run(text, &mut Self::source(text, tokens), check)
    }

    /// Each move of the table-driven parser on the `tokens` of `text`.
    pub fn trace<T, E>(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    ) -> Trace
    where
        C: Classify<T, E>,
    {
        self.run(text, &mut Self::source(text, tokens), Trace::new)
    }

    /// An untyped tree of `text`, with whatever lies between its `tokens` as trivia.
    pub fn syntax_tree<'src, T, E>(
        &self,
        text: &'src str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    ) -> SyntaxTree<'src>
    where
        C: Classify<T, E>,
    {
        self.run(text, &mut Self::source(text, tokens), |engine| SyntaxTree::new(text, engine))
    }

    /// The terminals that can come at the byte `offset` among the `tokens` of `text`.
    pub fn expected_at<T, E>(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
        offset: usize,
    ) -> TerminalSet
    where
        C: Classify<T, E>,
    {
        self.run(text, &mut Self::source(text, tokens), |engine| {
            inspect::expected_at(engine, offset)
        })
    }

    fn source<T, E>(
        text: &str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    ) -> impl Tokens
    where
        C: Classify<T, E>,
    {
        ExternSource::<C, _, T>::once(tokens.into_iter(), Some(text.len()))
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
