//! A random grammar as data, with its generator and its notation.
//!
//! The unit tests of `ll1-compiler` include this folder too, so it uses nothing outside itself.

pub mod generate;
pub mod names;
pub mod notation;
mod parameters;
mod regions;
pub mod terminal;

use std::ops::Range;

use names::Role;
use terminal::{NAME, Set, Terminal};

pub const HIGHEST_LEVEL: u8 = 3;

pub struct Grammar {
    /// The first is the one that the checks parse.
    pub rules: Vec<Rule>,
    pub lexicon: Lexicon,
    pub in_arena: bool,
}

pub struct Lexicon {
    pub lexer: Lexer,
    pub has_layout: bool,
    /// Whether `layout` has `except "(" ")"`.
    pub joins_in_brackets: bool,
    /// The literals and patterns that the rules use, and the skips, in the order declared.
    pub declared: Vec<Terminal>,
    pub soft: Set,
    /// Whether it has `token Type = Name if refers(...)`, which is not among those `declared`.
    pub has_types: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Lexer {
    Ordinary,
    Contextual,
    Extern,
}

#[derive(Clone)]
pub struct Rule {
    pub alternatives: Vec<Alternative>,
    pub ways_out: WaysOut,
    /// Whether it has a type and actions, and makes no node.
    pub acts: bool,
    pub recovers: bool,
    /// Whether it is marked `#[start]`.
    pub is_entry: bool,
    pub instance: Option<Instance>,
}

/// What makes a rule an instance of a rule with a parameter. Its alternatives hold the argument
/// itself, so the oracles need not know of parameters.
#[derive(Clone)]
pub struct Instance {
    /// The first instance, which is written out with `T` wherever it has its argument.
    pub template: usize,
    pub argument: Term,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct WaysOut {
    pub rewrite: bool,
    pub greedy: bool,
    pub backtrack: bool,
    pub lookahead: Option<u8>,
    pub brackets: bool,
}

#[derive(Clone, PartialEq)]
pub struct Alternative {
    /// The number in its `=> Name`. Only an alternative that stands alone can do without.
    pub variant: Option<usize>,
    pub elements: Vec<Element>,
    pub operator: Option<Operator>,
    /// The elements that a `#[scope]` covers.
    pub scope: Option<Range<usize>>,
}

#[derive(Clone, PartialEq)]
pub struct Element {
    pub label: Option<usize>,
    pub term: Term,
    pub region: Option<Region>,
    pub role: Option<Role>,
}

/// `#[skip(token)]`, or else `#[keep(token)]`.
#[derive(Clone, Copy, PartialEq)]
pub struct Region {
    pub skips: bool,
    pub token: Terminal,
}

impl Element {
    /// The tokens that are skipped inside it, given those that are skipped around it.
    pub fn skipped(&self, outside: Set) -> Set {
        self.region.map_or(outside, |region| region.apply(outside))
    }
}

impl Region {
    pub fn apply(self, skipped: Set) -> Set {
        if self.skips { skipped | self.token.bit() } else { skipped & !self.token.bit() }
    }
}

#[derive(Clone, PartialEq)]
pub enum Term {
    Token(Terminal),
    /// A rule, and the level after its `@`, or 0.
    Rule(usize, u8),
    Optional(Box<Term>),
    List(Box<Term>, List),
    Group(Vec<Alternative>),
}

#[derive(Clone, Copy, PartialEq)]
pub struct List {
    pub may_be_empty: bool,
    pub separator: Option<Terminal>,
    pub may_trail: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: u8,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Left,
    Right,
    Nonassoc,
    Prefix,
    Postfix,
}

/// Where an expression stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The level after its `@`. No looser operator can stand in it, or in its operands.
    pub floor: u8,
    /// The loosest operator that it may take after an operand.
    pub min: u8,
    /// The operator that comes right after it, as a part of a larger expression.
    pub next: Option<Operator>,
}

impl Position {
    pub fn alone(floor: u8) -> Self {
        Self { floor, min: floor, next: None }
    }
}

impl Lexicon {
    /// The terminals that a token can be read as: itself, and a name if it is a soft keyword.
    pub fn readings(&self, token: Terminal) -> Set {
        token.bit() | if token.is_in(self.soft) { NAME.bit() } else { 0 }
    }

    pub fn has_raw_token(&self) -> bool {
        let mut entries = self.declared.iter().map(|terminal| terminal.entry());
        entries.any(|entry| entry.is_raw && entry.kind == terminal::Kind::Token)
    }

    /// Whether tokens with a space between them are always read as they were written.
    pub fn is_free_form(&self) -> bool {
        self.lexer != Lexer::Contextual && !self.has_layout
    }
}

impl Term {
    pub fn is_literal(&self) -> bool {
        matches!(self, Term::Token(token) if token.is_literal())
    }

    /// The token, rule or group that is left without `?`, `*` and `+`.
    pub fn symbol(&self) -> &Term {
        match self {
            Term::Optional(inner) | Term::List(inner, _) => inner.symbol(),
            symbol => symbol,
        }
    }

    pub fn symbol_mut(&mut self) -> &mut Term {
        match self {
            Term::Optional(inner) | Term::List(inner, _) => inner.symbol_mut(),
            symbol => symbol,
        }
    }

    /// Itself, and all that is written inside it.
    pub fn parts(&self) -> Vec<&Term> {
        let mut parts = vec![self];
        match self {
            Term::Token(_) | Term::Rule(..) => {}
            Term::Optional(inner) | Term::List(inner, _) => parts.extend(inner.parts()),
            Term::Group(all) => {
                parts.extend(all.iter().flat_map(Alternative::terms).flat_map(Term::parts));
            }
        }
        parts
    }
}

impl Alternative {
    pub fn terms(&self) -> impl DoubleEndedIterator<Item = &Term> + Clone {
        self.elements.iter().map(|element| &element.term)
    }

    pub fn reaches(&self, level: u8) -> bool {
        self.operator.is_none_or(|operator| operator.level >= level)
    }

    pub fn has_labels(&self) -> bool {
        self.elements.iter().any(|element| element.label.is_some())
    }

    pub fn has_left_operand(&self) -> bool {
        self.operator.is_some_and(|operator| operator.fixity != Fixity::Prefix)
    }

    /// Whether the element at `index` is an operator's left or right operand.
    pub fn is_operand(&self, index: usize) -> bool {
        index == 0 && self.has_left_operand()
            || index + 1 == self.elements.len() && self.has_right_operand()
    }

    pub fn has_right_operand(&self) -> bool {
        self.operator.is_some_and(|operator| operator.fixity != Fixity::Postfix)
    }
}

impl Rule {
    /// The loosest operator in the right operand of an operator at `level`.
    pub fn right_min(&self, level: u8) -> u8 {
        let right = Some(Operator { fixity: Fixity::Right, level });
        level + u8::from(self.alternatives.iter().all(|one| one.operator != right))
    }

    /// Precedence as a condition on trees, with no parser in it. If `alternative` can stand at
    /// `position`, it gives the position of each element that is an operand.
    ///
    /// In `a * b + c`, the node `a * b` has `+` next. It can stand there, as `b` would not have taken
    /// that `+`. In `a + b * c`, a node `a + b` cannot have `*` next, as `b` would have taken it.
    pub fn operands(
        &self,
        alternative: &Alternative,
        position: Position,
    ) -> Option<Vec<Option<Position>>> {
        let mut operands = vec![None; alternative.elements.len()];
        let Some(operator) = alternative.operator else { return Some(operands) };
        if operator.level < position.floor {
            return None;
        }
        if alternative.has_left_operand() {
            let chains = operator.fixity == Fixity::Nonassoc && position.next == Some(operator);
            if operator.level < position.min || chains {
                return None;
            }
            operands[0] = Some(Position { next: Some(operator), ..position });
        }
        if alternative.has_right_operand() {
            let min = self.right_min(operator.level);
            if position.next.is_some_and(|next| next.level >= min) {
                return None;
            }
            *operands.last_mut()? = Some(Position { min, ..position });
        }
        Some(operands)
    }
}

/// Those in groups too.
fn elements(rules: &[Rule]) -> impl Iterator<Item = &Element> {
    let alternatives = || rules.iter().flat_map(|rule| &rule.alternatives);
    let terms = alternatives().flat_map(Alternative::terms).flat_map(Term::parts);
    let in_groups = terms.flat_map(|term| if let Term::Group(all) = term { &all[..] } else { &[] });
    alternatives().chain(in_groups).flat_map(|one| &one.elements)
}

impl Grammar {
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative> {
        self.rules.iter().flat_map(|rule| &rule.alternatives)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.alternatives().flat_map(Alternative::terms).flat_map(Term::parts)
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element> {
        elements(&self.rules)
    }

    pub fn regions(&self) -> impl Iterator<Item = Region> {
        self.elements().filter_map(|element| element.region)
    }

    pub fn has_regions(&self) -> bool {
        self.regions().next().is_some()
    }

    /// The rule under whose name a rule is written.
    pub fn written_as(&self, id: usize) -> usize {
        self.rules[id].instance.as_ref().map_or(id, |instance| instance.template)
    }

    pub fn has_levels(&self) -> bool {
        self.terms().any(|term| matches!(term, Term::Rule(_, 1..)))
    }

    pub fn uses(&self, way_out: fn(WaysOut) -> bool) -> bool {
        self.rules.iter().any(|rule| way_out(rule.ways_out))
    }

    /// Whether its parser must take every sentence, and each has one tree.
    pub fn is_proved(&self) -> bool {
        !self.uses(|ways| ways.greedy || ways.backtrack)
    }
}
