//! The grammar with its names looked up. A group is a rule without a name.

mod checks;
mod display;
mod included;
mod instances;
mod queries;
mod regions;
mod resolve;
mod templates;
mod terminals;

use std::ops::Range;

pub use ll1_grammar::TerminalId;
use ll1_grammar::ebnf::Hints;

use crate::index::{Id, IdVec, id};
use crate::source::Loc;
use crate::syntax::ast::{
    Level, List, Name, NameAttribute, Operator, Outcome, PassedOn, RuleAttributes, Settings, Style,
    TokenDeclaration,
};
use crate::syntax::{ExternPattern, Rust, UserType};
pub use checks::check;
pub use included::select_rules;
pub use regions::{Region, Switch};
pub use resolve::resolve;
pub use terminals::letter_cases;

id!(RuleId);
id!(AlternativeId);

impl Id for TerminalId {
    fn new(index: usize) -> Self {
        Self(index as u32)
    }

    fn index(self) -> usize {
        self.0 as usize
    }
}

pub struct Grammar {
    pub settings: Settings,
    pub style: Style,
    /// In the order that the rules first use them.
    pub terminals: IdVec<TerminalId, Terminal>,
    /// The named rules in the order written, then the instances, then the groups.
    pub rules: IdVec<RuleId, Rule>,
    pub alternatives: IdVec<AlternativeId, Alternative>,
    pub lexicon: Lexicon,
    pub layout: Option<Layout>,
    pub splits: Vec<Split>,
    /// The place of `skip none;`.
    pub skips_nothing: Option<Loc>,
}

/// The terminals that the lexer makes from lines. Each is a token without a pattern.
pub struct Layout {
    pub newline: TerminalId,
    pub indent: TerminalId,
    pub dedent: TerminalId,
    /// The openers and closers between which line breaks are trivia.
    pub brackets: Vec<[TerminalId; 2]>,
    pub loc: Loc,
}

/// A token with `if refers`, which takes some of the matches of its base's pattern.
pub struct Split {
    pub terminal: TerminalId,
    pub base: TerminalId,
    /// Each kind, and whether it is one without `not`.
    pub kinds: Vec<(Name, bool)>,
    pub loc: Loc,
}

pub enum Lexicon {
    /// In the order written.
    Patterns(Vec<Pattern>),
    Extern(Extern),
}

pub struct Pattern {
    /// `None` for a `skip`.
    pub token: Option<TerminalId>,
    pub regex: Name,
    pub scan: Option<Rust>,
    pub raw: Option<Loc>,
}

pub struct Extern {
    pub ty: UserType,
    pub error: Option<UserType>,
    pub patterns: Vec<(TerminalId, ExternPattern)>,
}

pub struct Terminal {
    pub kind: TerminalKind,
    /// As a rule spells it: `"+"`, `+` or `Name`.
    pub spelled: String,
    pub soft_as: Option<TerminalId>,
    /// Its place in a `soft` declaration.
    pub softened_at: Option<Loc>,
    pub loc: Loc,
}

pub enum TerminalKind {
    End,
    /// Text that is no token, or a name that nothing defines. It conflicts with nothing.
    Unknown,
    Literal(String),
    Token(TokenDeclaration),
}

pub struct Rule {
    pub kind: RuleKind,
    pub alternatives: Vec<AlternativeId>,
    /// Its name, or all of a group.
    pub loc: Loc,
}

#[expect(clippy::large_enum_variant, reason = "most rules are named")]
pub enum RuleKind {
    Named(Named),
    Group {
        /// The named rule that it stands in.
        owner: RuleId,
        label: Option<Name>,
    },
}

pub struct Named {
    pub name: String,
    pub ty: Option<UserType>,
    pub attributes: RuleAttributes,
    pub instance: Option<Instance>,
}

/// A rule with parameters makes a named rule, such as `Comma<Arg>`, for each list of arguments.
pub struct Instance {
    /// The name of the rule as written, which is the same for all of its instances.
    pub template: String,
    pub parameters: Vec<Name>,
    pub arguments: Vec<Term>,
    /// The first use, and the named rule that it stands in.
    pub used_at: (Loc, RuleId),
}

pub struct Alternative {
    pub rule: RuleId,
    pub docs: Vec<String>,
    pub passed_on: PassedOn,
    pub operator: Option<Operator>,
    pub elements: Vec<Element>,
    /// The elements in each of its own `#[scope]`s, outermost first.
    pub scopes: Vec<Range<usize>>,
    pub outcome: Outcome,
    /// Code that may refuse the variant that it makes.
    pub check: Option<Rust>,
    pub loc: Loc,
}

pub struct Element {
    pub label: Option<Name>,
    /// Whether it has `_:` for a label, and so leaves no value.
    pub is_dropped: bool,
    pub region: Option<Region>,
    pub hints: Hints,
    pub name: Option<NameAttribute>,
    pub term: Term,
}

#[derive(Clone)]
pub struct Term {
    pub kind: TermKind,
    /// In an instance, the position of the parameter that was written here.
    pub parameter: Option<usize>,
    /// Those written here, if it is an instance.
    pub arguments: Vec<Term>,
    /// In a well-formed grammar, only on a named rule that has levels.
    pub level: Option<Level>,
    pub loc: Loc,
}

#[derive(Clone)]
pub enum TermKind {
    Terminal(TerminalId),
    Rule(RuleId),
    Optional(Box<Term>),
    List(Box<List<Term>>),
}
