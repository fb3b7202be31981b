//! The changes that advice can ask for, and how to propose those that depend on the rule's shape.

use crate::analysis::{Conflict, ConflictKind, loose_operands};
use crate::bnf::{Bnf, Bound, Min, Provenance, Role, Signatures, Symbol, symbols};
use crate::grammar::{AlternativeId, Grammar, RuleId, TermKind};
use crate::source::Loc;
use crate::syntax::ast::{AtLeast, Fixity, Lookahead, Operator, Trailing, WaysOut};
use crate::table::Table;

#[derive(Clone)]
pub enum Fix {
    /// Add attributes to a rule.
    Mark(RuleId, Attributes),
    /// Give these alternatives levels.
    Precedence(Vec<(AlternativeId, Operator)>),
    /// Write these uses of a rule with `@level`.
    Bounds(Vec<Bound>),
    /// The same for uses that end an operator inside a `?`, a list or a group.
    LooseOperands(Vec<Bound>),
    /// Write the application `E E`, which has this level, as a postfix operator with a bound argument.
    Application { level: u32, argument: Bound },
    /// Write `item (separator item)* separator?` with `%%`.
    TrailingSeparator { item: String, separator: String, at_least: AtLeast },
}

/// The attributes that resolve conflicts. Unlike [`WaysOut`], they have no place in the source.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Attributes {
    pub rewrite: bool,
    pub lookahead: Option<u8>,
    /// Whether that lookahead counts a bracket group as one token.
    pub brackets: bool,
    pub greedy: bool,
    pub backtrack: bool,
}

impl Attributes {
    pub const NONE: Self =
        Self { rewrite: false, lookahead: None, brackets: false, greedy: false, backtrack: false };
    pub const REWRITE: Self = Self { rewrite: true, ..Self::NONE };
    pub const GREEDY: Self = Self { greedy: true, ..Self::NONE };
    pub const BACKTRACK: Self = Self { backtrack: true, ..Self::NONE };

    pub fn with_lookahead(self, tokens: u8) -> Self {
        Self { lookahead: Some(tokens), ..self }
    }

    pub fn ways_out(self) -> WaysOut {
        let loc = Loc::default();
        WaysOut {
            greedy: self.greedy.then_some(loc),
            rewrite: self.rewrite.then_some(loc),
            lookahead: self.lookahead.map(|tokens| Lookahead {
                tokens,
                brackets: self.brackets,
                loc,
            }),
            backtrack: self.backtrack.then_some(loc),
        }
    }

    /// The attributes that a rule with `existing` does not have yet.
    pub fn without(self, existing: WaysOut) -> Self {
        let adds_brackets = self.brackets && !existing.brackets();
        let lookahead = self.lookahead.filter(|&it| it > existing.tokens() || adds_brackets);
        Self {
            rewrite: self.rewrite && existing.rewrite.is_none(),
            lookahead,
            // A rule has one `#[lookahead]`, so a new one must keep the `brackets` of the old.
            brackets: lookahead.is_some() && (self.brackets || existing.brackets()),
            greedy: self.greedy && existing.greedy.is_none(),
            backtrack: self.backtrack && existing.backtrack.is_none(),
        }
    }
}

impl Fix {
    /// Levels for all of a rule's operators. The infix ones bind ever tighter in the order written,
    /// then come the prefix ones, and then the postfix ones.
    pub fn precedence(grammar: &Grammar, rule: RuleId) -> Option<Self> {
        let mut operators = Vec::new();
        for fixity in [Fixity::Left, Fixity::Prefix, Fixity::Postfix] {
            let all = grammar.alternatives_of(rule);
            for (id, alternative) in all.filter(|it| it.1.operands() == fixity.operands()) {
                let level = u16::try_from(operators.len() + 1).ok()?;
                operators.push((id, Operator { fixity, level, loc: alternative.loc }));
            }
        }
        Some(Self::Precedence(operators))
    }

    /// For an operator whose token also closes a use of its rule, as `and` does in
    /// `x between a and b`: that use should take only tighter operators.
    pub fn bounds(grammar: &Grammar, table: &Table, conflict: &Conflict) -> Option<Self> {
        let Table { bnf, sets, .. } = table;
        let operators = &bnf.rules[conflict.rule()];
        if operators.role != Role::Operators || conflict.kind != ConflictKind::FirstFollow {
            return None;
        }
        let all = operators.productions.iter();
        let clashing = all.filter(|it| sets.first_of(&it.steps).overlaps(&conflict.tokens));
        let above = clashing.filter_map(|production| production.level).max()? + 1;
        let (rule, level) = (operators.owner, u16::try_from(above).ok()?);
        let mut bounds = Vec::new();
        for (site, call) in bnf.calls().filter(|(_, call)| bnf.owner(call.rule) == rule) {
            let next = symbols(bnf.after(site)).next();
            let bound = Bound { loc: call.loc, rule, level, is_grouped: false };
            if call.min == Min::Any
                && bnf.operators_of(call.rule).is_some()
                && matches!(next, Some(Symbol::Terminal(it)) if conflict.tokens.contains(it))
                && !bounds.contains(&bound)
            {
                bounds.push(bound);
            }
        }
        // A level that leaves no operator at all is seldom what was meant.
        let mut written = grammar.alternatives_of(rule).filter_map(|(_, it)| it.operator);
        let leaves_some = written.any(|operator| operator.level >= level);
        (leaves_some && !bounds.is_empty()).then_some(Self::Bounds(bounds))
    }

    /// For an operator such as `E ".." E?`, whose last use of its rule takes every operator.
    pub fn loose_operands(table: &Table, conflict: &Conflict) -> Option<Self> {
        let bounds = loose_operands(&table.bnf, &table.sets, conflict.rule());
        (conflict.kind == ConflictKind::FirstFollow && !bounds.is_empty())
            .then_some(Self::LooseOperands(bounds))
    }

    /// For `E E` beside an infix operator whose sign is a prefix operator too, as in `f - x`.
    pub fn application(grammar: &Grammar, bnf: &Bnf, conflict: &Conflict) -> Option<Self> {
        let (level, call) = conflict.productions.iter().find_map(|&side| {
            let production = bnf.production(side);
            let call = production.steps.first()?.as_call()?;
            production.level.zip(matches!(call.min, Min::Operand { .. }).then_some(call))
        })?;
        let rule = bnf.owner(conflict.rule());
        let operators = grammar.alternatives_of(rule).filter_map(|(_, it)| it.operator);
        let prefixes = operators.filter(|it| it.fixity == Fixity::Prefix).map(|it| it.level);
        let above = prefixes.max()?.max(level.try_into().ok()?).checked_add(1)?;
        let argument = Bound { loc: call.loc, rule, level: above, is_grouped: true };
        Some(Self::Application { level, argument })
    }

    /// For a conflict in the list of `item (separator item)* separator?`, or of
    /// `item+ % separator separator?`.
    pub fn trailing_separator(grammar: &Grammar, bnf: &Bnf, conflict: &Conflict) -> Option<Self> {
        let Provenance::Continue(loc) = bnf.production(conflict.productions[0]).provenance else {
            return None;
        };
        let (elements, at) = grammar.alternatives.values().find_map(|alternative| {
            let elements = &alternative.elements;
            Some((elements, elements.iter().position(|element| element.term.loc == loc)?))
        })?;
        let TermKind::List(list) = &elements[at].term.kind else { return None };
        let TermKind::Optional(last) = &elements.get(at + 1)?.term.kind else { return None };
        let signatures = Signatures { grammar, shapes: None };
        let (item, at_least) = match (&list.separator, &list.item.kind) {
            (Some((separator, Trailing::Forbidden)), _) => {
                let is_same = signatures.term(separator) == signatures.term(last);
                is_same.then_some((&list.item, list.at_least))?
            }
            (None, &TermKind::Rule(group)) if grammar.named(group).is_none() => {
                let first = &elements[at.checked_sub(1)?].term;
                let [only] = grammar.rules[group].alternatives[..] else { return None };
                let repeats =
                    signatures.alternative(only) == [last, first].map(|it| signatures.term(it));
                let is_plain = matches!(first.kind, TermKind::Terminal(_) | TermKind::Rule(_));
                (repeats && is_plain && list.at_least == AtLeast::Zero)
                    .then_some((first, AtLeast::One))?
            }
            _ => return None,
        };
        let [item, separator] = [item, last].map(|term| grammar.show_term(term));
        Some(Self::TrailingSeparator { item, separator, at_least })
    }
}
