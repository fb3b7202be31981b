//! The static description of a grammar, which the macro writes and the engine reads.

use alloc::vec::Vec;
use core::ops::Index;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TerminalId(pub u32);

impl TerminalId {
    pub const END: Self = Self(0);
    /// What the lexer gives for text that is no token. No production has it.
    pub const INVALID: Self = Self(1);
    const FIRST_WRITTEN: u32 = 2;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProductionId(pub u32);

/// How tightly an operator binds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Level(pub u32);

impl Level {
    pub const LOWEST: Self = Self(0);
    /// The level of every production that is not an operator's.
    pub const ATOM: Self = Self(u32::MAX);
}

pub struct Tables {
    pub terminals: &'static [TerminalInfo],
    pub openers: &'static [Opener],
    pub bnf: &'static Bnf,
}

pub struct TerminalInfo {
    pub spelling: Spelling,
    /// For a literal that a pattern matches too, that pattern's token.
    pub also_matches: Option<TerminalId>,
    /// For a soft keyword, the token that it passes as.
    pub soft_as: Option<TerminalId>,
    /// A closer or separator. Inserting one adds no meaning, so it may reach a tree.
    pub structural: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spelling {
    End,
    Literal(&'static str),
    Named { name: &'static str, display: &'static str },
}

/// The text that every match of a pattern starts with, such as `"` or `/*`.
pub struct Opener {
    pub text: &'static str,
    /// `None` for a `skip`.
    pub token: Option<TerminalId>,
}

pub struct Bnf {
    pub rules: &'static [Rule],
    pub productions: &'static [Production],
    pub starts: &'static [RuleId],
}

pub struct Rule {
    pub name: &'static str,
    pub productions: core::ops::Range<u32>,
    /// The production that can match nothing.
    pub empty: Option<ProductionId>,
    pub first: Bits,
    pub follow: Bits,
    /// The lookaheads on which the generated function asks the engine what to do.
    pub asks: Bits,
    /// How many values, already parsed, the rule goes on from.
    pub inputs: u32,
    pub backtracks: bool,
    pub recovers: bool,
}

pub struct Production {
    pub rule: RuleId,
    pub first: Bits,
    pub nullable: bool,
    pub level: Level,
    pub items: &'static [Item],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Token(TerminalId),
    Call(RuleId, Min),
    /// A call that counts against the depth limit.
    Nest(RuleId, Min),
    /// The next token must not be one of this rule's operators at this level.
    Unchained(RuleId, Level),
    /// Joins `arity` values into one, below the `skip` newest. With a rule, they form its node.
    Reduce {
        node: Option<RuleId>,
        arity: u32,
        skip: u32,
    },
}

/// The loosest operator that a call may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Min {
    At(Level),
    Inherited,
}

impl Min {
    pub const ANY: Self = Self::At(Level::LOWEST);
}

/// A set of terminals, one bit each.
#[derive(Clone, Copy)]
pub struct Bits(pub &'static [u8]);

impl Bits {
    pub(crate) fn contains(self, terminal: TerminalId) -> bool {
        has_bit(self.0, terminal)
    }
}

/// A set of terminals that can grow.
#[derive(Clone, Default)]
pub(crate) struct BitSet(Vec<u8>);

impl BitSet {
    pub fn contains(&self, terminal: TerminalId) -> bool {
        has_bit(&self.0, terminal)
    }

    pub fn insert(&mut self, terminal: TerminalId) {
        let byte = terminal.0 as usize / 8;
        self.grow(byte + 1);
        self.0[byte] |= 1 << (terminal.0 % 8);
    }

    pub fn add(&mut self, bits: Bits, except: &BitSet) {
        self.grow(bits.0.len());
        for (index, byte) in bits.0.iter().enumerate() {
            self.0[index] |= byte & !except.0.get(index).unwrap_or(&0);
        }
    }

    fn grow(&mut self, len: usize) {
        if self.0.len() < len {
            self.0.resize(len, 0);
        }
    }
}

fn has_bit(bytes: &[u8], terminal: TerminalId) -> bool {
    let byte = bytes.get(terminal.0 as usize / 8);
    byte.is_some_and(|byte| byte & (1 << (terminal.0 % 8)) != 0)
}

impl Tables {
    /// The terminals in the order that the grammar first uses them, then the end of input.
    pub(crate) fn terminal_ids(&self) -> impl Iterator<Item = TerminalId> + use<> {
        (TerminalId::FIRST_WRITTEN..self.terminals.len() as u32)
            .map(TerminalId)
            .chain([TerminalId::END])
    }

    /// Whether the token `found` can stand where `wanted` must.
    pub(crate) fn passes_as(&self, found: TerminalId, wanted: TerminalId) -> bool {
        found == wanted || self[found].soft_as == Some(wanted)
    }

    /// Whether `found`, as itself or as the name it passes as, is in `set`.
    pub(crate) fn is_in(&self, found: TerminalId, set: Bits) -> bool {
        set.contains(found) || self[found].soft_as.is_some_and(|name| set.contains(name))
    }
}

impl Bnf {
    pub(crate) fn productions_of(
        &'static self,
        rule: RuleId,
    ) -> impl Iterator<Item = (ProductionId, &'static Production)> {
        let ids = self[rule].productions.clone().map(ProductionId);
        ids.map(|id| (id, &self[id]))
    }

    pub(crate) fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len() as u32).map(RuleId)
    }
}

impl Item {
    pub(crate) fn callee(self) -> Option<RuleId> {
        match self {
            Item::Call(rule, _) | Item::Nest(rule, _) => Some(rule),
            _ => None,
        }
    }
}

impl Index<TerminalId> for Tables {
    type Output = TerminalInfo;

    fn index(&self, id: TerminalId) -> &TerminalInfo {
        &self.terminals[id.0 as usize]
    }
}

impl Index<RuleId> for Bnf {
    type Output = Rule;

    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }
}

impl Index<ProductionId> for Bnf {
    type Output = Production;

    fn index(&self, id: ProductionId) -> &Production {
        &self.productions[id.0 as usize]
    }
}
