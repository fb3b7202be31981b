//! Writes the text of a derivation, so that the real lexer reads each token back as it was meant.
//!
//! After `a`, the name `b` is tried as `a b`, then as `ab`, then on a new line, and the first way
//! that lexes as two names is kept. In a template no way parts two pieces of text. Then the draft goes
//! back and derives something else, and the more often it fails, the further back it goes.

use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use ll1_engine::{Context, Cursor};
use ll1_grammar::classes::NameState;
use ll1_grammar::{Recipe, TerminalId};

use super::derivation::{Derivation, Guide};
use super::names::DraftNames;
use super::random::Random;
use super::recipes::{LayoutRole, Recipes, write};
use crate::lexer::Text;

/// How often a draft may fail to get further than it has been.
const MOST_FAILURES: u64 = 120;
/// How many tokens can be taken back.
const RECENT: usize = 32;
/// How many tokens before a new one must still read the same.
const READ_AGAIN: usize = 2;
const TEXTS_TRIED: u64 = 6;

pub struct Draft<'a> {
    guide: &'a Guide<'a>,
    recipes: &'a Recipes,
    /// `None` for extern tokens, which are only set apart by spaces.
    lex: Option<Text>,
    names: DraftNames,
    recent: VecDeque<Word>,
    pub text: String,
    pub kinds: Vec<TerminalId>,
}

/// All that is needed to go on from between two tokens.
#[derive(Clone)]
struct Point {
    derivation: Derivation,
    lines: Lines,
    text_len: usize,
}

struct Word {
    before: Point,
    kind: TerminalId,
    range: Range<usize>,
}

/// Where `layout` stands.
#[derive(Clone, Copy)]
struct Lines {
    last: LayoutRole,
    blocks: usize,
    brackets: usize,
}

impl Lines {
    fn allows(self, role: LayoutRole) -> bool {
        match role {
            LayoutRole::Newline => !self.last.is_layout() && self.brackets == 0,
            LayoutRole::Indent => self.last == LayoutRole::Newline,
            LayoutRole::Dedent => {
                matches!(self.last, LayoutRole::Newline | LayoutRole::Dedent) && self.blocks > 0
            }
            LayoutRole::Plain | LayoutRole::Opener | LayoutRole::Closer => true,
        }
    }

    fn can_end(self) -> bool {
        self.last.is_layout() && self.blocks == 0
    }

    fn after(mut self, role: LayoutRole) -> Self {
        match role {
            LayoutRole::Indent => self.blocks += 1,
            LayoutRole::Dedent => self.blocks -= 1,
            LayoutRole::Opener => self.brackets += 1,
            LayoutRole::Closer => self.brackets = self.brackets.saturating_sub(1),
            LayoutRole::Plain | LayoutRole::Newline => {}
        }
        Self { last: role, ..self }
    }
}

impl<'a> Draft<'a> {
    pub fn new(
        guide: &'a Guide,
        recipes: &'a Recipes,
        lex: Option<Text>,
        names: DraftNames,
    ) -> Self {
        let (recent, text, kinds) = Default::default();
        Self { guide, recipes, lex, names, recent, text, kinds }
    }

    /// Writes a whole sentence, or gives up.
    pub fn write(&mut self, size: u64, random: &mut Random) -> Option<()> {
        let lines = Lines { last: LayoutRole::Newline, blocks: 0, brackets: 0 };
        let mut point = Point { derivation: Derivation::new(self.guide, size), lines, text_len: 0 };
        let (recipes, mut furthest, mut failures) = (self.recipes, 0, 0);
        // A draft whose route waits for an operator that an inner rule always takes would never end.
        let most_tokens = 2 * (size + self.guide.tokens_needed()) + RECENT as u64;
        while failures < MOST_FAILURES && furthest as u64 <= most_tokens {
            let Point { mut derivation, lines, .. } = point.clone();
            // The shortest way on may be one that the parser does not take.
            derivation.spare += random.below(failures / 4 + 1);
            let can_come = |terminal| match terminal {
                TerminalId::END => recipes.layout.is_none() || lines.can_end(),
                _ => lines.allows(recipes.role(terminal)),
            };
            let take_effect =
                &mut |state: &mut _, effect| self.names.take_effect(state, effect, &self.text);
            let token = derivation.next_token(self.guide, &can_come, take_effect, random);
            if token == Some(TerminalId::END) {
                self.text.truncate(point.text_len);
                return Some(());
            }
            if let Some(kind) = token
                && let Some(range) =
                    self.place(kind, &point, derivation.stack.names(), failures, random)
            {
                let classes = self.guide.job.tables.classes.as_ref();
                if classes.is_some_and(|classes| classes.nameable.contains(kind)) {
                    derivation.stack.names_mut().latest = (range.start, range.end);
                }
                let lines = lines.after(recipes.role(kind));
                let after = Point { derivation, lines, text_len: range.end };
                let before = core::mem::replace(&mut point, after);
                self.recent.drain(..usize::from(self.recent.len() == RECENT));
                self.recent.push_back(Word { before, kind, range });
                self.kinds.push(kind);
                if self.kinds.len() > furthest {
                    (furthest, failures) = (self.kinds.len(), 0);
                }
                continue;
            }
            failures += 1;
            for _ in 0..random.below(failures / 4 + 1) {
                let Some(word) = self.recent.pop_back() else { break };
                point = word.before;
                self.kinds.pop();
            }
        }
        None
    }

    /// Adds a token to the text, and gives where it stands.
    fn place(
        &mut self,
        kind: TerminalId,
        at: &Point,
        names: NameState,
        failures: u64,
        random: &mut Random,
    ) -> Option<Range<usize>> {
        let (recipe, role) = (self.recipes.recipe(kind), self.recipes.role(kind));
        if role.is_layout() {
            return Some(self.put(at, "", if role == LayoutRole::Newline { "\n" } else { "" }));
        }
        let recipe = recipe?;
        let tries = if matches!(recipe, Recipe::Text(_)) { 1 } else { TEXTS_TRIED };
        for tried in 0..tries {
            let mut text = String::new();
            match self.earlier_text(kind, random).filter(|_| tried == 0) {
                _ if self.guide.job.tables.lexed_as(kind) != kind => {
                    text = self.names.defined(names, kind, random)?;
                }
                Some(earlier) => text.push_str(earlier),
                None => write(recipe, &mut text, 3 + tried + failures / 2, random),
            }
            if !self.names.fits(names, kind, &text) {
                continue;
            }
            let (indentation, mut skip) = ("    ".repeat(at.lines.blocks), String::new());
            if let Some(recipe) = random.pick(&self.recipes.written.skips) {
                write(recipe, &mut skip, 3, random);
            }
            let gaps: &[&str] = match (at.lines.last.is_layout(), self.recipes.layout.is_some()) {
                (true, _) => &[&indentation],
                (false, true) => &[" ", "", &skip],
                (false, false) => &[" ", "", "\n", &skip],
            };
            for gap in gaps {
                let range = self.put(at, gap, &text);
                if self.reads_back(at, kind, range.clone()) {
                    return Some(range);
                }
            }
        }
        None
    }

    /// A back end is tested better by names that come again than by names that are all new.
    fn earlier_text(&self, kind: TerminalId, random: &mut Random) -> Option<&str> {
        let same = self.recent.iter().filter(|word| word.kind == kind);
        let index = random.below(3 * same.clone().count() as u64) as usize;
        self.text.get({ same }.nth(index)?.range.clone())
    }

    fn put(&mut self, at: &Point, gap: &str, text: &str) -> Range<usize> {
        self.text.truncate(at.text_len);
        self.text.extend([gap, text]);
        self.text.len() - text.len()..self.text.len()
    }

    fn reads_back(&self, at: &Point, kind: TerminalId, range: Range<usize>) -> bool {
        let Some(lex) = self.lex else { return true };
        let mut words = alloc::vec![(at, kind, range)];
        for Word { before, kind, range } in self.recent.iter().rev() {
            // To `layout`, white space at the start of a text would be indentation.
            let is_enough = words.len() > READ_AGAIN
                && !self.text[words[words.len() - 1].2.start..].starts_with(char::is_whitespace);
            if is_enough || self.recipes.role(*kind).is_layout() {
                break;
            }
            words.push((before, *kind, range.clone()));
        }
        let start = words[words.len() - 1].2.start;
        let (mut tokens, mut cursor) = (lex.tokens(&self.text[start..]), Cursor::default());
        words.into_iter().rev().all(|(before, kind, range)| {
            let context = Context::Before(&before.derivation.stack, self.guide.job.tables);
            let lexeme = tokens.read(cursor, context);
            cursor = lexeme.next;
            let kind = self.guide.job.tables.lexed_as(kind);
            (lexeme.kind, lexeme.span.range()) == (kind, range.start - start..range.end - start)
        })
    }
}
