//! Reads the lossless tree of valid input, and checks that each node is an alternative as written.

use std::collections::BTreeSet;

use ll1::Recovery;
use ll1::inspect::{SyntaxKind, SyntaxNode};

use super::{Case, Run};
use crate::grammar::terminal::{Kind, Terminal, Token};
use crate::grammar::{Alternative, Grammar, Lexer, Term};
use crate::oracle::derivation::{Nodes, span};

impl Case<'_> {
    /// The tokens and the nodes of the lossless tree of a valid text.
    pub(super) fn lossless(&self, text: &str) -> (Vec<Token>, Nodes) {
        let mut reader = Reader { grammar: self.grammar, tokens: Vec::new(), nodes: Nodes::new() };
        reader.symbol((self.subject.syntax_tree)(text, Recovery::Repair).root());
        (reader.tokens, reader.nodes)
    }

    /// Whatever choices the parser has made, what it took is a sentence, and an action has run for
    /// each node that has one.
    pub(super) fn has_a_lossless_tree_as_written(&self, run @ Run { text, .. }: &Run) {
        if run.parsed.is_err() {
            return;
        }
        let (tokens, nodes) = self.lossless(text);
        assert!(self.is_sentence(text, &tokens), "{tokens:?} is no sentence");
        for (terminal, span) in &tokens {
            let is_matched = terminal.entry().kind != Kind::Synthetic
                && self.grammar.lexicon.lexer != Lexer::Extern;
            let is_longest = terminal.longest(&text[span.start..]) == span.len();
            assert!(is_longest || !is_matched, "{terminal:?} does not match at {span:?}");
        }
        let acting = nodes.iter().filter(|(rule, _)| self.grammar.rules[*rule].acts);
        let due = acting.map(|(rule, own)| (self.grammar.written_as(*rule), span(&tokens, own)));
        let log = run.log.iter().map(|(rule, span)| (*rule, span.range()));
        assert_eq!(Vec::from_iter(log), Vec::from_iter(due), "the actions");
    }
}

struct Reader<'a> {
    grammar: &'a Grammar,
    tokens: Vec<Token>,
    nodes: Nodes,
}

/// The numbers of a node's children that have been matched, one for each way.
type Ends = BTreeSet<usize>;

impl Reader<'_> {
    fn symbol(&mut self, node: SyntaxNode) -> Option<Term> {
        match node.kind() {
            SyntaxKind::Trivia => None,
            SyntaxKind::Token(terminal) => {
                let terminal = Terminal::named(terminal.name());
                self.tokens.push((terminal, node.span().range()));
                Some(Term::Token(terminal))
            }
            SyntaxKind::Rule(name) => {
                let rule = (0..self.grammar.rules.len()).find(|&id| self.grammar.name(id) == name);
                let (rule, start) = (rule.expect(name), self.tokens.len());
                let children: Vec<_> = node.children().filter_map(|it| self.symbol(it)).collect();
                let ends = self.any(&self.grammar.rules[rule].alternatives, &children, &[0].into());
                assert!(ends.contains(&children.len()), "the children of {name} {:?}", node.text());
                self.nodes.push((rule, start..self.tokens.len()));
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
            Term::Token(wanted) => {
                let lexicon = &self.grammar.lexicon;
                let passing = Terminal::members(wanted.bit() | lexicon.soft);
                let passing = passing.filter(|&token| wanted.is_in(lexicon.readings(token)));
                passing.map(Term::Token).flat_map(past).collect()
            }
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
