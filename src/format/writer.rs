//! Writes the words with their new gaps, one line after another.

use alloc::string::String;
use alloc::vec::Vec;

use ll1_grammar::ebnf::Style;
use ll1_runtime::Span;

use super::gaps::{MOST_BREAKS, Plan};
use super::outline::{Comments, Outline};
use super::parse::Parse;
use super::spacing::Spacing;
use super::spelling::Spelling;
use super::wrapping::{Wrapper, width};

/// Indentation stops growing here, or a chain that nests by lines would take quadratic space.
const MOST_LEVELS: usize = 64;

/// The indentation of a line: that of a line which was kept, and some levels more.
#[derive(Clone, Copy, Default)]
struct Indentation<'a> {
    kept: &'a str,
    levels: usize,
}

pub(super) struct Writer<'a> {
    parse: &'a Parse,
    outline: &'a Outline,
    plans: Vec<Plan>,
    wrapper: Wrapper<'a>,
    style: Style,
    /// One level of indentation.
    unit: String,
    line_end: &'static str,
    text: String,
    /// The indentation of the line that each word so far is on.
    lines: Vec<Indentation<'a>>,
    /// Under `layout`, how far the author indented each open block.
    blocks: Vec<usize>,
}

impl<'a> Writer<'a> {
    pub fn new(
        parse: &'a Parse,
        outline: &'a Outline,
        plans: Vec<Plan>,
        style: Style,
        unit: Option<&str>,
    ) -> Self {
        Self {
            parse,
            outline,
            wrapper: Wrapper::new(parse, outline, &plans, style.width),
            plans,
            style,
            unit: unit.map_or_else(|| " ".repeat(style.indent), String::from),
            line_end: parse.line_end(),
            text: String::with_capacity(parse.text.len() + parse.text.len() / 8),
            lines: Vec::with_capacity(parse.gaps.len()),
            blocks: Vec::new(),
        }
    }

    pub fn write(mut self) -> String {
        let parse = self.parse;
        self.text.push_str(&parse.text[..parse.gaps[0].span.start]);
        for word in 0..parse.gaps.len() {
            let line = self.write_gap(word);
            self.lines.push(line);
            if word == parse.words.len() {
                break;
            }
            if self.plans[word].is_broken || parse.word(word - 1).contains('\n') {
                let column = self.column();
                self.wrapper.fit(&mut self.plans, word, column);
            }
            self.text.push_str(parse.word(word));
        }
        self.text
    }

    /// Writes the gap before a word, and gives the indentation of the line that the word is on.
    fn write_gap(&mut self, gap: usize) -> Indentation<'a> {
        let (parse, plan) = (self.parse, self.plans[gap]);
        let (span, current) =
            (parse.gaps[gap].span, self.lines.last().copied().unwrap_or_default());
        if plan.is_kept {
            self.text.push_str(&parse.text[span]);
            let kept = || Indentation { kept: self.parse.indentation_at(span.end), levels: 0 };
            return if plan.is_broken { kept() } else { current };
        }
        let (own, mut line) = (self.indentation(gap), current);
        let (mut written, mut deepest) = (span.start, usize::MAX);
        for &comment in parse.comments_in(gap) {
            let breaks = count_breaks(&parse.text[written..comment.start]);
            if breaks > 0 || self.is_at_line_start() {
                line = self.comment_indentation(gap, comment, own, &mut deepest);
                self.start_line(breaks, line, plan);
            } else if self.has_space_before(comment, gap, written == span.start) {
                self.text.push(' ');
            }
            self.text.push_str(&parse.text[comment]);
            written = comment.end;
        }
        self.note_block(gap);

        let (is_last, has_comments) = (gap == parse.words.len(), written > span.start);
        let is_blank = self.outline.words[gap].spelling == Spelling::Blank;
        let breaks = count_breaks(&parse.text[written..span.end]);
        // A break that the author put before a comment is the one that the gap needs.
        let is_added = plan.is_broken
            && !parse.has_break(gap)
            && (gap > 0 && !parse.word(gap - 1).ends_with('\n'));
        if is_last {
            self.start_line(
                usize::from(plan.may_break && !self.is_at_line_start()),
                Indentation::default(),
                plan,
            );
        } else if breaks > 0 || is_added || self.is_at_line_start() {
            line = if is_blank { Indentation::default() } else { own };
            self.start_line(breaks.max(usize::from(is_added)), line, plan);
        } else if plan.spacing == Spacing::Space || has_comments && !self.is_closing(gap) {
            self.text.push(' ');
        }
        line
    }

    fn indentation(&self, word: usize) -> Indentation<'a> {
        if let Some(levels) = self.parse.gaps[word].level {
            return Indentation { kept: "", levels };
        }
        let place = self.outline.words[word].place;
        let line =
            place.anchor.and_then(|anchor| self.lines.get(anchor).copied()).unwrap_or_default();
        if place.is_deeper { line.deeper() } else { line }
    }

    /// A comment is never `deepest` or deeper, which is the level of the comment before it.
    fn comment_indentation(
        &self,
        gap: usize,
        comment: Span,
        word: Indentation<'a>,
        deepest: &mut usize,
    ) -> Indentation<'a> {
        let own = self.parse.indentation_at(comment.start).len();
        let line = match self.outline.words[gap].comments {
            _ if self.parse.gaps[gap].level.is_some() => {
                // It stays in a block that ends here if the author indented it as far as that block.
                let level = self.blocks.iter().rposition(|&block| block <= own).unwrap_or(0);
                Indentation { levels: level.max(word.levels), ..word }
            }
            Comments::Deeper => word.deeper(),
            Comments::EitherWay
                if own > self.parse.indentation_at(self.parse.gaps[gap].span.end).len() =>
            {
                word.deeper()
            }
            Comments::EitherWay | Comments::LikeTheWord => word,
        };
        *deepest = line.levels.min(*deepest);
        Indentation { levels: *deepest, ..line }
    }

    fn note_block(&mut self, gap: usize) {
        if let Some(level) = self.parse.gaps[gap].level {
            self.blocks.truncate(level);
            self.blocks.push(self.parse.indentation_at(self.parse.gaps[gap].span.end).len());
        }
    }

    /// For a comment on the line of what precedes it. Skipped punctuation holds on to that, and so
    /// does a comment inside a line to an opening bracket.
    fn has_space_before(&self, comment: Span, gap: usize, is_first: bool) -> bool {
        let (plan, text) = (self.plans[gap], &self.parse.text[comment]);
        if is_first && !plan.may_space {
            return self.parse.gaps[gap].span.start < comment.start;
        }
        let follows_opener =
            is_first && matches!(self.outline.words[gap - 1].spelling, Spelling::Opener(_));
        let ends_line =
            self.parse.has_break(gap) || self.outline.words[gap].spelling == Spelling::Blank;
        let is_inside = follows_opener && plan.spacing == Spacing::Tight && !ends_line;
        !is_inside && !matches!(text, "," | ";")
    }

    fn is_closing(&self, word: usize) -> bool {
        let spelling = self.outline.words[word].spelling;
        matches!(
            spelling,
            Spelling::Comma | Spelling::Semicolon | Spelling::Closer(_) | Spelling::Blank
        )
    }

    fn is_at_line_start(&self) -> bool {
        self.text.len() == self.parse.gaps[0].span.start || self.text.ends_with('\n')
    }

    /// Ends the line this many times, but for blank lines at the top or in a row, and indents the next.
    fn start_line(&mut self, breaks: usize, indentation: Indentation, plan: Plan) {
        let most = match self.is_at_line_start() {
            true if self.text.len() == self.parse.gaps[0].span.start => 0,
            true => MOST_BREAKS - 1,
            false => MOST_BREAKS,
        };
        (0..breaks.min(most)).for_each(|_| self.text.push_str(self.line_end));
        if plan.may_indent {
            self.text.push_str(indentation.kept);
            (0..indentation.levels).for_each(|_| self.text.push_str(&self.unit));
        }
    }

    fn column(&self) -> usize {
        let line = &self.text[self.text.rfind('\n').map_or(0, |at| at + 1)..];
        width(line) + line.matches('\t').count() * self.style.indent.saturating_sub(1)
    }
}

impl Indentation<'_> {
    fn deeper(self) -> Self {
        Self { levels: self.levels + usize::from(self.levels < MOST_LEVELS), ..self }
    }
}

/// LF, CRLF and a lone CR each end a line.
fn count_breaks(blanks: &str) -> usize {
    let bytes = blanks.as_bytes();
    let ends_line = |at: &usize| {
        bytes[*at] == b'\n' || bytes[*at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
    };
    (0..bytes.len()).filter(ends_line).count()
}
