//! Finds the way out that fits. It names one only after trying it on the grammar.

use std::collections::HashSet;

use super::Explainer;
use super::example::Evidence;
use super::paste::Paste;
use super::trial;
use crate::analysis::{Conflict, ConflictKind, LeftEdge};
use crate::bnf::{Levels, Origin, lower};
use crate::grammar::{AlternativeId, Element, RuleId, Term, TermKind};
use crate::source::Loc;
use crate::syntax::ast::{AtLeast, Fixity, Operator, WaysOut};
use crate::table::Table;

pub enum Fix {
    /// Mark the rule. For `#[rewrite]` alone there may also be rules to paste instead.
    Mark {
        rule: RuleId,
        marks: Marks,
        paste: Option<Paste>,
    },
    Precedence(Vec<(AlternativeId, Operator)>),
    /// Write `item (separator item)* separator?` with `%%`.
    TrailingSeparator {
        item: String,
        separator: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Marks {
    Greedy,
    Rewrite,
    RewriteAndGreedy,
    Backtrack,
    RewriteAndBacktrack,
}

impl Marks {
    fn ways_out(self) -> WaysOut {
        let mark = |marks: &[Marks]| marks.contains(&self).then(Loc::default);
        WaysOut {
            greedy: mark(&[Marks::Greedy, Marks::RewriteAndGreedy]),
            rewrite: mark(&[Marks::Rewrite, Marks::RewriteAndGreedy, Marks::RewriteAndBacktrack]),
            lookahead: None,
            backtrack: mark(&[Marks::Backtrack, Marks::RewriteAndBacktrack]),
        }
    }
}

/// Something wrong with a grammar, in terms that outlast a change of its attributes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Trouble {
    Cycle(RuleId),
    Conflict(RuleId, [Loc; 2]),
}

impl Explainer<'_> {
    /// `#[greedy]` is offered only for an ambiguity: elsewhere it would lose sentences. Nothing is
    /// offered that would refuse the conflict's own examples.
    pub fn fix_conflict(
        &self,
        conflict: &Conflict,
        evidence: Option<&Evidence>,
        is_ambiguous: bool,
    ) -> Option<Fix> {
        if let Some(fix) = self.trailing_separator(conflict) {
            return Some(fix);
        }
        let rule = self.bnf.rules[conflict.rule()].owner;
        let climb = evidence.and_then(|evidence| evidence.climb().last());
        let caller = climb
            .map(|site| self.bnf.rules[site.production.rule].owner)
            .filter(|&caller| caller != rule);
        let here_or_there = |marks| [rule].into_iter().chain(caller).map(move |rule| (rule, marks));
        let can_stop = is_ambiguous && conflict.kind == ConflictKind::FirstFollow;
        let mut options = Vec::from_iter(can_stop.then_some((rule, Marks::Greedy)));
        // An ambiguity may lie in another rule, and then `#[rewrite]` is all that this one needs.
        options.extend(here_or_there(Marks::Rewrite));
        options.extend(here_or_there(Marks::RewriteAndGreedy).filter(|_| is_ambiguous));
        options.push((rule, Marks::Backtrack));
        let examples = evidence.and_then(|it| Some((it.start(conflict), self.example(it)?)));
        let loses_examples = |table: &Table| {
            examples.as_ref().is_some_and(|(start, example)| {
                example.sentences().iter().any(|sentence| trial::refuses(table, *start, sentence))
            })
        };
        let trouble = self.trouble(self.table, conflict);
        options.into_iter().find_map(|(rule, marks)| {
            let (table, fix) = self.try_marks(trouble, rule, marks)?;
            (!loses_examples(&table)).then_some(fix)
        })
    }

    pub fn fix_cycle(&self, cycle: &[LeftEdge], is_ambiguous: bool) -> Option<Fix> {
        let rule = self.bnf.rules[cycle[0].from.rule].owner;
        if is_ambiguous {
            return self.try_precedence(rule);
        }
        let options = [Marks::Rewrite, Marks::RewriteAndBacktrack];
        options.into_iter().find_map(|it| Some(self.try_marks(Trouble::Cycle(rule), rule, it)?.1))
    }

    fn try_marks(&self, trouble: Trouble, rule: RuleId, marks: Marks) -> Option<(Table, Fix)> {
        let table = self.table_without(trouble, &self.grammar.levels(), rule, marks.ways_out())?;
        let paste = (marks == Marks::Rewrite).then(|| self.paste(&table)).flatten();
        Some((table, Fix::Mark { rule, marks, paste }))
    }

    /// Infix operators bind ever tighter in the order written, then prefix, then postfix.
    fn try_precedence(&self, rule: RuleId) -> Option<Fix> {
        let mut operators = Vec::new();
        for fixity in [Fixity::Left, Fixity::Prefix, Fixity::Postfix] {
            for (id, alternative) in self
                .grammar
                .alternatives_of(rule)
                .filter(|(_, a)| a.operands() == fixity.operands())
            {
                let level = u16::try_from(operators.len() + 1).ok()?;
                operators.push((id, Operator { fixity, level, loc: alternative.loc }));
            }
        }
        let mut levels = self.grammar.levels();
        operators.iter().for_each(|&(id, operator)| levels[id] = Some(operator));
        self.table_without(Trouble::Cycle(rule), &levels, rule, WaysOut::default())?;
        Some(Fix::Precedence(operators))
    }

    /// The table with more attributes, if they remove `trouble` and bring no other.
    fn table_without(
        &self,
        trouble: Trouble,
        levels: &Levels,
        rule: RuleId,
        marks: WaysOut,
    ) -> Option<Table> {
        let mut lowered = lower(self.grammar, self.shapes, levels);
        for part in lowered.rules.values_mut().filter(|part| part.owner == rule) {
            part.ways_out = part.ways_out.or(marks);
        }
        let table = Table::of(self.grammar, self.shapes, lowered);
        let left = self.troubles(&table);
        (!left.contains(&trouble) && left.is_subset(&self.troubles(self.table))).then_some(table)
    }

    fn troubles(&self, table: &Table) -> HashSet<Trouble> {
        let cycles = table
            .verdict
            .cycles
            .iter()
            .map(|cycle| Trouble::Cycle(table.bnf.rules[cycle[0].from.rule].owner));
        cycles
            .chain(table.verdict.conflicts.iter().map(|conflict| self.trouble(table, conflict)))
            .collect()
    }

    fn trouble(&self, table: &Table, conflict: &Conflict) -> Trouble {
        let mut locs = conflict.productions.map(|production| self.loc(&table.bnf, production));
        locs.sort();
        Trouble::Conflict(table.bnf.rules[conflict.rule()].owner, locs)
    }

    fn trailing_separator(&self, conflict: &Conflict) -> Option<Fix> {
        let Origin::GoOn(loc) = self.bnf.production(conflict.productions[0]).origin else {
            return None;
        };
        let (elements, at) = self.grammar.alternatives.values().find_map(|alternative| {
            Some((
                &alternative.elements,
                alternative.elements.iter().position(|element| element.term.loc == loc)?,
            ))
        })?;
        let show = |term: &Term| self.grammar.show_term(term);
        let (TermKind::List(list), TermKind::Optional(last)) =
            (&elements[at].term.kind, &elements.get(at + 1)?.term.kind)
        else {
            return None;
        };
        let (item, separator, sign) = match &list.separator {
            Some((separator, _)) => (show(&list.item), show(separator), list.at_least),
            None => {
                let Element { term: first, .. } = &elements[at.checked_sub(1)?];
                let repeats_first = show(&list.item) == format!("({} {})", show(last), show(first));
                (repeats_first && list.at_least == AtLeast::Zero).then_some(())?;
                (show(first), show(last), AtLeast::One)
            }
        };
        let item = item + if sign == AtLeast::One { "+" } else { "*" };
        (separator == show(last)).then_some(Fix::TrailingSeparator { item, separator })
    }
}
