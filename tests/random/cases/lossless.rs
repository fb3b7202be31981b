//! Reads the lossless tree of valid input, and checks that each node is an alternative as written.

use std::collections::BTreeSet;

use ll1::inspect::{SyntaxKind, SyntaxNode};

use super::derivation::Nodes;
use super::model::{Alternative, Grammar, NAME, Term};

pub fn nodes(grammar: &Grammar, root: SyntaxNode) -> Nodes {
    let mut reader = Reader { grammar, tokens: 0, nodes: Nodes::new() };
    reader.symbol(root);
    reader.nodes
}

struct Reader<'a> {
    grammar: &'a Grammar,
    tokens: usize,
    nodes: Nodes,
}

/// The numbers of a node's children that have been matched, one for each way.
type Ends = BTreeSet<usize>;

impl Reader<'_> {
    fn symbol(&mut self, node: SyntaxNode) -> Option<Term> {
        match node.kind() {
            SyntaxKind::Trivia => None,
            SyntaxKind::Token(_) => {
                self.tokens += 1;
                node.text().chars().next().map(Term::Token)
            }
            SyntaxKind::Rule(name) => {
                let (rule, start): (usize, _) = (name[1..].parse().unwrap(), self.tokens);
                let children: Vec<_> = node.children().filter_map(|it| self.symbol(it)).collect();
                let ends = self.any(&self.grammar.rules[rule].alternatives, &children, &[0].into());
                assert!(ends.contains(&children.len()), "the children of {name} {:?}", node.text());
                self.nodes.push((rule, start..self.tokens));
                Some(Term::Rule(rule, 0))
            }
            other => panic!("{other:?} in valid input"),
        }
    }

    fn any(&self, alternatives: &[Alternative], children: &[Term], starts: &Ends) -> Ends {
        let step = |ends, term| self.after(term, children, &ends);
        alternatives.iter().flat_map(|one| one.terms().fold(starts.clone(), step)).collect()
    }

    fn after(&self, term: &Term, children: &[Term], starts: &Ends) -> Ends {
        let past = |child: Term| -> Ends {
            starts.iter().filter(|&&at| children.get(at) == Some(&child)).map(|at| at + 1).collect()
        };
        match term {
            Term::Token(NAME) => self
                .grammar
                .soft
                .into_iter()
                .chain([NAME])
                .map(Term::Token)
                .flat_map(past)
                .collect(),
            Term::Token(_) => past(term.clone()),
            Term::Rule(rule, _) => past(Term::Rule(*rule, 0)),
            Term::Optional(inner) => starts | &self.after(inner, children, starts),
            Term::Group(alternatives) => self.any(alternatives, children, starts),
            Term::List(item, list) => {
                let mut ends = if list.may_be_empty { starts.clone() } else { Ends::new() };
                let mut open = starts.clone();
                while !open.is_empty() {
                    open = self.after(item, children, &open);
                    ends.extend(&open);
                    if let Some(separator) = list.separator {
                        open = self.after(&Term::Token(separator), children, &open);
                        ends.extend(open.iter().filter(|_| list.may_trail));
                    }
                }
                ends
            }
        }
    }
}
