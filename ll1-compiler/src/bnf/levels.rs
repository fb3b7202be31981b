//! Lowers precedence attributes to plain rules that do precedence climbing. The rule
//! `E -> E "+" E | E "*" E | "-" E | N`, with levels 1, 2 and 3, becomes:
//!
//! ```text
//! E         -> Operand Operators
//! Operand   -> "-" E(4) | N
//! Operators -> [1] "+" E(2) Operators | [2] "*" E(3) Operators | ε
//! ```
//!
//! `E(2)` is a call with a minimum level, and a production marked `[1]` is taken only if that
//! minimum is at most 1. A use written `E@2` is different: it calls a copy of all three rules that
//! has no `"+"` production, so `"+"` can follow it without a conflict.

use std::collections::HashMap;

use super::{Bnf, Call, Min, Nonterminal, NonterminalId, Production, Provenance, Role, Step};
use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::index::IdVec;
use crate::source::Loc;
use crate::syntax::ast::{Fixity, Operator};

/// The precedence of each alternative.
pub type Precedences = IdVec<AlternativeId, Option<Operator>>;

/// A use of a rule that takes only the operators of a level and above.
#[derive(Clone, Copy, PartialEq)]
pub struct Bound {
    pub loc: Loc,
    pub rule: RuleId,
    pub level: u16,
    /// Whether to treat it as if it stood in parentheses, where it is no operand. Advice tries that.
    pub is_grouped: bool,
}

pub fn lower_precedence(
    grammar: &Grammar,
    levels: &Precedences,
    bounds: &[Bound],
    bnf: Bnf,
) -> Bnf {
    let mut lowering = PrecedenceLowering {
        grammar,
        levels,
        bounds: bounds.iter().map(|it| ((it.loc, it.rule.into()), *it)).collect(),
        written: HashMap::new(),
        tiers: Vec::new(),
        bnf,
    };
    for (id, _) in grammar.named_rules() {
        if let Some(lowest) = lowering.operators(id).map(|operator| operator.level).min() {
            let productions = std::mem::take(&mut lowering.bnf.rules[id.into()].productions);
            lowering.written.insert(id, productions);
            lowering.tiers.push(Tier { rule: id, lowest: lowest.into(), head: id.into() });
        }
    }
    for rule in lowering.bnf.rules.ids() {
        let mut productions = std::mem::take(&mut lowering.bnf.rules[rule].productions);
        productions.iter_mut().for_each(|production| lowering.bind(&mut production.steps));
        lowering.bnf.rules[rule].productions = productions;
    }
    let mut done = 0;
    while let Some(&tier) = lowering.tiers.get(done) {
        lowering.build(tier);
        done += 1;
    }
    lowering.bnf
}

/// A rule with precedence, or a copy of it that has only the operators of level `lowest` and above.
#[derive(Clone, Copy)]
struct Tier {
    rule: RuleId,
    lowest: u32,
    /// The nonterminal that its uses call.
    head: NonterminalId,
}

struct PrecedenceLowering<'a> {
    grammar: &'a Grammar,
    levels: &'a Precedences,
    /// Each use that is written with `@`.
    bounds: HashMap<(Loc, NonterminalId), Bound>,
    /// The productions of each rule with levels, one for each alternative.
    written: HashMap<RuleId, Vec<Production>>,
    tiers: Vec<Tier>,
    bnf: Bnf,
}

impl<'a> PrecedenceLowering<'a> {
    fn operators(&self, rule: RuleId) -> impl Iterator<Item = Operator> + use<'a> {
        let levels = self.levels;
        self.grammar.alternatives_of(rule).filter_map(move |(id, _)| levels[id])
    }

    fn bound(&self, call: &Call) -> Option<u32> {
        self.bounds.get(&(call.loc, call.rule)).map(|bound| bound.level.into())
    }

    /// Makes each use that is written with `@` call the right tier.
    fn bind(&mut self, steps: &mut [Step]) {
        for step in steps {
            if let Step::Call(call) = step
                && let (rule, Some(level)) = (self.bnf.rules[call.rule].owner, self.bound(call))
                && self.written.contains_key(&rule)
            {
                call.rule = self.head(rule, level);
            }
        }
    }

    /// The head of the tier with the operators from `level` up. A new tier is built later.
    fn head(&mut self, rule: RuleId, level: u32) -> NonterminalId {
        let levels = self.operators(rule).map(|operator| u32::from(operator.level));
        let lowest = levels.filter(|&it| it >= level).min().unwrap_or(u32::MAX);
        if let Some(known) = self.tiers.iter().find(|it| (it.rule, it.lowest) == (rule, lowest)) {
            return known.head;
        }
        let whole = &self.bnf.rules[rule.into()];
        let copy = whole.part(Role::Named, Vec::new(), whole.output.clone());
        let head =
            self.bnf.rules.push(Nonterminal { text: format!("{}@{level}", copy.text), ..copy });
        self.tiers.push(Tier { rule, lowest, head });
        head
    }

    /// Makes the three rules of a tier.
    fn build(&mut self, tier: Tier) {
        let Tier { rule, lowest, head } = tier;
        let (loc, ty) = (self.bnf.rules[head].loc, self.bnf.rules[head].output.clone());
        let mut part =
            |role, inputs| self.bnf.rules.push(self.bnf.rules[head].part(role, inputs, ty.clone()));
        let operand = part(Role::Operand, Vec::new());
        let operators = part(Role::Operators, vec![ty.clone()]);
        let repeat = Step::Call(Call { rule: operators, min: Min::Inherited, loc });
        let steps = vec![Step::call(operand, loc), repeat.clone()];
        self.bnf.rules[head].productions.push(Production::new(steps, Provenance::Continue(loc)));

        let written = self.written[&rule].clone().into_iter();
        for (mut production, (at, alternative)) in written.zip(self.grammar.alternatives_of(rule)) {
            let (has_left, has_right) = alternative.operands();
            let operator =
                self.levels[at].filter(|it| it.fixity.operands() == (has_left, has_right));
            // An operator with no level, or the wrong kind, has been reported and is left out.
            if operator.map_or(has_left || has_right, |it| u32::from(it.level) < lowest) {
                continue;
            }
            production.steps.drain(..usize::from(has_left));
            let end = production.steps.len() - 1 - usize::from(has_right);
            self.bind(&mut production.steps[..end]);
            if let (Some(operator), Step::Call(call)) = (operator, &mut production.steps[end]) {
                self.last_operand(call, tier, operators, operator);
            }
            if let Some(operator) = operator.filter(|_| has_left) {
                let level = u32::from(operator.level);
                let is_unchained = operator.fixity == Fixity::NonAssoc;
                production.steps.extend(is_unchained.then_some(Step::Unchained(operators, level)));
                production.steps.push(repeat.clone());
                production.level = Some(level);
            }
            self.bnf.rules[if has_left { operators } else { operand }].productions.push(production);
        }
        self.bnf.rules[operators]
            .productions
            .push(Production::new(Vec::new(), Provenance::Stop(loc)));
    }

    /// Sets the minimum level of an operator's last operand. The operand takes the tighter operators,
    /// and also those of the same level if they associate to the right. An `@` overrides that.
    fn last_operand(
        &mut self,
        call: &mut Call,
        tier: Tier,
        operators: NonterminalId,
        operator: Operator,
    ) {
        let mut peers = self.operators(tier.rule).filter(|other| other.level == operator.level);
        let leans_right = peers.any(|other| other.fixity == Fixity::Right);
        let own = u32::from(operator.level);
        let level = self.bound(call).unwrap_or(own + u32::from(!leans_right));
        if self.bounds.get(&(call.loc, call.rule)).is_some_and(|bound| bound.is_grouped) {
            call.rule = self.head(tier.rule, level);
            return;
        }
        let repeats = level <= own || operator.fixity == Fixity::Prefix;
        call.rule = self.head(tier.rule, level.min(tier.lowest));
        call.min = Min::Operand { operators, level, repeats };
    }
}
