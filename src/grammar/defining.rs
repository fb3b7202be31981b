//! `GRAMMAR.define`: names from outside the text, such as built-ins.
//!
//! A `Grammar` is `Copy`, so it cannot own such names itself. They go with its lexer, which makes it
//! another type with the same methods.

use alloc::vec::Vec;

use ll1_engine::Predefined;
use ll1_grammar::naming::KindId;

use super::Grammar;
use crate::lexer::Text;

/// A grammar that knows names from outside the text, made by [`Grammar::define`].
///
/// It has the methods of [`Grammar`], and is `Clone` but not `Copy`.
///
/// ```
/// ll1::grammar! {
///     token Name = r"[a-z]+";
///     Stmt -> "let" #[defines(variable)] Name | #[refers(variable)] Name ;
/// }
///
/// let with_builtins: ll1::GrammarWithNames = GRAMMAR.define("variable", ["pi"]);
/// assert_eq!(with_builtins.syntax_tree("pi").names().unresolved().count(), 0);
/// assert_eq!(GRAMMAR.syntax_tree("pi").names().unresolved().count(), 1);
/// ```
pub type GrammarWithNames = Grammar<WithNames>;

/// The generated lexer, with the names that [`Grammar::define`] has added. It is the type parameter of
/// [`GrammarWithNames`].
///
/// ```
/// ll1::grammar! {
///     token Name = r"[a-z]+";
///     Stmt -> "let" #[defines(variable)] Name | #[refers(variable)] Name+ ;
/// }
///
/// let mut grammar: ll1::Grammar<ll1::lexer::WithNames> = GRAMMAR.define("variable", ["pi"]);
/// grammar = grammar.define("variable", ["e"]);
/// assert_eq!(grammar.syntax_tree("pi e").names().unresolved().count(), 0);
/// ```
#[derive(Clone)]
pub struct WithNames(Text, Vec<Predefined>);

/// The lexer of a grammar that splits text into tokens itself: [`Text`] or [`WithNames`].
///
/// Use it as a bound, in a function that takes both a [`Grammar`] and a [`GrammarWithNames`]. It is
/// sealed, so no other type can implement it.
///
/// ```
/// ll1::grammar!("S -> ( S ) | x");
///
/// fn accepts(grammar: &ll1::Grammar<impl ll1::lexer::OwnLexer>, text: &str) -> bool {
///     grammar.check(text).is_empty()
/// }
/// assert!(accepts(&GRAMMAR, "(x)") && !accepts(&GRAMMAR, "(x"));
/// ```
pub trait OwnLexer: Clone + Sealed {
    #[doc(hidden)]
    fn text(&self) -> Text;
    #[doc(hidden)]
    fn names(&self) -> &[Predefined];
}

/// No path outside this crate leads to this trait, so no other crate can implement [`OwnLexer`].
pub trait Sealed {}

impl Sealed for Text {}
impl Sealed for WithNames {}

impl OwnLexer for Text {
    #[inline]
    fn text(&self) -> Text {
        *self
    }

    #[inline]
    fn names(&self) -> &[Predefined] {
        &[]
    }
}

impl OwnLexer for WithNames {
    fn text(&self) -> Text {
        self.0
    }

    fn names(&self) -> &[Predefined] {
        &self.1
    }
}

impl<L: OwnLexer> Grammar<L> {
    /// The same grammar, with `names` already defined in the outermost scope of every text, as built-ins
    /// are. `kind` is the word in one of the grammar's `#[defines]`.
    ///
    /// ```
    /// ll1::grammar! {
    ///     token Name = r"[a-z]+";
    ///     Script -> ("let" #[defines(variable)] Name | #[refers(variable)] Name)* ;
    /// }
    ///
    /// let tree = GRAMMAR.define("variable", ["print"]).syntax_tree("let a print a b");
    /// assert_eq!(tree.names().unresolved().map(|name| name.text()).collect::<Vec<_>>(), ["b"]);
    /// ```
    ///
    /// # Panics
    /// If no `#[defines]` of the grammar has this kind.
    #[must_use]
    #[track_caller]
    pub fn define(
        &self,
        kind: &str,
        names: impl IntoIterator<Item: AsRef<str>>,
    ) -> GrammarWithNames {
        let mut known = self.lexer.names().to_vec();
        let kinds: Vec<_> = self.ebnf.get().naming.kinds.iter().map(|kind| &**kind).collect();
        predefine(&mut known, &kinds, kind, names);
        Grammar {
            program: self.program,
            written: self.written,
            ebnf: self.ebnf,
            #[cfg(feature = "railroad")]
            syntax: self.syntax,
            lexer: WithNames(self.lexer.text(), known),
            start: self.start,
            options: self.options,
        }
    }
}

/// Adds `names` to those that are `known`, where `kinds` are all those of the grammar.
#[track_caller]
pub fn predefine(
    known: &mut Vec<Predefined>,
    kinds: &[&str],
    kind: &str,
    names: impl IntoIterator<Item: AsRef<str>>,
) {
    let Some(index) = kinds.iter().position(|it| *it == kind) else {
        panic!("the grammar defines no names of the kind {kind:?}; its kinds are {kinds:?}")
    };
    known.extend(names.into_iter().map(|name| (KindId(index as u32), name.as_ref().into())));
}
