//! Precedence climbing as a grammar. `E -> E "+" E | E "*" E | "-" E | N`, with levels 1, 2 and 3:
//!
//! ```text
//! E         -> Operand Operators
//! Operand   -> "-" E(4) | N
//! Operators -> [1] "+" E(2) Operators | [2] "*" E(3) Operators | ε
//! ```
//!
//! `E(2)` is a call that passes its minimum level down. A use written `E@2` calls a copy of these
//! three rules that has no `"+"` at all, so the copy has a FOLLOW set of its own, which may hold it.

use std::collections::HashMap;

use super::{Bnf, Call, Min, Nonterminal, NonterminalId, Production, Provenance, Role, Step};
use crate::grammar::{AlternativeId, Grammar, RuleId};
use crate::index::IdVec;
use crate::source::Loc;
use crate::syntax::ast::{Fixity, Operator};

/// The precedence of each alternative.
pub type Levels = IdVec<AlternativeId, Option<Operator>>;

/// A use of a rule that takes only the operators of a level and above.
#[derive(Clone, Copy, PartialEq)]
pub struct Bound {
    pub loc: Loc,
    pub rule: RuleId,
    pub level: u16,
}

pub fn climb(grammar: &Grammar, levels: &Levels, bounds: &[Bound], bnf: Bnf) -> Bnf {
    let mut climber = Climber {
        grammar,
        levels,
        bounds: bounds.iter().map(|it| ((it.loc, it.rule.into()), it.level)).collect(),
        written: HashMap::new(),
        ladders: Vec::new(),
        bnf,
    };
    for (id, _) in grammar.named_rules() {
        if let Some(lowest) = climber.operators(id).map(|operator| operator.level).min() {
            let productions = std::mem::take(&mut climber.bnf.rules[id.into()].productions);
            climber.written.insert(id, productions);
            climber.ladders.push(Ladder { rule: id, lowest: lowest.into(), head: id.into() });
        }
    }
    for rule in climber.bnf.rules.ids() {
        let mut productions = std::mem::take(&mut climber.bnf.rules[rule].productions);
        productions.iter_mut().for_each(|production| climber.bind(&mut production.steps));
        climber.bnf.rules[rule].productions = productions;
    }
    let mut done = 0;
    while let Some(&ladder) = climber.ladders.get(done) {
        climber.build(ladder);
        done += 1;
    }
    climber.bnf
}

/// A rule with its operators from one level up.
#[derive(Clone, Copy)]
struct Ladder {
    rule: RuleId,
    lowest: u32,
    head: NonterminalId,
}

struct Climber<'a> {
    grammar: &'a Grammar,
    levels: &'a Levels,
    bounds: HashMap<(Loc, NonterminalId), u16>,
    /// The productions of each rule with levels, one for each alternative.
    written: HashMap<RuleId, Vec<Production>>,
    ladders: Vec<Ladder>,
    bnf: Bnf,
}

impl<'a> Climber<'a> {
    fn operators(&self, rule: RuleId) -> impl Iterator<Item = Operator> + use<'a> {
        let levels = self.levels;
        self.grammar.alternatives_of(rule).filter_map(move |(id, _)| levels[id])
    }

    fn bound(&self, call: &Call) -> Option<u32> {
        self.bounds.get(&(call.loc, call.rule)).map(|&level| level.into())
    }

    /// Points each use that has a level at its copy.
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

    fn head(&mut self, rule: RuleId, level: u32) -> NonterminalId {
        let levels = self.operators(rule).map(|operator| u32::from(operator.level));
        let lowest = levels.filter(|&it| it >= level).min().unwrap_or(u32::MAX);
        if let Some(known) = self.ladders.iter().find(|it| (it.rule, it.lowest) == (rule, lowest)) {
            return known.head;
        }
        let whole = &self.bnf.rules[rule.into()];
        let copy = whole.part(Role::Named, Vec::new(), whole.output.clone());
        let head =
            self.bnf.rules.push(Nonterminal { text: format!("{}@{level}", copy.text), ..copy });
        self.ladders.push(Ladder { rule, lowest, head });
        head
    }

    fn build(&mut self, ladder: Ladder) {
        let Ladder { rule, lowest, head } = ladder;
        let (loc, ty) = (self.bnf.rules[head].loc, self.bnf.rules[head].output.clone());
        let mut part =
            |role, inputs| self.bnf.rules.push(self.bnf.rules[head].part(role, inputs, ty.clone()));
        let operand = part(Role::Operand, Vec::new());
        let operators = part(Role::Operators, vec![ty.clone()]);
        let go_on = Step::Call(Call { rule: operators, min: Min::Inherited, loc });
        let steps = vec![Step::call(operand, loc), go_on.clone()];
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
                self.last_operand(call, ladder, operators, operator);
            }
            if let Some(operator) = operator.filter(|_| has_left) {
                let level = u32::from(operator.level);
                let is_unchained = operator.fixity == Fixity::NonAssoc;
                production.steps.extend(is_unchained.then_some(Step::Unchained(operators, level)));
                production.steps.push(go_on.clone());
                production.level = Some(level);
            }
            self.bnf.rules[if has_left { operators } else { operand }].productions.push(production);
        }
        self.bnf.rules[operators]
            .productions
            .push(Production::new(Vec::new(), Provenance::Stop(loc)));
    }

    /// It holds the operators that bind tighter, and its own level too if that is `right`, unless
    /// it has a level of its own.
    fn last_operand(
        &mut self,
        call: &mut Call,
        ladder: Ladder,
        operators: NonterminalId,
        operator: Operator,
    ) {
        let mut peers = self.operators(ladder.rule).filter(|other| other.level == operator.level);
        let leans_right = peers.any(|other| other.fixity == Fixity::Right);
        let own = u32::from(operator.level);
        let level = self.bound(call).unwrap_or(own + u32::from(!leans_right));
        let repeats = level <= own || operator.fixity == Fixity::Prefix;
        call.rule = self.head(ladder.rule, level.min(ladder.lowest));
        call.min = Min::Operand { operators, level, repeats };
    }
}
