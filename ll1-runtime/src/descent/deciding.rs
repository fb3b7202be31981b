//! What a generated function asks when the next token and the level do not settle its decision.

use super::Input;
use crate::engine::Engine;
use crate::source::{Context, Failed, Parsed, Source};
use crate::stack::{Call, Frame};
use crate::tables::{Bits, Level, ProductionId, RuleId, TerminalId};

impl<S: Source> Input<S> {
    /// The token after the lookahead. `in_play` is what can come there.
    #[inline]
    pub fn peek_second(&mut self, in_play: &[u8]) -> TerminalId {
        let lexeme = self.source.second(Context::Among(Bits(in_play)));
        self.peeked = lexeme.next;
        lexeme.kind
    }

    /// The token after the last that was peeked at.
    pub fn peek_further(&mut self, in_play: &[u8]) -> TerminalId {
        let lexeme = self.source.tokens().1.read(self.peeked, Context::Among(Bits(in_play)));
        self.peeked = lexeme.next;
        lexeme.kind
    }

    /// Notes that the last `rest` items of a production come after the call that begins.
    #[inline]
    pub fn push_caller(&mut self, production: u32, rest: usize, min: u32) {
        if !S::REPAIRED {
            let items = self.job.tables.bnf[ProductionId(production)].items;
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
            self.source.lex(Context::Before(&self.callers, self.job.tables));
        }
    }

    /// Lexes the token with which a match of the start rule begins.
    #[inline]
    pub(super) fn lex_first(&mut self) {
        if S::NEEDS_CONTEXT {
            let items = self.job.tables.bnf.start(self.job.start);
            self.callers.0.push(Frame { items, min: Level::LOWEST, depth: 0 });
            self.lex_last();
            self.pop_caller();
        }
    }

    /// Whether a soft keyword can come right after the rule that is deciding.
    pub fn can_follow(&self, keyword: TerminalId) -> bool {
        self.callers.expects(self.job.tables, keyword)
    }

    /// The first of a rule's `candidates` that matches here.
    pub fn try_out(&mut self, rule: RuleId, min: u32, candidates: &'static [u32]) -> Parsed<u32> {
        let depth = u32::try_from(self.job.options.max_depth - self.room).unwrap_or(u32::MAX);
        let (call, at) = (Call { rule, min: Level(min), depth }, self.source.cursor(self.last_end));
        let memory = self.trials.get_or_insert_default();
        let mut engine = Engine::new(self.job, self.source.tokens(), memory);
        let chosen = engine.choose(&mut self.callers, call, candidates, at).ok_or(Failed)?;
        Ok(chosen.0 - self.job.tables.bnf[rule].productions.start)
    }

    /// In repaired input, the production that recovery took. It decides nothing for a rule that it
    /// gave up, which then takes its default.
    #[inline]
    pub fn planned(&mut self, rule: RuleId) -> Option<u32> {
        S::REPAIRED.then(|| self.source.planned(rule).unwrap_or(u32::MAX))
    }
}
