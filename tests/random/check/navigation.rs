//! Holds the labels and variants of the lossless tree to the grammar as written, and the places that
//! completion names to those of the tree.

use std::collections::BTreeSet;

use ll1::Recovery;
use ll1::inspect::{SyntaxKind, SyntaxNode};

use super::{Case, Event, Run};
use crate::grammar::terminal::{NAME, Terminal};
use crate::grammar::{Alternative, Grammar, Rule, Term};

/// The numbers of a node's children that have been matched, one for each way.
type Ends = BTreeSet<usize>;

impl Case<'_> {
    pub(super) fn knows_its_grammar(&self, Run { text, parsed, .. }: &Run) {
        let tree = (self.subject.syntax_tree)(text, Recovery::Repair);
        for node in tree.nodes() {
            // Broken input has these too, though the oracle cannot say which.
            let (_, _, children) = (node.label(), node.variant(), Vec::from_iter(node.children()));
            assert!(children.iter().all(|child| child.parent() == Some(node)), "the parents");
            assert!(
                children.windows(2).all(|it| it[0].next_sibling() == Some(it[1])
                    && it[1].previous_sibling() == Some(it[0]))
            );
            if let (SyntaxKind::Rule(name), true) = (node.kind(), parsed.is_ok()) {
                self.has_the_labels_of_its_variant(node, name);
            }
        }
        let offset = text.char_indices().nth(text.len() / 2).map_or(text.len(), |(at, _)| at);
        let expected = (self.subject.expected_at)(text, offset, Recovery::Repair);
        let context = (self.subject.context_at)(text, offset);
        assert_eq!(
            BTreeSet::from_iter(context.candidates().iter().map(|it| it.terminal().name())),
            expected.iter().filter(|it| !it.is_end()).map(|it| it.name()).collect(),
            "the terminals with a place at {offset}"
        );
        if parsed.is_ok()
            && self.grammar.is_proved()
            && self.grammar.lexicon.is_free_form()
            && self.grammar.lexicon.soft == 0
        {
            tree.leaves().for_each(|leaf| self.completion_foresees(text, leaf));
        }
    }

    fn has_the_labels_of_its_variant(&self, node: SyntaxNode, name: &str) {
        let id = (0..self.grammar.rules.len()).find(|&id| self.grammar.name(id) == name);
        let rule = &self.grammar.rules[id.expect(name)];
        let children: Vec<_> =
            node.children().filter(|it| it.kind() != SyntaxKind::Trivia).collect();
        let matcher = Matcher { grammar: self.grammar, rule, children: &children };
        let is_variant = |it: &&Alternative| match it.variant.filter(|_| !rule.acts) {
            Some(number) => node.variant() == Some(&format!("V{number}")),
            // `#[recover]` makes an enum of a rule with one alternative.
            None => node.variant().is_some() == (rule.recovers && !rule.acts),
        };
        let mut ends = rule
            .alternatives
            .iter()
            .filter(is_variant)
            .flat_map(|it| matcher.sequence(it, None, &[0].into()));
        let labels = Vec::from_iter(children.iter().map(SyntaxNode::label));
        assert!(
            ends.any(|end| end == children.len()),
            "{name} is {:?} with {labels:?}",
            node.variant()
        );
    }

    /// A token after a space stands in one of the places that completion names there.
    fn completion_foresees(&self, text: &str, leaf: SyntaxNode) {
        let (SyntaxKind::Token(terminal), Some(parent)) = (leaf.kind(), leaf.parent()) else {
            return;
        };
        if text[..leaf.span().start].chars().next_back().is_none_or(|it| it == ' ') {
            let context = (self.subject.context_at)(text, leaf.span().start);
            let own = (terminal, parent.kind(), parent.variant(), leaf.label());
            let mut places = context
                .candidates()
                .iter()
                .map(|it| (it.terminal(), SyntaxKind::Rule(it.rule()), it.variant(), it.label()));
            assert!(places.any(|place| place == own), "{own:?} is not in {context:?}");
            Event::PlaceCompared.note_if(true);
        }
    }
}

struct Matcher<'a> {
    grammar: &'a Grammar,
    rule: &'a Rule,
    children: &'a [SyntaxNode<'a, 'a>],
}

impl Matcher<'_> {
    /// `outer` is the label of the group that the alternative is in.
    fn sequence(&self, alternative: &Alternative, outer: Option<usize>, starts: &Ends) -> Ends {
        let is_literal = |term: &Term| term.is_literal() && !self.rule.is_parameter(term);
        let keeps_literals = alternative.variant.is_some() || alternative.terms().all(is_literal);
        alternative.elements.iter().fold(starts.clone(), |ends, element| {
            let is_kept =
                !alternative.has_labels() && (keeps_literals || !is_literal(&element.term));
            self.after(&element.term, element.label.or(outer.filter(|_| is_kept)), &ends)
        })
    }

    fn after(&self, term: &Term, label: Option<usize>, starts: &Ends) -> Ends {
        let past = |is_symbol: &dyn Fn(SyntaxKind) -> bool| -> Ends {
            let label = label.map(|number| format!("f{number}"));
            let fits =
                |child: &SyntaxNode| is_symbol(child.kind()) && child.label() == label.as_deref();
            starts
                .iter()
                .filter(|&&at| self.children.get(at).is_some_and(fits))
                .map(|at| at + 1)
                .collect()
        };
        match term {
            Term::Token(wanted) => past(&|kind| {
                let SyntaxKind::Token(read) = kind else { return false };
                let read = Terminal::named(read.name());
                read == *wanted || *wanted == NAME && read.is_in(self.grammar.lexicon.soft)
            }),
            Term::Rule(rule, _) => past(
                &|kind| matches!(kind, SyntaxKind::Rule(name) if name == self.grammar.name(*rule)),
            ),
            Term::Optional(inner) => starts | &self.after(inner, label, starts),
            Term::Group(all) => {
                all.iter().flat_map(|it| self.sequence(it, label, starts)).collect()
            }
            Term::List(item, list) => {
                let mut ends = if list.may_be_empty { starts.clone() } else { Ends::new() };
                let mut open = starts.clone();
                while !open.is_empty() {
                    open = self.after(item, label, &open);
                    ends.extend(&open);
                    if let Some(separator) = list.separator {
                        open = self.after(&Term::Token(separator), None, &open);
                        ends.extend(open.iter().filter(|_| list.may_trail));
                    }
                }
                ends
            }
        }
    }
}
