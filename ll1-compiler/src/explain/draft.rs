//! The grammar with some advice taken, and what is still wrong with it.

use std::cell::OnceCell;
use std::collections::HashSet;

use super::Explainer;
use super::fix::Fix;
use super::trial::Trial;
use super::walk::Sentence;
use crate::analysis::{Conflict, starved};
use crate::bnf::lower_with;
use crate::grammar::RuleId;
use crate::source::Loc;
use crate::table::Table;

/// How many sentences are tried for each side of a conflict that is settled by force.
const MOST_SENTENCES: usize = 60;
const MOST_CONFLICTS_TRIED: usize = 12;

/// Something wrong with a grammar, in terms that outlast a change of its attributes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Trouble {
    Cycle(RuleId),
    Conflict(RuleId, [Loc; 2]),
    Halted(RuleId),
    Starved(Loc),
}

pub struct Draft {
    pub table: Table,
    pub troubles: HashSet<Trouble>,
    /// What its last fix costs, once that has been asked.
    pub losses: OnceCell<Losses>,
}

/// What a fix does to the sentences that it could harm.
#[derive(Clone, Default)]
pub struct Losses {
    /// The shortest that is refused now, and was not before.
    pub refused: Option<Sentence>,
    /// Whether that is the shortest of some side, so that the side is as good as lost.
    pub loses_a_side: bool,
    /// Whether any is accepted. Under `#[greedy]` it then has a second tree.
    pub keeps_some: bool,
}

impl Explainer<'_> {
    pub(super) fn draft(&self, chosen: &[Fix], next: Option<&Fix>) -> Draft {
        let fixes = chosen.iter().chain(next);
        let (mut levels, mut bounds) = (self.grammar.levels(), Vec::new());
        for fix in fixes.clone() {
            match fix {
                Fix::Precedence(all) => all.iter().for_each(|&(id, it)| levels[id] = Some(it)),
                Fix::Bounds(more) => bounds.extend(more),
                Fix::Mark(..) | Fix::TrailingSeparator { .. } => {}
            }
        }
        let mut lowered = lower_with(self.grammar, self.shapes, &levels, bounds);
        for fix in fixes {
            let Fix::Mark(rule, marks) = fix else { continue };
            for part in lowered.rules.values_mut().filter(|part| part.owner == *rule) {
                part.ways_out = marks.ways_out().or(part.ways_out);
            }
        }
        let table = Table::of(self.grammar, self.shapes, lowered);
        let Table { bnf, sets, verdict, decisions, .. } = &table;
        let owner = |rule| bnf.rules[rule].owner;
        let mut troubles = HashSet::new();
        troubles.extend(verdict.cycles.iter().map(|it| Trouble::Cycle(owner(it[0].from.rule))));
        troubles.extend(verdict.conflicts.iter().map(|it| self.trouble(&table, it)));
        troubles.extend(verdict.halted.iter().map(|&(rule, _)| Trouble::Halted(owner(rule))));
        for (id, _) in starved(bnf, sets, verdict, decisions) {
            troubles.insert(Trouble::Starved(self.grammar.alternatives[id].loc));
        }
        Draft { table, troubles, losses: OnceCell::new() }
    }

    pub(super) fn trouble(&self, table: &Table, conflict: &Conflict) -> Trouble {
        let mut locs = conflict.productions.map(|production| self.loc(&table.bnf, production));
        locs.sort();
        Trouble::Conflict(table.bnf.rules[conflict.rule()].owner, locs)
    }

    /// Only a sentence that stops where a greedy rule goes on, or that takes a side of a conflict
    /// that trials now settle, can be lost.
    pub(super) fn losses(&self, before: &Table, after: &Table, rule: RuleId) -> Losses {
        let stops = after.verdict.greedy.iter().map(|conflict| (after, conflict, 1));
        let is_tried = |conflict: &&Conflict| {
            let mut trying = after.verdict.backtracking.iter();
            trying.any(|&it| after.bnf.rules[it].owner == before.bnf.rules[conflict.rule()].owner)
        };
        let tried = before.verdict.conflicts.iter().filter(is_tried);
        let sides = stops.chain(tried.flat_map(|it| [(before, it, 0), (before, it, 1)]));
        let sides = sides.filter(|(table, it, _)| table.bnf.rules[it.rule()].owner == rule);

        let (mut was, mut is) = (Trial::new(self.grammar, before), Trial::new(self.grammar, after));
        let mut losses = Losses::default();
        for (table, conflict, side) in sides.take(MOST_CONFLICTS_TRIED) {
            let explainer =
                Explainer::new(self.grammar, self.shapes, self.lexer, table, self.source);
            let sentences = explainer.walk(conflict, side, &[]).take(MOST_SENTENCES);
            for (index, sentence) in sentences.enumerate() {
                let tokens = sentence.tokens();
                match is.accepts(sentence.start, &tokens) {
                    Some(true) => losses.keeps_some = true,
                    Some(false) if was.accepts(sentence.start, &tokens) != Some(false) => {
                        losses.loses_a_side |= index == 0;
                        if losses.refused.as_ref().is_none_or(|it| it.tokens().len() > tokens.len())
                        {
                            losses.refused = Some(sentence);
                        }
                        if losses.keeps_some || losses.loses_a_side {
                            break;
                        }
                    }
                    _ => {}
                }
            }
            if losses.loses_a_side {
                break;
            }
        }
        losses
    }
}
