//! The rules of `docs/lexing.md`: the ordinary lexer, lexing by context, and `layout`.

use std::cmp::Reverse;
use std::ops::Range;

use crate::grammar::terminal::{
    CLOSE, DEDENT, DEFAULT_SKIP, END, INDENT, Kind, NAME, NEWLINE, OPEN, Set, Terminal, run,
};
use crate::grammar::{Lexer, Lexicon};

#[derive(Clone, Debug, PartialEq)]
pub struct Lexeme {
    /// `None` for text that is no token, whose span then says only where it starts.
    pub terminal: Option<Terminal>,
    pub span: Range<usize>,
}

/// A place between two tokens, with all that `layout` remembers there.
#[derive(Clone, Default)]
pub struct Cursor {
    offset: usize,
    /// The indentation of each open block, outermost first.
    blocks: Vec<String>,
    brackets: usize,
    is_in_line: bool,
    /// The tokens that come before the line's first, in reverse.
    due: Vec<Lexeme>,
}

/// Gives what the parser can take next, once it has taken these tokens.
pub type Context<'a> = &'a dyn Fn(&[Terminal]) -> Set;

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub lexicon: &'a Lexicon,
    pub text: &'a str,
}

impl Source<'_> {
    pub fn read(self, cursor: &mut Cursor, context: Context) -> Lexeme {
        if self.lexicon.has_layout && !cursor.is_in_line {
            self.start_line(cursor, context);
        }
        if let Some(lexeme) = cursor.due.pop() {
            return lexeme;
        }
        let expected = context(&[]);
        let mut lexeme = self.first_token(cursor.offset, expected, cursor.brackets > 0);
        cursor.offset = lexeme.span.end;
        match lexeme.terminal {
            Some(OPEN) if self.lexicon.joins_in_brackets => cursor.brackets += 1,
            Some(CLOSE) => cursor.brackets = cursor.brackets.saturating_sub(1),
            Some(NEWLINE | END) if self.lexicon.has_layout && cursor.brackets == 0 => {
                (lexeme.terminal, cursor.is_in_line) = (Some(NEWLINE), false);
            }
            _ => {}
        }
        lexeme
    }

    /// Moves to the first line with a token on it, and notes the blocks that it opens or closes.
    fn start_line(self, cursor: &mut Cursor, context: Context) {
        let here = cursor.offset..cursor.offset;
        let dedent = Lexeme { terminal: Some(DEDENT), span: here };
        let mut line = cursor.offset;
        cursor.is_in_line = true;
        loop {
            let span = line..line + run(&self.text[line..], " \t");
            let indentation = &self.text[span.clone()];
            let kept = cursor.blocks.iter().take_while(|it| indentation.starts_with(*it)).count();
            let closed = cursor.blocks.len() - kept;
            let is_level = indentation == cursor.blocks[..kept].last().map_or("", String::as_str);
            let opens = closed == 0 && !is_level;
            let in_its_block = match opens && INDENT.is_in(context(&[])) {
                true => context(&[INDENT]),
                false => context(&vec![DEDENT; closed]),
            };
            let first = self.first_token(span.end, in_its_block | NEWLINE.bit(), false);
            match first.terminal {
                Some(NEWLINE) => line = first.span.end,
                Some(END) => {
                    cursor.due = vec![dedent; cursor.blocks.len()];
                    return cursor.due.insert(0, first);
                }
                _ => {
                    cursor.offset = span.end;
                    cursor.blocks.truncate(kept);
                    cursor.blocks.extend(opens.then(|| indentation.into()));
                    cursor.due = match is_level {
                        true => vec![dedent; closed],
                        false => vec![Lexeme { terminal: opens.then_some(INDENT), span }],
                    };
                    return;
                }
            }
        }
    }

    /// The first piece from `start` on that is no trivia.
    fn first_token(self, mut start: usize, expected: Set, is_in_brackets: bool) -> Lexeme {
        loop {
            let (terminal, length) = self.piece(&self.text[start..], expected, is_in_brackets);
            if terminal.is_none_or(|terminal| terminal.entry().kind != Kind::Skip) {
                return Lexeme { terminal, span: start..start + length };
            }
            start += length;
        }
    }

    fn piece(self, rest: &str, expected: Set, is_in_brackets: bool) -> (Option<Terminal>, usize) {
        if rest.is_empty() {
            return (Some(END), 0);
        }
        let is_raw = Terminal::members(expected).any(|terminal| terminal.entry().is_raw);
        let line_break = ["\n", "\r\n"].into_iter().find(|it| rest.starts_with(it));
        let found = match (self.lexicon.lexer, line_break.filter(|_| self.lexicon.has_layout)) {
            (_, Some(line_break)) => {
                let may_be_text = is_raw && (is_in_brackets || !NEWLINE.is_in(expected));
                let text = self.by_context(rest, expected, is_raw).filter(|_| may_be_text);
                let is_trivia = is_in_brackets && !is_raw;
                text.or(Some((if is_trivia { DEFAULT_SKIP } else { NEWLINE }, line_break.len())))
            }
            (Lexer::Ordinary, _) => self.ordinary(rest),
            (Lexer::Extern, _) => self.extern_word(rest),
            (Lexer::Contextual, _) => self.by_context(rest, expected, is_raw).or_else(|| {
                self.ordinary(rest).filter(|&(terminal, length)| {
                    terminal.entry().kind != Kind::Skip && !splits_word(terminal, rest, length)
                })
            }),
        };
        found.map_or((None, 0), |(terminal, length)| (Some(terminal), length))
    }

    fn ordinary(self, rest: &str) -> Option<(Terminal, usize)> {
        self.longest(rest, &|terminal, _| !terminal.entry().is_raw)
    }

    fn by_context(self, rest: &str, expected: Set, is_raw: bool) -> Option<(Terminal, usize)> {
        let is_reserved = |text| self.literal(text).is_some_and(|it| !it.is_in(self.lexicon.soft));
        self.longest(rest, &|terminal, length| match terminal.entry().kind {
            Kind::Skip => terminal.entry().is_raw == is_raw,
            _ if !terminal.is_in(expected) => false,
            Kind::Literal => is_raw || !splits_word(terminal, rest, length),
            _ => terminal.entry().is_raw || !is_reserved(&rest[..length]),
        })
    }

    /// What the grammar's `extern token` block makes of the tokens of `subject::words`.
    fn extern_word(self, rest: &str) -> Option<(Terminal, usize)> {
        let word = rest.split(char::is_whitespace).next()?;
        match word.len() {
            0 => Some((DEFAULT_SKIP, 1)),
            1 => Some((self.literal(word)?, 1)),
            length => word.starts_with(['a', 'b']).then_some((NAME, length)),
        }
    }

    fn literal(self, text: &str) -> Option<Terminal> {
        self.lexicon.declared.iter().copied().find(|it| it.is_literal() && it.entry().name == text)
    }

    fn longest(
        self,
        rest: &str,
        counts: &dyn Fn(Terminal, usize) -> bool,
    ) -> Option<(Terminal, usize)> {
        let all = self.lexicon.declared.iter().copied().chain(default_skip(self.lexicon));
        all.map(|terminal| (terminal, terminal.longest(rest)))
            .filter(|&(terminal, length)| length > 0 && counts(terminal, length))
            .min_by_key(|&(terminal, length)| (Reverse(length), terminal.entry().kind))
    }
}

pub fn default_skip(lexicon: &Lexicon) -> Option<Terminal> {
    let mut entries = lexicon.declared.iter().map(|terminal| terminal.entry());
    (!entries.any(|entry| entry.kind == Kind::Skip && !entry.is_raw)).then_some(DEFAULT_SKIP)
}

fn splits_word(terminal: Terminal, rest: &str, length: usize) -> bool {
    let is_in_word = |c: char| c.is_alphanumeric() || c == '_';
    let (matched, after) = rest.split_at(length);
    terminal.is_literal() && matched.ends_with(is_in_word) && after.starts_with(is_in_word)
}
