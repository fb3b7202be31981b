//! The static description of a grammar, which the macro writes and the engine reads.

use core::ops::{Index, Range};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ProductionId(pub u32);

/// An index into [`Tables::chain_checks`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ChainCheckId(pub u32);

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
    pub phrases: &'static [Phrase],
    pub bnf: &'static Bnf,
    /// Each is `Fail` where the next operator would chain with a `nonassoc` one.
    pub chain_checks: &'static [Decision],
}

pub struct TerminalInfo {
    pub spelling: Spelling,
    /// For a literal that a pattern matches too, that pattern's token.
    pub also_matches: Option<TerminalId>,
    /// For a soft keyword, the token that it passes as.
    pub soft_as: Option<TerminalId>,
    /// A closer or separator. Inserting one adds no meaning, so it may reach a tree.
    pub structural: bool,
    /// What closes it, if some rule has it as an opener.
    pub closer: Option<TerminalId>,
    /// Whether it is some terminal's `closer`.
    pub closes: bool,
    pub pattern: Option<&'static PatternInfo>,
}

pub struct PatternInfo {
    /// One bit for each ASCII character that a match can start with.
    pub first: [u8; 16],
    /// A short match, or with a `scan` function perhaps only the start of one.
    pub sample: &'static str,
}

impl TerminalInfo {
    pub fn can_start_with(&self, byte: usize) -> bool {
        let bits = self.pattern.and_then(|pattern| pattern.first.get(byte / 8));
        bits.is_some_and(|bits| bits & 1 << (byte % 8) != 0)
    }
}

/// What a message says in place of several terminals.
pub struct Phrase {
    pub text: &'static str,
    pub first: Bits<'static>,
    /// It applies where one of these rules can start.
    pub rules: &'static [u32],
    /// A rule's name needs all its terminals to be expected. Of operators, two will do.
    pub is_operator: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Spelling {
    End,
    Literal(&'static str),
    Named { name: &'static str, display: &'static str },
}

impl Spelling {
    pub fn is_literal(self) -> bool {
        matches!(self, Self::Literal(_))
    }
}

/// The text that every match of a pattern starts with, such as `"` or `/*`.
pub struct Opener {
    pub text: &'static str,
    /// The text that ends it, or none if it is not like a string or comment.
    pub closer: &'static str,
    /// `None` for a `skip`.
    pub token: Option<TerminalId>,
}

pub struct Bnf {
    pub rules: &'static [Rule],
    pub productions: &'static [Production],
    /// A call of each rule that a parse can start with.
    pub starts: &'static [Item],
}

pub struct Rule {
    pub name: &'static str,
    pub productions: Range<u32>,
    /// The production that can match nothing.
    pub empty: Option<ProductionId>,
    pub first: Bits<'static>,
    pub follow: Bits<'static>,
    pub decision: Decision,
    /// How many values, already parsed, the rule goes on from.
    pub inputs: u32,
    /// Whether its decision needs more than the next token and the level. On repaired input the
    /// generated function then takes the choice that recovery made.
    pub is_planned: bool,
    pub recovers: bool,
}

pub struct Production {
    pub rule: RuleId,
    pub first: Bits<'static>,
    pub nullable: bool,
    pub level: Level,
    pub items: &'static [Item],
    pub reductions: &'static [Reduction],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Token(TerminalId),
    Call(RuleId, Min),
    /// A call that counts against the depth limit.
    Nest(RuleId, Min),
    Unchained(ChainCheckId),
}

/// Joins `arity` values into one, below the `skip` newest. With a rule, they form its node.
#[derive(Clone, Copy)]
pub struct Reduction {
    /// How many of the production's items come after it.
    pub before: u32,
    pub node: Option<RuleId>,
    pub arity: u32,
    pub skip: u32,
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

/// How a rule picks its production. The macro works it out, and writes it both as this data and as
/// the `match` of the generated function.
#[derive(Clone, Copy)]
pub enum Decision {
    Take(ProductionId),
    Fail,
    /// The outermost looks at the next token, and one inside it at the token after that.
    ByToken(&'static Fork),
    /// The first if the call may take an operator of this level, else the second.
    ByLevel(Level, &'static [Decision; 2]),
    /// The first if this soft keyword can come right after the rule, else the second.
    ByFollower(TerminalId, &'static [Decision; 2]),
    /// The first of these that matches. They count from the rule's first production. If that is an
    /// operator below the call's minimum level, the loop stops and leaves it to an enclosing loop.
    ByTrial(&'static [u32]),
}

pub struct Fork {
    /// For each terminal from `lowest` on, an index into `arms`. The rest have 0.
    pub row: &'static [u8],
    pub lowest: TerminalId,
    pub arms: &'static [Decision],
    /// The arms that a byte cannot number.
    pub overflow: Option<&'static Fork>,
    /// What a lexer that reads by context tries here.
    pub in_play: Bits<'static>,
}

impl Fork {
    #[inline]
    pub fn on(&'static self, terminal: TerminalId) -> &'static Decision {
        let mut fork = self;
        loop {
            let column = terminal.0.wrapping_sub(fork.lowest.0) as usize;
            match (fork.row.get(column).copied().unwrap_or(0), fork.overflow) {
                (0, Some(overflow)) => fork = overflow,
                (arm, _) => return &fork.arms[usize::from(arm)],
            }
        }
    }
}

impl Decision {
    /// What is left to decide once the next token is known.
    #[inline]
    pub fn on(&'static self, terminal: TerminalId) -> &'static Self {
        match self {
            Decision::ByToken(fork) => fork.on(terminal),
            settled => settled,
        }
    }
}

/// A set of terminals, one bit each.
#[derive(Clone, Copy)]
pub struct Bits<'a>(pub &'a [u8]);

impl Bits<'_> {
    #[inline]
    pub fn contains(self, terminal: TerminalId) -> bool {
        let byte = self.0.get(terminal.0 as usize / 8);
        byte.is_some_and(|byte| byte & (1 << (terminal.0 % 8)) != 0)
    }
}

impl Tables {
    /// The terminals in the order that the grammar first uses them, then the end of input.
    pub fn terminal_ids(&self) -> impl Iterator<Item = TerminalId> + use<> {
        let count = self.terminals.len() as u32;
        (TerminalId::FIRST_WRITTEN..count + 1)
            .map(move |id| if id < count { TerminalId(id) } else { TerminalId::END })
    }

    /// Whether the token `found` can stand where `wanted` must.
    #[inline]
    pub fn passes_as(&self, found: TerminalId, wanted: TerminalId) -> bool {
        found == wanted || self[found].soft_as == Some(wanted)
    }

    /// Whether `found`, as itself or as the name it passes as, is in `set`.
    #[inline]
    pub fn is_in(&self, found: TerminalId, set: Bits) -> bool {
        set.contains(found) || self[found].soft_as.is_some_and(|name| set.contains(name))
    }
}

impl Bnf {
    pub fn productions_of(
        &'static self,
        rule: RuleId,
    ) -> impl Iterator<Item = (ProductionId, &'static Production)> {
        let ids = self[rule].productions.clone().map(ProductionId);
        ids.map(|id| (id, &self[id]))
    }

    /// The one item with which a parse of `rule` begins, or none if it is no start rule.
    pub fn start(&self, rule: RuleId) -> &'static [Item] {
        let call = self.starts.iter().find(|call| call.callee() == Some(rule));
        call.map_or(&[], core::slice::from_ref)
    }
}

impl Item {
    pub fn callee(self) -> Option<RuleId> {
        match self {
            Item::Call(rule, _) | Item::Nest(rule, _) => Some(rule),
            _ => None,
        }
    }
}

impl Index<TerminalId> for Tables {
    type Output = TerminalInfo;

    #[inline]
    fn index(&self, id: TerminalId) -> &TerminalInfo {
        &self.terminals[id.0 as usize]
    }
}

impl Index<RuleId> for Bnf {
    type Output = Rule;

    #[inline]
    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }
}

impl Index<ProductionId> for Bnf {
    type Output = Production;

    #[inline]
    fn index(&self, id: ProductionId) -> &Production {
        &self.productions[id.0 as usize]
    }
}
