//! The variants of a node, and their fields.

use std::collections::HashMap;

use super::derive::Deriver;
use super::variant_names::ERROR_VARIANT;
use super::{Build, Field, Mode, NodeId, NodeKind, Origin, Ty, Variant};
use crate::grammar::AlternativeId;
use crate::syntax::ast::Outcome;

impl Deriver<'_> {
    pub fn add_variants(&mut self, node: NodeId) {
        let grammar = self.grammar;
        let rules = self.shapes.nodes[node].rules.clone();
        let all: Vec<_> = rules.iter().flat_map(|&rule| grammar.alternatives_of(rule)).collect();
        let is_shared = rules.len() > 1 && grammar.named(rules[0]).is_some();
        let mut building: Vec<_> =
            all.iter().filter(|(_, a)| a.action().is_none()).map(|(id, _)| *id).collect();
        building.retain(|&id| !(is_shared && self.passes_on(id, node)));
        let recover = rules.iter().find_map(|&it| grammar.named(it)?.attributes.recover.as_ref());
        let mut names = self.variant_names(node, &building, recover.is_some());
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
            let fields = vec![Field { label: None, ty: Ty::Span, origin: Origin::PLAIN.clone() }];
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
            let name = grammar.stem(rules[0]);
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
        let positions: Vec<_> = (0..types.len())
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
            let origin = match self.shapes.nodes[node].arguments.is_empty() {
                true => Origin::PLAIN.clone(),
                false => self.origin(&alternative.elements[at].term),
            };
            fields.push(Field { label, ty: types[at].clone(), origin });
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
            let is_twin = first.loc == alternative.loc
                || self.grammar.show_alternative(first_id) == self.grammar.show_alternative(id);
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
                if first.loc != alternative.loc {
                    error.also(first.loc, "this is the other");
                }
                self.grammar.point_at_use(first.rule, error);
                if first.rule != alternative.rule {
                    self.grammar.point_at_use(alternative.rule, error);
                }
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
            (Ty::Node(a), Ty::Node(b)) => {
                let (a, b) = (&self.shapes.nodes[*a], &self.shapes.nodes[*b]);
                let mut arguments = a.arguments.iter().zip(&b.arguments);
                a.definition == b.definition && arguments.all(|(a, b)| self.same_type(&a.ty, &b.ty))
            }
            _ if a.parts().is_empty() => a == b,
            _ => {
                std::mem::discriminant(a) == std::mem::discriminant(b)
                    && a.parts().len() == b.parts().len()
                    && a.parts().iter().zip(b.parts()).all(|(a, b)| self.same_type(a, b))
            }
        }
    }
}
