//! Decides what each rule becomes: a function, a part of its caller, or a state of a trampoline.

use std::collections::{HashMap, HashSet};

use crate::analysis::Flow;
use crate::bnf::{Bnf, NonterminalId, Op, ProductionRef, Role, Site, Step, symbols};
use crate::index::IdVec;

/// A debug build shares no stack slots between the arms of a `match`. So a rule that calls for
/// and builds more values than this is large, and its long alternatives get functions of their own.
const MOST_VALUES_IN_A_FRAME: usize = 18;

/// If a large rule has more one-symbol alternatives than this, they count as long too.
const MOST_SHORT_ALTERNATIVES: usize = 12;

/// Helpers are written inside their callers, but no deeper than this.
const DEEPEST_INLINING: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Unused,
    Function,
    /// An expression at its one call.
    Inline,
    /// The loop of a list, as a statement at its one call.
    List,
    /// A part of the loop that jumps to it, from one place.
    Merged,
    /// A state of a trampoline.
    State,
}

pub struct Forms {
    forms: IdVec<NonterminalId, Form>,
    /// How many values each rule calls for and builds, with the helpers inside it.
    weights: IdVec<NonterminalId, usize>,
    /// The alternatives that get functions of their own, if their rule is split.
    long: HashSet<ProductionRef>,
    /// For a list whose item is written once, at the top of its loop: the item's step in the loop.
    pub items: HashMap<NonterminalId, Site>,
    /// The steps that this stands for.
    pub moved: HashSet<Site>,
    /// The states of each cycle of tail calls that cannot be a plain loop.
    pub trampolines: Vec<Vec<NonterminalId>>,
}

impl Forms {
    pub fn of(bnf: &Bnf, flow: &Flow, recovers: &dyn Fn(NonterminalId) -> bool) -> Self {
        let mut this = Self {
            forms: bnf.rules.map(|_| Form::Unused),
            weights: bnf.rules.map(|_| 0),
            long: HashSet::new(),
            items: HashMap::new(),
            moved: HashSet::new(),
            trampolines: Vec::new(),
        };
        let mut entrances = Entrances::of(bnf, flow);
        this.move_items(bnf, flow, &mut entrances);
        let hosts = entrances.hosts(bnf);
        for (id, _) in bnf.rules.iter().filter(|(_, rule)| !rule.productions.is_empty()) {
            this.forms[id] = match hosts[id] {
                None => Form::Function,
                Some(_) if flow.calls[id] == 0 => Form::Merged,
                Some(_) if is_list(bnf, flow, id) => Form::List,
                Some(_) => Form::Inline,
            };
            let own: usize = bnf.productions_of(id).map(|(at, _)| own_weight(bnf, flow, at)).sum();
            std::iter::successors(Some(id), |&part| hosts[part])
                .for_each(|whole| this.weights[whole] += own);
        }
        for rule in bnf.rules.ids() {
            this.find_long(bnf, flow, rule);
        }
        for members in flow.tails.cycles() {
            let entries: Vec<_> =
                members.iter().copied().filter(|&rule| this.forms[rule] != Form::Merged).collect();
            let is_loop = match entries[..] {
                [only] if this.forms[only] == Form::List => true,
                [only] if this.is_large(only) => {
                    !recovers(only) && members.len() == 1 && keeps_nothing(bnf, flow, members)
                }
                [only] => !recovers(only),
                _ => false,
            };
            if !is_loop {
                entries.iter().for_each(|&rule| this.forms[rule] = Form::State);
                this.trampolines.push(entries);
            }
        }
        this
    }

    pub fn of_rule(&self, rule: NonterminalId) -> Form {
        self.forms[rule]
    }

    pub fn is_large(&self, rule: NonterminalId) -> bool {
        self.weights[rule] > MOST_VALUES_IN_A_FRAME
    }

    pub fn is_long(&self, at: ProductionRef) -> bool {
        self.long.contains(&at)
    }

    /// Finds the lists whose loop is entered and gone round after the same item.
    fn move_items(&mut self, bnf: &Bnf, flow: &Flow, entrances: &mut Entrances) {
        let item_before = |site: Site| {
            let position = site.position.checked_sub(2)?;
            let [item, Step::Reduce(push)] =
                &bnf.production(site.production).steps[position..site.position]
            else {
                return None;
            };
            let is_whole = item.as_call().is_none_or(|call| bnf.rules[call.rule].inputs.is_empty());
            (item.symbol().is_some() && is_whole && push.op == Op::Push && push.skip == 0)
                .then_some((Site { position, ..site }, item))
        };
        for list in bnf.rules.ids().filter(|&rule| is_list(bnf, flow, rule)) {
            if let Some((first, item)) = item_before(entrances.calls[list][0])
                && let Some((later, same)) = item_before(entrances.jumps[list][0])
                && item == same
                && flow.nesting.contains(&first) == flow.nesting.contains(&later)
            {
                self.items.insert(list, later);
                for site in [first, later] {
                    self.moved.extend([site, Site { position: site.position + 1, ..site }]);
                }
                if let Some(call) = item.as_call() {
                    entrances.calls[call.rule].retain(|&site| site != first);
                }
            }
        }
    }

    fn find_long(&mut self, bnf: &Bnf, flow: &Flow, rule: NonterminalId) {
        let productions = &bnf.rules[rule].productions;
        let calls_nothing = productions.iter().all(|production| production.calls().count() == 0);
        if !self.is_large(rule) || productions.len() < 2 || calls_nothing {
            return;
        }
        let is_short = |at: &ProductionRef| {
            let production = bnf.production(*at);
            let jumps = usize::from(flow.jump(rule, production).is_some());
            let is_elsewhere = |rule| self.forms[rule] == Form::Function || rule == at.rule;
            symbols(&production.steps).count() <= 1 + jumps
                && production.calls().all(|call| is_elsewhere(call.rule))
        };
        let written = bnf.productions_of(rule).filter(|(_, written)| !written.steps.is_empty());
        let (short, long): (Vec<_>, Vec<_>) = written.map(|(at, _)| at).partition(is_short);
        self.long.extend(long);
        if short.len() > MOST_SHORT_ALTERNATIVES {
            self.long.extend(short);
        }
    }
}

/// Whether each jump among these rules is the very last step, so that nothing waits for it.
pub fn keeps_nothing(bnf: &Bnf, flow: &Flow, members: &[NonterminalId]) -> bool {
    let mut productions = members.iter().flat_map(|&rule| bnf.productions_of(rule));
    productions.all(|(at, production)| {
        flow.jump(at.rule, production).is_none_or(|jump| jump + 1 == production.steps.len())
    })
}

/// Whether it is the loop of a list, and `#[rewrite]` has left it as it was.
fn is_list(bnf: &Bnf, flow: &Flow, rule: NonterminalId) -> bool {
    let members = &flow.tails.members[flow.tails.rank(rule)];
    let is_plain = |&member: &NonterminalId| {
        let role = if member == rule { Role::MoreItems } else { Role::AfterSeparator };
        let part = &bnf.rules[member];
        part.role == role
            && part.inputs == std::slice::from_ref(&part.output)
            && (flow.calls[member], flow.jumps[member]) == (usize::from(member == rule), 1)
    };
    members.iter().all(is_plain) && keeps_nothing(bnf, flow, members)
}

fn own_weight(bnf: &Bnf, flow: &Flow, at: ProductionRef) -> usize {
    let production = bnf.production(at);
    let jump = flow.jump(at.rule, production);
    let holds_value = |(position, step): &(usize, &Step)| match step {
        Step::Call(call) => jump != Some(*position) && bnf.rules[call.rule].role != Role::MoreItems,
        Step::Reduce(reduce) => matches!(reduce.op, Op::Build(_)),
        _ => false,
    };
    production.steps.iter().enumerate().filter(holds_value).count()
}

/// The places from which each rule is reached.
struct Entrances {
    calls: IdVec<NonterminalId, Vec<Site>>,
    jumps: IdVec<NonterminalId, Vec<Site>>,
}

impl Entrances {
    fn of(bnf: &Bnf, flow: &Flow) -> Self {
        let (mut calls, mut jumps) = (bnf.rules.map(|_| Vec::new()), bnf.rules.map(|_| Vec::new()));
        for (at, production) in bnf.productions() {
            let jump = flow.jump(at.rule, production);
            for (position, step) in production.steps.iter().enumerate() {
                let Some(call) = step.as_call() else { continue };
                let sites = if jump == Some(position) { &mut jumps } else { &mut calls };
                sites[call.rule].push(Site { production: at, position });
            }
        }
        Self { calls, jumps }
    }

    /// For each helper that is reached from one place only, the rule that it is written inside.
    fn hosts(&self, bnf: &Bnf) -> IdVec<NonterminalId, Option<NonterminalId>> {
        let host = |(id, rule): (NonterminalId, &crate::bnf::Nonterminal)| {
            let (([only], _) | ([], [only])) = (&self.calls[id][..], &self.jumps[id][..]) else {
                return None;
            };
            Some(only.production.rule).filter(|&host| host != id && rule.role != Role::Named)
        };
        let mut hosts: IdVec<NonterminalId, _> = bnf.rules.iter().map(host).collect();
        for (id, rule) in bnf.rules.iter() {
            let mut above = std::iter::successors(hosts[id], |&host| hosts[host]);
            // A list's loop stays with the list, unless `#[rewrite]` has made a cycle of them.
            let is_loop = matches!(rule.role, Role::MoreItems | Role::AfterSeparator);
            if above.nth(if is_loop { bnf.rules.len() } else { DEEPEST_INLINING }).is_some() {
                hosts[id] = None;
            }
        }
        hosts
    }
}
