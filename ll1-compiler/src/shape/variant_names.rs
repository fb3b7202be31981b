//! Names the variants of a node by their symbols, never by position.

use std::collections::HashMap;

use super::derive::Deriver;
use super::{Mode, NodeId, Ty, names};
use crate::grammar::{AlternativeId, Term, TermKind};
use crate::syntax::ast::Outcome;

pub const ERROR_VARIANT: &str = "Error";

const MOST_WORDS: usize = 32;

impl Deriver<'_> {
    /// An unnamed alternative takes the fewest leading symbols that no other has.
    pub fn variant_names(
        &self,
        node: NodeId,
        alternatives: &[AlternativeId],
        has_error_variant: bool,
    ) -> HashMap<AlternativeId, String> {
        let (grammar, mut names) = (self.grammar, HashMap::new());
        // For each possible name, the alternatives that could have it, as they are spelled.
        let mut claims: HashMap<String, Vec<String>> = HashMap::new();
        if has_error_variant {
            claims.insert(ERROR_VARIANT.into(), vec![String::new()]);
        }
        let mut unnamed = Vec::new();
        for &id in alternatives {
            if let Outcome::Variant(name) = &grammar.alternatives[id].outcome {
                claims.entry(name.text.clone()).or_default().push(String::new());
                names.insert(id, name.text.clone());
                continue;
            }
            let (spelled, candidates) = (self.spelling(node, id), self.candidates(node, id));
            candidates
                .iter()
                .for_each(|name| claims.entry(name.clone()).or_default().push(spelled.clone()));
            unnamed.push((id, spelled, candidates));
        }
        let mut whole: HashMap<String, usize> = HashMap::new();
        names.values().for_each(|name| *whole.entry(name.clone()).or_default() += 1);
        let mut unsettled = Vec::new();
        for (id, spelled, mut candidates) in unnamed {
            let own = candidates
                .iter()
                .position(|name| claims[name].iter().all(|claim| *claim == spelled));
            let name = candidates.swap_remove(own.unwrap_or(candidates.len() - 1));
            if own.is_none() {
                *whole.entry(name.clone()).or_default() += 1;
                unsettled.push(id);
            }
            names.insert(id, name);
        }
        // In `S -> a | A` both are `A`, and plain BNF has no other way to tell them apart.
        for id in unsettled {
            let Some(name) = names.get_mut(&id) else { continue };
            if whole[name] > 1 || has_error_variant && name == ERROR_VARIANT {
                let words = grammar.alternatives[id].elements.iter().map(|element| {
                    self.words(node, id, &element.term).concat()
                        + if grammar.is_literal(&element.term) { "Token" } else { "" }
                });
                *name = words.reduce(|name, word| name + &word).unwrap_or(name.clone());
            }
        }
        names
    }

    /// The names made of the first word, the first two, and so on.
    fn candidates(&self, node: NodeId, id: AlternativeId) -> Vec<String> {
        let mut name = String::new();
        let elements = self.grammar.alternatives[id].elements.iter();
        let words = elements.flat_map(|element| self.words(node, id, &element.term));
        let longer = words.take(MOST_WORDS).map(|word| {
            name += &word;
            if name == "Self" { "SelfToken".into() } else { name.clone() }
        });
        let candidates: Vec<_> = longer.collect();
        if candidates.is_empty() { vec!["Empty".into()] } else { candidates }
    }

    /// A word for a term of the alternative `id`, and one for each of its arguments. A symbol gets
    /// the same words in all instances, wherever they can share a variant.
    fn words(&self, node: NodeId, id: AlternativeId, term: &Term) -> Vec<String> {
        let grammar = self.grammar;
        let is_node = self.shapes.type_of(term, Mode::Node) == Ty::Node(node);
        if let Some((at, instance)) =
            term.parameter.zip(grammar.instance(grammar.alternatives[id].rule))
            && (is_node || !self.shapes.nodes[node].arguments.is_empty())
        {
            return vec![names::upper_camel(&instance.parameters[at].text)];
        }
        let word = match &term.kind {
            TermKind::Terminal(terminal) => {
                match (grammar.literal(*terminal), grammar.token(*terminal)) {
                    (Some(text), _) => names::of_literal(text),
                    (_, Some(token)) => names::upper_camel(&token.name.text),
                    _ => names::of_literal(&grammar.terminals[*terminal].spelled),
                }
            }
            TermKind::Rule(rule) if grammar.named(*rule).is_some() => {
                names::upper_camel(grammar.stem(*rule))
            }
            TermKind::Rule(group) => match grammar.rules[*group].alternatives[..] {
                [only] => self.candidates(node, only).swap_remove(0),
                _ => "Choice".into(),
            },
            TermKind::Optional(_) | TermKind::List(_) => {
                return self.words(node, id, term.symbols()[0]);
            }
        };
        let is_shared = is_node && self.shapes.nodes[node].arguments.is_empty();
        let arguments = term.arguments.iter().filter(|_| !is_shared);
        [word].into_iter().chain(arguments.flat_map(|it| self.words(node, id, it))).collect()
    }

    /// Alike for the alternatives that may share a name.
    fn spelling(&self, node: NodeId, id: AlternativeId) -> String {
        let alternative = &self.grammar.alternatives[id];
        match self.grammar.instance(alternative.rule).and(self.grammar.named(alternative.rule)) {
            Some(_) => format!("{:?} {:?}", alternative.loc, self.candidates(node, id).last()),
            None => self.grammar.show_alternative(id),
        }
    }
}
