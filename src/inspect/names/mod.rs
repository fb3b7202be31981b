//! Which definition each name in a lossless tree refers to.
//!
//! `outline` walks the tree once, and lists its scopes, definitions and references in the order in
//! which they take effect. `resolve` replays that list with a symbol table. The two are apart because
//! a hoisted definition must be known before its token is reached, and because a rename is checked by
//! a second replay.

mod outline;
mod resolve;

use alloc::borrow::Cow;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::fmt;

use ll1_grammar::naming::{KindId, Naming, comparable};
use ll1_runtime::Span;

use super::{SyntaxNode, SyntaxTree};
use outline::{Defined, Outline, Reference};

/// The definitions and references of a [`SyntaxTree`], as the grammar's `#[scope]`, `#[defines]` and
/// `#[refers]` declare them. Each name is a leaf of the tree.
///
/// ```
/// ll1::grammar! {
///     token Name = r"[a-z]+";
///     Stmt -> "let" #[defines(variable)] name:Name
///           | "use" #[refers(variable)] name:Name
///           | #[scope] "{" body:Stmt* "}" => Block ;
/// }
///
/// let tree = GRAMMAR.syntax_tree("{ let a { let b use a } use b }");
/// let names = tree.names();
/// let definition = names.definition_of(tree.node_at(20).unwrap()).unwrap();
/// assert_eq!(definition.span().range(), 6..7);
/// assert_eq!(names.unresolved().map(|name| name.text()).collect::<Vec<_>>(), ["b"]);
/// ```
pub struct Names<'tree, 'src> {
    naming: &'static Naming,
    outline: Outline<'tree, 'src>,
    /// For each reference, the index of its definition.
    targets: Vec<Option<usize>>,
    /// The index of each definition with that of each reference to it, in order.
    uses: Vec<(usize, usize)>,
    /// The names from `define`, which have no node.
    predefined: BTreeSet<(KindId, Cow<'tree, str>)>,
}

/// One name that a text defines, with its kind and its scope.
///
/// ```
/// ll1::grammar! {
///     token Name = r"[a-z]+";
///     Stmt -> "let" #[defines(variable)] Name | #[scope] "{" Stmt "}" => Block ;
/// }
///
/// let tree = GRAMMAR.syntax_tree("{ let a }");
/// let a = tree.names().definitions().next().unwrap();
/// assert_eq!((a.node().text(), a.kind(), a.depth()), ("a", "variable", 1));
/// assert_eq!(a.declaration().text(), "let a");
/// ```
#[derive(Clone, Copy)]
pub struct Definition<'tree, 'src> {
    node: SyntaxNode<'tree, 'src>,
    declaration: SyntaxNode<'tree, 'src>,
    kind: &'static str,
    scope: Span,
    depth: usize,
}

impl<'src> SyntaxTree<'src> {
    /// Finds the definition that each name in the text refers to, even if the text has syntax errors.
    ///
    /// ```
    /// ll1::grammar! {
    ///     token Name = r"[a-z]+";
    ///     Script -> ("let" #[defines(variable)] Name | #[refers(variable)] Name)* ;
    /// }
    ///
    /// let tree = GRAMMAR.syntax_tree("let a a b a");
    /// let uses = tree.names().references_to(tree.node_at(4).unwrap()).count();
    /// assert_eq!(uses, 2);
    /// ```
    pub fn names(&self) -> Names<'_, 'src> {
        let naming = &self.root().ebnf().naming;
        let outline = Outline::of(self, naming);
        let targets =
            resolve::targets(&outline, |node| comparable(node.text(), naming.ignores_case));
        let found = targets.iter().enumerate();
        let mut uses: Vec<_> = found.filter_map(|(at, &target)| Some((target?, at))).collect();
        uses.sort_unstable();
        let predefined = self.predefined.iter();
        let predefined =
            predefined.map(|(kind, name)| (*kind, comparable(name, naming.ignores_case)));
        Names { naming, outline, targets, uses, predefined: predefined.collect() }
    }
}

impl<'tree, 'src> Names<'tree, 'src> {
    /// The token that defines the name which `node` refers to. If `node` is a definition, it is `node`.
    pub fn definition_of(&self, node: SyntaxNode<'_, '_>) -> Option<SyntaxNode<'tree, 'src>> {
        Some(self.outline.definitions[self.target(node)?].node)
    }

    /// Like [`definition_of`](Self::definition_of), but with the definition's kind and scope.
    pub fn resolve(&self, node: SyntaxNode<'_, '_>) -> Option<Definition<'tree, 'src>> {
        Some(self.describe(&self.outline.definitions[self.target(node)?]))
    }

    /// Every reference to the definition that `node` is or refers to, in the order of the text.
    pub fn references_to(
        &self,
        node: SyntaxNode<'_, '_>,
    ) -> impl Iterator<Item = SyntaxNode<'tree, 'src>> + use<'_, 'tree, 'src> {
        let before = |index| self.uses.partition_point(|&(definition, _)| definition < index);
        let uses = self.target(node).map_or(0..0, |index| before(index)..before(index + 1));
        self.uses[uses].iter().map(|&(_, reference)| self.outline.references[reference].node)
    }

    /// Every definition, in the order of the text.
    pub fn definitions(&self) -> impl Iterator<Item = Definition<'tree, 'src>> {
        self.outline.definitions.iter().map(|definition| self.describe(definition))
    }

    /// Every reference, resolved or not, in the order of the text.
    pub fn references(&self) -> impl Iterator<Item = SyntaxNode<'tree, 'src>> {
        self.outline.references.iter().map(|reference| reference.node)
    }

    /// The references that find no definition, in the text or from [`define`](crate::Grammar::define),
    /// in the order of the text.
    pub fn unresolved(&self) -> impl Iterator<Item = SyntaxNode<'tree, 'src>> {
        let is_predefined = |Reference { node, kinds }: &Reference| {
            kinds.iter().any(|&kind| self.predefined.contains(&(kind, self.key(node.text()))))
        };
        let all = self.outline.references.iter().zip(&self.targets);
        all.filter(move |(it, target)| target.is_none() && !is_predefined(it))
            .map(|(it, _)| it.node)
    }

    /// The kinds that a reference's `#[refers]` lists. Any other node has none.
    pub fn kinds_wanted(
        &self,
        node: SyntaxNode<'_, '_>,
    ) -> impl Iterator<Item = &'static str> + use<> {
        let kinds = self.reference(node).map_or(&[][..], |it| self.outline.references[it].kinds);
        let naming = self.naming;
        kinds.iter().map(move |kind| &*naming.kinds[kind.0 as usize])
    }

    /// The definitions that a name written at `offset` could refer to, the nearest first. A definition is
    /// left out if a nearer one of the same name and kind shadows it.
    pub fn visible_at(
        &self,
        offset: usize,
    ) -> impl Iterator<Item = SyntaxNode<'tree, 'src>> + use<'tree, 'src> {
        let Outline { definitions, scopes, .. } = &self.outline;
        let in_scope = definitions.iter().filter(|it| scopes[it.scope].cursors.contains(&offset));
        let mut visible: Vec<_> =
            in_scope.filter_map(|it| Some((it.nearness_at(offset)?, it))).collect();
        visible.sort_by_key(|&(nearness, it)| Reverse((scopes[it.scope].depth, nearness)));
        let mut seen = BTreeSet::new();
        visible.retain(|(_, it)| seen.insert((it.kind, self.key(it.node.text()))));
        visible.into_iter().map(|(_, it)| it.node).collect::<Vec<_>>().into_iter()
    }

    /// Checks a rename of the definition of `node`, and of all references to it, to `new_name`.
    ///
    /// It gives the references that would then resolve differently: to another definition, or to one where
    /// they had none. If there are none, the rename keeps the meaning of the text.
    pub fn captured_by_rename(
        &self,
        node: SyntaxNode<'_, '_>,
        new_name: &str,
    ) -> Vec<SyntaxNode<'tree, 'src>> {
        let renamed = self.definition_of(node).into_iter().chain(self.references_to(node));
        let renamed: BTreeMap<_, _> = renamed.map(|it| (it.preorder(), new_name)).collect();
        let after = resolve::targets(&self.outline, |node| {
            self.key(renamed.get(&node.preorder()).copied().unwrap_or(node.text()))
        });
        let all = self.references().zip(self.targets.iter().zip(after));
        all.filter_map(|(node, (before, after))| (*before != after).then_some(node)).collect()
    }

    fn key<'name>(&self, name: &'name str) -> Cow<'name, str> {
        comparable(name, self.naming.ignores_case)
    }

    fn describe(&self, defined: &Defined<'tree, 'src>) -> Definition<'tree, 'src> {
        let (Defined { node, declaration, .. }, scope) =
            (*defined, &self.outline.scopes[defined.scope]);
        let kind = &self.naming.kinds[defined.kind.0 as usize];
        Definition { node, declaration, kind, scope: scope.span, depth: scope.depth }
    }

    fn target(&self, node: SyntaxNode<'_, '_>) -> Option<usize> {
        let own = find(&self.outline.definitions, node, |it| it.node);
        own.or_else(|| self.targets[self.reference(node)?])
    }

    fn reference(&self, node: SyntaxNode<'_, '_>) -> Option<usize> {
        find(&self.outline.references, node, |it: &Reference| it.node)
    }
}

/// The index of the item for `node`, in a list that is in the order of the text.
fn find<'tree, 'src: 'tree, T>(
    items: &[T],
    node: SyntaxNode<'_, '_>,
    node_of: impl Fn(&T) -> SyntaxNode<'tree, 'src>,
) -> Option<usize> {
    let index = items.binary_search_by_key(&node.preorder(), |it| node_of(it).preorder()).ok()?;
    (node_of(&items[index]) == node).then_some(index)
}

impl<'tree, 'src> Definition<'tree, 'src> {
    /// The token that is the name.
    pub fn node(&self) -> SyntaxNode<'tree, 'src> {
        self.node
    }

    /// The match of the rule in which the `#[defines]` is written, such as a whole function.
    pub fn declaration(&self) -> SyntaxNode<'tree, 'src> {
        self.declaration
    }

    /// The word in its `#[defines]`.
    pub fn kind(&self) -> &'static str {
        self.kind
    }

    /// The span of its scope, from the first token to the last. Outside every `#[scope]`, it is the whole text.
    pub fn scope(&self) -> Span {
        self.scope
    }

    /// How many `#[scope]`s lie around it. It is 0 in the outermost scope.
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl fmt::Debug for Definition<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {:?} {:?}", self.kind, self.node.text(), self.node.span().range())
    }
}

impl fmt::Debug for Names<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.definitions()).finish()
    }
}
