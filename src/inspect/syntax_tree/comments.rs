//! Which token each comment belongs to.
//!
//! ```text
//! a = 1; // after the `;`
//! // before `b`
//! b = f(/* before `x` */ x /* after `x` */);
//! ```
//!
//! A *gap* is the text between two neighbouring tokens, where tokens of white space do not count. The
//! first comments of a gap may trail the token before it, and the rest lead up to the token after it.
//! The first query places all comments. Each query is then a binary search, however many
//! nodes start or end at one gap.

use alloc::boxed::Box;
use alloc::vec::Vec;

use ll1_engine::Tokens;
use ll1_runtime::internal::after_byte_order_mark;
use ll1_runtime::{Span, Token};

use super::SyntaxTree;
use super::build::Element;
use super::shape::Kind;

/// A comment and its place. A tree keeps them in the order of the input, so they are sorted by
/// `(gap_end, side)`.
#[derive(Clone)]
pub(super) struct Comment {
    span: Span,
    /// The start of the token before the gap, if there is one.
    previous_start: Option<usize>,
    /// The start of the token after the gap, or `usize::MAX` if there is none.
    gap_end: usize,
    side: Side,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Trailing,
    Leading,
}

impl<'src> SyntaxTree<'src> {
    /// The comments before the first token of `span`, such as a typed node's, except those that
    /// [trail](Self::comments_after) the previous token. A comment is any trivia but white space.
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
        self.comments_at(span.start, Side::Leading)
    }

    /// The comments that trail the last token of `span` on its line.
    ///
    /// If another token follows them on that line, they belong to that token instead, as its
    /// [`comments_before`](Self::comments_before), unless it is a separator or a closer such as `)`.
    ///
    /// ```
    /// ll1::grammar! {
    ///     skip r"\s+|<[a-z]+>";
    ///     File -> words:"x"* ;
    /// }
    ///
    /// let (tree, first) = (GRAMMAR.syntax_tree("x <note>\nx"), ll1::Span::new(0, 1));
    /// assert_eq!(tree.comments_after(first)[0].text(), "<note>");
    /// assert!(GRAMMAR.syntax_tree("x <note> x").comments_after(first).is_empty());
    /// ```
    pub fn comments_after(&self, span: Span) -> Vec<Token<'src>> {
        self.comments_at(span.end, Side::Trailing)
    }

    /// Whether a character typed at `offset` would be a part of a comment.
    pub(crate) fn is_in_comment(&self, offset: usize, tokens: &dyn Tokens) -> bool {
        let comments = self.comments();
        let before = &comments[..comments.partition_point(|it| it.span.start < offset)];
        let Some(&Comment { span, .. }) = before.last() else { return false };
        if offset < span.end {
            return true;
        }
        // After its last character, the cursor is in a line comment but not in a closed one.
        let is_on_its_line = |blanks: &str| blanks.trim_matches([' ', '\t']).is_empty();
        self.text.get(span.end..offset).is_some_and(is_on_its_line) && {
            let typed = [&self.text[span.start..offset], "a"].concat();
            tokens.probe(&typed).is_some_and(|(_, length)| length == Some(typed.len()))
        }
    }

    /// The comments on one side of the gap before the first token that starts at or after `offset`.
    fn comments_at(&self, offset: usize, side: Side) -> Vec<Token<'src>> {
        let all = self.comments();
        let rest = &all[all.partition_point(|it| it.gap_end < offset)..];
        let gap = &rest[..rest.partition_point(|it| it.previous_start < Some(offset))];
        let (trailing, leading) = gap.split_at(gap.partition_point(|it| it.side == Side::Trailing));
        let comments = if side == Side::Trailing { trailing } else { leading };
        comments.iter().map(|it| Token::new(&self.text[it.span], it.span.start)).collect()
    }

    fn comments(&self) -> &[Comment] {
        self.comments.get_or_init(|| Box::new(self.place_comments()))
    }

    /// Finds and places every comment. Each element is looked at no more than three times.
    fn place_comments(&self) -> Vec<Comment> {
        let (mut comments, mut rest) = (Vec::new(), &self.elements[..]);
        while let Some(first) = rest.iter().position(|it| self.may_hold_comment(it)) {
            let (before, after) = rest.split_at(first);
            let previous = before.iter().rfind(|it| self.bounds_gap(it));
            let len = after.iter().position(|it| self.bounds_gap(it)).unwrap_or(after.len());
            let next = after.get(len);
            let trailing_end = previous.map_or(0, |previous| self.trailing_end(previous, next));
            let trivia = after[..len].iter().filter(|it| it.kind == Kind::Trivia);
            comments.extend(trivia.flat_map(|it| self.comments_in(it.span)).map(|token| Comment {
                span: token.span(),
                previous_start: previous.map(|previous| previous.span.start),
                gap_end: next.map_or(usize::MAX, |next| next.span.start),
                side: if token.span().start < trailing_end {
                    Side::Trailing
                } else {
                    Side::Leading
                },
            }));
            rest = &after[len..];
        }
        comments
    }

    fn may_hold_comment(&self, element: &Element) -> bool {
        element.kind == Kind::Trivia
            && !self.text.as_bytes()[element.span.range()].iter().all(u8::is_ascii_whitespace)
    }

    /// Line breaks and indentation may be tokens, but no comment belongs to them.
    fn bounds_gap(&self, element: &Element) -> bool {
        matches!(element.kind, Kind::Token(_) | Kind::Error)
            && !self.text[element.span].trim_start().is_empty()
    }

    /// The offset before which the comments of a gap trail the token `previous`.
    fn trailing_end(&self, previous: &Element, next: Option<&Element>) -> usize {
        let gap = Span::new(previous.span.end, next.map_or(self.text.len(), |it| it.span.start));
        match self.text[gap].find('\n') {
            Some(offset) => gap.start + offset,
            None if next.is_none_or(|next| self.is_structural(next.kind)) => gap.end,
            None => gap.start,
        }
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
