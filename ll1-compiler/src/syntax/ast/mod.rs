//! The grammar as written.

mod attributes;

use std::ops::Range;

use super::{ExternPattern, Rust, UserType};
use crate::source::Loc;
pub use attributes::{
    Derive, Fixity, Lookahead, NameAttribute, NameUse, Operator, PassedOn, Recover,
    RegionAttribute, RuleAttributes, Settings, SymbolAttributes, Treatment, Visible, WaysOut,
};

#[derive(Clone, Default)]
pub struct Document {
    pub settings: Settings,
    pub style: Style,
    pub patterns: Vec<PatternDeclaration>,
    /// The place of `skip none;`.
    pub skips_nothing: Option<Loc>,
    pub splits: Vec<SplitDeclaration>,
    pub softs: Vec<SoftDeclaration>,
    pub externs: Vec<ExternBlock>,
    pub layout: Option<LayoutDeclaration>,
    pub rules: Vec<WrittenRule>,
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

#[derive(Clone)]
pub struct Name {
    pub text: String,
    pub loc: Loc,
}

/// A `token` or a `skip`.
#[derive(Clone)]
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
    /// The function that writes its value.
    pub print: Option<Box<Rust>>,
}

impl TokenDeclaration {
    pub fn named(name: Name) -> Self {
        let (docs, samples) = (Vec::new(), Vec::new());
        Self { name, display: None, samples, docs, ty: None, converter: None, print: None }
    }
}

/// `token TypeName = Name if refers(type, not variable);`
#[derive(Clone)]
pub struct SplitDeclaration {
    pub token: TokenDeclaration,
    pub base: Name,
    /// Each kind, and whether it is one without `not`.
    pub kinds: Vec<(Name, bool)>,
}

/// `layout Newline Indent Dedent except "(" ")";`
#[derive(Clone)]
pub struct LayoutDeclaration {
    /// In the order written: the line break, the indent and the dedent.
    pub tokens: [TokenDeclaration; 3],
    /// Each opener with its closer.
    pub brackets: Vec<[Name; 2]>,
    pub loc: Loc,
}

#[derive(Clone)]
pub struct SoftDeclaration {
    pub keywords: Vec<Name>,
    pub token: Name,
}

#[derive(Clone)]
pub struct ExternBlock {
    pub ty: UserType,
    pub error: Option<UserType>,
    pub entries: Vec<(ExternSymbol, ExternPattern)>,
}

#[derive(Clone)]
pub enum ExternSymbol {
    Literal(Name),
    Token(TokenDeclaration),
}

#[derive(Clone)]
pub struct WrittenRule {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub ty: Option<UserType>,
    pub attributes: RuleAttributes,
    pub alternatives: Vec<WrittenAlternative>,
}

#[derive(Clone)]
pub struct WrittenAlternative {
    pub docs: Vec<String>,
    pub passed_on: PassedOn,
    pub operator: Option<Operator>,
    pub elements: Vec<(Option<Name>, WrittenTerm)>,
    /// The elements in each `#[scope]`, outermost first.
    pub scopes: Vec<Range<usize>>,
    pub outcome: Outcome,
    /// The `=>?` beside a variant's name.
    pub check: Option<Rust>,
    /// Its symbols, or the `|` or arrow before it if it has none.
    pub loc: Loc,
}

#[derive(Clone)]
pub enum Outcome {
    Unnamed,
    Variant(Name),
    Action(Rust),
    FallibleAction(Rust),
}

#[derive(Clone)]
pub struct WrittenTerm {
    pub kind: WrittenTermKind,
    pub level: Option<Level>,
    /// Only a whole element of an alternative has any.
    pub attributes: SymbolAttributes,
    pub loc: Loc,
}

impl WrittenTerm {
    pub fn new(kind: WrittenTermKind, loc: Loc) -> Self {
        Self { kind, level: None, attributes: SymbolAttributes::default(), loc }
    }
}

/// The `@3` of `Expr@3`: the loosest level of operator that this use of a rule takes.
#[derive(Clone, Copy)]
pub struct Level {
    pub value: u16,
    pub loc: Loc,
}

#[derive(Clone)]
pub enum WrittenTermKind {
    /// A rule or a token. In plain BNF, a terminal if it is neither.
    Name(String),
    /// `<name>`, which is never a terminal.
    Angled(String),
    Quoted(String),
    /// Punctuation or a number that stands for itself.
    Bare(String),
    /// A rule with its arguments.
    Applied(Name, Vec<WrittenTerm>),
    Group(Vec<WrittenAlternative>),
    Optional(Box<WrittenTerm>),
    List(Box<List<WrittenTerm>>),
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
