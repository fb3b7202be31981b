//! A rule named `Option` hides Rust's from the user's types. That is an error only where a type
//! cannot mean the rule's, and rustc would refuse it in terms of generated code.

use proc_macro2::{Ident, TokenStream, TokenTree};

use super::{LeafId, Node, Origin, Shapes, Ty};
use crate::grammar::Grammar;
use crate::report::Report;
use crate::syntax::UserType;

/// The prelude's types, each with its module and its number of parameters.
const PRELUDE: [(&str, &str, usize); 5] = [
    ("Option", "option", 1),
    ("Result", "result", 2),
    ("Vec", "vec", 1),
    ("Box", "boxed", 1),
    ("String", "string", 0),
];

pub fn check(grammar: &Grammar, shapes: &mut Shapes, report: &mut Report) {
    for (name, module, parameters) in PRELUDE {
        let Some(node) = shapes.nodes.values().find(|node| node.name == name) else { continue };
        let Some(ty) = misread_type(grammar, shapes, node, parameters) else { continue };
        let rule = grammar.stem(node.rules[0]);
        let message = format!("the type that the rule `{rule}` makes hides Rust's `{name}` here");
        report.error(ty.loc, message).help(format!(
            "rename the rule, or write `std::{module}::{name}` for Rust's, in actions too"
        ));
        // Out of the way, it draws no errors of rustc's.
        for node in shapes.nodes.values_mut().filter(|node| node.name == name) {
            node.name = Ident::new(&format!("Unnamed{name}"), node.name.span());
        }
    }
}

/// The first type that gives the node's name as many types as Rust's takes, and cannot mean it.
fn misread_type<'a>(
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    node: &Node,
    parameters: usize,
) -> Option<&'a UserType> {
    let is_in = |ty: &UserType| has_use(ty.tokens.clone(), &node.name, parameters);
    let takes_them = node.arguments.iter().filter(|it| it.held.is_some()).count() == parameters;
    for (leaf, ty) in shapes.leaves.iter().filter(|(_, ty)| is_in(ty)) {
        let is_parameter = shapes.leaf_arguments[leaf].iter().any(|it| it.parameter == node.name);
        // In a signature Rust lets a lifetime be left out, but not in a field.
        let lacks_lifetime =
            node.borrows && shapes.nodes.values().any(|it| holds(shapes, it, leaf));
        let holds_itself =
            node.name == ty.text && node.fields().any(|it| it.ty == Ty::Spanned(leaf));
        if !is_parameter && (!takes_them || lacks_lifetime || holds_itself) {
            return Some(ty);
        }
    }
    let external = grammar.external();
    let error = external.and_then(|it| it.error.as_ref());
    let others = [grammar.settings.state.as_ref(), external.map(|it| &it.ty), error];
    others.into_iter().flatten().find(|ty| !takes_them && is_in(ty))
}

fn holds(shapes: &Shapes, node: &Node, leaf: LeafId) -> bool {
    node.fields().any(|field| {
        shapes.spelled(&field.ty, Origin::PLAIN).iter().any(|(ty, _)| **ty == Ty::Spanned(leaf))
    })
}

/// Whether `name` stands outside a path, with that many types after it and no lifetime.
fn has_use(tokens: TokenStream, name: &Ident, types: usize) -> bool {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    (0..trees.len()).any(|at| match &trees[at] {
        TokenTree::Group(group) => has_use(group.stream(), name, types),
        TokenTree::Ident(ident)
            if ident == name && (at == 0 || mark(&trees, at - 1) != Some(':')) =>
        {
            type_arguments(&trees[at + 1..]) == Some(types)
        }
        _ => false,
    })
}

/// How many types the `<...>` at the start has. `None` for a path, or with a lifetime first.
fn type_arguments(trees: &[TokenTree]) -> Option<usize> {
    match (mark(trees, 0), mark(trees, 1)) {
        (Some(':'), _) | (Some('<'), Some('\'')) => return None,
        (Some('<'), _) => {}
        _ => return Some(0),
    }
    let (mut depth, mut count) = (0, 1);
    for at in 1..trees.len() {
        match (mark(trees, at - 1), mark(trees, at)) {
            (Some('-'), Some('>')) => {}
            (before, Some('>')) if depth == 0 => {
                return Some(count - usize::from(before == Some(',')));
            }
            (_, Some('>')) => depth -= 1,
            (_, Some('<')) => depth += 1,
            (_, Some(',')) if depth == 0 => count += 1,
            _ => {}
        }
    }
    None
}

fn mark(trees: &[TokenTree], at: usize) -> Option<char> {
    match trees.get(at)? {
        TokenTree::Punct(punct) => Some(punct.as_char()),
        _ => None,
    }
}
