//! The changes that advice can ask for, and those of them that can be read off the grammar.

use super::Explainer;
use super::paste::Paste;
use super::walk::Sentence;
use crate::analysis::{Conflict, ConflictKind};
use crate::bnf::{Bound, Min, Provenance, Role, Signatures, Symbol, symbols};
use crate::grammar::{AlternativeId, RuleId, TermKind};
use crate::source::Loc;
use crate::syntax::ast::{AtLeast, Fixity, Lookahead, Operator, Trailing, WaysOut};

#[derive(Clone)]
pub enum Fix {
    Mark(RuleId, Marks),
    Precedence(Vec<(AlternativeId, Operator)>),
    /// Write these uses of a rule with `@level`.
    Bounds(Vec<Bound>),
    /// Write `item (separator item)* separator?` with `%%`.
    TrailingSeparator {
        item: String,
        separator: String,
        at_least: AtLeast,
    },
}

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Marks {
    pub rewrite: bool,
    pub lookahead: Option<u8>,
    pub greedy: bool,
    pub backtrack: bool,
}

/// A fix that has been tried, with what the trial showed.
#[derive(Clone)]
pub struct Advice {
    pub fix: Fix,
    /// A sentence of the grammar that the parser would then refuse.
    pub refused: Option<Sentence>,
    /// The lookahead with which, besides, no such sentence is found.
    pub rescue: Option<u8>,
    /// Rules to use instead of `#[rewrite]`.
    pub paste: Option<Paste>,
    /// Whether it works only together with the advice for other errors.
    pub needs_others: bool,
    /// Whether it mends a left recursion, which may take conflicts with it.
    pub is_for_recursion: bool,
    /// Whether it brings conflicts to light that a left recursion hid.
    pub bares_conflicts: bool,
}

impl From<Fix> for Advice {
    fn from(fix: Fix) -> Self {
        Self {
            fix,
            refused: None,
            rescue: None,
            paste: None,
            needs_others: false,
            is_for_recursion: false,
            bares_conflicts: false,
        }
    }
}

impl Advice {
    /// Whether no later fix can revise it.
    pub fn is_final(&self) -> bool {
        !matches!(self.fix, Fix::Mark(_, marks) if marks.lookahead.is_some() || self.refused.is_some())
    }
}

impl Marks {
    pub const NONE: Self =
        Self { rewrite: false, lookahead: None, greedy: false, backtrack: false };
    pub const REWRITE: Self = Self { rewrite: true, ..Self::NONE };
    pub const GREEDY: Self = Self { greedy: true, ..Self::NONE };
    pub const BACKTRACK: Self = Self { backtrack: true, ..Self::NONE };

    pub fn ways_out(self) -> WaysOut {
        let loc = Loc::default();
        WaysOut {
            greedy: self.greedy.then_some(loc),
            rewrite: self.rewrite.then_some(loc),
            lookahead: self.lookahead.map(|tokens| Lookahead { tokens, loc }),
            backtrack: self.backtrack.then_some(loc),
        }
    }

    /// Those that a rule does not have yet.
    pub fn beyond(self, has: WaysOut) -> Self {
        Self {
            rewrite: self.rewrite && has.rewrite.is_none(),
            lookahead: self.lookahead.filter(|&k| has.lookahead.is_none_or(|it| it.tokens < k)),
            greedy: self.greedy && has.greedy.is_none(),
            backtrack: self.backtrack && has.backtrack.is_none(),
        }
    }
}

impl Explainer<'_> {
    /// Infix operators bind ever tighter in the order written, then prefix, then postfix.
    pub(super) fn precedence(&self, rule: RuleId) -> Option<Fix> {
        let mut operators = Vec::new();
        for fixity in [Fixity::Left, Fixity::Prefix, Fixity::Postfix] {
            let alternatives = self.grammar.alternatives_of(rule);
            for (id, alternative) in alternatives.filter(|it| it.1.operands() == fixity.operands())
            {
                let level = u16::try_from(operators.len() + 1).ok()?;
                operators.push((id, Operator { fixity, level, loc: alternative.loc }));
            }
        }
        Some(Fix::Precedence(operators))
    }

    /// For an operator whose sign also closes a use of its rule, as `and` does after `between`.
    pub(super) fn bounds(&self, conflict: &Conflict) -> Option<Fix> {
        let operators = &self.bnf.rules[conflict.rule()];
        (operators.role == Role::Operators && conflict.kind == ConflictKind::FirstFollow)
            .then_some(())?;
        let clashing = operators.productions.iter();
        let clashing =
            clashing.filter(|it| self.sets.first_of(&it.steps).overlaps(&conflict.tokens));
        let above = clashing.filter_map(|production| production.level).max()? + 1;
        let (rule, level) = (operators.owner, u16::try_from(above).ok()?);
        let mut levels = self.grammar.alternatives_of(rule).filter_map(|(_, it)| it.operator);
        let is_outdone = levels.any(|operator| operator.level >= level);
        let mut bounds = Vec::new();
        for (head, _) in self.bnf.rules.iter().filter(|(_, it)| it.owner == rule) {
            for &site in self.bnf.operators_of(head).map_or(&[][..], |_| &self.uses[head]) {
                let call = self.step(site).as_call()?;
                let is_closed = matches!(
                    symbols(self.after(site)).next(),
                    Some(Symbol::Terminal(next)) if conflict.tokens.contains(next)
                );
                let bound = Bound { loc: call.loc, rule, level };
                if call.min == Min::Any && is_closed && !bounds.contains(&bound) {
                    bounds.push(bound);
                }
            }
        }
        // A level that leaves no operator at all is seldom what was meant.
        (is_outdone && !bounds.is_empty()).then_some(Fix::Bounds(bounds))
    }

    pub(super) fn trailing_separator(&self, conflict: &Conflict) -> Option<Fix> {
        let Provenance::Continue(loc) = self.bnf.production(conflict.productions[0]).provenance
        else {
            return None;
        };
        let (elements, at) = self.grammar.alternatives.values().find_map(|alternative| {
            let elements = &alternative.elements;
            Some((elements, elements.iter().position(|element| element.term.loc == loc)?))
        })?;
        let (TermKind::List(list), TermKind::Optional(last)) =
            (&elements[at].term.kind, &elements.get(at + 1)?.term.kind)
        else {
            return None;
        };
        let forms = Signatures { grammar: self.grammar, shapes: None };
        let (item, at_least) = match (&list.separator, &list.item.kind) {
            (Some((separator, Trailing::Forbidden)), _) => (forms.term(separator)
                == forms.term(last))
            .then_some((&list.item, list.at_least))?,
            (None, &TermKind::Rule(group)) if self.grammar.named(group).is_none() => {
                let first = &elements[at.checked_sub(1)?].term;
                let [only] = self.grammar.rules[group].alternatives[..] else { return None };
                let repeats = forms.alternative(only) == [forms.term(last), forms.term(first)];
                let is_plain = matches!(first.kind, TermKind::Terminal(_) | TermKind::Rule(_));
                (repeats && is_plain && list.at_least == AtLeast::Zero)
                    .then_some((first, AtLeast::One))?
            }
            _ => return None,
        };
        let [item, separator] = [item, last].map(|term| self.grammar.show_term(term));
        Some(Fix::TrailingSeparator { item, separator, at_least })
    }
}
