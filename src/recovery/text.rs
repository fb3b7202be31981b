//! The text of the tokens that a repair makes up, and the spaces between them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use ll1_engine::Engine;
use ll1_grammar::TerminalId;
use ll1_grammar::text::is_in_word;

/// What an appended block is indented by, in a line that has no tab.
const INDENTATION: &str = "    ";

/// Where spaces go around new tokens. Only a parse of the repaired text tells which is right, since
/// any two tokens may join in some grammar, and in another a space is a token or an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spacing {
    /// Between words and between signs, as most languages need.
    Usual,
    Nowhere,
    Everywhere,
}

/// The new text of a repair, as one string for each token.
pub(super) struct NewText(pub Vec<String>);

impl Spacing {
    /// The one to try if this one fails.
    pub fn next(self) -> Option<Self> {
        match self {
            Self::Usual => Some(Self::Nowhere),
            Self::Nowhere => Some(Self::Everywhere),
            Self::Everywhere => None,
        }
    }

    fn gap(self, left: &str, right: &str) -> &'static str {
        let is_sign = |c: char| c.is_ascii_punctuation() && !"()[]{},;\"'`_".contains(c);
        let Some((a, b)) = left.chars().next_back().zip(right.chars().next()) else { return "" };
        let is_wanted = match self {
            Self::Usual => {
                is_in_word(a) && is_in_word(b)
                    || is_sign(a) && is_sign(b)
                    || matches!((a, b), ('0'..='9', '.') | ('.', '0'..='9') | ('[', '['))
            }
            Self::Nowhere => false,
            Self::Everywhere => !a.is_whitespace() && !b.is_whitespace(),
        };
        if is_wanted { " " } else { "" }
    }
}

impl NewText {
    pub const NONE: Self = Self(Vec::new());

    pub fn of(text: String) -> Self {
        Self(Vec::from_iter(Some(text).filter(|text| !text.is_empty())))
    }

    /// Appends some text for each of the `tokens`, and says if all have a sample. One that has none is
    /// written as its name. Under `layout`, new lines start from the indentation `margin`.
    pub fn append(&mut self, engine: &mut Engine, tokens: &[TerminalId], margin: &str) -> bool {
        let layout = engine.tokens.blocks().map(|blocks| blocks.layout());
        let step = if margin.contains('\t') { "\t" } else { INDENTATION };
        let (mut depth, mut starts_line, mut has_samples) = (0usize, false, true);
        for &kind in tokens {
            match layout {
                Some(layout) if kind == layout.newline => starts_line = true,
                Some(layout) if kind == layout.indent => depth += 1,
                Some(layout) if kind == layout.dedent => depth = depth.saturating_sub(1),
                _ => {
                    if core::mem::take(&mut starts_line) {
                        self.0.push(format!("\n{margin}{}", step.repeat(depth)));
                    }
                    let sample = sample(engine, kind);
                    has_samples &= sample.is_some();
                    self.0.push(
                        sample.unwrap_or_else(|| engine.job.tables.terminal(kind).name().into()),
                    );
                }
            }
        }
        has_samples
    }

    /// The text as it stands between `before` and `after`, with its spaces.
    pub fn between(&self, engine: &Engine, before: &str, after: &str, spacing: Spacing) -> String {
        // A user's own lexer cannot be asked which tokens may touch.
        let inner = if engine.has_own_lexer() { spacing } else { Spacing::Everywhere };
        let mut text = String::new();
        for token in &self.0 {
            text += match &*text {
                "" => spacing.gap(before, token),
                left if inner == Spacing::Usual && reads_better_apart(left, token) => " ",
                left => inner.gap(left, token),
            };
            text += token;
        }
        let gap = spacing.gap(if text.is_empty() { before } else { &text }, after);
        text + gap
    }
}

/// Whether one of two tokens is a word, and the other a string, or a closing bracket before it.
fn reads_better_apart(left: &str, right: &str) -> bool {
    left.ends_with(is_in_word) && right.len() > 1 && right.starts_with(['"', '\''])
        || left.ends_with(['"', '\'', ')', ']']) && right.starts_with(is_in_word)
}

/// Some text that is a token of this kind.
pub(super) fn sample(engine: &Engine, kind: TerminalId) -> Option<String> {
    let tables = engine.job.tables;
    // Out of its context the lexer may read the sample as another kind, so only `scan` can refuse it.
    let is_whole = |text: &&str| matches!(engine.tokens.probe(text), Some((_, Some(_))));
    let sample =
        tables[kind].pattern.as_ref().map(|pattern| pattern.sample.as_str()).filter(is_whole);
    tables.terminal(kind).literal().or(sample).map(String::from)
}
