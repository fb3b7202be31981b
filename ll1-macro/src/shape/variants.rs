//! Names the variants of a node by their symbols, never by position.

use std::collections::HashMap;

use super::derive::Deriver;
use super::{Build, Field, Mode, NodeId, NodeKind, Ty, Variant, names};
use crate::grammar::{AlternativeId, Grammar, Term, TermKind};
use crate::syntax::ast::Outcome;

const ERROR_VARIANT: &str = "Error";

impl Deriver<'_> {
    pub fn add_variants(&mut self, node: NodeId) {
        let grammar = self.grammar;
        let rules = self.shapes.nodes[node].rules.clone();
        let all: Vec<_> = rules.iter().flat_map(|&rule| grammar.alternatives_of(rule)).collect();
        let is_shared = rules.len() > 1 && grammar.named(rules[0]).is_some();
        let mut building: Vec<AlternativeId> =
            all.iter().filter(|(_, a)| a.action().is_none()).map(|(id, _)| *id).collect();
        building.retain(|&id| !(is_shared && self.passes_on(id, node)));
        let recover = rules.iter().find_map(|&it| grammar.named(it)?.attributes.recover.as_ref());
        let mut names = variant_names(grammar, &building, recover.is_some());
        let mut by_name = HashMap::new();
        for &id in &building {
            let name = names.remove(&id).unwrap_or_default();
            self.add_variant(node, id, name, &mut by_name);
        }
        let is_unnamed =
            |id: AlternativeId| matches!(grammar.alternatives[id].outcome, Outcome::Unnamed);
        let is_lone =
            !is_shared && rules.iter().all(|&rule| grammar.rules[rule].alternatives.len() == 1);
        if let Some(recover) = recover {
            if by_name.contains_key(ERROR_VARIANT) {
                self.report.error(
                    recover.loc,
                    "`recover` adds the variant `Error`, but an alternative has that name",
                );
                return;
            }
            let name = self.identifier(ERROR_VARIANT, recover.loc);
            let fields = vec![Field { label: None, ty: Ty::Span }];
            self.shapes.nodes[node].variants.push(Variant {
                name,
                alternatives: Vec::new(),
                fields,
            });
        } else if is_lone && by_name.len() == 1 && is_unnamed(building[0]) {
            self.shapes.nodes[node].kind = NodeKind::Struct;
        }
        if building.is_empty() && is_shared {
            let name = grammar.name(rules[0]);
            let message = format!("`{name}` has no variants, here or in the rules that go into it");
            let error = self.report.error(grammar.rules[rules[0]].loc, message);
            error.help("name an alternative with `=> Name`");
        } else if building.is_empty() && grammar.named(rules[0]).is_some() {
            let name = grammar.name(rules[0]);
            let error = self.report.error(
                grammar.rules[rules[0]].loc,
                format!("`{name}` has only actions, so it needs a type"),
            );
            error.help(format!("write `{name}: Type -> ...`"));
        }
    }

    /// Whether all that an alternative keeps is a `node`, which then is its value.
    fn passes_on(&mut self, id: AlternativeId, node: NodeId) -> bool {
        let alternative = &self.grammar.alternatives[id];
        let mut kept = alternative.elements.iter().enumerate().filter(|(_, it)| !it.is_dropped);
        let (Some((at, only)), None) = (kept.next(), kept.next()) else { return false };
        let passes_on = only.label.is_none()
            && matches!(alternative.outcome, Outcome::Unnamed)
            && self.shapes.type_of(&only.term, Mode::Node) == Ty::Node(node);
        if passes_on {
            self.shapes.builds[id] = Build::Group(vec![at]);
        }
        passes_on
    }

    /// Alternatives with one name and the same fields share a variant.
    fn add_variant(
        &mut self,
        node: NodeId,
        id: AlternativeId,
        name: String,
        by_name: &mut HashMap<String, usize>,
    ) {
        let alternative = &self.grammar.alternatives[id];
        let types = self.shapes.element_types(self.grammar, id);
        let has_labels = alternative.has_labels();
        let positions: Vec<usize> = (0..types.len())
            .filter(|&at| !alternative.elements[at].is_dropped)
            .filter(|&at| !has_labels || alternative.elements[at].label.is_some())
            .collect();
        let mut fields: Vec<Field> = Vec::new();
        for &at in &positions {
            let label = alternative.elements[at].label.as_ref();
            // A label that is taken or repeated has been reported, and must not clash here too.
            let is_free = |name: &str| {
                name != "span" && fields.iter().flat_map(|f| &f.label).all(|l| l != name)
            };
            let label = label.map(|label| match is_free(&label.text) {
                true => self.identifier(&label.text, label.loc),
                false => self.identifier(&format!("unnamed{at}"), label.loc),
            });
            fields.push(Field { label, ty: types[at].clone() });
        }
        let loc = match &alternative.outcome {
            Outcome::Variant(name) => name.loc,
            _ => alternative.loc,
        };
        let index = *by_name.entry(name.clone()).or_insert(self.shapes.nodes[node].variants.len());
        if index == self.shapes.nodes[node].variants.len() {
            let variant = Variant {
                name: self.identifier(&name, loc),
                alternatives: Vec::new(),
                fields: fields.clone(),
            };
            self.shapes.nodes[node].variants.push(variant);
        }
        let variant = &self.shapes.nodes[node].variants[index];
        let first =
            variant.alternatives.first().map(|&first| (first, &self.grammar.alternatives[first]));
        if let Some((first_id, first)) = first {
            let is_same =
                |(a, b): (&Field, &Field)| a.label == b.label && self.same_type(&a.ty, &b.ty);
            let fits = fields.len() == variant.fields.len()
                && fields.iter().zip(&variant.fields).all(is_same);
            let is_twin =
                self.grammar.show_alternative(first_id) == self.grammar.show_alternative(id);
            let is_meant = matches!(alternative.outcome, Outcome::Variant(_)) || is_twin;
            // A duplicate in one rule is reported as the conflict that it is.
            if !(fits && is_meant || is_twin && first.rule == alternative.rule) {
                let differing = fields.iter().zip(&variant.fields).find(|&pair| !is_same(pair));
                let error = self.report.error(
                    loc,
                    format!("two different alternatives would both be the variant `{name}`"),
                );
                if let Some((a, b)) = differing
                    && let Some(label) = a.label.as_ref().filter(|_| a.label == b.label)
                {
                    error.line(format!("`{label}` has a different type in each"));
                    if matches!((&a.ty, &b.ty), (Ty::Node(_), Ty::Span) | (Ty::Span, Ty::Node(_))) {
                        error.help("put a lone literal in parentheses, and it joins the enum");
                    }
                }
                error.help(
                    "name one of them with `=> Name`, or give both the same labels and types",
                );
                error.also(first.loc, "this is the other");
            }
        }
        self.shapes.nodes[node].variants[index].alternatives.push(id);
        self.shapes.builds[id] = Build::Variant(node, index, positions);
    }

    fn same_type(&self, a: &Ty, b: &Ty) -> bool {
        let leaves = &self.shapes.leaves;
        match (a, b) {
            (Ty::Token(_), Ty::Token(_)) => true,
            (Ty::Spanned(a), Ty::Spanned(b)) => leaves[*a].text == leaves[*b].text,
            _ if a.parts().is_empty() => a == b,
            _ => {
                std::mem::discriminant(a) == std::mem::discriminant(b)
                    && a.parts().len() == b.parts().len()
                    && a.parts().iter().zip(b.parts()).all(|(a, b)| self.same_type(a, b))
            }
        }
    }
}

/// An unnamed alternative takes the fewest leading symbols that no other has.
fn variant_names(
    grammar: &Grammar,
    alternatives: &[AlternativeId],
    has_error_variant: bool,
) -> HashMap<AlternativeId, String> {
    let mut names = HashMap::new();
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
        let (spelled, candidates) = (grammar.show_alternative(id), candidates(grammar, id));
        candidates
            .iter()
            .for_each(|name| claims.entry(name.clone()).or_default().push(spelled.clone()));
        unnamed.push((id, spelled, candidates));
    }
    let mut whole: HashMap<String, usize> = HashMap::new();
    names.values().for_each(|name| *whole.entry(name.clone()).or_default() += 1);
    let mut unsettled = Vec::new();
    for (id, spelled, mut candidates) in unnamed {
        let own =
            candidates.iter().position(|name| claims[name].iter().all(|claim| *claim == spelled));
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
                word(grammar, &element.term)
                    + if grammar.is_literal(&element.term) { "Token" } else { "" }
            });
            *name = words.reduce(|name, word| name + &word).unwrap_or(name.clone());
        }
    }
    names
}

/// The names made of the first symbol, the first two, and so on.
fn candidates(grammar: &Grammar, id: AlternativeId) -> Vec<String> {
    const MOST_WORDS: usize = 32;
    let mut name = String::new();
    let longer = grammar.alternatives[id].elements.iter().take(MOST_WORDS).map(|element| {
        name += &word(grammar, &element.term);
        if name == "Self" { "SelfToken".into() } else { name.clone() }
    });
    let candidates: Vec<String> = longer.collect();
    if candidates.is_empty() { vec!["Empty".into()] } else { candidates }
}

fn word(grammar: &Grammar, term: &Term) -> String {
    match &term.kind {
        TermKind::Terminal(terminal) => {
            match (grammar.literal(*terminal), grammar.token(*terminal)) {
                (Some(text), _) => names::of_literal(text),
                (_, Some(token)) => names::upper_camel(&token.name.text),
                _ => names::of_literal(&grammar.terminals[*terminal].spelled),
            }
        }
        TermKind::Rule(rule) if grammar.named(*rule).is_some() => {
            names::upper_camel(grammar.name(*rule))
        }
        TermKind::Rule(group) => match grammar.rules[*group].alternatives[..] {
            [only] => candidates(grammar, only).swap_remove(0),
            _ => "Choice".into(),
        },
        TermKind::Optional(inner) => word(grammar, inner),
        TermKind::List(list) => word(grammar, &list.item),
    }
}
