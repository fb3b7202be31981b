//! Which tokens are skipped after each token of a [`Bnf`](super::Bnf).

use std::collections::HashMap;

use ll1_grammar::{Gap, TerminalSet};

use super::{NonterminalId, Site};

/// A gap that is not listed skips nothing.
#[derive(Clone)]
pub struct Gaps {
    /// What each [`Gap`] skips.
    pub skipped: Vec<TerminalSet>,
    after: HashMap<Site, Gap>,
    /// The gap before the first token of each start rule.
    pub starts: Vec<(NonterminalId, Gap)>,
}

impl Default for Gaps {
    fn default() -> Self {
        Self { skipped: vec![TerminalSet::EMPTY], after: HashMap::new(), starts: Vec::new() }
    }
}

impl Gaps {
    pub fn skip_nothing(&self) -> bool {
        self.skipped.len() == 1
    }

    pub fn after(&self, token: Site) -> Gap {
        self.after.get(&token).copied().unwrap_or(Gap::PLAIN)
    }

    pub fn skipped_in(&self, gap: Gap) -> &TerminalSet {
        &self.skipped[gap.0 as usize]
    }

    pub fn set_after(&mut self, token: Site, skipped: TerminalSet) {
        let gap = self.number(skipped);
        self.after.insert(token, gap);
    }

    pub fn set_before(&mut self, start: NonterminalId, skipped: TerminalSet) {
        let gap = self.number(skipped);
        self.starts.push((start, gap));
    }

    fn number(&mut self, skipped: TerminalSet) -> Gap {
        let index = self.skipped.iter().position(|known| *known == skipped).unwrap_or_else(|| {
            self.skipped.push(skipped);
            self.skipped.len() - 1
        });
        Gap(index as u32)
    }
}
