//! The link between the generated functions and the engine.
//!
//! The generated functions keep their stack in their own call frames, where nothing can look at it.
//! Where a lexer or a decision needs to know what comes after the current rule, they also note that
//! on a [`Stack`] here, in the same form as the engine's.

mod classifying;

use alloc::boxed::Box;

use ll1_grammar::{Call, ChainCheckId, Frame, Gap, Level, ProductionId, RuleId, Stack, TerminalId};
use ll1_runtime::internal::{Failed, Input, Options, Parsed};
use ll1_runtime::{Error, ErrorKind, Span};

use crate::{
    Context, Cursor, Engine, Extent, Job, Lexeme, Memory, Place, Program, RegionId, Seekable,
    Tokens,
};

/// The state of one parse by generated functions.
pub struct Driver<S> {
    pub input: Input<S>,
    program: &'static Program,
    start: RuleId,
    extent: Extent,
    /// Where the current match must end, if that has been worked out.
    end: Place,
    /// What comes after each open call, for those calls inside which something may ask.
    callers: Stack,
    /// The cursor after the last token that lookahead has read.
    peeked: Cursor,
    /// Where the last token that `#[skip]` has made trivia ends.
    skipped_to: usize,
    memory: Option<Box<Memory>>,
}

/// One match of a `#[recover]` rule in repaired input.
pub struct Region {
    id: RegionId,
    depth: usize,
}

impl<S: Seekable> Driver<S> {
    #[inline]
    pub fn new(
        source: S,
        options: Options,
        program: &'static Program,
        start: RuleId,
        extent: Extent,
    ) -> Self {
        let (input, end) = (Input::new(source, options), Place::PAST_THE_END);
        let (callers, peeked, skipped_to, memory) = Default::default();
        let mut driver =
            Self { input, program, start, extent, end, callers, peeked, skipped_to, memory };
        if extent != Extent::Each {
            driver.begin_match();
        }
        driver
    }

    /// The same parse from the start, on a source that is made from this one's.
    pub fn with_source<T: Seekable>(self, make: impl FnOnce(S) -> T) -> Driver<T> {
        let Input { source, options, .. } = self.input;
        Driver::new(make(source), options, self.program, self.start, self.extent)
    }

    pub fn job(&self) -> Job {
        let job = self.program.job(self.start, self.input.options);
        Job { extent: self.extent, origin: self.origin(), end: self.end, ..job }
    }

    /// The cursor before the first token of the input.
    fn origin(&self) -> Cursor {
        Cursor::at(self.input.source.text().map_or(0, |text| self.input.options.part_of(text).1))
    }

    /// The cursor before the lookahead.
    #[inline]
    pub fn cursor(&self) -> Cursor {
        self.input.source.cursor(self.input.end().max(self.skipped_to))
    }

    /// Prepares for the start rule to match at the cursor.
    #[inline]
    pub fn begin_match(&mut self) {
        if self.extent != Extent::Whole && self.program.methods.has_trials() {
            let origin = self.cursor();
            self.end = self.engine(|engine, _| engine.end_of_prefix(origin));
        }
        if self.extent == Extent::Each && self.program.methods.new_symbols.is_some() {
            self.note_start_of_match();
        }
        if self.program.methods.has_regions {
            self.enter_first_gap();
        }
        if S::NEEDS_CONTEXT {
            let items = self.program.tables.get().bnf.start(self.start);
            self.callers.0.push(Frame { items, min: Level::LOWEST, depth: 0 });
            self.lex_last();
            self.pop_caller();
        }
    }

    #[inline(never)]
    fn enter_first_gap(&mut self) {
        let Some(regions) = &self.program.tables.get().regions else { return };
        let gap = regions.before(self.start);
        self.callers.set_gap(gap);
        if !S::NEEDS_CONTEXT && gap != Gap::PLAIN {
            self.skip_while(|kind| regions.skipped_in(gap).contains(kind));
        }
    }

    /// Notes what is skipped after the last token, for a lexer or a trial that will ask.
    #[inline]
    pub fn note_gap(&mut self, gap: u32) {
        self.callers.set_gap(Gap(gap));
    }

    /// Passes the tokens that are trivia in this gap. Repaired input has none.
    #[inline]
    pub fn skip_while(&mut self, is_skipped: impl Fn(TerminalId) -> bool) {
        while !S::REPAIRED && is_skipped(self.input.peek()) {
            self.skip();
        }
    }

    #[inline]
    fn skip(&mut self) {
        self.skipped_to = self.input.source.span().end;
        let advanced = self.input.source.advance();
        debug_assert!(advanced.is_ok(), "only repaired input has tokens that cannot be passed");
    }

    /// Notes that the last `rest` items of a production come after the call that begins.
    #[inline]
    pub fn push_caller(&mut self, production: u32, rest: usize, min: u32) {
        if !S::REPAIRED {
            let items = &self.program.tables.get().bnf[ProductionId(production)].items;
            let items = &items[items.len() - rest..];
            self.callers.0.push(Frame { items, min: Level(min), depth: 0 });
        }
    }

    #[inline]
    pub fn pop_caller(&mut self) {
        self.callers.0.pop();
    }

    /// Lexes the lookahead, where the last `rest` items of a production and then the callers come.
    #[inline]
    pub fn lex_before(&mut self, production: u32, rest: usize, min: u32) {
        if S::NEEDS_CONTEXT {
            self.push_caller(production, rest, min);
            self.lex_last();
            self.pop_caller();
        }
    }

    /// Lexes the lookahead after the last token of a production.
    #[inline]
    pub fn lex_last(&mut self) {
        if S::NEEDS_CONTEXT {
            let tables = self.program.tables.get();
            self.input.source.lex(Context::Before(&self.callers, tables));
            while self.callers.skips(tables, self.input.peek()) {
                self.skip();
                self.input.source.lex(Context::Before(&self.callers, tables));
            }
        }
    }

    /// The token after the lookahead.
    #[inline]
    pub fn peek_second(&mut self) -> TerminalId {
        let lexeme = self.input.source.second();
        self.peek_at(&lexeme)
    }

    /// The token after the last one that was peeked at.
    pub fn peek_further(&mut self) -> TerminalId {
        let lexeme = self.input.source.tokens().1.read(self.peeked, Context::Anything);
        self.peek_at(&lexeme)
    }

    /// Where a prefix is known to end, lookahead sees the end of input, as `parse` would.
    #[inline]
    fn peek_at(&mut self, lexeme: &Lexeme) -> TerminalId {
        self.peeked = lexeme.next;
        if lexeme.next.place() > self.end { TerminalId::END } else { lexeme.kind }
    }

    /// The same, in a gap that skips some tokens.
    #[inline]
    pub fn peek_skipping(&mut self, is_skipped: impl Fn(TerminalId) -> bool) -> TerminalId {
        loop {
            let kind = self.peek_further();
            if !is_skipped(kind) {
                return kind;
            }
        }
    }

    /// Goes back, so that the next token to be peeked at is the one after the lookahead.
    #[inline]
    pub fn peek_again(&mut self) {
        self.peeked = self.input.source.after_lookahead();
    }

    /// Passes the rest of the group that the last token peeked at opens, and says if that is closed.
    #[inline]
    pub fn peek_past_group(
        &mut self,
        is_opener: impl Fn(TerminalId) -> bool,
        closer: TerminalId,
    ) -> bool {
        let (source, memory) = (&mut self.input.source, self.memory.get_or_insert_default());
        let scanned = memory.closers.of(closer, source.after_lookahead().place());
        let read = |at| source.tokens().1.read(at, Context::Anything);
        let end = scanned.end_of_group(self.peeked, is_opener, read);
        self.peeked = end.at;
        end.is_closed && end.at.place() <= self.end
    }

    /// Whether a soft keyword can come right after the rule that is deciding.
    pub fn can_follow(&self, keyword: TerminalId) -> bool {
        self.callers.expects(self.program.tables.get(), keyword)
    }

    /// Has the engine make a rule's decision, and gives the index of the production.
    pub fn decide(&mut self, rule: RuleId, min: u32) -> Parsed<u32> {
        let (call, at, next) = (self.call(rule, min), self.cursor(), self.lookahead());
        self.engine(|engine, callers| engine.choose(callers, call, at, next)).ok_or(Failed)
    }

    /// The index of the first of a rule's `candidates` that matches here.
    pub fn try_out(&mut self, rule: RuleId, min: u32, candidates: &'static [usize]) -> Parsed<u32> {
        let (call, at) = (self.call(rule, min), self.cursor());
        self.engine(|engine, callers| engine.choose_by_trial(callers, call, candidates, at))
            .ok_or(Failed)
    }

    /// Has the engine check that the next operator does not chain with a `nonassoc` one.
    pub fn check_unchained(&mut self, check: ChainCheckId) -> Parsed<()> {
        // On repaired input, recovery has made this check already.
        let is_chained = !S::REPAIRED && {
            let next = self.lookahead();
            self.engine(|engine, callers| engine.is_chained(check, callers, next))
        };
        if is_chained { Err(Failed) } else { Ok(()) }
    }

    /// On repaired input, the index of the production that recovery took. For a rule that recovery
    /// gave up it is no index at all, and the rule then takes its default.
    #[inline]
    pub fn planned(&mut self, rule: RuleId) -> Option<u32> {
        S::REPAIRED.then(|| self.input.source.planned(rule).unwrap_or(u32::MAX))
    }

    /// The region of the `#[recover]` rule that starts here. Input that is not repaired has none.
    #[inline]
    pub fn region(&mut self, rule: RuleId) -> Option<Region> {
        Some(Region { id: self.input.source.region(rule)?, depth: self.input.depth() })
    }

    /// Moves to the next token that a failure in the region has left unread, and gives its kind.
    pub fn next_unread(&mut self, region: &Region) -> Option<TerminalId> {
        self.input.source.next_unread(region.id)
    }

    /// Continues after a region in which parsing failed, and gives its span.
    pub fn abandon(&mut self, region: Region) -> Span {
        let span = self.input.source.pass_over(region.id);
        self.input.resume(region.depth, span.end);
        span
    }

    /// Checks that all of the input was read, and turns a failure into an error.
    #[inline]
    pub fn finish<T>(&mut self, parsed: Parsed<T>) -> Result<T, Error> {
        match parsed {
            Ok(value) if self.input.peek() == TerminalId::END => Ok(value),
            _ => Err(self.explain(self.origin())),
        }
    }

    /// Like `finish`, but anything may come after the rule. It also gives the end of the last token.
    #[inline]
    pub fn finish_prefix<T>(&mut self, parsed: Parsed<T>) -> Result<(T, usize), Error> {
        let value = parsed.map_err(|Failed| self.explain(self.origin()))?;
        Ok((value, self.input.end()))
    }

    /// Why the generated functions have failed, in a match that began at `origin`.
    #[cold]
    #[inline(never)]
    pub fn explain(&mut self, origin: Cursor) -> Error {
        let (own, here) = (self.input.errors.pop(), self.input.source.span());
        let job = Job { origin, ..self.job() };
        self.with_names(|this, memory| {
            first_error(job, this.input.source.tokens(), memory, own, here)
        })
    }

    fn call(&self, rule: RuleId, min: u32) -> Call {
        Call { rule, min: Level(min), depth: self.input.depth().try_into().unwrap_or(u32::MAX) }
    }

    /// The kind of the lookahead, and the cursor after it.
    fn lookahead(&mut self) -> (TerminalId, Cursor) {
        let mut kind = self.input.peek();
        if self.program.methods.new_symbols.is_some() {
            kind = self.classify(kind);
        }
        (kind, self.input.source.after_lookahead())
    }

    #[inline]
    fn engine<T>(&mut self, work: impl FnOnce(&mut Engine, &mut Stack) -> T) -> T {
        let (job, memory) = (self.job(), self.memory.get_or_insert_default());
        work(&mut Engine::new(job, self.input.source.tokens(), memory), &mut self.callers)
    }
}

/// The error of generated functions that failed `here`. `own` is one that they made themselves.
fn first_error(
    job: Job,
    input: (Option<&str>, &mut dyn Tokens),
    memory: &mut Memory,
    own: Option<Error>,
    here: Span,
) -> Error {
    let mut engine = Engine::new(job, (input.0, input.1), memory);
    let error = match own {
        Some(own) if own.kind() != ErrorKind::TooDeep => own,
        own => match (engine.first_error(), own) {
            // A function may open a level before it looks at a token that is wrong anyway.
            (Some(found), Some(own)) if own.span().start < found.span().start => own,
            (Some(error), _) | (None, Some(error)) => error,
            (None, None) => {
                let message = "the lexer gave other tokens when it was run again";
                Error::new(ErrorKind::InvalidToken, here, &message)
            }
        },
    };
    match engine.text {
        Some(text) => error.locate(text),
        None => error,
    }
}
