//! Makes texts from sentences, whole and damaged.

use fastrand::Rng;

use super::Case;
use crate::grammar::Lexer;
use crate::grammar::terminal::{DEDENT, INDENT, Kind, NAME, NAMES, NEWLINE, TYPE, Terminal};
use crate::oracle::writer::{INDENTATIONS, write};

const NOISE: [&str; 17] =
    ["@", "a", "b", "1", "_", "é", "<", ">", "-", ".", " ", "\n", "\n", "#", "\"", "(", ")"];

impl Case<'_> {
    /// No token, and each token alone.
    pub(super) fn shortest_texts(&self, rng: &mut Rng) -> Vec<String> {
        let alone = self.terminals().into_iter().map(|it| write(&self.grammar.lexicon, &[it], rng));
        alone.chain([String::new()]).collect()
    }

    /// Tries a few times for a text that is read as these very terminals.
    pub(super) fn spell(&self, terminals: &[Terminal], rng: &mut Rng) -> String {
        let mut text = String::new();
        for _ in 0..6 {
            text = self.recogniser.write(&self.with_skipped(terminals, rng), rng);
            if self.tokens_of(&text, terminals).is_some() {
                break;
            }
        }
        text
    }

    /// The sentence, with tokens in some of the gaps that skip them.
    fn with_skipped(&self, terminals: &[Terminal], rng: &mut Rng) -> Vec<Terminal> {
        let mut all = Vec::new();
        for (index, gap) in self.recogniser.gaps(terminals).into_iter().enumerate() {
            while gap != 0 && rng.u8(..3) == 0 {
                all.extend(rng.choice(Vec::from_iter(Terminal::members(gap))));
            }
            all.extend(terminals.get(index));
        }
        all
    }

    /// No name in it is spelt like a soft keyword, since that could be a second mistake.
    pub(super) fn with_one_mistake(&self, terminals: &[Terminal], rng: &mut Rng) -> String {
        let (lexicon, edited) = (&self.grammar.lexicon, self.edited(terminals, rng));
        if !lexicon.is_free_form() || lexicon.has_types {
            return self.recogniser.write(&edited, rng);
        }
        let is_keyword = |word: &str| word.split(['#', '!', ' ', '\n']).any(|it| self.is_soft(it));
        let word = |&terminal| {
            let mut words = std::iter::repeat_with(|| write(lexicon, &[terminal], rng));
            words.find(|word| terminal != NAME || !is_keyword(word)).unwrap()
        };
        Vec::from_iter(edited.iter().map(word)).join(" ")
    }

    pub(super) fn damaged(&self, terminals: &[Terminal], text: &str, rng: &mut Rng) -> Vec<String> {
        let start = rng.usize(..=terminals.len());
        let end = terminals.len().min(start + rng.usize(2..5));
        let lists = [
            // A stretch said twice makes a chain of operators, or a longer list.
            [&terminals[..end], &terminals[start..]].concat(),
            self.edited(&terminals[..start], rng),
            self.edited(&self.edited(terminals, rng), rng),
        ];
        let mut texts = Vec::from(lists.map(|list| self.recogniser.write(&list, rng)));
        texts.push((0..rng.u8(1..=4)).fold(text.into(), |text, _| with_noise(text, rng)));
        if self.grammar.lexicon.has_layout {
            texts.push(shuffled_lines(text, rng));
        }
        texts.push(with_unfinished_line(text, rng));
        if self.grammar.lexicon.has_types {
            texts.extend(self.with_another_name(text, rng));
        }
        texts
    }

    /// Respells one name, which can change its class or that of a later one.
    fn with_another_name(&self, text: &str, rng: &mut Rng) -> Option<String> {
        let lexemes = self.recogniser.read(text).steps.into_iter().map(|(lexeme, _)| lexeme);
        let span = rng.choice(Vec::from_iter(lexemes.filter(|it| it.terminal == Some(NAME))))?.span;
        let others = NAMES.iter().filter(|name| **name != &text[span.clone()]);
        Some([&text[..span.start], rng.choice(Vec::from_iter(others))?, &text[span.end..]].concat())
    }

    /// Inserts, deletes or replaces one token.
    fn edited(&self, terminals: &[Terminal], rng: &mut Rng) -> Vec<Terminal> {
        let start = rng.usize(..=terminals.len());
        let end = terminals.len().min(start + rng.usize(..2));
        let new = rng.choice(self.terminals()).filter(|_| start == end || rng.bool());
        [&terminals[..start], new.as_slice(), &terminals[end..]].concat()
    }

    fn terminals(&self) -> Vec<Terminal> {
        let lexicon = &self.grammar.lexicon;
        let declared = lexicon.declared.iter().copied().filter(|it| it.entry().kind != Kind::Skip);
        declared
            .chain([NEWLINE, INDENT, DEDENT].into_iter().filter(|_| lexicon.has_layout))
            .chain(lexicon.has_types.then_some(TYPE))
            .collect()
    }

    /// Without the text, `parse` puts the end of input right after the last extern token.
    pub(super) fn ends_alike(&self, text: &str) -> bool {
        self.grammar.lexicon.lexer != Lexer::Extern || !text.ends_with(char::is_whitespace)
    }
}

/// Puts a line break in place of the rest of a line, or of some of it.
fn with_unfinished_line(text: &str, rng: &mut Rng) -> String {
    let characters: Vec<char> = text.chars().collect();
    let (typed, rest) = characters.split_at(rng.usize(..=characters.len()));
    let lost = rest.iter().take(rng.usize(..12)).take_while(|&&c| c != '\n').count();
    let rest = rest[lost..].strip_prefix(&['\n']).unwrap_or(&rest[lost..]);
    typed.iter().chain(&['\n']).chain(rest).collect()
}

/// Inserts, deletes or replaces one character.
fn with_noise(text: String, rng: &mut Rng) -> String {
    let mut characters: Vec<char> = text.chars().collect();
    let start = rng.usize(..=characters.len());
    let end = characters.len().min(start + rng.usize(..2));
    let new = rng.choice(NOISE).filter(|_| start == end || rng.bool());
    characters.splice(start..end, new.into_iter().flat_map(str::chars));
    // A carriage return never stands alone, since the model does not say what that means.
    let text = String::from_iter(characters);
    text.split("\r\n").map(|line| line.replace('\r', "")).collect::<Vec<_>>().join("\r\n")
}

/// Some of the lines, in any order and at any depth.
fn shuffled_lines(text: &str, rng: &mut Rng) -> String {
    let (lines, mut shuffled) = (Vec::from_iter(text.lines()), String::new());
    for _ in 0..rng.u8(2..=7) {
        shuffled.extend((0..rng.u8(..3)).flat_map(|_| rng.choice(INDENTATIONS)));
        shuffled.extend(rng.choice(&lines).map(|line| line.trim_start()));
        shuffled.push('\n');
    }
    shuffled
}
