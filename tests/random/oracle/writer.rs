//! Spells a list of terminals as a text.
//!
//! By context, tokens may run together or a blank may become raw text, so the text need not be read
//! as the same terminals. The readers say what it really is.

use fastrand::Rng;

use super::lexer::default_skip;
use crate::grammar::terminal::{CLOSE, DEDENT, INDENT, Kind, NAME, NEWLINE, OPEN, Terminal};
use crate::grammar::{Lexer, Lexicon};

pub const INDENTATIONS: [&str; 5] = [" ", " ", "  ", "    ", "\t"];

pub fn write(lexicon: &Lexicon, terminals: &[Terminal], rng: &mut Rng) -> String {
    write_with_names(lexicon, terminals, &[], rng)
}

/// `names` has the text of each terminal whose text is not left to chance.
pub fn write_with_names(
    lexicon: &Lexicon,
    terminals: &[Terminal],
    names: &[Option<&str>],
    rng: &mut Rng,
) -> String {
    let mut writer = Writer { lexicon, rng, text: String::new(), blocks: Vec::new(), brackets: 0 };
    let mut previous = None;
    for (index, &terminal) in terminals.iter().enumerate() {
        writer.token(previous, terminal, names.get(index).copied().flatten());
        previous = Some(terminal);
    }
    let Writer { mut text, .. } = writer;
    match rng.u8(..8) {
        0 if lexicon.has_layout => text = text.replace('\n', "\r\n"),
        1 if lexicon.has_layout && text.ends_with('\n') => _ = text.pop(),
        2..5 if lexicon.lexer != Lexer::Extern => text.push(' '),
        _ => {}
    }
    text
}

struct Writer<'a> {
    lexicon: &'a Lexicon,
    rng: &'a mut Rng,
    text: String,
    /// What each open block adds to the indentation.
    blocks: Vec<&'static str>,
    brackets: usize,
}

impl Writer<'_> {
    fn token(&mut self, previous: Option<Terminal>, terminal: Terminal, name: Option<&str>) {
        match (previous, terminal) {
            (_, INDENT) => return self.blocks.extend(self.rng.choice(INDENTATIONS)),
            (_, DEDENT) => return self.blocks.truncate(self.blocks.len().saturating_sub(1)),
            (Some(NEWLINE | INDENT | DEDENT), _) => self.start_line(),
            (Some(previous), _) => self.gap([previous, terminal]),
            (None, _) if self.lexicon.has_layout => self.start_line(),
            (None, _) if self.lexicon.lexer == Lexer::Contextual => self.gap([terminal; 2]),
            (None, _) => {}
        }
        match terminal {
            OPEN if self.lexicon.joins_in_brackets => self.brackets += 1,
            CLOSE => self.brackets = self.brackets.saturating_sub(1),
            _ => {}
        }
        let keyword = self.rng.choice(Vec::from_iter(Terminal::members(self.lexicon.soft)));
        let entry = keyword.filter(|_| terminal == NAME && self.rng.bool()).unwrap_or(terminal);
        let entry = entry.entry();
        let spelling = self.rng.choice(entry.samples).unwrap_or(&entry.name);
        self.text += if terminal == NEWLINE { "\n" } else { name.unwrap_or(spelling) };
    }

    /// Now and then a line of trivia comes first, at any depth.
    fn start_line(&mut self) {
        if self.rng.u8(..6) == 0 {
            let depth = self.rng.usize(..=self.blocks.len());
            let (more, trivia) = (if self.rng.bool() { " " } else { "" }, self.trivia());
            self.text += &format!("{}{more}{trivia}\n", self.blocks[..depth].concat());
        }
        self.text += &self.blocks.concat();
    }

    fn gap(&mut self, neighbours: [Terminal; 2]) {
        let is_beside_raw = neighbours.iter().any(|terminal| terminal.entry().is_raw);
        let gap = match self.rng.u8(..10) {
            0..3 if self.brackets > 0 => " \n ",
            _ if self.lexicon.lexer != Lexer::Contextual => " ",
            0..9 if is_beside_raw => "",
            0..4 => "",
            _ => self.trivia(),
        };
        self.text += gap;
    }

    fn trivia(&mut self) -> &'static str {
        let skips = self.lexicon.declared.iter().copied().chain(default_skip(self.lexicon));
        let skips = skips.map(Terminal::entry).filter(|entry| entry.kind == Kind::Skip);
        let samples = skips.flat_map(|entry| entry.samples);
        let samples = samples.filter(|sample| !self.lexicon.has_layout || **sample != "\n");
        self.rng.choice(Vec::from_iter(samples)).expect("every lexicon has a skip")
    }
}
