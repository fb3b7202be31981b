//! Finds where in the grammar as written the next token of a parse could stand.
//!
//! The parser's stack says which symbols of the running productions can come next. But `#[rewrite]`
//! may have merged the `Name` of two alternatives into one such symbol. What still tells them apart
//! is the reduction that takes the token's value. So this module follows that value through the
//! rest of the production, and through every production that could go on with it, up to the
//! reduction that makes it a child of a named rule.

use alloc::collections::BTreeSet;
use alloc::vec;
use alloc::vec::Vec;

use ll1_grammar::ebnf::{AlternativeId, Ebnf, Site, Slot};
use ll1_grammar::{
    Bnf, Item, Level, Makes, Min, ProductionId, RuleId, Stack, TerminalId, TerminalSet,
};

pub(super) struct SiteFinder {
    bnf: &'static Bnf,
    ebnf: &'static Ebnf,
    /// The items that can be read next, each with the loosest operator that its rule may take.
    next: BTreeSet<(Dot, Level)>,
}

/// A place in a production: before the item with this index, or at its end.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Dot(ProductionId, usize);

/// The value of a token on its way into a node.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Tracked {
    dot: Dot,
    /// How many newer values lie above it on the parser's stack.
    depth: u32,
    is_separator: bool,
    /// The slot and the alternative's index for each group that has taken it, innermost first.
    groups: Vec<(Slot, u32)>,
}

impl SiteFinder {
    pub fn new(bnf: &'static Bnf, ebnf: &'static Ebnf) -> Self {
        Self { bnf, ebnf, next: BTreeSet::new() }
    }

    pub fn forget(&mut self) {
        self.next.clear();
    }

    /// Adds the items that a parser with this stack can read next.
    pub fn add(&mut self, stack: &Stack) {
        let mut pending = Vec::new();
        for frame in stack.frames().iter().rev() {
            // A frame is the rest of a production's items, and knows that production by no other means.
            let ends_alike =
                |items: &[Item]| items.as_ptr_range().end == frame.items.as_ptr_range().end;
            let mut productions = (0..).map(ProductionId).zip(&self.bnf.productions);
            match productions.find(|(_, it)| !it.items.is_empty() && ends_alike(&it.items)) {
                Some((id, it)) => {
                    pending.push((Dot(id, it.items.len() - frame.items.len()), frame.min))
                }
                None => pending.extend(
                    frame.items[0]
                        .callee()
                        .into_iter()
                        .flat_map(|start| self.beginnings(start, frame.min)),
                ),
            }
            if !frame.items.iter().all(|&item| self.is_nullable(item)) {
                break;
            }
        }
        while let Some((dot @ Dot(id, index), min)) = pending.pop() {
            let Some(&item) = self.bnf[id].items.get(index) else { continue };
            if !self.next.insert((dot, min)) {
                continue;
            }
            if let Item::Call(rule, own) | Item::Nest(rule, own) = item {
                pending.extend(
                    self.beginnings(rule, if let Min::At(level) = own { level } else { min }),
                );
            }
            pending.extend(self.is_nullable(item).then_some((Dot(id, index + 1), min)));
        }
    }

    fn beginnings(&self, rule: RuleId, min: Level) -> impl Iterator<Item = (Dot, Level)> + use<> {
        let allowed = self.bnf.productions_of(rule).filter(move |(_, it)| it.level >= min);
        allowed.map(move |(id, _)| (Dot(id, 0), min))
    }

    fn is_nullable(&self, item: Item) -> bool {
        match item {
            Item::Token(..) => false,
            Item::Call(rule, _) | Item::Nest(rule, _) => self.bnf[rule].empty.is_some(),
            Item::Unchained(_) | Item::Effect(_) => true,
        }
    }

    /// Each way for one of the `expected` terminals to stand next: its own site, and then those of
    /// the groups around it.
    pub fn sites(&self, expected: &TerminalSet) -> BTreeSet<(TerminalId, Vec<Site>)> {
        let mut found = BTreeSet::new();
        for &(Dot(id, index), _) in &self.next {
            if let Item::Token(terminal, _) = self.bnf[id].items[index]
                && expected.contains(terminal)
            {
                self.follow(Dot(id, index + 1), &mut |sites| _ = found.insert((terminal, sites)));
            }
        }
        found
    }

    /// Follows the value that is on top of the stack at `dot`.
    fn follow(&self, dot: Dot, found: &mut dyn FnMut(Vec<Site>)) {
        let mut pending = vec![Tracked { dot, depth: 0, is_separator: false, groups: Vec::new() }];
        let mut seen = BTreeSet::new();
        while let Some(mut value) = pending.pop() {
            if !seen.insert(value.clone()) {
                continue;
            }
            if let Some((alternative, slot)) = self.reduce(&mut value) {
                self.resolve(Site { alternative, slot }, &value.groups)
                    .into_iter()
                    .for_each(&mut *found);
                continue;
            }
            let Dot(id, index) = value.dot;
            let at = |dot, depth| Tracked { dot, depth, ..value.clone() };
            match self.bnf[id].items.get(index) {
                Some(Item::Token(..)) => pending.push(at(Dot(id, index + 1), value.depth + 1)),
                Some(Item::Unchained(_) | Item::Effect(_)) => {
                    pending.push(at(Dot(id, index + 1), value.depth))
                }
                Some(&(Item::Call(rule, _) | Item::Nest(rule, _))) => {
                    match value.depth.checked_sub(self.bnf[rule].inputs) {
                        Some(above) => pending.push(at(Dot(id, index + 1), above + 1)),
                        None => pending.extend(
                            self.beginnings(rule, Level::LOWEST)
                                .map(|(dot, _)| at(dot, value.depth)),
                        ),
                    }
                }
                None => pending.extend(self.after_calls(self.bnf[id].rule).map(|dot| at(dot, 0))),
            }
        }
    }

    /// Runs the reductions at the value's place, until one makes it the child of a named rule.
    fn reduce(&self, value: &mut Tracked) -> Option<(AlternativeId, Slot)> {
        let Dot(id, index) = value.dot;
        let left = (self.bnf[id].items.len() - index) as u32;
        for reduction in self.bnf[id].reductions.iter().filter(|it| it.before == left) {
            let Some(from_top) = value.depth.checked_sub(reduction.skip) else { continue };
            if from_top >= reduction.arity {
                value.depth = value.depth + 1 - reduction.arity;
                continue;
            }
            let position = reduction.arity - 1 - from_top;
            let slot = Slot { position, is_separator: value.is_separator };
            value.depth = reduction.skip;
            match reduction.makes {
                Makes::Sequence => {}
                Makes::Separator => value.is_separator |= from_top == 0,
                Makes::Group(index) => {
                    value.groups.push((slot, index));
                    value.is_separator = false;
                }
                Makes::Node(rule, index) => return Some((AlternativeId { rule, index }, slot)),
            }
        }
        None
    }

    /// The place after each call of `rule`. A value that is in no node yet is that of a helper rule,
    /// which stands for one piece of EBNF, so it does not matter which of the calls is under way.
    fn after_calls(&self, rule: RuleId) -> impl Iterator<Item = Dot> {
        (0..).map(ProductionId).zip(&self.bnf.productions).flat_map(move |(id, production)| {
            let calls = production.items.iter().enumerate();
            let calls = calls.filter(move |(_, item)| item.callee() == Some(rule));
            calls.map(move |(index, _)| Dot(id, index + 1))
        })
    }

    /// The sites from the innermost of the `groups` out to the one in the named rule.
    fn resolve(&self, mut site: Site, groups: &[(Slot, u32)]) -> Option<Vec<Site>> {
        let mut sites = vec![site];
        for &(slot, index) in groups.iter().rev() {
            site = Site { alternative: self.ebnf.group_alternative(site, index)?, slot };
            sites.push(site);
        }
        sites.reverse();
        Some(sites)
    }
}
