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

    /// Endless random texts that [`check`](Self::check) accepts, and that soon use every
    /// alternative. A seed gives the same ones every time.
    ///
    /// # Panics
    /// If a token needs a `#[sample]`, or the lexer refuses a sample. The iterator panics if it
    /// finds no text at all.
    #[track_caller]
    pub fn sentences(&self, seed: u64) -> Sentences {
        Sentences::new(self.job(), Some(self.lexer.text()), self.written(), seed)
            .defining(self.lexer.names())
    }

    /// Every syntax error in `text`.
    pub fn check(&self, text: &str) -> Errors {
        self.read(text, |_, engine| check(engine))
    }

    /// Each move of the table-driven parser on `text`, recovery included.
    pub fn trace(&self, text: &str) -> Trace {
        self.read(text, |_, engine| Trace::new(engine))
    }

    /// An untyped tree of any `text`, whose leaves put together are that text.
    pub fn syntax_tree<'src>(&self, text: &'src str) -> SyntaxTree<'src> {
        self.read(text, |text, engine| SyntaxTree::new(text, engine, self.ebnf))
            .defining(self.lexer.names())
    }

    /// The terminals that can come at the byte `offset`, whatever errors lie before it. In a
    /// word, or just after one, they are those that can stand in place of that word.
    pub fn expected_at(&self, text: &str, offset: usize) -> TerminalSet {
        self.complete(text, offset, inspect::expected_at)
    }

    /// What can come at the byte `offset`, like [`expected_at`](Self::expected_at), with the place
    /// in the grammar of each terminal. It also tells whether the cursor is in a comment.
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

impl<C: Copy> Grammar<Extern<C>> {
    /// Endless random sentences, as literals and `#[sample]`s with a space between them.
    ///
    /// # Panics
    /// If a named token has no `#[sample]`.
    #[track_caller]
    pub fn sentences(&self, seed: u64) -> Sentences {
        Sentences::new(self.job(), None, self.written(), seed)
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
        self.run(text, &mut Self::source(text, tokens), |engine| {
            SyntaxTree::new(text, engine, self.ebnf)
        })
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

    /// The same terminals, with the place in the grammar of each.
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
