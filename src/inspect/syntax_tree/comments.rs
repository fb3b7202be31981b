//! Which token each comment belongs to.
//!
//! ```text
//! a = 1; // after the `;`
//! // before `b`
//! b = f(/* before `x` */ x /* after `x` */);
//! ```

use alloc::vec::Vec;

use ll1_runtime::internal::after_byte_order_mark;
use ll1_runtime::{Span, Token};

use super::SyntaxTree;
use super::build::Element;
use super::shape::Kind;

impl<'src> SyntaxTree<'src> {
    /// The comments that lead up to the first token at or after the start of `span`, such as a
    /// typed node's. A comment is any trivia but white space.
    ///
    /// ```
    /// ll1::grammar! {
    ///     skip r"\s+";
    ///     skip r"//.*";
    ///     token Name = r"[a-z]+";
    ///     File -> names:Name* ;
    /// }
    ///
    /// let text = "a // one\n// two\nb";
    /// let (names, tree) = (parse(text)?.names, GRAMMAR.syntax_tree(text));
    /// assert_eq!(tree.comments_after(names[0].span())[0].text(), "// one");
    /// assert_eq!(tree.comments_before(names[1].span())[0].text(), "// two");
    /// # Ok::<(), ll1::Error>(())
    /// ```
    pub fn comments_before(&self, span: Span) -> Vec<Token<'src>> {
        self.gap_at(self.elements.partition_point(|it| it.span.start < span.start)).1
    }

    /// The comments on the same line after the last token of `span`. If that line goes on with a
    /// token that is no closer or separator, they are before that token instead.
    pub fn comments_after(&self, span: Span) -> Vec<Token<'src>> {
        self.gap_at(self.elements.partition_point(|it| it.span.start < span.end)).0
    }

    /// Line breaks and indentation may be tokens, but no comment belongs to them.
    fn is_solid(&self, element: &Element) -> bool {
        matches!(element.kind, Kind::Token(_) | Kind::Error)
            && !self.text[element.span].trim().is_empty()
    }

    /// The comments between the two tokens around an index: those of the first, and of the second.
    fn gap_at(&self, index: usize) -> (Vec<Token<'src>>, Vec<Token<'src>>) {
        let (earlier, later) = self.elements.split_at(index);
        let previous = earlier.iter().rposition(|it| self.is_solid(it));
        let next = later.iter().position(|it| self.is_solid(it)).map(|at| index + at);
        let gap = previous.map_or(0, |at| at + 1)..next.unwrap_or(self.elements.len());
        let trivia = self.elements[gap].iter().filter(|it| it.kind == Kind::Trivia);
        let mut comments: Vec<_> = trivia.flat_map(|it| self.comments_in(it.span)).collect();

        let next = next.map(|at| &self.elements[at]);
        let end = next.map_or(self.text.len(), |next| next.span.start);
        let line_end = previous.map_or(0, |at| {
            let start = self.elements[at].span.end;
            match self.text[start..end].find('\n') {
                Some(offset) => start + offset,
                None if next.is_none_or(|next| self.is_structural(next.kind)) => end,
                None => start,
            }
        });
        let leading = comments.split_off(comments.partition_point(|it| it.span().start < line_end));
        (comments, leading)
    }

    /// A piece of trivia with white space around it may hold several comments, one to a line.
    fn comments_in(&self, span: Span) -> impl Iterator<Item = Token<'src>> {
        let mut start = span.start.max(after_byte_order_mark(self.text));
        let piece = self.text.get(start..span.end).unwrap_or("");
        let is_mixed = piece.trim() != piece;
        piece.split_inclusive(move |c| c == '\n' && is_mixed).filter_map(move |line| {
            start += line.len();
            let comment = Token::new(line.trim(), start - line.trim_start().len());
            (!comment.text().is_empty()).then_some(comment)
        })
    }

    fn is_structural(&self, kind: Kind) -> bool {
        matches!(kind, Kind::Token(id) if self.tables[id].structural)
    }
}
