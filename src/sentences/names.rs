//! The symbol table of a draft, so that each name is written with the class that it was derived with.

use alloc::string::String;

use ll1_engine::{Job, Memory, Predefined};
use ll1_grammar::TerminalId;
use ll1_grammar::classes::{Effect, NameState};

use super::random::Random;

/// How many defined names are tried for one token.
const NAMES_TRIED: usize = 32;

/// For a grammar that classifies no token, it does nothing and allows everything.
pub struct DraftNames {
    job: Job,
    memory: Memory,
}

impl DraftNames {
    pub fn new(job: Job, predefined: &[Predefined]) -> Self {
        Self { job, memory: Memory::defining(&job, predefined) }
    }

    pub fn take_effect(&mut self, state: &mut NameState, effect: Effect, text: &str) {
        if let Some(symbols) = self.memory.names.symbols(&self.job) {
            let name = &text[state.latest.0..state.latest.1];
            state.version = symbols.apply(state.version, effect, name);
        }
    }

    /// Whether a token with this text is a `terminal` here.
    pub fn fits(&mut self, state: NameState, terminal: TerminalId, name: &str) -> bool {
        let symbols = self.memory.names.symbols(&self.job);
        symbols.is_none_or(|symbols| symbols.classify(state.version, terminal, name) == terminal)
    }

    /// A text for a terminal that only defined names can be.
    pub fn defined(
        &mut self,
        state: NameState,
        terminal: TerminalId,
        random: &mut Random,
    ) -> Option<String> {
        let symbols = self.memory.names.symbols(&self.job)?;
        let (count, first) =
            (symbols.names().len(), random.below(symbols.names().len() as u64) as usize);
        (first..first + count.min(NAMES_TRIED)).find_map(|index| {
            let name = symbols.names()[index % count].clone();
            (symbols.classify(state.version, terminal, &name) == terminal).then_some(name)
        })
    }
}
