//! Asks the lexer what may stand in each gap.
//!
//! `a` and `b` must not touch, nor `-` and `-` where `--` starts a comment. A token that runs to the
//! end of its line takes a space with it, and where a line break is a token it cannot be added. None
//! of that is guessed from the patterns: a few words are written out with each choice of gap, and
//! lexed with what the parser would expect there.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use ll1_engine::{Context, Cursor, Engine, Lexeme, Memory, Tokens};
use ll1_grammar::{Layout, TerminalId};
use ll1_runtime::{Complaint, Span};

use super::Language;

/// How many of the following words a word is lexed with. `1`, `.` and `2` join only as three.
const WINDOW: usize = 3;

/// What a gap can be, without a word around it being read differently.
#[derive(Clone, Copy)]
pub(crate) struct Allowed {
    pub nothing: bool,
    pub space: bool,
    pub line_break: bool,
    /// Whether a space is skipped before the next word, whatever the last word would make of one.
    pub indentation: bool,
    /// Whether raw text comes before the gap, or can come after it.
    pub is_raw: bool,
}

/// The answer for the gap before each word and for the last gap. A token without text is one of
/// `layout`. The words after a gap are written out as `wants_space` says.
pub(crate) fn allowed(
    language: &Language,
    tokens: &[(TerminalId, &str)],
    line_end: &str,
    wants_space: &dyn Fn(usize) -> bool,
) -> Vec<Allowed> {
    let anything =
        Allowed { nothing: true, space: true, line_break: true, indentation: true, is_raw: false };
    let mut gaps = vec![anything; 1 + tokens.iter().filter(|(_, text)| !text.is_empty()).count()];
    let lexer = language.lexer.tokens("");
    let layout = language.lexer.layout();
    let mut trial = Trial { lexer: &*lexer, layout, open_brackets: Vec::new(), text: String::new() };

    // The parser runs beside the trials, to tell a lexer that goes by context what can come.
    let (mut kinds, mut memory) = (Kinds(tokens), Memory::default());
    let mut engine = Engine::new(language.job, (None, &mut kinds), &mut memory);
    let mut state = (!lexer.is_fixed()).then(|| engine.start());
    let (raw_tokens, mut gap) = (language.lexer.raw_tokens(), 0);
    for (index, &(kind, text)) in tokens.iter().chain([&(TerminalId::END, "")]).enumerate() {
        let stack = state.as_ref().map(|state| &state.stack);
        let context = stack.map_or(Context::Anything, |it| Context::Before(it, language.job.tables));
        let starts_line = layout.is_some() && (index == 0 || tokens[index - 1].1.is_empty());
        if !starts_line {
            let before = &mut gaps[gap];
            before.is_raw |= stack.is_some() && raw_tokens.iter().any(|&raw| context.allows(raw));
            if !text.is_empty() || kind == TerminalId::END {
                before.indentation = trial.skips(" ", text, context);
                before.space &= before.indentation;
                before.line_break &= trial.skips(line_end, text, context);
            }
        }
        if !text.is_empty() {
            gap += 1;
            let mut stays_whole = |between: &str| {
                trial.start().extend([text, between]);
                let following = tokens[index + 1..].iter().take(WINDOW);
                for (next, &(_, word)) in (gap + 1..).zip(following.take_while(|it| !it.1.is_empty())) {
                    trial.text.extend([word, if wants_space(next) { " " } else { "" }]);
                }
                trial.read(context).is_some_and(|read| read == (kind, Span::new(0, text.len())))
            };
            let after = &mut gaps[gap];
            [after.nothing, after.space, after.line_break] = ["", " ", line_end].map(&mut stays_whole);
            after.is_raw = raw_tokens.contains(&kind);
            trial.pass(kind, text);
        }
        let lexeme = Lexeme { kind, span: Span::default(), next: Cursor::at(index + 1) };
        state.take_if(|state| engine.feed(state, &lexeme, &mut ()).is_err());
    }
    gaps
}

/// Lexes small texts as if they stood in the middle of a line.
struct Trial<'a> {
    lexer: &'a dyn Tokens,
    layout: Option<&'static Layout>,
    /// The brackets between which `layout` skips line breaks.
    open_brackets: Vec<&'a str>,
    text: String,
}

impl<'a> Trial<'a> {
    /// Under `layout`, a first token puts the lexer inside a line, and inside brackets if need be.
    fn preamble(&self) -> [&'a str; 2] {
        let opener = self.open_brackets.last().copied().unwrap_or("");
        if self.layout.is_some() { [opener, "\0"] } else { ["", ""] }
    }

    fn start(&mut self) -> &mut String {
        self.text.clear();
        self.text.extend(self.preamble());
        &mut self.text
    }

    /// The first token after the preamble, with its span counted from there.
    fn read(&self, context: Context) -> Option<(TerminalId, Span)> {
        let (start, mut found) = (self.preamble().map(str::len).iter().sum(), None);
        self.lexer.with_text(&self.text, &mut |tokens| {
            let mut at = Cursor::default();
            if start > 0 {
                at = Cursor { offset: start, ..tokens.read(at, Context::Anything).next };
            }
            let Lexeme { kind, span, .. } = tokens.read(at, context);
            found = Some((kind, Span::new(span.start - start, span.end - start)));
        });
        found
    }

    fn skips(&mut self, gap: &str, word: &str, context: Context) -> bool {
        self.start().extend([gap, word]);
        self.read(context).is_some_and(|(_, span)| span.start == gap.len())
    }

    fn pass(&mut self, kind: TerminalId, text: &'a str) {
        match self.layout {
            Some(layout) if layout.openers.contains(&kind) => self.open_brackets.push(text),
            Some(layout) if layout.closers.contains(&kind) => _ = self.open_brackets.pop(),
            _ => {}
        }
    }
}

/// Tokens whose kinds are known, for a parse that needs no text.
struct Kinds<'a>(&'a [(TerminalId, &'a str)]);

impl Tokens for Kinds<'_> {
    fn read(&mut self, at: Cursor, _: Context) -> Lexeme {
        let kind = self.0.get(at.offset).map_or(TerminalId::END, |&(kind, _)| kind);
        Lexeme { kind, span: Span::default(), next: Cursor::at(at.offset + 1) }
    }

    fn complaint(&mut self, _: &Lexeme) -> Option<Complaint> {
        None
    }
}
