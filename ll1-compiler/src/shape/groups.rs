//! The types of groups: a value, a tuple, or a node of their own.

use super::derive::Deriver;
use super::{Build, Mode, Ty, names};
use crate::grammar::{AlternativeId, RuleId, RuleKind, Term, TermKind};
use crate::syntax::ast::Outcome;

/// The standard library implements its traits for tuples up to this size.
const LARGEST_TUPLE: usize = 12;

impl Deriver<'_> {
    /// Sets the mode of an alternative, and types the groups in it, innermost first.
    pub fn type_groups(&mut self, id: AlternativeId, mode: Mode) {
        let grammar = self.grammar;
        self.shapes.modes[id] = mode;
        for element in &grammar.alternatives[id].elements {
            match element.is_dropped {
                true => self.drop_groups(&element.term),
                false => self.type_groups_in(&element.term, mode),
            }
        }
    }

    fn type_groups_in(&mut self, term: &Term, mode: Mode) {
        let grammar = self.grammar;
        for term in term.symbols() {
            let Some(group) = self.new_group(term) else { continue };
            let RuleKind::Group { label, .. } = &grammar.rules[group].kind else { continue };
            self.shapes.rules[group] = match grammar.rules[group].alternatives[..] {
                [only] if self.is_plain_sequence(only) && !self.joins_a_choice(only) => {
                    self.type_groups(only, mode);
                    self.sequence(only)
                }
                ref several => {
                    several.iter().for_each(|&inner| self.type_groups(inner, Mode::Node));
                    let (part, loc) = label
                        .as_ref()
                        .map_or(("Choice", term.loc), |label| (&label.text, label.loc));
                    let home = names::upper_camel(grammar.stem(self.homes[group]));
                    Ty::Node(self.node(group, home + &names::upper_camel(part), loc))
                }
            };
        }
    }

    /// The group that is written as `symbol`, if it has no type yet. An instance has its arguments
    /// typed instead, once and with spans, whatever its alternatives do with them.
    fn new_group(&mut self, symbol: &Term) -> Option<RuleId> {
        symbol.arguments.iter().for_each(|argument| self.type_groups_in(argument, Mode::Node));
        let (TermKind::Rule(rule), None) = (&symbol.kind, symbol.parameter) else { return None };
        self.take_type_of_argument(*rule, &symbol.arguments);
        (self.grammar.named(*rule).is_none() && self.typed_groups.insert(*rule)).then_some(*rule)
    }

    /// A group after `_:` yields `()`, so that it makes no type.
    fn drop_groups(&mut self, term: &Term) {
        let grammar = self.grammar;
        for term in term.symbols() {
            if let Some(group) = self.new_group(term) {
                self.shapes.rules[group] = Ty::Tuple(Vec::new());
                for (id, alternative) in grammar.alternatives_of(group) {
                    self.shapes.builds[id] = Build::Group(Vec::new());
                    alternative.elements.iter().for_each(|inner| self.drop_groups(&inner.term));
                }
            }
        }
    }

    fn is_plain_sequence(&self, id: AlternativeId) -> bool {
        let alternative = &self.grammar.alternatives[id];
        !alternative.has_labels() && !matches!(alternative.outcome, Outcome::Variant(_))
    }

    /// Whether this is all of a group like `op:("^")`, in a rule that also has `op:("+" | "-")`.
    fn joins_a_choice(&self, id: AlternativeId) -> bool {
        let grammar = self.grammar;
        let label_of = |rule: RuleId| match &grammar.rules[rule].kind {
            RuleKind::Group { label, .. } => Some((self.homes[rule], &label.as_ref()?.text)),
            RuleKind::Named(_) => None,
        };
        let alternative = &grammar.alternatives[id];
        let label = label_of(alternative.rule);
        let is_choice = |rule| grammar.rules[rule].alternatives.len() > 1;
        matches!(&alternative.elements[..], [only] if grammar.is_literal(&only.term))
            && label.is_some()
            && grammar.rules.ids().any(|rule| is_choice(rule) && label_of(rule) == label)
    }

    /// Of the elements that are kept, those that are not literals, or all if there are no others.
    pub fn valued(&self, id: AlternativeId) -> Vec<usize> {
        let elements = &self.grammar.alternatives[id].elements;
        let all = (0..elements.len()).filter(|&at| !elements[at].is_dropped);
        let valued: Vec<_> =
            all.clone().filter(|&at| !self.grammar.is_literal(&elements[at].term)).collect();
        if valued.is_empty() { all.collect() } else { valued }
    }

    fn sequence(&mut self, id: AlternativeId) -> Ty {
        let (types, mut kept) = (self.shapes.element_types(self.grammar, id), self.valued(id));
        let loc = self.grammar.rules[self.grammar.alternatives[id].rule].loc;
        if kept.len() > LARGEST_TUPLE {
            let message = format!(
                "this group makes a tuple of {} values, and the limit is {LARGEST_TUPLE}",
                kept.len()
            );
            self.report.error(loc, message).help("label its symbols, or make it a rule");
            kept.truncate(LARGEST_TUPLE);
        }
        let ty = match kept[..] {
            [] if types.is_empty() => {
                self.report
                    .error(loc, "this group is empty")
                    .help("for the brackets themselves, write `\"(\" \")\"`");
                Ty::Span
            }
            [only] => types[only].clone(),
            _ => Ty::Tuple(kept.iter().map(|&at| types[at].clone()).collect()),
        };
        self.shapes.builds[id] = Build::Group(kept);
        ty
    }
}
