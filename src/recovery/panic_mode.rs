//! Panic mode as the textbooks give it. An empty cell of the parse table pops the rule if the next
//! token is in its FOLLOW set, and otherwise skips that token. A terminal that does not match is
//! popped as if it had been there.

use alloc::vec::Vec;

use ll1_engine::{Journal, Progress};
use ll1_grammar::{Goal, TerminalId};

use super::log::Move;
use super::recoverer::Recoverer;

impl Recoverer<'_, '_> {
    /// Skips and pops until a token is matched. All of that counts as one error.
    ///
    /// At one offset no rule is expanded inside itself, so there are finitely many expansions, and
    /// so finitely many goals to pop. A token without text can only be skipped as often as `layout`
    /// has one due, and only a popped goal adds to those. Any other skip raises the offset.
    pub(super) fn panic_mode(&mut self) {
        let tables = self.engine.job.tables;
        // The unfinished rules that began at this offset, each with the height of its frame. A trial
        // or lookahead can choose a production that does not take the token: `S -> A "f" S` with an empty `A`
        // would give up `f` and come back to `S` for ever.
        let mut begun = Vec::new();
        while !self.engine.is_cut(self.state.at) {
            let lexeme = self.engine.read(self.state.at, &self.state.stack);
            let (kind, top) = (lexeme.kind, self.state.stack.goals().next());
            begun.retain(|&(_, height)| height <= self.state.stack.frames().len());
            let is_circular = matches!(top, Some(Goal::Call(call)) if begun.iter().any(|&(rule, _)| rule == call.rule));
            let skips = match top {
                None => return,
                Some(Goal::Call(call)) if self.engine.is_too_deep(call) => return,
                _ if kind == TerminalId::END => false,
                _ if is_circular => true,
                Some(Goal::Token(wanted)) => {
                    wanted == TerminalId::END || kind == TerminalId::INVALID
                }
                Some(Goal::Call(call)) => {
                    let rule = &tables.bnf[call.rule];
                    !tables.is_in(kind, &rule.first) && !tables.is_in(kind, &rule.follow)
                }
                Some(Goal::Unchained(_) | Goal::Effect(_)) => false,
            };
            if skips {
                if lexeme.next.offset > self.state.at.offset {
                    begun.clear();
                }
                self.skip(lexeme);
                continue;
            }
            if is_circular
                || matches!(top, Some(Goal::Token(wanted)) if !tables.passes_as(kind, wanted))
            {
                self.pop();
                continue;
            }
            match self.engine.decided_step(&mut self.state, &lexeme) {
                Progress::Matched => {
                    self.log.matched(&lexeme);
                    self.engine.keep_track(&mut self.state, &lexeme);
                    return self.passed(&lexeme);
                }
                Progress::Expanded(production) => {
                    let expanded = &tables.bnf[production];
                    if !expanded.items.is_empty() {
                        begun.push((expanded.rule, self.state.stack.frames().len()));
                    }
                    self.note(Move::Expand(production));
                }
                Progress::Stuck(_) => {
                    top.and_then(Move::pop).into_iter().for_each(|pop| self.note(pop))
                }
                Progress::Passed | Progress::Undecided(..) => {}
            }
        }
    }
}
