//! How `#![print]` can write each value of the user's type that a tree holds.
//!
//! A token's value is written by `Display` or by its `#[print]` function. A rule with a type either
//! has such a function, or only hands on the value of one of its elements, as `Comma<T>: Vec<T>`
//! does. The value is then written as that element would be.

use std::collections::HashSet;

use super::{Build, LeafId, Mode, Shapes, Ty, Variant};
use crate::grammar::{Alternative, AlternativeId, Grammar, Named, RuleId, TerminalId};
use crate::report::Report;
use crate::syntax::ast::Outcome;

/// One way to write a value.
#[derive(Clone, PartialEq)]
pub enum Form {
    Token(TerminalId),
    /// By the rule's `#[print]` function, which it may lack in a grammar with errors.
    Function(RuleId),
    /// As a value of a type that ll1 makes.
    Generated(Ty),
}

impl Shapes {
    /// The positions of the elements whose values are all that an alternative yields, or `None` if
    /// it builds a node or computes something.
    pub fn handed_on(&self, grammar: &Grammar, id: AlternativeId) -> Option<Vec<usize>> {
        let alternative = &grammar.alternatives[id];
        let ty = grammar.named(alternative.rule).and_then(|rule| rule.ty.as_ref());
        match &self.builds[id] {
            Build::Variant(..) => None,
            Build::Group(kept) => Some(kept.clone()),
            Build::Forward(only) => Some(only.as_slice().to_vec()),
            Build::Action if ty.is_some_and(|ty| ty.text == "()") => Some(Vec::new()),
            Build::Action => returned_element(alternative).map(|at| vec![at]),
        }
    }

    /// The ways to write a value that has all of these `types`, which are one type to Rust.
    pub fn forms(&self, grammar: &Grammar, types: &[Ty]) -> Vec<Form> {
        let (mut forms, mut seen) = (Vec::new(), HashSet::new());
        let mut pending: Vec<_> = types.iter().rev().cloned().collect();
        while let Some(ty) = pending.pop() {
            let form = match ty {
                _ if !seen.insert(ty.clone()) => continue,
                Ty::User(leaf) | Ty::Spanned(leaf) => {
                    let owner = self.owner(grammar, leaf);
                    if let Some(Form::Function(rule)) = owner
                        && let Some(inner) = self.inner_types(grammar, rule)
                    {
                        pending.extend(inner.into_iter().rev());
                        continue;
                    }
                    owner
                }
                generated => Some(Form::Generated(generated)),
            };
            forms.extend(form.filter(|form| !forms.contains(form)));
        }
        forms
    }

    /// The type of a variant's field as each of its alternatives makes it, without pointers.
    pub fn field_types(&self, grammar: &Grammar, variant: &Variant, field: usize) -> Vec<Ty> {
        let types = variant.alternatives.iter().filter_map(|&id| {
            let Build::Variant(_, _, positions) = &self.builds[id] else { return None };
            Some(self.type_of(
                &grammar.alternatives[id].elements[*positions.get(field)?].term,
                Mode::Node,
            ))
        });
        types.collect()
    }

    /// The token or rule that declares a type. An instance of `Parens<T>: T` may only share it.
    fn owner(&self, grammar: &Grammar, leaf: LeafId) -> Option<Form> {
        let token = self.terminals.iter().find(|(_, ty)| **ty == Ty::User(leaf));
        let rules = grammar.named_rules().filter(|(id, _)| self.rules[*id] == Ty::User(leaf));
        let rule = rules.min_by_key(|(_, rule)| has_type_of_argument(rule));
        token.map(|(id, _)| Form::Token(id)).or(rule.map(|(id, _)| Form::Function(id)))
    }

    /// The types of the values that a rule hands on, unless it has a function or needs one.
    fn inner_types(&self, grammar: &Grammar, rule: RuleId) -> Option<Vec<Ty>> {
        let inner = grammar.alternatives_of(rule).map(|(id, alternative)| {
            Some(match self.handed_on(grammar, id)?[..] {
                [only] => self.type_of(&alternative.elements[only].term, Mode::Action),
                _ => Ty::Tuple(Vec::new()),
            })
        });
        grammar.named(rule)?.attributes.print.is_none().then(|| inner.collect())?
    }
}

fn has_type_of_argument(rule: &Named) -> bool {
    let mut parameters = rule.instance.iter().flat_map(|instance| &instance.parameters);
    parameters.any(|parameter| rule.ty.as_ref().is_some_and(|ty| ty.text == parameter.text))
}

/// The position of the element whose label is all of the action, as in `=> { inner }`.
fn returned_element(alternative: &Alternative) -> Option<usize> {
    let Outcome::Action(code) = &alternative.outcome else { return None };
    let code = code.tokens.to_string();
    let name = code.trim_matches(['{', '}', ' ', '\n']).trim_start_matches("r#");
    let mut labels = alternative.elements.iter().map(|element| &element.label);
    labels.position(|label| label.as_ref().is_some_and(|label| label.text == name))
}

/// Reports each `#[print]` that is missing or that could never run.
pub fn check(grammar: &Grammar, shapes: &Shapes, report: &mut Report) {
    let tokens = grammar.terminals.ids().filter_map(|id| grammar.token(id));
    let tokens = tokens.map(|token| (token.print.as_deref(), token.ty.is_some()));
    let rules = grammar.named_rules().map(|(_, rule)| rule);
    let rules = rules.map(|rule| {
        (rule.attributes.print.as_ref(), rule.ty.is_some() && !has_type_of_argument(rule))
    });
    for (function, has_type) in tokens.chain(rules) {
        let Some(function) = function else { continue };
        if grammar.settings.print.is_none() {
            let error = report.error(function.loc, "nothing calls this function");
            error.help("add `#![print]` at the top of the grammar");
        } else if !has_type {
            let error = report
                .error(function.loc, "only a value of your own type needs a function to print it");
            error.help("remove `#[print(...)]`");
        }
    }
    let Some(loc) = grammar.settings.print else { return };
    if grammar.external().is_some() {
        report.error(loc, "`print` cannot work with `extern token`: only your own lexer knows the text of a token");
        return;
    }
    for (id, _) in grammar.named_rules().filter(|(_, rule)| has_type_of_argument(rule)) {
        if grammar.alternatives_of(id).all(|(id, _)| shapes.handed_on(grammar, id).is_none()) {
            let message = format!(
                "`{}` computes its value, so `#![print]` cannot tell how to write it",
                grammar.stem(id)
            );
            let error = report.error(grammar.rules[id].loc, message);
            error.help("give it a type that is no parameter, and a `#[print(function)]`");
        }
    }
    for form in reachable_forms(grammar, shapes) {
        let (loc, message) = match form {
            Form::Token(id) => match grammar.token(id) {
                Some(token) if token.converter.is_some() && token.print.is_none() => {
                    (token.name.loc, format!("`{}` has a converter", token.name.text))
                }
                _ => continue,
            },
            Form::Function(rule)
                if grammar.named(rule).is_some_and(|it| it.attributes.print.is_none()) =>
            {
                (grammar.rules[rule].loc, format!("`{}` computes its value", grammar.stem(rule)))
            }
            Form::Function(_) | Form::Generated(_) => continue,
        };
        let error =
            report.error(loc, format!("{message}, so `#![print]` cannot tell how to write it"));
        error.help("put `#[print(function)]` before it, with a function from `&T` to `String`");
    }
}

/// The forms of all that the tree of a start rule can hold.
pub fn reachable_forms(grammar: &Grammar, shapes: &Shapes) -> Vec<Form> {
    let mut pending: Vec<_> = grammar.starts().map(|rule| shapes.rules[rule].clone()).collect();
    let (mut seen, mut forms) = (HashSet::new(), Vec::new());
    while let Some(ty) = pending.pop() {
        if !seen.insert(ty.clone()) {
            continue;
        }
        for form in shapes.forms(grammar, &[ty]) {
            match &form {
                _ if forms.contains(&form) => continue,
                Form::Generated(Ty::Node(node)) => {
                    for variant in &shapes.nodes[*node].variants {
                        pending.extend(
                            (0..variant.fields.len())
                                .flat_map(|at| shapes.field_types(grammar, variant, at)),
                        );
                    }
                }
                Form::Generated(other) => pending.extend_from_slice(other.parts()),
                Form::Token(_) | Form::Function(_) => {}
            }
            forms.push(form);
        }
    }
    forms
}
