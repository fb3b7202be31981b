//! Asks the lexer what may stand in each gap.
//!
//! `a` and `b` must not touch, nor `-` and `-` where `--` starts a comment. A token that runs to the
//! end of its line takes a space with it, and a line break that is a token needs a gap with room for
//! it. None of that is guessed from the patterns: a few words are written out with each choice of gap,
//! and lexed with what the parser would expect there.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use ll1_engine::{Context, Cursor, Engine, Lexeme, Memory, Tokens};
use ll1_grammar::{Item, Layout, RuleId, Stack, Tables, TerminalId, TerminalSet};
use ll1_runtime::{Complaint, Span};

use super::{Language, Room};

/// How many of the following words a word is lexed with. `1`, `.` and `2` join only as three.
const WINDOW: usize = 3;

/// What a gap can be, without a word around it being read differently.
#[derive(Clone, Copy)]
pub(crate) struct Allowed {
    pub nothing: bool,
    pub space: bool,
    pub line_break: bool,
    /// Whether it can hold whole lines, which are blank or comments.
    pub lines: bool,
    /// Whether a space is skipped before the next word, whatever the last word would make of one.
    pub indentation: bool,
    pub follows_raw: bool,
    /// Whether raw text can come after the gap, even if the next word is none.
    pub expects_raw: bool,
}

impl Allowed {
    pub fn is_raw(self) -> bool {
        self.follows_raw || self.expects_raw
    }
}

/// The white space that is skipped before a word, and that does not become a part of it after it.
#[derive(Clone, Copy, Default)]
struct Blanks {
    space_before: bool,
    break_before: bool,
    space_after: bool,
    break_after: bool,
}

/// The answer for the gap before each word and for the last gap. A token without text is one of
/// `layout` or a dropped break. The words after a gap are written out as `wants_space` says.
pub(crate) fn allowed(
    language: &Language,
    tokens: &[(TerminalId, &str)],
    rooms: &[Room],
    line_end: &str,
    wants_space: &dyn Fn(usize) -> bool,
) -> Vec<Allowed> {
    let anything = Allowed {
        nothing: true,
        space: true,
        line_break: true,
        lines: true,
        indentation: true,
        follows_raw: false,
        expects_raw: false,
    };
    let mut gaps = vec![anything; 1 + tokens.iter().filter(|(_, text)| !text.is_empty()).count()];
    let lexer = language.lexer.tokens("");
    let (layout, mut trial) = (language.lexer.layout(), Trial::new(language, &*lexer));

    // The parser runs beside the trials, to say what can come and what `#[skip]` passes over.
    let (mut kinds, mut memory) = (Kinds(tokens), Memory::default());
    let mut engine = Engine::new(language.job, (None, &mut kinds), &mut memory);
    let is_fixed = lexer.is_fixed() && language.job.tables.regions.is_none();
    let mut state = (!is_fixed).then(|| engine.start());
    let (raw_tokens, mut gap) = (language.lexer.raw_tokens(), 0);
    // For a fixed lexer, words of one kind that start and end alike are taken to allow the same blanks.
    let mut known = BTreeMap::new();
    for (index, &(kind, text)) in tokens.iter().chain([&(TerminalId::END, "")]).enumerate() {
        let stack = state.as_ref().map(|state| &state.stack);
        let context =
            stack.map_or(Context::Anything, |it| Context::Before(it, language.job.tables));
        let starts_line = layout.is_some() && (index == 0 || tokens[index - 1].1.is_empty());
        let mut try_blanks = || trial.blanks(kind, text, line_end, context);
        let blanks = match text.as_bytes() {
            [first, .., last] | [first @ last] if is_fixed => {
                *known.entry((kind, *first, *last)).or_insert_with(try_blanks)
            }
            _ => try_blanks(),
        };
        if !starts_line {
            let before = &mut gaps[gap];
            before.expects_raw |=
                stack.is_some() && raw_tokens.iter().any(|&raw| context.allows(raw));
            if !text.is_empty() || kind == TerminalId::END {
                before.indentation = blanks.space_before;
                before.space &= blanks.space_before;
                before.line_break &= blanks.break_before || rooms[gap].has_any();
                before.lines = blanks.break_before || rooms[gap].is_unlimited();
            } else if layout.is_none() {
                // Raw text ends at a dropped break, and so has no say in the lines that follow.
                (before.follows_raw, before.expects_raw) = (false, false);
            }
        }
        if !text.is_empty() {
            gap += 1;
            let mut stays_whole = |between: &str| {
                trial.start().extend([text, between]);
                let following =
                    tokens[index + 1..].iter().take(WINDOW).take_while(|it| !it.1.is_empty());
                for (next, &(_, word)) in (gap + 1..).zip(following) {
                    trial.text.extend([word, if wants_space(next) { " " } else { "" }]);
                }
                trial.starts_with(kind, text, context)
            };
            // A pattern such as `\w+( \w+)*` takes a space only if the right word comes after it.
            let space = blanks.space_after && (!wants_space(gap) || stays_whole(" "));
            // A fixed lexer that skips a space before this word will skip one after it too.
            let gets_space = space && wants_space(gap) && is_fixed && blanks.space_before;
            let nothing = !gets_space && stays_whole("");
            let (line_break, follows_raw) = (blanks.break_after, raw_tokens.contains(&kind));
            gaps[gap] = Allowed { nothing, space, line_break, follows_raw, ..anything };
            trial.pass(kind, text);
        }
        let lexeme = Lexeme { kind, span: Span::default(), next: Cursor::at(index + 1) };
        state.take_if(|state| engine.feed(state, &lexeme, &mut ()).is_err());
    }
    gaps
}

/// Whether the lexer reads all of `text` as one token that can stand for `terminal`.
pub(crate) fn reads_as(language: &Language, text: &str, terminal: TerminalId) -> bool {
    let lexer = language.lexer.tokens("");
    let mut trial = Trial::new(language, &*lexer);
    trial.start().push_str(text);
    trial.starts_with(terminal, text, Context::Among(&TerminalSet::of(terminal)))
}

/// Whether the lexer reads `text` as one `terminal`, perhaps after trivia.
pub(super) fn ends_in(language: &Language, text: &str, terminal: TerminalId) -> bool {
    let lexer = language.lexer.tokens("");
    let mut trial = Trial::new(language, &*lexer);
    trial.start().push_str(text);
    let read = trial.read(Context::Among(&TerminalSet::of(terminal)));
    read.is_some_and(|(kind, span)| kind == terminal && span.end == text.len())
}

/// Whether `trivia` is skipped between two tokens, and leaves both as they are. Where raw text can
/// come, only a raw `skip` is.
pub(crate) fn is_parted_by(
    language: &Language,
    [left, right]: [(TerminalId, &str); 2],
    trivia: &str,
    is_raw: bool,
) -> bool {
    let lexer = language.lexer.tokens("");
    let mut trial = Trial::new(language, &*lexer);
    let raw_tokens = language.lexer.raw_tokens().iter().filter(|_| is_raw);
    let can_come = TerminalSet::from_iter(raw_tokens.copied().chain([right.0]));
    trial.start().extend([trivia, right.1]);
    let is_skipped =
        trial.read(Context::Among(&can_come)).is_some_and(|(_, it)| it.start == trivia.len());
    trial.start().extend([left.1, trivia, right.1]);
    is_skipped && trial.starts_with(left.0, left.1, Context::Among(&TerminalSet::of(left.0)))
}

/// The tokens of a text that is meant to be a match of `rule`. Those of `layout` have no text.
pub(crate) fn tokens_of<'a>(
    language: &Language,
    rule: RuleId,
    text: &'a str,
) -> Vec<(TerminalId, &'a str)> {
    // A parse can start at any call of the rule, or of its copy for a region, whose name is like `Rule~x`.
    let bnf = &language.job.tables.bnf;
    let is_copy = |it: RuleId| {
        bnf[it].name.strip_prefix(&bnf[rule].name).is_some_and(|it| it.starts_with('~'))
    };
    let items = bnf.starts.iter().chain(bnf.productions.iter().flat_map(|it| &it.items));
    let mut calls = BTreeMap::new();
    for item in items {
        if let Some(callee) = item.callee().filter(|&it| it == rule || is_copy(it)) {
            calls.entry(callee).or_insert(item);
        }
    }
    // Where `#[rewrite]` has left no call, the lexer gets no context.
    let mut readings = calls.values().map(|&call| tokens_from(language, Some(call), text));
    match readings.next().unwrap_or_else(|| tokens_from(language, None, text)) {
        (tokens, true) => tokens,
        (tokens, false) => readings.find(|it| it.1).map_or(tokens, |it| it.0),
    }
}

/// The tokens of a text as a parse from `call` reads them, and whether that parse takes them all.
fn tokens_from<'a>(
    language: &Language,
    call: Option<&'static Item>,
    text: &'a str,
) -> (Vec<(TerminalId, &'a str)>, bool) {
    let (mut lexer, mut memory, mut tokens) =
        (language.lexer.tokens(text), Memory::default(), Vec::new());
    let mut engine = Engine::new(language.job, (Some(text), &mut *lexer), &mut memory);
    let mut state = call.map(|call| {
        let mut state = engine.start();
        state.stack.0.last_mut().expect("a parse starts with a call").items =
            core::slice::from_ref(call);
        state
    });
    let (layout, mut at) = (language.lexer.layout(), Cursor::default());
    loop {
        let lexeme = match &state {
            Some(state) => engine.read(at, &state.stack),
            None => engine.read_in(at, Context::Anything),
        };
        let (tables, has_parsed) = (language.job.tables, state.is_some());
        let fed = state.as_ref().map_or(lexeme, |it| in_expected_class(tables, lexeme, &it.stack));
        // `layout` ends a last line by itself, but the text may be only a part of a line.
        let is_layout =
            layout.is_some_and(|it| [it.newline, it.indent, it.dedent].contains(&lexeme.kind));
        let is_taken = state.take_if(|state| engine.feed(state, &fed, &mut ()).is_err()).is_none()
            && state.is_some();
        if lexeme.kind == TerminalId::END
            || is_layout && lexeme.span.is_empty() && !is_taken && !text.ends_with('\n')
        {
            return (tokens, has_parsed);
        }
        tokens.push((fed.kind, if is_layout { "" } else { &text[lexeme.span] }));
        at = lexeme.next;
    }
}

/// A part of a text lacks the definitions before it, so a name there is taken to have a class that can
/// come. It then loses its span, or the engine would classify it again.
fn in_expected_class(tables: &'static Tables, lexeme: Lexeme, stack: &Stack) -> Lexeme {
    let classes =
        tables.terminal_ids().filter(|&it| tables.lexed_as(it) == tables.lexed_as(lexeme.kind));
    match [lexeme.kind].into_iter().chain(classes).find(|&it| stack.expects(tables, it)) {
        Some(kind) if kind != lexeme.kind => Lexeme { kind, span: Span::default(), ..lexeme },
        _ => lexeme,
    }
}

/// Lexes small texts as if they stood in the middle of a line.
struct Trial<'a> {
    lexer: &'a dyn Tokens,
    tables: &'static Tables,
    layout: Option<&'static Layout>,
    /// The brackets between which `layout` skips line breaks.
    open_brackets: Vec<&'a str>,
    text: String,
}

impl<'a> Trial<'a> {
    fn new(language: &Language, lexer: &'a dyn Tokens) -> Self {
        let (tables, layout) = (language.job.tables, language.lexer.layout());
        Self { lexer, tables, layout, open_brackets: Vec::new(), text: String::new() }
    }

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
            let mut lexeme = tokens.read(at, context);
            while context.skips(lexeme.kind) {
                lexeme = tokens.read(lexeme.next, context);
            }
            let Lexeme { kind, span, .. } = lexeme;
            found = Some((kind, Span::new(span.start - start, span.end - start)));
        });
        found
    }

    fn starts_with(&self, kind: TerminalId, word: &str, context: Context) -> bool {
        let fits = |(read, span): (_, Span)| {
            span.range() == (0..word.len())
                && self.tables.passes_as(read, self.tables.lexed_as(kind))
        };
        self.read(context).is_some_and(fits)
    }

    fn blanks(&mut self, kind: TerminalId, word: &str, line_end: &str, context: Context) -> Blanks {
        if word.is_empty() && kind != TerminalId::END {
            return Blanks::default();
        }
        let [space_before, break_before] = [" ", line_end].map(|gap| {
            self.start().extend([gap, word]);
            self.read(context).is_some_and(|(_, span)| span.start == gap.len())
        });
        let [space_after, break_after] = [" ", line_end].map(|gap| {
            self.start().extend([word, gap]);
            self.starts_with(kind, word, context)
        });
        Blanks { space_before, break_before, space_after, break_after }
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
