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
pub use defining::{GrammarWithNames, OwnLexer, WithNames, predefine};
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
/// The parameter `L` is the kind of [`lexer`](crate::lexer). With `extern token`, the methods that read
/// input take two arguments for it: the text, and your lexer's tokens of that text.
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
    ///
    /// ```
    /// ll1::grammar!("Sum -> Term Rest ; Rest -> + Sum | ε ; Term -> x ;");
    ///
    /// let rules: Vec<_> = GRAMMAR.rules().collect();
    /// assert_eq!(rules, ["Sum", "Rest", "Term"]);
    /// ```
    pub fn rules(&self) -> impl Iterator<Item = &'static str> + use<L> {
        let rules = &self.written().bnf.rules[..self.written().named_rules as usize];
        rules.iter().map(|rule| rule.name.as_str())
    }

    /// The FIRST set of `rule`: the terminals that it can start with, and ε if it can be empty.
    ///
    /// ```
    /// ll1::grammar!("Number -> Sign 1 ; Sign -> - | ε ;");
    ///
    /// assert_eq!(GRAMMAR.first("Sign").to_string(), "{ -, ε }");
    /// assert!(GRAMMAR.first("Number").has("1"));
    /// ```
    ///
    /// # Panics
    /// If `rule` is not one of [`rules`](Self::rules). So does every other method here that takes a rule's name.
    #[track_caller]
    pub fn first(&self, rule: &str) -> TerminalSet {
        let rule = &self.written().bnf[self.rule(rule)];
        TerminalSet::new(self.tables(), |id| rule.first.contains(id), rule.empty.is_some())
    }

    /// The FOLLOW set of `rule`: the terminals that can come right after it. `$` is the end of input.
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// assert_eq!(GRAMMAR.follow("S").to_string(), "{ ), $ }");
    /// ```
    #[track_caller]
    pub fn follow(&self, rule: &str) -> TerminalSet {
        let rule = &self.written().bnf[self.rule(rule)];
        TerminalSet::new(self.tables(), |id| rule.follow.contains(id), false)
    }

    /// Explains why a terminal is in the FIRST set of `rule`, or gives `None` if it is not.
    /// `terminal` is its [`name`](crate::Terminal::name).
    ///
    /// ```
    /// ll1::grammar!("Number -> Sign 1 ; Sign -> - | ε ;");
    ///
    /// let reason = GRAMMAR.why_first("Number", "-").unwrap();
    /// let chain: Vec<_> = reason.productions().map(|it| it.to_string()).collect();
    /// assert_eq!(chain, ["Number -> Sign 1", "Sign -> -"]);
    /// ```
    #[track_caller]
    pub fn why_first(&self, rule: &str, terminal: &str) -> Option<Reason> {
        Reason::of(Claim::First(self.rule(rule)), terminal, self.tables(), &self.written().bnf)
    }

    /// Explains why a terminal is in the FOLLOW set of `rule`, or gives `None` if it is not.
    /// `terminal` is its [`name`](crate::Terminal::name).
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let reason = GRAMMAR.why_follow("S", ")").unwrap();
    /// assert_eq!(reason.to_string(), "S -> ( S )  ) can come right after S");
    /// assert!(GRAMMAR.why_follow("S", "x").is_none());
    /// ```
    #[track_caller]
    pub fn why_follow(&self, rule: &str, terminal: &str) -> Option<Reason> {
        Reason::of(Claim::Follow(self.rule(rule)), terminal, self.tables(), &self.written().bnf)
    }

    /// The LL(1) table. Under [`Recovery::Panic`] it displays `skip` and `pop` in its empty cells.
    ///
    /// ```
    /// ll1::grammar!("S -> a S | b");
    ///
    /// assert_eq!(GRAMMAR.table().to_string(), "   a  b  $\nS  1  2  .");
    /// let panic_mode = GRAMMAR.recovery(ll1::Recovery::Panic).table();
    /// assert_eq!(panic_mode.to_string(), "   a  b  $\nS  1  2  pop");
    /// ```
    pub fn table(&self) -> Table {
        Table::new(self.job())
    }

    /// One HTML page with a railroad diagram of each rule as it is written, the doc comments and the
    /// tokens. Each name links to its definition.
    ///
    /// It needs the feature `railroad`.
    ///
    /// ```
    /// ll1::grammar! {
    ///     /// Words in brackets.
    ///     List -> "[" "word"* "]" ;
    /// }
    ///
    /// let page = GRAMMAR.railroad();
    /// assert!(page.contains("<svg") && page.contains("<p>Words in brackets.</p>"));
    /// ```
    #[cfg(feature = "railroad")]
    pub fn railroad(&self) -> alloc::string::String {
        crate::railroad::page(self.syntax.get())
    }

    /// The same grammar, with this strategy for going on after a syntax error.
    ///
    /// ```
    /// ll1::grammar!("Pair -> ( a , a )");
    ///
    /// assert!(GRAMMAR.check("(a a)")[0].repair().is_some());
    /// let panic_mode = GRAMMAR.recovery(ll1::Recovery::Panic);
    /// assert!(panic_mode.check("(a a)")[0].repair().is_none());
    /// ```
    #[must_use]
    pub fn recovery(mut self, recovery: Recovery) -> Self {
        self.options.recovery = recovery;
        self
    }

    /// The same grammar, for which input that nests more than `levels` deep is an error. The default is
    /// [`DEFAULT_MAX_DEPTH`](crate::DEFAULT_MAX_DEPTH).
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let shallow = GRAMMAR.max_depth(2);
    /// assert!(shallow.check("((x))").is_empty());
    /// assert_eq!(shallow.check("(((x)))")[0].kind(), ll1::ErrorKind::TooDeep);
    /// ```
    #[must_use]
    pub fn max_depth(mut self, levels: usize) -> Self {
        self.options.max_depth = levels;
        self
    }

    /// The same grammar, with `rule` as its start rule.
    ///
    /// ```
    /// ll1::grammar!("List -> [ Item ] ; #[start] Item -> x ;");
    ///
    /// assert!(GRAMMAR.start("Item").check("x").is_empty());
    /// assert!(!GRAMMAR.check("x").is_empty());
    /// ```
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
