//! `GRAMMAR.define`: names from outside the text, such as built-ins.
//!
//! A `Grammar` is `Copy`, so it cannot own such names itself. They go with its lexer, which makes it
//! another type with the same methods.

use alloc::vec::Vec;

use ll1_engine::Predefined;
use ll1_grammar::naming::KindId;

use super::Grammar;
use crate::lexer::Text;

/// What [`Grammar::define`] gives. It has the same methods, and is `Clone` but not `Copy`.
pub type GrammarWithNames = Grammar<WithNames>;

/// The generated lexer, with names from outside the text.
#[derive(Clone)]
pub struct WithNames(Text, Vec<Predefined>);

/// The generated lexer, with or without such names.
pub trait OwnLexer: Clone {
    fn text(&self) -> Text;
    fn names(&self) -> &[Predefined];
}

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
    /// The same grammar, with these names defined before each text begins, in its outermost scope.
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
