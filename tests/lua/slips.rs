//! The mistakes that people make, and what it takes to get each right.

use std::ops::Range;

use fastrand::Rng;
use ll1::inspect::SyntaxKind;
use ll1::{Error, Grammar, Repair};

/// A valid text and its tokens.
pub struct Original {
    pub text: String,
    tokens: Vec<Range<usize>>,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Keyword,
    Closer,
    Quote,
    Separator,
}

/// The token at `index` of the original, written as `typed`.
pub struct Slip<'a> {
    original: &'a Original,
    kind: Kind,
    index: usize,
    typed: String,
}

impl Original {
    pub fn new(grammar: Grammar, text: String) -> Self {
        let tree = grammar.syntax_tree(&text);
        let tokens = tree.leaves().filter(|leaf| matches!(leaf.kind(), SyntaxKind::Token(_)));
        let tokens = tokens.map(|token| token.span().range()).collect();
        drop(tree);
        Self { text, tokens }
    }

    fn token(&self, index: usize) -> &str {
        &self.text[self.tokens[index].clone()]
    }

    fn ends_line(&self, index: usize) -> bool {
        let next = self.tokens.get(index + 1).map_or(self.text.len(), |next| next.start);
        self.text[self.tokens[index].end..next].contains('\n')
    }

    /// A slip at any of the tokens where one of its kind can be, if there are some.
    pub fn slip(&self, kind: Kind, keywords: &[&str], rng: &mut Rng) -> Option<Slip<'_>> {
        let fits = |&index: &usize| match (kind, self.token(index)) {
            (Kind::Keyword, token) => keywords.contains(&token),
            (Kind::Closer, token) => matches!(token, "}" | "end") && index + 1 < self.tokens.len(),
            (Kind::Quote, token) => token.starts_with(['"', '\'']),
            (Kind::Separator, token) => matches!(token, "," | ";") && self.ends_line(index),
        };
        let index = rng.choice((0..self.tokens.len()).filter(fits).collect::<Vec<_>>())?;
        let token = self.token(index);
        let typed = match kind {
            Kind::Keyword => Some(misspelt(token, rng)).filter(|it| !keywords.contains(&&**it))?,
            Kind::Quote => token[..token.len() - 1].into(),
            Kind::Closer | Kind::Separator => String::new(),
        };
        Some(Slip { original: self, kind, index, typed })
    }

    /// The token that the closer at `index` closes, by counting.
    fn opener(&self, index: usize) -> usize {
        let (closer, mut depth) = (self.token(index), 0);
        let is_opener = |&at: &usize| {
            let opens =
                matches!((self.token(at), closer), ("{", "}") | ("do" | "if" | "function", "end"));
            depth += i32::from(self.token(at) == closer) - i32::from(opens);
            depth == 0
        };
        (0..=index).rev().find(is_opener).unwrap()
    }
}

/// Two letters swapped, one dropped, added or changed, or a capital at the start.
fn misspelt(word: &str, rng: &mut Rng) -> String {
    let (mut letters, at) = (word.chars().collect::<Vec<_>>(), rng.usize(..word.len()));
    match rng.usize(..5) {
        0 => letters.swap(at, if at == 0 { 1 } else { at - 1 }),
        1 => _ = letters.remove(at),
        2 => letters.insert(at + rng.usize(..2), rng.lowercase()),
        3 => letters[at] = rng.lowercase(),
        _ => letters[0].make_ascii_uppercase(),
    }
    letters.into_iter().collect()
}

impl Slip<'_> {
    pub fn text(&self) -> String {
        let mut text = self.original.text.clone();
        text.replace_range(self.original.tokens[self.index].clone(), &self.typed);
        text
    }

    pub fn line(&self) -> usize {
        1 + self.original.text[..self.original.tokens[self.index].start].matches('\n').count()
    }

    /// Whether the error has the repair that undoes it.
    pub fn is_undone_by(&self, error: &Error) -> bool {
        let Self { original, index, .. } = *self;
        let (tokens, lost) = (&original.tokens, original.token(index));
        match (self.kind, error.repair()) {
            (Kind::Keyword, Some(Repair::Replace(span, new))) => {
                (span.start, new.name()) == (tokens[index].start, lost)
            }
            (Kind::Closer, Some(Repair::Insert(span, new))) => {
                let twins = self.twins();
                let next = tokens.get(twins.end).map_or(original.text.len(), |next| next.start);
                let gap = tokens[twins.start - 1].end..=next - lost.len();
                new.name() == lost && gap.contains(&span.start) && self.is_named_by(error)
            }
            (Kind::Quote, Some(Repair::Close(_))) => {
                error.opener().unwrap_or(error.span()).start == tokens[index].start
            }
            (Kind::Separator, Some(Repair::Insert(span, new))) => {
                span.start == tokens[index - 1].end && matches!(new.name(), "," | ";")
            }
            _ => false,
        }
    }

    /// Whether the error names the keyword, the opener, the string or the separator, with no repair.
    pub fn is_named_by(&self, error: &Error) -> bool {
        let Self { original, index, .. } = *self;
        let (start, lost) = (original.tokens[index].start, original.token(index));
        match self.kind {
            Kind::Keyword => error.to_string().contains(&format!("did you mean `{lost}`")),
            Kind::Closer => self.twins().any(|twin| {
                let opener = original.tokens[original.opener(twin)].start;
                error.opener().is_some_and(|named| named.start == opener)
            }),
            Kind::Quote => {
                error.span().start == start || error.to_string().contains("closing quote")
            }
            Kind::Separator => error.message().contains(&format!("`{lost}`")),
        }
    }

    /// The closers that touch the lost one, as in `}}`. The text cannot show which of them it was.
    fn twins(&self) -> Range<usize> {
        let (original, mut twins) = (self.original, self.index..self.index + 1);
        let touches_next = |at: usize| {
            let next = original.tokens.get(at + 1);
            next.is_some_and(|next| next.start == original.tokens[at].end)
                && original.token(at) == original.token(at + 1)
        };
        while touches_next(twins.start - 1) {
            twins.start -= 1;
        }
        while touches_next(twins.end - 1) {
            twins.end += 1;
        }
        twins
    }
}
