//! The types of rules with parameters. Each instance is a node of its own, with plain types in its
//! fields. The first is also written out as the generic type, by the `Origin` of each field.
//!
//! `Between<Open, T, Close> -> Open value:T Close` keeps only `T`, so its type is `Between<T>`.
//! `Row<T> -> T Comma<T>`, where `Comma<T>: Vec<T>`, holds an `Int` both as a `Spanned<i64>` and as
//! an `i64`. If it has such an instance, its type is `Row<T, TValue>`.

use std::collections::HashSet;

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::format_ident;

use super::derive::Deriver;
use super::{Argument, Build, Mode, Node, NodeId, Origin, Ty};
use crate::grammar::{RuleId, Term, TermKind};
use crate::syntax::ast::Name;

impl Deriver<'_> {
    /// The position of the parameter that is all of the type of an instance, as in `Parens<T>: T`.
    pub fn type_parameter(&self, rule: RuleId) -> Option<usize> {
        let named = self.grammar.named(rule)?;
        let (ty, instance) = (named.ty.as_ref()?, named.instance.as_ref()?);
        instance.parameters.iter().position(|parameter| parameter.text == ty.text)
    }

    /// Gives such an instance its argument's own type, unless spans would be missing inside that.
    pub fn take_type_of_argument(&mut self, rule: RuleId, arguments: &[Term]) {
        let Some(argument) = self.type_parameter(rule).and_then(|at| arguments.get(at)) else {
            return;
        };
        let ty = self.shapes.type_of(argument, Mode::Action);
        if !ty.parts().iter().any(|part| part.any(&|it| matches!(it, Ty::User(_)))) {
            self.shapes.rules[rule] = ty;
        }
    }

    /// Gives each instance's type its arguments. The groups must have their types.
    pub fn add_arguments(&mut self) {
        for node in self.shapes.nodes.ids() {
            let home = self.homes[self.shapes.nodes[node].rules[0]];
            self.shapes.nodes[node].arguments = self.arguments(home, Mode::Node);
        }
        for (rule, leaf) in self.instance_leaves.clone() {
            let mut arguments = self.arguments(rule, Mode::Action);
            let written = self.shapes.leaves[leaf].tokens.clone();
            let text = substitute(written, &mut |name| {
                let argument = arguments.iter_mut().find(|it| it.parameter == *name)?;
                argument.held = Some(Mode::Action);
                self.text_of(&argument.ty).parse().ok()
            });
            self.shapes.leaves[leaf].text = text.to_string().split_whitespace().collect();
            self.shapes.leaf_arguments[leaf] = arguments;
        }
    }

    fn arguments(&mut self, rule: RuleId, mode: Mode) -> Vec<Argument> {
        let Some(instance) = self.grammar.instance(rule) else { return Vec::new() };
        let argument = |(position, (name, term)): (usize, (&Name, &Term))| Argument {
            parameter: self.identifier(&name.text, name.loc),
            position,
            ty: self.shapes.type_of(term, mode),
            held: None,
        };
        instance.parameters.iter().zip(&instance.arguments).enumerate().map(argument).collect()
    }

    /// Equal for types that are the same in Rust, and as the user would write the simplest.
    pub fn text_of(&self, ty: &Ty) -> String {
        let all =
            |types: Vec<&Ty>| types.iter().map(|it| self.text_of(it) + ",").collect::<String>();
        match ty {
            Ty::User(leaf) => self.shapes.leaves[*leaf].text.clone(),
            Ty::Token(_) => "Token<'src>".into(),
            Ty::Node(node) if self.shapes.nodes[*node].arguments.is_empty() => {
                self.shapes.nodes[*node].name.to_string()
            }
            Ty::Node(node) => format!("__Instance{}", node.0),
            Ty::Option(inner) => format!("Option<{}>", self.text_of(inner)),
            Ty::List(item) => format!("Vec<{}>", self.text_of(item)),
            Ty::Tuple(parts) => format!("({})", all(parts.iter().collect())),
            _ => "Span".into(),
        }
    }

    pub fn origin(&self, term: &Term) -> Origin {
        let all =
            |terms: Vec<&Term>| Origin::Parts(terms.iter().map(|it| self.origin(it)).collect());
        let rule = match (term.parameter, &term.kind) {
            (Some(at), _) => return Origin::Parameter(at),
            (_, TermKind::Terminal(_)) => return all(Vec::new()),
            (_, TermKind::Optional(_) | TermKind::List(_)) => return all(vec![term.symbols()[0]]),
            (_, TermKind::Rule(rule)) => *rule,
        };
        if self.grammar.named(rule).is_some() {
            let is_own = |leaf| self.instance_leaves.contains(&(rule, leaf));
            let has_own_type = matches!(self.shapes.rules[rule], Ty::User(leaf) if is_own(leaf));
            return match self.type_parameter(rule).filter(|_| !has_own_type) {
                Some(at) => self.origin(&term.arguments[at]),
                None if self.homes[rule] != rule => all(Vec::new()),
                None => all(term.arguments.iter().collect()),
            };
        }
        let Some((id, first)) = self.grammar.alternatives_of(rule).next() else {
            return all(vec![]);
        };
        match &self.shapes.builds[id] {
            Build::Group(kept) if kept.len() == 1 => self.origin(&first.elements[kept[0]].term),
            Build::Group(kept) => all(kept.iter().map(|&at| &first.elements[at].term).collect()),
            // The type of a group has the parameters of the rule that it is written in.
            _ => {
                let count = self.grammar.instance(rule).map_or(0, |it| it.parameters.len());
                Origin::Parts((0..count).map(Origin::Parameter).collect())
            }
        }
    }

    /// Finds the parameters that each generic type holds, itself or by passing them on.
    pub fn find_held_parameters(&mut self) {
        let is_generic = |&id: &NodeId| !self.shapes.nodes[id].arguments.is_empty();
        let generic: Vec<_> = self.shapes.nodes.ids().filter(is_generic).collect();
        // For each definition and parameter: whether it is held with its spans, and whether without.
        let mut ways = self.shapes.nodes.map(|node| vec![[false; 2]; node.arguments.len()]);
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for &id in generic.iter().rev() {
                let node = &self.shapes.nodes[id];
                let mut parts: Vec<_> = node.fields().map(|it| (&it.ty, &it.origin, 0)).collect();
                while let Some((ty, origin, way)) = parts.pop() {
                    match (origin, ty) {
                        (Origin::Parameter(at), _) => {
                            has_changed |=
                                !std::mem::replace(&mut ways[node.definition][*at][way], true);
                        }
                        (_, Ty::Node(other)) => {
                            let other = &self.shapes.nodes[*other];
                            for (at, argument) in other.arguments.iter().enumerate() {
                                let held = (0..2).filter(|&way| ways[other.definition][at][way]);
                                parts.extend(held.map(|way| (&argument.ty, origin.part(at), way)));
                            }
                        }
                        _ => {
                            let arguments = self.shapes.arguments(ty).into_iter();
                            parts.extend(arguments.map(|(at, it)| (&it.ty, origin.part(at), 1)));
                            let inner = ty.parts().iter().enumerate();
                            parts.extend(inner.map(|(at, part)| (part, origin.part(at), way)));
                        }
                    }
                }
            }
        }
        let mut differ = HashSet::new();
        for node in self.shapes.nodes.values() {
            let with_spans = node.arguments.iter().filter(|it| it.ty != it.ty.unspanned());
            differ.extend(with_spans.map(|argument| (node.definition, argument.position)));
        }
        for id in generic {
            let Node { definition, arguments, .. } = &mut self.shapes.nodes[id];
            for (at, &[with_spans, without]) in ways[*definition].iter().enumerate() {
                let (held, ty) = (Some(Mode::Action), arguments[at].ty.unspanned());
                let plain = Argument { held, ty, ..arguments[at].clone() };
                arguments[at].held = with_spans.then_some(Mode::Node);
                if without && !with_spans {
                    arguments[at] = plain;
                } else if without && differ.contains(&(*definition, at)) {
                    let parameter = format_ident!("{}Value", plain.parameter);
                    arguments.push(Argument { parameter, ..plain });
                }
            }
        }
    }
}

/// A type of the user's, with what `argument` gives for each name that is a type by itself.
pub fn substitute(
    ty: TokenStream,
    argument: &mut dyn FnMut(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let (mut result, mut is_inner) = (TokenStream::new(), false);
    let mut trees = ty.into_iter().peekable();
    while let Some(tree) = trees.next() {
        let next_is_inner = is_among(&tree, ":'");
        let is_alone = !is_inner && !trees.peek().is_some_and(|next| is_among(next, ":<!"));
        result.extend(match &tree {
            TokenTree::Ident(name) if is_alone => argument(name).unwrap_or_else(|| tree.into()),
            TokenTree::Group(group) => {
                let inside = substitute(group.stream(), argument);
                TokenTree::from(Group::new(group.delimiter(), inside)).into()
            }
            _ => tree.into(),
        });
        is_inner = next_is_inner;
    }
    result
}

fn is_among(tree: &TokenTree, marks: &str) -> bool {
    matches!(tree, TokenTree::Punct(mark) if marks.contains(mark.as_char()))
}
