//! A grammar together with a lexer, which is all that it takes to read input.
//!
//! The methods of `GRAMMAR` have other arguments if the lexer is the user's. [`Syntax`] hides that
//! difference from the commands and the server.

use std::ops::Range;
use std::rc::Rc;

use ll1::inspect::{CursorContext, SyntaxTree, Trace};
use ll1::lexer::{Classify, Extern};
use ll1::{Error, Errors, Grammar, Sentences};

/// The author's function that finds errors in a text whose syntax is right.
pub type Checker = Rc<dyn Fn(&str) -> Vec<Error>>;

#[derive(Clone)]
pub struct Language {
    pub syntax: Rc<dyn Syntax>,
    pub checker: Option<Checker>,
}

pub trait Syntax {
    fn rules(&self) -> Grammar<()>;
    fn starting_at(&self, rule: &str) -> Rc<dyn Syntax>;
    fn sentences(&self, seed: u64) -> Sentences;
    fn check(&self, text: &str) -> Errors;
    fn trace(&self, text: &str) -> Trace;
    fn tree<'src>(&self, text: &'src str) -> SyntaxTree<'src>;
    fn context_at(&self, text: &str, offset: usize) -> CursorContext;
    /// The grammar, if it has the generated lexer, without which there is no formatter.
    fn formatter(&self) -> Option<&Grammar>;
}

impl Language {
    pub fn new(syntax: impl Syntax + 'static) -> Self {
        Self { syntax: Rc::new(syntax), checker: None }
    }

    /// The syntax errors of `text`, or else the author's own.
    pub fn errors(&self, text: &str) -> Vec<Error> {
        self.or_own_errors(self.syntax.check(text).into(), text)
    }

    pub fn or_own_errors(&self, syntax_errors: Vec<Error>, text: &str) -> Vec<Error> {
        let Some(checker) = self.checker.as_ref().filter(|_| syntax_errors.is_empty()) else {
            return syntax_errors;
        };
        let mut errors = checker(text);
        errors.sort_by_key(|error| error.span().start);
        errors.into_iter().take(ll1::MAX_ERRORS).map(|error| error.locate(text)).collect()
    }
}

impl Syntax for Grammar {
    fn rules(&self) -> Grammar<()> {
        self.with_lexer(())
    }

    fn starting_at(&self, rule: &str) -> Rc<dyn Syntax> {
        Rc::new(self.start(rule))
    }

    fn sentences(&self, seed: u64) -> Sentences {
        self.sentences(seed)
    }

    fn check(&self, text: &str) -> Errors {
        self.check(text)
    }

    fn trace(&self, text: &str) -> Trace {
        self.trace(text)
    }

    fn tree<'src>(&self, text: &'src str) -> SyntaxTree<'src> {
        self.syntax_tree(text)
    }

    fn context_at(&self, text: &str, offset: usize) -> CursorContext {
        self.context_at(text, offset)
    }

    fn formatter(&self) -> Option<&Grammar> {
        Some(self)
    }
}

/// A function from a text to its tokens, as the methods of a grammar with `extern token` take them.
///
/// It is implemented for every such function. `C` ties it to the token type of one grammar.
/// [`Tool::with_lexer`](crate::Tool::with_lexer) has an example.
pub trait Lexer<'src, C> {
    #[doc(hidden)]
    fn check(&self, grammar: &Grammar<Extern<C>>, text: &'src str) -> Errors;
    #[doc(hidden)]
    fn trace(&self, grammar: &Grammar<Extern<C>>, text: &'src str) -> Trace;
    #[doc(hidden)]
    fn tree(&self, grammar: &Grammar<Extern<C>>, text: &'src str) -> SyntaxTree<'src>;
    #[doc(hidden)]
    fn context_at(
        &self,
        grammar: &Grammar<Extern<C>>,
        text: &'src str,
        offset: usize,
    ) -> CursorContext;
}

impl<'src, C, F, I, T, E> Lexer<'src, C> for F
where
    F: Fn(&'src str) -> I,
    I: IntoIterator<Item = (Result<T, E>, Range<usize>)>,
    C: Classify<T, E> + Copy,
{
    fn check(&self, grammar: &Grammar<Extern<C>>, text: &'src str) -> Errors {
        grammar.check(text, self(text))
    }

    fn trace(&self, grammar: &Grammar<Extern<C>>, text: &'src str) -> Trace {
        grammar.trace(text, self(text))
    }

    fn tree(&self, grammar: &Grammar<Extern<C>>, text: &'src str) -> SyntaxTree<'src> {
        grammar.syntax_tree(text, self(text))
    }

    fn context_at(
        &self,
        grammar: &Grammar<Extern<C>>,
        text: &'src str,
        offset: usize,
    ) -> CursorContext {
        grammar.context_at(text, self(text), offset)
    }
}

pub struct WithLexer<C, L> {
    pub grammar: Grammar<Extern<C>>,
    pub lexer: Rc<L>,
}

impl<C, L> Syntax for WithLexer<C, L>
where
    L: for<'src> Lexer<'src, C> + 'static,
    C: Copy + 'static,
{
    fn rules(&self) -> Grammar<()> {
        self.grammar.with_lexer(())
    }

    fn starting_at(&self, rule: &str) -> Rc<dyn Syntax> {
        Rc::new(Self { grammar: self.grammar.start(rule), lexer: self.lexer.clone() })
    }

    fn sentences(&self, seed: u64) -> Sentences {
        self.grammar.sentences(seed)
    }

    fn check(&self, text: &str) -> Errors {
        self.lexer.check(&self.grammar, text)
    }

    fn trace(&self, text: &str) -> Trace {
        self.lexer.trace(&self.grammar, text)
    }

    fn tree<'src>(&self, text: &'src str) -> SyntaxTree<'src> {
        self.lexer.tree(&self.grammar, text)
    }

    fn context_at(&self, text: &str, offset: usize) -> CursorContext {
        self.lexer.context_at(&self.grammar, text, offset)
    }

    fn formatter(&self) -> Option<&Grammar> {
        None
    }
}
