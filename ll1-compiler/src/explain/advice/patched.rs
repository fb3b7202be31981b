//! Applies fixes to a copy of the grammar, and finds what is still wrong with it.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::Fix;
use super::losses::Losses;
use crate::analysed::Analysed;
use crate::analysis::{Conflict, dead_alternatives};
use crate::bnf::{Bnf, lower_with};
use crate::grammar::{Grammar, RuleId};
use crate::rewrite::Strategy;
use crate::source::Loc;
use crate::table::Table;

/// Something that is wrong with a grammar. A fix renumbers the rules that run, so a problem is
/// named by what the user wrote, and can be compared between copies.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Problem {
    LeftRecursion(RuleId),
    /// The places of the two sides, in the order of the source.
    Conflict(RuleId, [Loc; 2]),
    UnknownLookahead(RuleId),
    DeadAlternative(Loc),
    /// A `#[skip]` or a `#[keep]` cannot work.
    Regions,
}

impl Problem {
    pub fn conflict(grammar: &Grammar, bnf: &Bnf, conflict: &Conflict) -> Self {
        Self::Conflict(bnf.owner(conflict.rule()), conflict.places(grammar, bnf))
    }
}

/// A copy of the grammar with some fixes applied.
pub struct Patched {
    pub table: Table,
    pub problems: HashSet<Problem>,
    /// What the last of the fixes costs. It is slow to find, so it waits until someone asks.
    pub losses: OnceCell<Losses>,
}

impl Patched {
    pub fn new(analysed: &Analysed, fixes: &[Fix]) -> Self {
        let (grammar, table) = (&analysed.grammar, patched_table(analysed, fixes));
        let Table { bnf, sets, verdict, decisions, .. } = &table;
        let mut problems = HashSet::new();
        let recursive = verdict.cycles.iter().map(|cycle| bnf.owner(cycle[0].production.rule));
        problems.extend(recursive.map(Problem::LeftRecursion));
        problems.extend(verdict.conflicts.iter().map(|it| Problem::conflict(grammar, bnf, it)));
        problems.extend(verdict.halted.iter().map(|it| Problem::UnknownLookahead(bnf.owner(it.0))));
        for (id, _) in dead_alternatives(bnf, sets, verdict, decisions) {
            problems.insert(Problem::DeadAlternative(grammar.alternatives[id].loc));
        }
        problems.extend(table.region_faults.first().map(|_| Problem::Regions));
        Self { table, problems, losses: OnceCell::new() }
    }

    /// Whether the problem is gone, and no problem has appeared that `before` did not have.
    pub fn removes(&self, problem: Problem, before: &Self) -> bool {
        !self.problems.contains(&problem) && self.problems.is_subset(&before.problems)
    }
}

/// The table that the grammar would have with these fixes.
pub fn patched_table(Analysed { grammar, shapes, .. }: &Analysed, fixes: &[Fix]) -> Table {
    let (mut levels, mut bounds) = (grammar.levels(), Vec::new());
    for fix in fixes {
        match fix {
            Fix::Precedence(all) => all.iter().for_each(|&(id, it)| levels[id] = Some(it)),
            Fix::Bounds(more) | Fix::LooseOperands(more) => bounds.extend(more),
            Fix::Application { argument, .. } => bounds.push(*argument),
            Fix::Mark(..) | Fix::TrailingSeparator { .. } => {}
        }
    }
    let mut lowered = lower_with(grammar, shapes, &levels, bounds);
    for fix in fixes {
        let Fix::Mark(rule, attributes) = fix else { continue };
        for part in lowered.rules.values_mut().filter(|part| part.owner == *rule) {
            part.ways_out = attributes.ways_out().or(part.ways_out);
        }
    }
    // The plain strategy settles no more than this one, and takes much longer to give up.
    Table::with(Strategy::Selective, grammar, shapes, lowered)
}
