//! From a node of the lossless tree to what the user wrote for it: the alternative that it matched,
//! and the element that it stands for in the alternative around it.
//!
//! With `If -> "if" test:Expr otherwise:("else" Block)?`, the `Block` has two sites. It is element 1
//! of the group, and that group is element 2 of `If`. Its label comes from the second.

use core::iter;

use ll1_grammar::ebnf::{AlternativeId, Ebnf, Site, Slot};

use super::{Kind, SyntaxNode};

impl<'src> super::SyntaxTree<'src> {
    /// Every node in preorder, those of groups too. A group's [`kind`](SyntaxNode::kind) panics.
    pub(crate) fn nodes_and_groups(&self) -> impl Iterator<Item = SyntaxNode<'_, 'src>> {
        (0..self.elements.len()).map(|index| self.node(index))
    }
}

impl SyntaxNode<'_, '_> {
    pub(crate) fn node_kind(&self) -> Kind {
        self.element().kind
    }

    /// Its index among [`nodes_and_groups`](super::SyntaxTree::nodes_and_groups).
    pub(crate) fn preorder(&self) -> usize {
        self.index
    }

    /// Its place in the alternative of the rule or group around it.
    pub(crate) fn slot(&self) -> Option<Slot> {
        self.element().origin.slot()
    }

    /// How many nodes and groups it is made of, with itself.
    pub(crate) fn size(&self) -> usize {
        self.element().end - self.index
    }
}

impl<'tree, 'src> SyntaxNode<'tree, 'src> {
    /// The variant that this match makes in the typed tree, if its type is a generated enum.
    ///
    /// A token that is a whole alternative of a group, as in `op:("+" | "-")`, gives the variant of
    /// that group's enum.
    pub fn variant(&self) -> Option<&'static str> {
        let alternative = match self.element().kind {
            Kind::Rule(_) => self.alternative()?,
            _ => {
                let choice = self.container().filter(Self::is_group)?.alternative()?;
                self.site().filter(|_| self.ebnf()[choice].elements.len() == 1)?.alternative
            }
        };
        self.ebnf()[alternative].variant.as_deref()
    }

    /// The label of the field that holds it. Each item of a list has the list's label, and a
    /// separator has none.
    pub fn label(&self) -> Option<&'static str> {
        self.ebnf().label(self.sites())
    }

    /// The children that have this [`label`](Self::label), or lie in a group that has it.
    pub fn field<'name>(
        &self,
        label: &'name str,
    ) -> impl Iterator<Item = Self> + use<'tree, 'src, 'name> {
        self.children().filter(move |child| {
            let outer = |depth| child.ebnf().label(child.sites().skip(depth));
            child.label().is_some() && (0..child.sites().count()).any(|it| outer(it) == Some(label))
        })
    }

    /// The alternative that a rule or a group matched.
    pub(crate) fn alternative(&self) -> Option<AlternativeId> {
        let index = self.element().origin.alternative()?;
        match self.element().kind {
            Kind::Rule(rule) => Some(AlternativeId { rule, index }),
            _ => self.ebnf().group_alternative(self.site()?, index),
        }
    }

    /// Where its symbol is written. The root has no site, and neither has trivia.
    pub(crate) fn site(&self) -> Option<Site> {
        let slot = self.element().origin.slot()?;
        Some(Site { alternative: self.container()?.alternative()?, slot })
    }

    /// Its own site, and then that of each group between it and its parent.
    pub(crate) fn sites(&self) -> impl Iterator<Item = Site> + use<'tree, 'src> {
        let groups = iter::successors(Some(*self), |node| node.container().filter(Self::is_group));
        groups.map_while(|node| node.site())
    }

    pub(crate) fn ebnf(&self) -> &'static Ebnf {
        self.tree.ebnf.get()
    }
}
