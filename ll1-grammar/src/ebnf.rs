//! The rules as the user wrote them, with their EBNF and labels, but with each name looked up and
//! each instance of a rule with parameters written out.
//!
//! The rules that run have lost all of this to lowering and `#[rewrite]`. Their reductions name the
//! alternatives here, so a parse can still be told in the user's terms. The lossless tree,
//! completion, the formatter and the printer read it.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Index;

use crate::naming::Naming;
use crate::{Level, RuleId, TerminalId};

#[derive(Debug, PartialEq)]
pub struct Ebnf {
    /// The named rules, and then the groups. Each has the same number here as in the tables.
    pub rules: Vec<Rule>,
    pub style: Style,
    pub naming: Naming,
}

#[derive(Debug, PartialEq)]
pub struct Rule {
    pub kind: RuleKind,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    Named,
    /// A named rule whose value is written by its `#[print]` function.
    Printed,
    /// What stands in parentheses.
    Group,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AlternativeId {
    pub rule: RuleId,
    pub index: u32,
}

#[derive(Debug, PartialEq)]
pub struct Alternative {
    pub elements: Vec<Element>,
    pub operator: Option<Operator>,
    /// The variant that it makes in the typed tree, if its type is a generated enum.
    pub variant: Option<String>,
    pub yields: Yield,
    /// Whether it has a `=>?`, which may look at the spans of its literals.
    pub is_checked: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Operator {
    pub fixity: Fixity,
    pub level: Level,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fixity {
    Left,
    Right,
    NonAssoc,
    Prefix,
    Postfix,
}

/// The value that an alternative makes. Numbers in a list are the positions of its elements.
#[derive(Debug, PartialEq)]
pub enum Yield {
    /// A node, with a field for each of these elements.
    Node(Constructor, Vec<u32>),
    /// The value of one element as it is, or a tuple of any other number of them.
    Elements(Vec<u32>),
    /// Whatever an action computes.
    Computed,
}

/// A generated struct, or one variant of a generated enum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Constructor {
    pub node: u32,
    pub variant: u32,
}

#[derive(Debug, PartialEq)]
pub struct Element {
    pub label: Option<String>,
    pub symbol: Symbol,
    pub repeat: Repeat,
    pub hints: Hints,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Symbol {
    Terminal(TerminalId),
    /// A rule or a group, and the level after its `@` if it has one.
    Rule(RuleId, Option<Level>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repeat {
    Once,
    Optional,
    List { may_be_empty: bool, separator: Option<Symbol>, may_trail: bool },
}

/// One symbol of an alternative: that of the element at `position`, or the separator of that list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Slot {
    pub position: u32,
    pub is_separator: bool,
}

/// A place in the grammar where a symbol is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    pub alternative: AlternativeId,
    pub slot: Slot,
}

/// What `#![format(...)]` sets, in columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    pub indent: usize,
    pub width: usize,
}

/// One word of a `#[format(...)]` before a symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hint {
    TightBefore,
    TightAfter,
    Spaced,
    Indent,
    Flat,
    Lines,
    Verbatim,
}

/// A set of hints, with a bit for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hints(pub(crate) u8);

impl Default for Style {
    fn default() -> Self {
        Self { indent: 4, width: 100 }
    }
}

impl Hints {
    #[inline]
    pub fn has(self, hint: Hint) -> bool {
        self.0 & 1 << hint as u8 != 0
    }

    #[inline]
    pub fn insert(&mut self, hint: Hint) {
        self.0 |= 1 << hint as u8;
    }
}

impl Ebnf {
    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len() as u32).map(RuleId)
    }

    pub fn alternatives_of(
        &self,
        rule: RuleId,
    ) -> impl Iterator<Item = (AlternativeId, &Alternative)> + Clone {
        let ids = (0..).map(move |index| AlternativeId { rule, index });
        ids.zip(&self[rule].alternatives)
    }

    /// The element at a site. It is `None` only for a site that was guessed in broken input.
    #[inline]
    pub fn element(&self, site: Site) -> Option<&Element> {
        self[site.alternative].elements.get(site.slot.position as usize)
    }

    /// The alternative with this index of the group that is written at `site`.
    ///
    /// `#[rewrite]` may read one group in place of another that is written alike. So a reduction
    /// gives only an index, and the site says which group was meant.
    #[inline]
    pub fn group_alternative(&self, site: Site, index: u32) -> Option<AlternativeId> {
        let element = self.element(site)?;
        let symbol = if site.slot.is_separator { element.separator()? } else { element.symbol };
        let rule = symbol.rule().filter(|&rule| self[rule].kind == RuleKind::Group)?;
        ((index as usize) < self[rule].alternatives.len()).then_some(AlternativeId { rule, index })
    }

    /// The label of the field that holds a symbol's value. The `sites` are that of the symbol, and
    /// then those of the groups around it, from the inside out.
    pub fn label(&self, sites: impl IntoIterator<Item = Site>) -> Option<&str> {
        for site in sites {
            let element = self.element(site).filter(|_| !site.slot.is_separator)?;
            if element.label.is_some() {
                return element.label.as_deref();
            }
            self[site.alternative].field_of(site.slot.position as usize)?;
        }
        None
    }
}

impl Alternative {
    /// The positions of the elements whose values it keeps.
    pub fn kept(&self) -> &[u32] {
        match &self.yields {
            Yield::Node(_, positions) | Yield::Elements(positions) => positions,
            Yield::Computed => &[],
        }
    }

    /// The index among the kept values of the element at `position`.
    pub fn field_of(&self, position: usize) -> Option<usize> {
        self.kept().iter().position(|&kept| kept as usize == position)
    }
}

impl Element {
    #[inline]
    pub fn separator(&self) -> Option<Symbol> {
        match self.repeat {
            Repeat::List { separator, .. } => separator,
            Repeat::Once | Repeat::Optional => None,
        }
    }

    #[inline]
    pub fn is_list(&self) -> bool {
        matches!(self.repeat, Repeat::List { .. })
    }

    /// Whether its symbol may occur no time at all.
    #[inline]
    pub fn is_optional(&self) -> bool {
        matches!(self.repeat, Repeat::Optional | Repeat::List { may_be_empty: true, .. })
    }
}

impl Symbol {
    #[inline]
    pub fn rule(self) -> Option<RuleId> {
        if let Self::Rule(rule, _) = self { Some(rule) } else { None }
    }

    #[inline]
    pub fn terminal(self) -> Option<TerminalId> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }
}

impl Index<RuleId> for Ebnf {
    type Output = Rule;

    #[inline]
    fn index(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }
}

impl Index<AlternativeId> for Ebnf {
    type Output = Alternative;

    #[inline]
    fn index(&self, id: AlternativeId) -> &Alternative {
        &self[id.rule].alternatives[id.index as usize]
    }
}
