//! The methods of `GRAMMAR` that read or write text, with its own lexer or with the user's.

use core::ops::{Range, RangeBounds};

use ll1_engine::{Cursor, Engine, Job, Memory, Tokens};
use ll1_runtime::internal::{Classify, ExternSource};

use super::{Grammar, OwnLexer};
use crate::errors::Errors;
use crate::inspect::{self, CursorContext, SyntaxTree, TerminalSet, Trace};
use crate::lexer::Extern;
use crate::recovery::{Log, recover};
use crate::sentences::Sentences;

impl<L> Grammar<L> {
    fn run<T>(
        &self,
        text: &str,
        tokens: &mut dyn Tokens,
        work: impl FnOnce(&mut Engine) -> T,
    ) -> T {
        work(&mut Engine::new(self.job(), (Some(text), tokens), &mut Memory::default()))
    }
}

fn check(engine: &mut Engine) -> Errors {
    Errors::finish(recover(engine, Log::OFF).errors, engine.text)
}

impl<L: OwnLexer> Grammar<L> {
    /// The same grammar, reading only these bytes of each text. Spans, lines and columns stay those
    /// of the whole text.
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let errors = GRAMMAR.range(7..10).check("a text\n(x( and more");
    /// assert_eq!(errors[0].span().range(), 9..10);
    /// assert!(errors.to_string().starts_with("2:3: expected `)`"));
    /// ```
    #[must_use]
    pub fn range(mut self, bytes: impl RangeBounds<usize>) -> Self {
        self.options.set_range(bytes);
        self
    }

    /// Runs `work` on the part of `text` that is to be read. It also gets the text up to the end of
    /// that part.
    fn read<'src, T>(&self, text: &'src str, work: impl FnOnce(&'src str, &mut Engine) -> T) -> T {
        let (text, start) = self.options.part_of(text);
        let job = Job { origin: Cursor::at(start), ..self.job() };
        let mut memory = Memory::defining(&job, self.lexer.names());
        let mut tokens = self.lexer.text().tokens_from(text, start);
        work(text, &mut Engine::new(job, (Some(text), &mut *tokens), &mut memory))
    }

    /// An endless iterator of random texts that [`check`](Self::check) accepts. It aims at alternatives that
    /// no text has used yet, so it soon covers them all. The same seed gives the same texts.
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let texts: Vec<String> = GRAMMAR.sentences(7).take(10).collect();
    /// assert!(texts.iter().all(|text| parse(text).is_ok()));
    /// assert!(texts.iter().any(|text| text.contains('(')));
    /// ```
    ///
    /// # Panics
    /// If a token that needs a `#[sample]` has none, or the lexer refuses a sample. The iterator
    /// panics if it finds no text at all.
    #[track_caller]
    pub fn sentences(&self, seed: u64) -> Sentences {
        Sentences::new(self.job(), Some(self.lexer.text()), self.written(), seed)
            .defining(self.lexer.names())
    }

    /// Every syntax error in `text`. Unlike `parse`, it goes on after an error, and builds no tree.
    ///
    /// ```
    /// ll1::grammar! { File -> ("a" "=" "b" ";")* ; }
    ///
    /// assert!(GRAMMAR.check("a = b;").is_empty());
    /// let errors = GRAMMAR.check("a b;\na = b;\na = ;");
    /// assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [1, 3]);
    /// ```
    pub fn check(&self, text: &str) -> Errors {
        self.read(text, |_, engine| check(engine))
    }

    /// Each move of the table-driven parser on `text`, recovery included.
    ///
    /// ```
    /// ll1::grammar!("S -> a S | b");
    ///
    /// let trace = GRAMMAR.trace("a b");
    /// let moves: Vec<_> = trace.actions().iter().map(|action| action.to_string()).collect();
    /// assert_eq!(moves, ["1: S -> a S", "match a", "2: S -> b", "match b", "accept"]);
    /// ```
    pub fn trace(&self, text: &str) -> Trace {
        self.read(text, |_, engine| Trace::new(engine))
    }

    /// The lossless, untyped tree of `text`, even if that has errors. The texts of its leaves, joined, are
    /// exactly `text`.
    ///
    /// ```
    /// ll1::grammar!("S -> ( S ) | x");
    ///
    /// let tree = GRAMMAR.syntax_tree("( x ?)");
    /// assert_eq!(tree.errors().len(), 1);
    /// assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), "( x ?)");
    /// ```
    pub fn syntax_tree<'src>(&self, text: &'src str) -> SyntaxTree<'src> {
        self.read(text, |text, engine| SyntaxTree::new(text, engine, self.ebnf))
            .defining(self.lexer.names())
    }

    /// The terminals that can come at the byte `offset`, even if the text has errors before it. If `offset`
    /// is in a word or at its end, they are the terminals that could replace that word.
    ///
    /// ```
    /// ll1::grammar! { Command -> "turn" ("left" | "right") ; }
    ///
    /// assert_eq!(GRAMMAR.expected_at("turn ", 5).to_string(), "{ left, right }");
    /// assert_eq!(GRAMMAR.expected_at("turn", 4).to_string(), "{ turn }");
    /// ```
    pub fn expected_at(&self, text: &str, offset: usize) -> TerminalSet {
        self.complete(text, offset, inspect::expected_at)
    }

    /// The terminals of [`expected_at`](Self::expected_at), each with the rule, variant and label under
    /// which it would stand. It also tells whether the byte `offset` is in a comment.
    ///
    /// ```
    /// ll1::grammar! {
    ///     skip r"\s+|#.*";
    ///     Command -> "turn" side:("left" | "right") ;
    /// }
    ///
    /// assert_eq!(GRAMMAR.context_at("turn ", 5).candidates()[0].label(), Some("side"));
    /// assert!(GRAMMAR.context_at("turn # le", 9).is_in_comment());
    /// ```
    pub fn context_at(&self, text: &str, offset: usize) -> CursorContext {
        let candidates = self.complete(text, offset, |engine, offset| {
            inspect::candidates_at(engine, self.ebnf.get(), offset)
        });
        let is_in_comment =
            self.syntax_tree(text).is_in_comment(offset, &*self.lexer.text().tokens(text));
        CursorContext::new(candidates, is_in_comment)
    }

    /// Runs `work` on the text as it is while something is typed at `offset`.
    fn complete<T>(
        &self,
        text: &str,
        offset: usize,
        work: impl FnOnce(&mut Engine, usize) -> T,
    ) -> T {
        let (text, start) = self.options.part_of(text);
        let offset = offset.max(start);
        // Only a line with a token on it opens or closes a block.
        let starts_line = |(before, _): &(&str, &str)| {
            let before =
                before[start..].trim_start_matches('\u{feff}').trim_end_matches([' ', '\t']);
            before.is_empty() || before.ends_with('\n')
        };
        let halves = text
            .split_at_checked(offset)
            .filter(|it| starts_line(it) && self.lexer.text().layout().is_some());
        let typed = halves.map(|(before, after)| [before, "x", after].concat());
        let text = typed.as_deref().unwrap_or(text);
        self.clone().range(start..).read(text, |_, engine| work(engine, offset))
    }
}

/// The methods of a grammar with `extern token`. Each item of `tokens` is a token or an error of your
/// lexer, with its bytes in `text`.
impl<C: Copy> Grammar<Extern<C>> {
    /// An endless iterator of random sentences. Each is made of literals and `#[sample]`s, with a space
    /// between them. Your lexer is not called to check them.
    ///
    /// ```
    /// ll1::grammar! {
    ///     extern token char { "-" = '-', #[sample("7")] Digit = '0'..='9' }
    ///     Negative -> "-" Digit ;
    /// }
    ///
    /// assert_eq!(GRAMMAR.sentences(1).next().unwrap(), "- 7");
    /// ```
    ///
    /// # Panics
    /// If a named token has no `#[sample]`.
    #[track_caller]
    pub fn sentences(&self, seed: u64) -> Sentences {
        Sentences::new(self.job(), None, self.written(), seed)
    }

    /// Every syntax error in the `tokens` of `text`, with its line and column.
    ///
    /// ```
    /// ll1::grammar! { extern token char { "a" = 'a', "b" = 'b' } S -> "a" "b" ; }
    ///
    /// let errors = GRAMMAR.check("a\n?", [(Ok('a'), 0..1), (Err("no such letter"), 2..3)]);
    /// assert_eq!((errors[0].line(), errors[0].message()), (2, "no such letter"));
    /// ```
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
    ///
    /// ```
    /// ll1::grammar! { extern token char { "a" = 'a', "b" = 'b' } S -> "a" "b" ; }
    ///
    /// let trace = GRAMMAR.trace("ab", [(Ok::<_, ()>('a'), 0..1), (Ok('b'), 1..2)]);
    /// assert_eq!(trace.leftmost().unwrap().to_string(), "   S\n=> a b");
    /// ```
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

    /// The lossless, untyped tree of `text`. Whatever lies between the `tokens` becomes trivia.
    ///
    /// ```
    /// ll1::grammar! { extern token char { "a" = 'a', "b" = 'b' } S -> "a" "b" ; }
    ///
    /// let tree = GRAMMAR.syntax_tree("a...b", [(Ok::<_, ()>('a'), 0..1), (Ok('b'), 4..5)]);
    /// let gap = tree.node_at(2).unwrap();
    /// assert_eq!((gap.kind(), gap.text()), (ll1::inspect::SyntaxKind::Trivia, "..."));
    /// ```
    pub fn syntax_tree<'src, T, E>(
        &self,
        text: &'src str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    ) -> SyntaxTree<'src>
    where
        C: Classify<T, E>,
    {
        self.run(text, &mut Self::source(text, tokens), |engine| {
            SyntaxTree::new(text, engine, self.ebnf)
        })
    }

    /// The terminals that can come at the byte `offset` among the `tokens` of `text`.
    ///
    /// ```
    /// ll1::grammar! { extern token char { "a" = 'a', "b" = 'b' } S -> "a" "b" ; }
    ///
    /// let expected = GRAMMAR.expected_at("a ", [(Ok::<_, ()>('a'), 0..1)], 2);
    /// assert_eq!(expected.to_string(), "{ b }");
    /// ```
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

    /// The terminals that can come at the byte `offset` among the `tokens` of `text`, each with the rule,
    /// variant and label under which it would stand.
    ///
    /// ```
    /// ll1::grammar! { extern token char { "a" = 'a', "b" = 'b' } S -> "a" last:"b" ; }
    ///
    /// let context = GRAMMAR.context_at("a ", [(Ok::<_, ()>('a'), 0..1)], 2);
    /// assert_eq!(context.candidates()[0].label(), Some("last"));
    /// ```
    pub fn context_at<T, E>(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
        offset: usize,
    ) -> CursorContext
    where
        C: Classify<T, E>,
    {
        let mut source = Self::source(text, tokens);
        let tree = self.run(text, &mut source, |engine| SyntaxTree::new(text, engine, self.ebnf));
        let ebnf = self.ebnf.get();
        let candidates = self.run(text, &mut source, |it| inspect::candidates_at(it, ebnf, offset));
        CursorContext::new(candidates, tree.is_in_comment(offset, &source))
    }

    fn source<T, E>(
        text: &str,
        tokens: impl IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    ) -> impl Tokens
    where
        C: Classify<T, E>,
    {
        ExternSource::<C, _, T, false>::once(tokens.into_iter(), Some(text.len()))
    }
}
