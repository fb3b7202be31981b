//! The shortest input that finishes what a parse has begun, or that takes it to some terminal.
//!
//! This works on the stack alone, and makes no decisions by lookahead. So it gives tokens that the
//! grammar allows, and a trial has to confirm that the parser reads them in the same way.

use alloc::vec;
use alloc::vec::Vec;

use ll1_engine::{Engine, ends_in_word};
use ll1_grammar::{Call, Goal, Item, ProductionId, Stack, Tables, TerminalId};

use super::layout::is_line_break;
use super::text::sample;

/// How many tokens a repair appends at most.
pub(super) const MOST_TOKENS: usize = 48;
/// How many goals on the stack are searched for a way to a terminal.
const MOST_GOALS: usize = 16;

pub(super) struct Shortest {
    /// The cost of each terminal.
    costs: Vec<u64>,
    /// For each rule, the cost of its cheapest match and the production for that.
    matches: Vec<Option<(u64, ProductionId)>>,
}

/// The cheapest way from the start of a rule up to some terminal.
#[derive(Clone, Copy)]
struct Path {
    cost: u64,
    production: ProductionId,
    /// The index of the item that is the terminal, or leads to it.
    item: usize,
}

impl Shortest {
    /// Every token has a cost, and a rule only changes to a production that is strictly cheaper. So
    /// the iteration ends, and the chosen productions form no cycle.
    pub fn new(engine: &mut Engine) -> Self {
        let tables = engine.job.tables;
        let kinds = (0..tables.terminals.len() as u32).map(TerminalId);
        let costs = kinds.map(|kind| cost(engine, kind)).collect();
        let (mut this, mut has_changed) =
            (Self { costs, matches: vec![None; tables.bnf.rules.len()] }, true);
        while core::mem::take(&mut has_changed) {
            // Rules mostly call later ones, so going backwards takes fewer rounds.
            for (index, production) in tables.bnf.productions.iter().enumerate().rev() {
                let total = this.cost_of(&production.items);
                let known = &mut this.matches[production.rule.0 as usize];
                if let Some(total) = total.filter(|&it| known.is_none_or(|(cost, _)| it < cost)) {
                    (*known, has_changed) = (Some((total, ProductionId(index as u32))), true);
                }
            }
        }
        this
    }

    fn cost_of(&self, items: &[Item]) -> Option<u64> {
        items.iter().try_fold(0u64, |total, item| {
            Some(total.saturating_add(match *item {
                Item::Token(kind, _) => self.costs[kind.0 as usize],
                Item::Call(rule, _) | Item::Nest(rule, _) => self.matches[rule.0 as usize]?.0,
                Item::Unchained(_) | Item::Effect(_) => 0,
            }))
        })
    }

    /// Takes the next required token off the stack, passing over all that is optional.
    pub fn next_token(&self, tables: &'static Tables, stack: &mut Stack) -> Option<TerminalId> {
        loop {
            match stack.pop()? {
                Goal::Token(kind) => return Some(kind),
                Goal::Call(call) if tables.bnf[call.rule].empty.is_none() => {
                    stack.push(&tables.bnf[self.matches[call.rule.0 as usize]?.1].items, call);
                }
                Goal::Call(_) | Goal::Unchained(_) | Goal::Effect(_) => {}
            }
        }
    }

    /// Short inputs that end in a terminal which `is_wanted`, each with the stack after it. There is one
    /// for each production of each of the first goals that can lead to such a terminal.
    pub fn leading_to(
        &self,
        tables: &'static Tables,
        stack: &Stack,
        is_wanted: impl Fn(TerminalId) -> bool,
    ) -> Vec<(Vec<TerminalId>, Stack)> {
        let (paths, mut found) = (self.paths(tables, &is_wanted), Vec::new());
        let (mut stack, mut tokens) = (stack.clone(), Vec::new());
        for goal in stack.clone().goals().take(MOST_GOALS) {
            if let Goal::Call(call) = goal {
                let productions = tables.bnf.productions_of(call.rule);
                let allowed = productions.filter(|(_, production)| production.level >= call.min);
                for first in allowed.filter_map(|(id, _)| self.path(tables, id, &paths, &is_wanted))
                {
                    let (mut stack, mut tokens) = (stack.clone(), tokens.clone());
                    let mut path = Some(first);
                    while let Some(Path { production, item, .. }) = path
                        && let Some(Goal::Call(call)) = stack.pop()
                    {
                        let items = &tables.bnf[production].items;
                        self.write(tables, &items[..item], call, &mut tokens);
                        stack.push(&items[item..], call);
                        path = items[item].callee().and_then(|rule| paths[rule.0 as usize]);
                    }
                    tokens.extend(self.next_token(tables, &mut stack));
                    found.push((tokens, stack));
                }
            }
            match stack.pop() {
                Some(Goal::Token(kind)) => tokens.push(kind),
                Some(Goal::Call(call)) => {
                    let cheapest = self.matches[call.rule.0 as usize];
                    let items = cheapest.map_or(&[][..], |(_, id)| &tables.bnf[id].items);
                    self.write(tables, items, call, &mut tokens);
                }
                Some(Goal::Unchained(_) | Goal::Effect(_)) | None => {}
            }
        }
        found
    }

    /// Appends the cheapest match of the `items`, or the start of it if that is very long.
    fn write(
        &self,
        tables: &'static Tables,
        items: &'static [Item],
        call: Call,
        tokens: &mut Vec<TerminalId>,
    ) {
        let mut stack = Stack::default();
        stack.push(items, call);
        tokens
            .extend(core::iter::from_fn(|| self.next_token(tables, &mut stack)).take(MOST_TOKENS));
    }

    /// The cheapest path of each rule. As in [`Self::new`], the paths form no cycle.
    fn paths(&self, tables: &Tables, is_wanted: &dyn Fn(TerminalId) -> bool) -> Vec<Option<Path>> {
        let (mut paths, mut has_changed) = (vec![None::<Path>; tables.bnf.rules.len()], true);
        while core::mem::take(&mut has_changed) {
            for id in (0..tables.bnf.productions.len() as u32).rev().map(ProductionId) {
                let path = self.path(tables, id, &paths, is_wanted);
                let known = &mut paths[tables.bnf[id].rule.0 as usize];
                if path.is_some_and(|path| known.is_none_or(|known| path.cost < known.cost)) {
                    (*known, has_changed) = (path, true);
                }
            }
        }
        paths
    }

    /// The cheapest path that starts with this production, given the `paths` of the rules.
    fn path(
        &self,
        tables: &Tables,
        production: ProductionId,
        paths: &[Option<Path>],
        is_wanted: &dyn Fn(TerminalId) -> bool,
    ) -> Option<Path> {
        let items = &tables.bnf[production].items;
        let through = |item: usize| {
            let own = match items[item] {
                Item::Token(kind, _) => is_wanted(kind).then(|| self.costs[kind.0 as usize])?,
                other => paths[other.callee()?.0 as usize]?.cost,
            };
            Some(Path { cost: self.cost_of(&items[..item])?.saturating_add(own), production, item })
        };
        (0..items.len()).filter_map(through).min_by_key(|path| path.cost)
    }
}

/// How much a repair claims by making up a token. Punctuation claims least, and a short name less than a
/// string or a keyword. A token that cannot be written down, or that adds a line, is a last resort.
fn cost(engine: &mut Engine, kind: TerminalId) -> u64 {
    let info = &engine.job.tables[kind];
    match sample(engine, kind) {
        _ if is_line_break(engine, kind) => 1000,
        None if engine.has_own_lexer() => 100,
        _ if info.structural => 4,
        _ if info.spelling.is_literal() => 11,
        sample => 10 - u64::from(sample.is_some_and(|it| it.len() < 3 && ends_in_word(&it))),
    }
}

/// Takes a token of this kind off the stack by the first productions that can start with it, and says
/// if it could. The rules have no left recursion, so the expansion ends.
pub(super) fn take(tables: &'static Tables, stack: &mut Stack, kind: TerminalId) -> bool {
    while let Some(goal) = stack.pop() {
        match goal {
            Goal::Token(wanted) => return tables.passes_as(kind, wanted),
            Goal::Call(call) => {
                let mut productions = tables.bnf.productions_of(call.rule).map(|(_, it)| it);
                match productions.find(|it| it.level >= call.min && it.first.contains(kind)) {
                    Some(production) => stack.push(&production.items, call),
                    None if tables.bnf[call.rule].empty.is_none() => return false,
                    None => {}
                }
            }
            Goal::Unchained(_) | Goal::Effect(_) => {}
        }
    }
    false
}
