//! Moving through the lossless tree, and finding a node by its place in the text.

use core::hash::{Hash, Hasher};
use core::{iter, ptr};

use ll1_runtime::Span;

use super::{Kind, SyntaxNode, SyntaxTree};

impl<'src> SyntaxTree<'src> {
    /// The leaf at a cursor, or `None` if the text is empty or `offset` lies outside it.
    ///
    /// Between two leaves, a word such as a name or keyword wins over punctuation, and any token wins
    /// over trivia. In a tie, the leaf after the cursor wins.
    ///
    /// ```
    /// ll1::grammar! {
    ///     token Name = r"[a-z]+";
    ///     Call -> function:Name "(" arguments:Name* % "," ")" ;
    /// }
    ///
    /// let tree = GRAMMAR.syntax_tree("max(low, high)");
    /// let leaf = tree.node_at(7).unwrap();
    /// assert_eq!((leaf.text(), leaf.label()), ("low", Some("arguments")));
    /// ```
    pub fn node_at(&self, offset: usize) -> Option<SyntaxNode<'_, 'src>> {
        let before = offset.checked_sub(1).and_then(|last| self.leaf_with(last));
        let rank = |leaf: &SyntaxNode| match leaf.element().kind {
            Kind::Trivia => 0,
            _ if leaf.text().trim().is_empty() => 1,
            _ if leaf.text().contains(ll1_grammar::text::is_in_word) => 3,
            _ => 2,
        };
        // Of two equals, `max_by_key` takes the later.
        before.into_iter().chain(self.leaf_with(offset)).max_by_key(rank)
    }

    /// The node of the innermost rule that covers `span`. Use it to get from a typed node to the lossless
    /// tree: it gives that node's own rule, or else a rule inside it that matched the same text.
    ///
    /// For an empty span, it is a rule that matched nothing there, if there is one.
    ///
    /// ```
    /// ll1::grammar! { List -> "[" items:List* "]" ; }
    ///
    /// let (list, tree) = (parse("[[] [ ]]")?, GRAMMAR.syntax_tree("[[] [ ]]"));
    /// let node = tree.node_of(list.items[1].span).unwrap();
    /// assert_eq!((node.text(), node.label()), ("[ ]", Some("items")));
    /// # Ok::<(), ll1::Error>(())
    /// ```
    pub fn node_of(&self, span: Span) -> Option<SyntaxNode<'_, 'src>> {
        span.is_empty().then(|| self.empty_rule_after(span.start)).flatten().or_else(|| {
            let leaf = self.leaf_with(span.start).unwrap_or(self.root());
            let covers = |node: &SyntaxNode| span.start.max(span.end) <= node.span().end;
            iter::once(leaf).chain(leaf.ancestors()).filter(SyntaxNode::is_rule).find(covers)
        })
    }

    /// The first rule without children between `offset` and the next token. A typed node that
    /// matched nothing stands right after the last token, but here trivia may come first.
    fn empty_rule_after(&self, offset: usize) -> Option<SyntaxNode<'_, 'src>> {
        let first = self.elements.partition_point(|it| it.span.start < offset);
        let rest = (first..self.elements.len()).map(|index| self.node(index));
        rest.take_while(|node| {
            !matches!(node.element().kind, Kind::Token(_)) || node.span().is_empty()
        })
        .find(|node| node.is_rule() && node.children().next().is_none())
    }

    /// The leaf that has the byte at `offset`. Spans start in order, and whatever starts after that
    /// leaf starts after the byte.
    fn leaf_with(&self, offset: usize) -> Option<SyntaxNode<'_, 'src>> {
        let after = self.elements.partition_point(|it| it.span.start <= offset);
        self.root().span().range().contains(&offset).then(|| self.node(after - 1))
    }
}

impl<'tree, 'src> SyntaxNode<'tree, 'src> {
    /// Its children, in order.
    pub fn children(&self) -> impl Iterator<Item = Self> + use<'tree, 'src> {
        let parent = *self;
        let first = parent.child_from(parent.index + 1);
        iter::successors(first, move |child| parent.child_from(child.element().end))
    }

    /// The rule that it is a child of, or `None` for the root.
    pub fn parent(&self) -> Option<Self> {
        iter::successors(self.container(), Self::container).find(|node| !node.is_group())
    }

    /// Its parent, that node's parent, and so on up to the root.
    pub fn ancestors(&self) -> impl Iterator<Item = Self> + use<'tree, 'src> {
        iter::successors(self.parent(), Self::parent)
    }

    /// The next child of its parent, which may be trivia.
    pub fn next_sibling(&self) -> Option<Self> {
        self.parent()?.child_from(self.element().end)
    }

    /// The previous child of its parent, which may be trivia.
    pub fn previous_sibling(&self) -> Option<Self> {
        let parent = self.parent()?;
        let earlier = (parent.index + 1..self.index).rev().map(|index| self.tree.node(index));
        let last = { earlier }.find(|node| !node.is_group())?;
        iter::once(last).chain(last.ancestors()).find(|node| node.parent() == Some(parent))
    }

    fn is_rule(&self) -> bool {
        matches!(self.element().kind, Kind::Rule(_))
    }

    /// The rule or group directly around it.
    pub(super) fn container(&self) -> Option<Self> {
        (self.index > 0).then(|| self.tree.node(self.element().parent))
    }

    /// The first child at or after `index`, which lies inside no other child.
    fn child_from(&self, index: usize) -> Option<Self> {
        (index..self.element().end).map(|index| self.tree.node(index)).find(|it| !it.is_group())
    }
}

impl PartialEq for SyntaxNode<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.tree, other.tree) && self.index == other.index
    }
}

impl Eq for SyntaxNode<'_, '_> {}

impl Hash for SyntaxNode<'_, '_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index.hash(state);
    }
}
