//! The grammar as written.

use std::ops::RangeInclusive;

use super::{Rust, UserType};
use crate::source::Loc;

#[derive(Default)]
pub struct Document {
    pub settings: Settings,
    pub style: Style,
    pub patterns: Vec<PatternDeclaration>,
    pub softs: Vec<Soft>,
    pub externs: Vec<ExternBlock>,
    pub layout: Option<LayoutDeclaration>,
    pub rules: Vec<Rule>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Notation {
    /// No EBNF operators; every symbol without a rule is a terminal.
    Plain,
    #[default]
    Extended,
}

/// How the rules are written, so that a suggested rule can be written alike.
#[derive(Clone, Copy, Default)]
pub struct Style {
    pub notation: Notation,
    /// Whether a rule's name is `<name>`.
    pub angled: bool,
    /// Whether rules end at the end of their lines, and `;` is a terminal.
    pub by_lines: bool,
}

/// The `#![...]` attributes. A flag is the place where it is set.
#[derive(Default)]
pub struct Settings {
    pub docs: Vec<String>,
    pub bnf: Option<Loc>,
    pub ignore_case: Option<Loc>,
    pub contextual: Option<Loc>,
    pub arena: Option<Loc>,
    pub ways_out: WaysOut,
    pub derives: Option<Vec<Derive>>,
    pub passed_on: PassedOn,
    pub state: Option<UserType>,
}

/// The attributes that are meant for a generated type or variant.
#[derive(Clone, Default)]
pub struct PassedOn {
    /// They add to those of `#![derive(...)]`.
    pub derives: Vec<Derive>,
    /// What stands in the brackets of each.
    pub others: Vec<Rust>,
}

impl PassedOn {
    pub fn add(&mut self, more: Self) {
        self.derives.extend(more.derives);
        self.others.extend(more.others);
    }

    pub fn loc(&self) -> Option<Loc> {
        let derives = self.derives.iter().map(|derive| &derive.path);
        self.others.iter().chain(derives).next().map(|code| code.loc)
    }
}

#[derive(Clone)]
pub struct Derive {
    pub path: Rust,
    pub last_segment: String,
    /// That of the `cfg_attr` around it.
    pub condition: Option<Rust>,
}

/// The attributes that resolve conflicts, on a rule or on the grammar.
#[derive(Clone, Copy, Default)]
pub struct WaysOut {
    pub greedy: Option<Loc>,
    pub rewrite: Option<Loc>,
    pub lookahead: Option<Lookahead>,
    pub backtrack: Option<Loc>,
}

/// `#[lookahead(k)]`: the most tokens that a decision may read.
#[derive(Clone, Copy)]
pub struct Lookahead {
    pub tokens: u8,
    pub loc: Loc,
}

impl Lookahead {
    pub const TOKENS: RangeInclusive<u8> = 2..=8;
}

impl WaysOut {
    pub fn or(self, other: Self) -> Self {
        Self {
            greedy: self.greedy.or(other.greedy),
            rewrite: self.rewrite.or(other.rewrite),
            lookahead: self.lookahead.or(other.lookahead),
            backtrack: self.backtrack.or(other.backtrack),
        }
    }
}

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub loc: Loc,
}

/// A `token` or a `skip`.
pub struct PatternDeclaration {
    pub token: Option<TokenDeclaration>,
    pub pattern: Name,
    pub scan: Option<Rust>,
    pub raw: Option<Loc>,
}

#[derive(Clone)]
pub struct TokenDeclaration {
    pub name: Name,
    pub display: Option<String>,
    /// Texts that it matches, from `#[sample]`.
    pub samples: Vec<Name>,
    pub docs: Vec<String>,
    pub ty: Option<UserType>,
    pub converter: Option<Rust>,
}

impl TokenDeclaration {
    pub fn named(name: Name) -> Self {
        let (docs, samples) = (Vec::new(), Vec::new());
        Self { name, display: None, samples, docs, ty: None, converter: None }
    }
}

/// `layout Newline Indent Dedent except "(" ")";`
pub struct LayoutDeclaration {
    /// In the order written: the line break, the indent and the dedent.
    pub tokens: [TokenDeclaration; 3],
    /// Each opener with its closer.
    pub brackets: Vec<[Name; 2]>,
    pub loc: Loc,
}

pub struct Soft {
    pub keywords: Vec<Name>,
    pub token: Name,
}

pub struct ExternBlock {
    pub ty: UserType,
    pub error: Option<UserType>,
    pub entries: Vec<(ExternSymbol, Rust)>,
}

pub enum ExternSymbol {
    Literal(Name),
    Token(TokenDeclaration),
}

pub struct Rule {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Option<UserType>,
    pub attributes: RuleAttributes,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Default)]
pub struct RuleAttributes {
    pub docs: Vec<String>,
    pub ways_out: WaysOut,
    /// What syntax errors call it, from `#[name]`.
    pub display: Option<String>,
    pub start: Option<Loc>,
    pub recover: Option<Recover>,
    pub boxed: Option<Loc>,
    /// The rule whose type it shares.
    pub into: Option<Name>,
    pub passed_on: PassedOn,
}

#[derive(Clone)]
pub struct Recover {
    pub loc: Loc,
    pub value: Option<Rust>,
}

#[derive(Clone)]
pub struct Alternative {
    pub docs: Vec<String>,
    pub passed_on: PassedOn,
    pub operator: Option<Operator>,
    pub elements: Vec<(Option<Name>, Term)>,
    pub outcome: Outcome,
    /// The `=>?` beside a variant's name.
    pub check: Option<Rust>,
    /// Its symbols, or the `|` or arrow before it if it has none.
    pub loc: Loc,
}

#[derive(Clone, Copy)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: u16,
    pub loc: Loc,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Fixity {
    Left,
    Right,
    NonAssoc,
    Prefix,
    Postfix,
}

impl Fixity {
    pub const ALL: [Self; 5] =
        [Self::Left, Self::Right, Self::NonAssoc, Self::Prefix, Self::Postfix];

    pub fn name(self) -> &'static str {
        match self {
            Self::Left => "left",
            Self::Right => "right",
            Self::NonAssoc => "nonassoc",
            Self::Prefix => "prefix",
            Self::Postfix => "postfix",
        }
    }

    /// Whether it has an operand first, and whether last.
    pub fn operands(self) -> (bool, bool) {
        (self != Self::Prefix, self != Self::Postfix)
    }
}

#[derive(Clone)]
pub enum Outcome {
    Unnamed,
    Variant(Name),
    Action(Rust),
    FallibleAction(Rust),
}

#[derive(Clone)]
pub struct Term {
    pub kind: TermKind,
    pub level: Option<Level>,
    pub loc: Loc,
}

impl Term {
    pub fn new(kind: TermKind, loc: Loc) -> Self {
        Self { kind, level: None, loc }
    }
}

/// The `@3` of `Expr@3`: the loosest level of operator that this use of a rule takes.
#[derive(Clone, Copy)]
pub struct Level {
    pub value: u16,
    pub loc: Loc,
}

#[derive(Clone)]
pub enum TermKind {
    /// A rule or a token. In plain BNF, a terminal if it is neither.
    Name(String),
    /// `<name>`, which is never a terminal.
    Angled(String),
    Quoted(String),
    /// Punctuation or a number that stands for itself.
    Bare(String),
    /// A rule with its arguments.
    Applied(Name, Vec<Term>),
    Group(Vec<Alternative>),
    Optional(Box<Term>),
    List(Box<List<Term>>),
}

#[derive(Clone)]
pub struct List<T> {
    pub item: T,
    pub at_least: AtLeast,
    pub separator: Option<(T, Trailing)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AtLeast {
    Zero,
    One,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trailing {
    Forbidden,
    Allowed,
}
