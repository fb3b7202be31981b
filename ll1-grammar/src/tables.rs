//! What the table-driven engine reads: the rules that run, and the facts about terminals from which
//! it words errors and picks repairs.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Index;

use crate::classes::Classes;
use crate::{
    Bnf, ChainCheckId, Decision, Regions, RuleId, Spelling, Terminal, TerminalId, TerminalSet,
};

#[derive(Debug, PartialEq)]
pub struct Tables {
    pub terminals: Vec<TerminalInfo>,
    /// The longest opener comes first.
    pub openers: Vec<Opener>,
    pub phrases: Vec<Phrase>,
    pub bnf: Bnf,
    pub chain_checks: Vec<ChainCheck>,
    /// Whether the lexer's choice among terminals depends on which of them can come.
    pub lexes_by_context: bool,
    /// Whether the grammar has a soft keyword.
    pub has_soft_keywords: bool,
    /// `None` if no gap skips a token.
    pub regions: Option<Regions>,
    /// `None` if no token has `if refers`.
    pub classes: Option<Classes>,
}

#[derive(Debug, PartialEq)]
pub struct TerminalInfo {
    pub spelling: Spelling,
    /// For a literal that a pattern matches too, that pattern's token.
    pub also_matches: Option<TerminalId>,
    /// For a soft keyword, the token that it passes as.
    pub soft_as: Option<TerminalId>,
    /// Whether it is a closer or a separator. Inserting one adds no meaning, so recovery may put it
    /// in a typed tree.
    pub structural: bool,
    /// The terminal that closes this one, if some rule uses it as an opening bracket.
    pub closer: Option<TerminalId>,
    /// Whether it is the `closer` of some terminal.
    pub closes: bool,
    pub pattern: Option<PatternInfo>,
}

#[derive(Debug, PartialEq)]
pub struct PatternInfo {
    /// The ASCII characters that a match can start with.
    pub first: Vec<u8>,
    /// A short match. If the token has a `scan` function, this may be only the start of one.
    pub sample: String,
}

/// What a message says in place of several terminals, such as "an expression".
#[derive(Debug, PartialEq)]
pub struct Phrase {
    pub text: String,
    pub first: TerminalSet,
    /// The phrase applies where one of these rules can start.
    pub rules: Vec<RuleId>,
    /// "An operator" is used once two of its terminals are expected. Any other phrase needs all.
    pub is_operator: bool,
}

/// The text that every match of a pattern starts with, such as `"` or `/*`.
#[derive(Debug, PartialEq)]
pub struct Opener {
    pub text: String,
    /// The text that ends a match. It is empty if the pattern is not like a string or a comment.
    pub closer: String,
    /// `None` for a `skip`.
    pub token: Option<TerminalId>,
}

/// The test that follows a `nonassoc` operator's right operand.
#[derive(Debug, PartialEq)]
pub struct ChainCheck {
    /// The rule that loops over the operators.
    pub operators: RuleId,
    /// It comes to `Fail` where the next operator has the same level.
    pub decision: Decision,
}

impl TerminalInfo {
    pub fn can_start_with(&self, byte: u8) -> bool {
        self.pattern.as_ref().is_some_and(|pattern| pattern.first.contains(&byte))
    }
}

impl Tables {
    /// The terminals in the order that the grammar first uses them, then the end of input.
    pub fn terminal_ids(&self) -> impl Iterator<Item = TerminalId> + use<> {
        let count = self.terminals.len() as u32;
        (TerminalId::FIRST_WRITTEN.0..count + 1)
            .map(move |id| if id < count { TerminalId(id) } else { TerminalId::END })
    }

    pub fn terminals_where(&self, is_member: impl Fn(TerminalId) -> bool) -> TerminalSet {
        self.terminal_ids().filter(|&id| is_member(id)).collect()
    }

    pub fn terminal(&'static self, id: TerminalId) -> Terminal {
        Terminal(&self[id].spelling)
    }

    pub fn terminal_named(&'static self, name: &str) -> Option<TerminalId> {
        self.terminal_ids().find(|&id| self.terminal(id).name() == name)
    }

    pub fn terminals_in(&'static self, set: &TerminalSet) -> Vec<Terminal> {
        set.iter().map(|id| self.terminal(id)).collect()
    }

    /// The terminal that the lexer gives for a token of this one, before it is classified.
    #[inline]
    pub fn lexed_as(&self, terminal: TerminalId) -> TerminalId {
        self.classes.as_ref().map_or(terminal, |classes| classes.base(terminal))
    }

    /// Whether the token `found` can stand where `wanted` must.
    #[inline]
    pub fn passes_as(&self, found: TerminalId, wanted: TerminalId) -> bool {
        found == wanted || self[found].soft_as == Some(wanted)
    }

    /// Whether `found`, as itself or as the name that it passes as, is in `set`.
    #[inline]
    pub fn is_in(&self, found: TerminalId, set: &TerminalSet) -> bool {
        set.contains(found) || self[found].soft_as.is_some_and(|name| set.contains(name))
    }
}

impl Index<TerminalId> for Tables {
    type Output = TerminalInfo;

    #[inline]
    fn index(&self, id: TerminalId) -> &TerminalInfo {
        &self.terminals[id.0 as usize]
    }
}

impl Index<ChainCheckId> for Tables {
    type Output = ChainCheck;

    #[inline]
    fn index(&self, id: ChainCheckId) -> &ChainCheck {
        &self.chain_checks[id.0 as usize]
    }
}
