//! Puts the steps that keep the symbol table into the productions, for a grammar that classifies
//! tokens. Each such step gets in the way of `#[rewrite]` and of the proof, so only those are made that
//! a classification can depend on.

use std::collections::HashMap;

use ll1_grammar::classes::{Classes, Effect};
use ll1_grammar::naming::{KindId, Marks, NameRole, Visibility};

use super::{Kinds, marks_of, splits};
use crate::analysis::TerminalSet;
use crate::bnf::{Bnf, Op, Reduce, Step};
use crate::grammar::{AlternativeId, Element, Grammar, RuleId, TermKind};
use crate::graph::{self, Graph};
use crate::index::IdVec;
use crate::report::Report;
use crate::source::Loc;

pub struct Effects {
    /// For each alternative, its effects in order, each with its boundary.
    at_boundaries: IdVec<AlternativeId, Vec<(usize, Effect)>>,
    /// The effect after each token that is written at this place.
    after_tokens: HashMap<Loc, Effect>,
    pub classes: Classes,
}

impl Effects {
    /// `None` if the grammar classifies no token.
    pub fn of(grammar: &Grammar) -> Option<Self> {
        grammar.splits.first()?;
        let (kinds, unheard) = (Kinds::of(grammar), &mut Report::default());
        let splits = splits::resolve(grammar, &kinds, unheard);
        let mut planner = Planner {
            grammar,
            marks: grammar.alternatives.map(|it| marks_of(grammar, &kinds, it, unheard)),
            listed: splits.iter().flat_map(|split| &split.kinds).map(|it| it.0).collect(),
            leaks: grammar.rules.map(|_| false),
            has_binders: false,
        };
        planner.find_leaks();
        let (mut after_tokens, mut nameable) = (HashMap::new(), TerminalSet::default());
        for (element, role) in grammar.alternatives.ids().flat_map(|id| planner.roles(id)) {
            let symbol = element.term.symbols()[0];
            if let (TermKind::Terminal(terminal), Some(effect)) =
                (&symbol.kind, planner.after_token(role))
            {
                after_tokens.insert(symbol.loc, effect);
                grammar.siblings(*terminal).into_iter().for_each(|it| nameable.insert(it));
            }
        }
        let ignores_case = grammar.settings.ignore_case.is_some();
        Some(Self {
            at_boundaries: grammar.alternatives.ids().map(|id| planner.at_boundaries(id)).collect(),
            after_tokens,
            classes: Classes { splits, nameable, kinds: kinds.0, ignores_case },
        })
    }

    /// A left operand is read before the parser knows which alternative it is an operand of.
    pub fn check(&self, grammar: &Grammar, report: &mut Report) {
        for (id, alternative) in grammar.alternatives.iter() {
            if alternative.operands().0 && self.at_boundaries[id].iter().any(|it| it.0 == 0) {
                let message = "a scope or a definition cannot begin before a left operand";
                report
                    .error(alternative.elements[0].term.loc, message)
                    .line("its tokens are classified before the parser gets to the operator")
                    .help("begin it after the operand");
            }
        }
    }

    /// The productions must be as they were lowered: each builds one alternative at most.
    pub fn insert(&self, bnf: &mut Bnf) {
        for production in bnf.rules.values_mut().flat_map(|rule| &mut rule.productions) {
            let old = std::mem::take(&mut production.steps);
            let built = old.iter().enumerate().find_map(|(position, step)| match *step {
                // The production of an operator lacks its left operand.
                Step::Reduce(Reduce { op: Op::Build(id), arity, .. }) => {
                    Some((&self.at_boundaries[id][..], arity.saturating_sub(position)))
                }
                _ => None,
            });
            let (at_boundaries, first) = built.unwrap_or_default();
            for (boundary, step) in (first..).zip(old) {
                let before = at_boundaries.iter().filter(|it| it.0 == boundary);
                production.steps.extend(before.map(|it| Step::Effect(it.1)));
                let after = match &step {
                    Step::Token(_, loc) => self.after_tokens.get(loc).copied(),
                    _ => None,
                };
                production.steps.push(step);
                production.steps.extend(after.map(Step::Effect));
            }
        }
    }
}

struct Planner<'a> {
    grammar: &'a Grammar,
    marks: IdVec<AlternativeId, Marks>,
    /// The kinds that some split lists.
    listed: Vec<KindId>,
    /// Whether a match of each rule can define a name of those kinds in the scope around it.
    leaks: IdVec<RuleId, bool>,
    /// Whether a `#[binder]` can be of one of those kinds.
    has_binders: bool,
}

fn rule_of(element: &Element) -> Option<RuleId> {
    if let TermKind::Rule(rule) = element.term.symbols()[0].kind { Some(rule) } else { None }
}

fn rules_in(element: &Element) -> impl Iterator<Item = RuleId> {
    element.term.symbols().into_iter().filter_map(|symbol| match symbol.kind {
        TermKind::Rule(rule) => Some(rule),
        _ => None,
    })
}

impl Planner<'_> {
    fn roles(&self, id: AlternativeId) -> impl Iterator<Item = (&Element, Option<&NameRole>)> {
        let roles = self.marks[id].roles.iter().map(Option::as_ref);
        self.grammar.alternatives[id].elements.iter().zip(roles)
    }

    fn defines(&self, role: Option<&NameRole>) -> bool {
        matches!(role, Some(NameRole::Defines(kind, _)) if self.listed.contains(kind))
    }

    fn find_leaks(&mut self) {
        let mut graph: Graph<RuleId> = self.grammar.rules.map(|_| Vec::new());
        let (mut own, mut has_binders) = (self.leaks.clone(), false);
        for (id, alternative) in self.grammar.alternatives.iter() {
            for (position, (element, role)) in (0..).zip(self.roles(id)) {
                has_binders |= self.defines(role) && rule_of(element).is_some();
                if !self.marks[id].scopes.iter().any(|scope| scope.contains(&position)) {
                    own[alternative.rule] |= self.defines(role);
                    graph[alternative.rule].extend(rules_in(element));
                }
            }
        }
        self.leaks = graph::gather(&graph, own, |total, more| *total |= more);
        self.has_binders = has_binders;
    }

    fn after_token(&self, role: Option<&NameRole>) -> Option<Effect> {
        match role? {
            NameRole::Binder => self.has_binders.then_some(Effect::Bind),
            _ if !self.defines(role) => None,
            NameRole::Defines(kind, Visibility::FromToken) => Some(Effect::Define(*kind)),
            _ => Some(Effect::Bind),
        }
    }

    /// The effect with which an element's `#[defines]` begins, and the boundary that it waits for.
    fn begin(&self, element: &Element, role: Option<&NameRole>) -> Option<(Effect, Option<usize>)> {
        let &NameRole::Defines(kind, visibility) = role? else { return None };
        let has_binders = self.has_binders && rule_of(element).is_some();
        match visibility {
            _ if !self.defines(role) => has_binders.then_some((Effect::BeginIgnored, None)),
            Visibility::FromBoundary(it) => Some((Effect::BeginWaiting(kind), Some(it as usize))),
            _ => has_binders.then_some((Effect::Begin(kind), None)),
        }
    }

    fn at_boundaries(&self, id: AlternativeId) -> Vec<(usize, Effect)> {
        let roles: Vec<_> = self.roles(id).collect();
        let may_define = |&position: &usize| {
            roles.get(position).is_some_and(|&(element, role)| {
                self.defines(role) || rules_in(element).any(|rule| self.leaks[rule])
            })
        };
        // A scope opens as late as it can, and not at all if nothing can be defined in it.
        let scopes = self.marks[id].scopes.iter().filter_map(|scope| {
            Some((scope.start as usize..scope.end as usize).find(may_define)?..scope.end as usize)
        });
        let scopes: Vec<_> = scopes.collect();
        let (mut effects, mut waiting) = (Vec::new(), Vec::new());
        for boundary in 0..=roles.len() {
            while let Some(index) = waiting.iter().position(|&due| due == boundary) {
                waiting.remove(index);
                effects.push((boundary, Effect::Show((waiting.len() - index) as u32)));
            }
            let closed = scopes.iter().filter(|it| it.end == boundary).map(|_| Effect::CloseScope);
            let opened = scopes.iter().filter(|it| it.start == boundary).map(|_| Effect::OpenScope);
            effects.extend(closed.chain(opened).map(|effect| (boundary, effect)));
            if let Some((begin, due)) = roles.get(boundary).and_then(|it| self.begin(it.0, it.1)) {
                effects.extend([(boundary, begin), (boundary + 1, Effect::End)]);
                waiting.extend(due);
            }
        }
        effects
    }
}
