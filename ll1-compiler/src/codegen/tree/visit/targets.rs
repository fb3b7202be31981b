//! The *targets* of the visitors: the types that have a method, and the names of those methods.
//!
//! Each node is a target, and so is each declared token and typed rule that a node holds. Instances of a
//! rule with parameters share a method if their types are the same.

use std::collections::{HashMap, HashSet};

use syn::{GenericArgument, PathArguments, Type};

use crate::codegen::docs::own_docs;
use crate::grammar::Grammar;
use crate::shape::names::{self, Namer};
use crate::shape::{LeafId, Shapes, Storage, Ty};

pub struct Target {
    pub ty: Ty,
    pub method: String,
    pub docs: String,
    /// What can be visited inside the type of an instance such as `Comma<T>: Vec<T>`.
    pub contents: Option<Ty>,
}

#[derive(Default)]
pub struct Targets {
    pub all: Vec<Target>,
    by_type: HashMap<Ty, usize>,
    namer: Namer,
}

impl Targets {
    /// The target that a field of this type is or points to.
    pub fn get(&self, ty: &Ty) -> Option<&Target> {
        let index = match *ty {
            Ty::Child(node) => self.by_type.get(&Ty::Node(node)),
            _ => self.by_type.get(ty),
        };
        index.map(|&index| &self.all[index])
    }

    fn add(&mut self, ty: Ty, name: &str, docs: String, contents: Option<Ty>) {
        let wanted = format!("visit_{}", names::snake(name));
        // A name that ends in `_mut` could clash with a method of `VisitMut`.
        let wanted = if names::is_identifier(&wanted) && !wanted.ends_with("_mut") {
            wanted
        } else {
            wanted.replace(|c: char| !c.is_ascii_alphanumeric(), "_") + "_node"
        };
        let method = self.namer.first_free([wanted.clone()]);
        let method = method.unwrap_or_else(|| self.namer.unique(&(wanted + "_token")));
        self.by_type.insert(ty.clone(), self.all.len());
        self.all.push(Target { ty, method, docs, contents });
    }

    /// The nodes, then the tokens and typed values that stand in them.
    pub fn of(grammar: &Grammar, shapes: &Shapes) -> Self {
        // A type is named for the rule that declares it, and not for an instance that only passes it on.
        let mut leaves: Vec<(Ty, &str, &[String])> = Vec::new();
        for (id, rule) in grammar.named_rules() {
            if let (Ty::User(leaf), Some(ty)) = (&shapes.rules[id], &rule.ty)
                && shapes.leaves[*leaf].loc == ty.loc
            {
                leaves.push((Ty::Spanned(*leaf), grammar.stem(id), &rule.attributes.docs));
            }
        }
        for (id, ty) in shapes.terminals.iter() {
            let ty = if let Ty::User(leaf) = ty { Ty::Spanned(*leaf) } else { ty.clone() };
            let token = grammar.token(id).filter(|_| ty != Ty::Span);
            leaves.extend(token.map(|token| (ty, &token.name.text[..], &token.docs[..])));
        }
        let words = leaves.iter().map(|(ty, name, _)| (ty.unspanned(), *name)).collect();

        let (mut targets, mut instances) = (Targets::default(), HashMap::new());
        for (id, node) in shapes.nodes.iter() {
            let ty = Ty::Node(id);
            let arguments: Vec<Ty> =
                shapes.arguments(&ty).iter().map(|it| it.1.ty.clone()).collect();
            let next = targets.all.len();
            match *instances.entry((node.definition, arguments)).or_insert(next) {
                index if index < next => drop(targets.by_type.insert(ty, index)),
                _ => {
                    let name = type_word(shapes, &ty, &words);
                    targets.add(ty, &name, format!("Visits each `{name}`."), None);
                }
            }
        }
        let mut held = HashSet::new();
        let fields = shapes.nodes.values().flat_map(|node| node.fields());
        let mut types: Vec<Ty> = fields.map(|field| field.ty.clone()).collect();
        while let Some(ty) = types.pop() {
            types.extend(ty.parts().iter().cloned().chain(contents(shapes, &ty)));
            held.insert(ty);
        }
        for (ty, _, docs) in leaves.iter().filter(|(ty, ..)| held.contains(ty)) {
            if targets.get(ty).is_none() {
                let name = type_word(shapes, ty, &words);
                let docs = format!("Visits each `{name}`.\n\n{}", own_docs(docs)).trim_end().into();
                targets.add(ty.clone(), &name, docs, contents(shapes, ty));
            }
        }
        targets
    }
}

/// A name for a type, followed by those of its arguments, such as `TaggedExpr`.
fn type_word(shapes: &Shapes, ty: &Ty, leaves: &HashMap<Ty, &str>) -> String {
    let own = match ty {
        Ty::Node(node) => shapes.nodes[*node].name.to_string(),
        Ty::Span => "Span".into(),
        Ty::Option(_) => "Option".into(),
        Ty::List(_) => "List".into(),
        _ => leaves.get(&ty.unspanned()).copied().unwrap_or("").into(),
    };
    let arguments = shapes.arguments(ty).into_iter().map(|(_, argument)| &argument.ty);
    let inner = ty.parts().iter().chain(arguments);
    inner.fold(own, |all, part| all + &names::upper_camel(&type_word(shapes, part, leaves)))
}

/// What a visitor can reach inside the declared type of an instance.
fn contents(shapes: &Shapes, ty: &Ty) -> Option<Ty> {
    let Ty::Spanned(leaf) = *ty else { return None };
    shapes.arguments(ty).first()?;
    Some(read_type(shapes, &syn::parse2(shapes.leaves[leaf].tokens.clone()).ok()?, leaf))
}

/// Reads a type of the user's as far as it is made of Rust's own containers and of parameters. Anything
/// else is opaque, and becomes `Span`, in which there is nothing to visit.
fn read_type(shapes: &Shapes, ty: &Type, leaf: LeafId) -> Ty {
    let read = |ty| read_type(shapes, ty, leaf);
    let segment = match ty {
        Type::Path(path) if path.path.segments.len() == 1 => &path.path.segments[0],
        Type::Tuple(it) if it.elems.len() > 1 => {
            return Ty::Tuple(it.elems.iter().map(read).collect());
        }
        Type::Reference(it) if shapes.storage == Storage::Arena => {
            return behind_pointer(read(&it.elem));
        }
        Type::Slice(it) => return Ty::List(Box::new(read(&it.elem))),
        Type::Group(it) => return read(&it.elem),
        _ => return Ty::Span,
    };
    let PathArguments::AngleBracketed(inside) = &segment.arguments else {
        let mut arguments = shapes.leaf_arguments[leaf].iter();
        let argument = arguments.find(|argument| argument.parameter == segment.ident);
        return argument.map_or(Ty::Span, |argument| argument.ty.clone());
    };
    match (segment.ident.to_string().as_str(), inside.args.first()) {
        ("Vec", Some(GenericArgument::Type(item))) => Ty::List(Box::new(read(item))),
        ("Option", Some(GenericArgument::Type(inner))) => Ty::Option(Box::new(read(inner))),
        ("Box", Some(GenericArgument::Type(inner))) => behind_pointer(read(inner)),
        _ => Ty::Span,
    }
}

/// What can be visited behind a pointer. Method calls dereference it, but a pattern such as `Some(..)` cannot.
fn behind_pointer(ty: Ty) -> Ty {
    if matches!(ty, Ty::Option(_) | Ty::Tuple(_)) { Ty::Span } else { ty }
}
