//! The grammar with its names looked up. A group is a rule without a name.

mod checks;
mod display;
mod instances;
mod resolve;
mod templates;
mod terminals;

use crate::index::{IdVec, id};
use crate::source::Loc;
use crate::syntax::ast::{
    Level, List, Name, Operator, Outcome, PassedOn, RuleAttributes, Settings, Style,
    TokenDeclaration,
};
use crate::syntax::{Rust, UserType};
pub use checks::check;
pub use resolve::resolve;
pub use terminals::letter_cases;

id!(TerminalId);
id!(RuleId);
id!(AlternativeId);

impl TerminalId {
    pub const END: Self = Self(0);
    /// The runtime keeps 1 for text that is no token.
    pub const FIRST_WRITTEN: Self = Self(2);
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
    pub patterns: Vec<(TerminalId, Rust)>,
}

pub struct Terminal {
    pub kind: TerminalKind,
    /// As a rule spells it: `"+"`, `+` or `Name`.
    pub spelled: String,
    pub soft_as: Option<TerminalId>,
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
    pub outcome: Outcome,
    /// Code that may refuse the variant that it makes.
    pub check: Option<Rust>,
    pub loc: Loc,
}

pub struct Element {
    pub label: Option<Name>,
    /// Whether it has `_:` for a label, and so leaves no value.
    pub is_dropped: bool,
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

impl Grammar {
    pub fn named_rules(&self) -> impl Iterator<Item = (RuleId, &Named)> {
        self.rules.ids().map_while(|id| Some((id, self.named(id)?)))
    }

    pub fn named(&self, rule: RuleId) -> Option<&Named> {
        match &self.rules[rule].kind {
            RuleKind::Named(named) => Some(named),
            RuleKind::Group { .. } => None,
        }
    }

    /// The named rule that `rule` is, or stands in.
    pub fn owner(&self, rule: RuleId) -> RuleId {
        match self.rules[rule].kind {
            RuleKind::Named(_) => rule,
            RuleKind::Group { owner, .. } => owner,
        }
    }

    /// The name of the rule's owner.
    pub fn name(&self, rule: RuleId) -> &str {
        self.named(self.owner(rule)).map_or("", |named| &named.name)
    }

    /// The first rule, and those marked `#[start]`.
    pub fn starts(&self) -> impl Iterator<Item = RuleId> {
        let is_start = |(id, rule): &(RuleId, &Named)| id.0 == 0 || rule.attributes.start.is_some();
        self.named_rules().filter(is_start).map(|(id, _)| id)
    }

    pub fn alternatives_of(
        &self,
        rule: RuleId,
    ) -> impl Iterator<Item = (AlternativeId, &Alternative)> {
        self.rules[rule].alternatives.iter().map(|&id| (id, &self.alternatives[id]))
    }

    pub fn levels(&self) -> IdVec<AlternativeId, Option<Operator>> {
        self.alternatives.map(|alternative| alternative.operator)
    }

    /// The terminals that the user wrote, then the end of input.
    pub fn terminal_order(&self) -> impl Iterator<Item = TerminalId> + use<> {
        let written = self.terminals.ids().filter(|&id| id >= TerminalId::FIRST_WRITTEN);
        written.chain([TerminalId::END])
    }

    pub fn literal(&self, terminal: TerminalId) -> Option<&str> {
        match &self.terminals[terminal].kind {
            TerminalKind::Literal(text) => Some(text),
            _ => None,
        }
    }

    pub fn token(&self, terminal: TerminalId) -> Option<&TokenDeclaration> {
        match &self.terminals[terminal].kind {
            TerminalKind::Token(token) => Some(token),
            _ => None,
        }
    }

    /// Whether a token can be read as `wanted`: as itself, or as the name that it is soft for.
    pub fn passes_as(&self, token: TerminalId, wanted: TerminalId) -> bool {
        token == wanted || self.terminals[token].soft_as == Some(wanted)
    }

    /// Whether the alternative's first symbol is a group, `?` or list that starts with its rule.
    pub fn hides_first_operand(&self, alternative: &Alternative) -> bool {
        let mut pending: Vec<&Term> =
            alternative.elements.iter().take(1).map(|it| &it.term).collect();
        while let Some(term) = pending.pop() {
            match term.symbols()[0].kind {
                TermKind::Rule(rule) if rule == alternative.rule => {
                    return !alternative.operands().0;
                }
                TermKind::Rule(group) if self.named(group).is_none() => {
                    let firsts = self.alternatives_of(group).filter_map(|it| it.1.elements.first());
                    pending.extend(firsts.map(|element| &element.term));
                }
                _ => {}
            }
        }
        false
    }

    /// What to do with an assignment that was written as an operator of `rule`.
    pub fn layering_help(&self, rule: RuleId) -> String {
        format!(
            "an assignment is no operator, since its target is not any `{0}`; move it to a rule \
             above `{0}`:\n    #[rewrite] Assignment -> Target \"=\" Assignment | {0} ;\n\
             and write `Target` with the rules below `{0}`, those for names, fields and calls",
            self.name(rule)
        )
    }

    /// A parameter never is, so that all instances have one shape.
    pub fn is_literal(&self, term: &Term) -> bool {
        term.parameter.is_none()
            && matches!(term.kind, TermKind::Terminal(terminal) if self.literal(terminal).is_some())
    }

    pub fn patterns(&self) -> &[Pattern] {
        match &self.lexicon {
            Lexicon::Patterns(patterns) => patterns,
            Lexicon::Extern(_) => &[],
        }
    }

    pub fn external(&self) -> Option<&Extern> {
        match &self.lexicon {
            Lexicon::Extern(external) => Some(external),
            Lexicon::Patterns(_) => None,
        }
    }
}

impl Alternative {
    pub fn has_labels(&self) -> bool {
        self.elements.iter().any(|element| element.label.is_some())
    }

    pub fn action(&self) -> Option<&Rust> {
        match &self.outcome {
            Outcome::Action(code) | Outcome::FallibleAction(code) => Some(code),
            Outcome::Unnamed | Outcome::Variant(_) => None,
        }
    }

    /// Its action or its check.
    pub fn code(&self) -> Option<&Rust> {
        self.action().or(self.check.as_ref())
    }

    /// Whether it starts with its own rule, and whether it ends with it, with more besides.
    pub fn operands(&self) -> (bool, bool) {
        let is_own = |element: &Element| match element.term.kind {
            TermKind::Rule(rule) => rule == self.rule,
            _ => false,
        };
        match &self.elements[..] {
            [first, .., last] => (is_own(first), is_own(last)),
            _ => (false, false),
        }
    }
}

impl Term {
    /// The terminals and rules in it. It does not look inside groups.
    pub fn symbols(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Terminal(_) | TermKind::Rule(_) => vec![self],
            TermKind::Optional(inner) => vec![inner],
            TermKind::List(list) => {
                let separator = list.separator.as_ref().map(|(separator, _)| separator);
                [&list.item].into_iter().chain(separator).collect()
            }
        }
    }
}
