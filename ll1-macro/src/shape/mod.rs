//! The Rust types that a grammar makes, and how each alternative builds its value.

mod derive;
mod layout;
pub mod names;
mod sharing;
mod variants;

use proc_macro2::Ident;

use crate::grammar::{AlternativeId, Grammar, RuleId, Term, TermKind, TerminalId};
use crate::index::{IdVec, id};
use crate::syntax::UserType;
pub use derive::shapes;

id!(NodeId);
id!(
    /// A typed token or a typed rule.
    LeafId
);

pub struct Shapes {
    pub nodes: IdVec<NodeId, Node>,
    pub leaves: IdVec<LeafId, UserType>,
    /// What each rule yields. A group yields it in the mode of the alternative that holds it.
    pub rules: IdVec<RuleId, Ty>,
    pub terminals: IdVec<TerminalId, Ty>,
    pub builds: IdVec<AlternativeId, Build>,
    pub modes: IdVec<AlternativeId, Mode>,
    pub storage: Storage,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Owned,
    Arena,
}

/// Where the values of an alternative's symbols go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    /// Into a node, where a value of the user's type keeps its span.
    Node,
    Action,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Ty {
    Span,
    /// The text of a declared token.
    Token(TerminalId),
    User(LeafId),
    Spanned(LeafId),
    Node(NodeId),
    Child(NodeId),
    Option(Box<Ty>),
    List(Box<Ty>),
    Tuple(Vec<Ty>),
    /// A list that is still being read.
    OpenList(Box<Ty>),
}

pub struct Node {
    pub name: Ident,
    /// A named rule and those that go into it, or the groups of one rule that have one label.
    pub rules: Vec<RuleId>,
    pub kind: NodeKind,
    pub variants: Vec<Variant>,
    pub is_boxed: bool,
    pub borrows: bool,
    /// Whether it can hold itself, however far below.
    pub is_recursive: bool,
    /// Whether it can hold itself with no label and no list on the way.
    pub chains_without_spans: bool,
    /// Whether there is a `Child` or a list anywhere below it.
    pub has_pointers: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NodeKind {
    Struct,
    Enum,
}

pub struct Variant {
    pub name: Ident,
    /// None for the `Error` of a `#[recover]` rule.
    pub alternatives: Vec<AlternativeId>,
    /// A variant with labels has `span` besides.
    pub fields: Vec<Field>,
}

#[derive(Clone)]
pub struct Field {
    pub label: Option<Ident>,
    pub ty: Ty,
}

/// Positions are those of an alternative's elements.
#[derive(Clone)]
pub enum Build {
    /// Each field of the variant, from the element at its position.
    Variant(NodeId, usize, Vec<usize>),
    /// The user's action, with the labelled elements.
    Action,
    /// The value of one element as it is, or `()`, in a rule with a type.
    Forward(Option<usize>),
    /// One element as it is, or a tuple of any other number.
    Group(Vec<usize>),
}

impl Shapes {
    pub fn type_of(&self, term: &Term, mode: Mode) -> Ty {
        let plain = match &term.kind {
            TermKind::Terminal(terminal) => &self.terminals[*terminal],
            TermKind::Rule(rule) => &self.rules[*rule],
            TermKind::Optional(inner) => return Ty::Option(Box::new(self.type_of(inner, mode))),
            TermKind::List(list) => return Ty::List(Box::new(self.type_of(&list.item, mode))),
        };
        match (plain, mode) {
            (Ty::User(leaf), Mode::Node) => Ty::Spanned(*leaf),
            _ => plain.clone(),
        }
    }

    /// The types that an alternative wants its elements in.
    pub fn element_types(&self, grammar: &Grammar, id: AlternativeId) -> Vec<Ty> {
        let elements = &grammar.alternatives[id].elements;
        elements.iter().map(|element| self.type_of(&element.term, self.modes[id])).collect()
    }

    /// Whether a list of `item` lives in the arena. The user's plain values need not be `Copy`.
    pub fn is_slice(&self, item: &Ty) -> bool {
        self.storage == Storage::Arena && !item.any(&|part| matches!(part, Ty::User(_)))
    }

    pub fn borrows(&self, ty: &Ty) -> bool {
        ty.any(&|part| match part {
            Ty::Token(_) => true,
            Ty::User(leaf) | Ty::Spanned(leaf) => self.leaves[*leaf].borrows(),
            Ty::Child(_) if self.storage == Storage::Arena => true,
            Ty::Node(node) | Ty::Child(node) => self.nodes[*node].borrows,
            Ty::List(item) => self.is_slice(item),
            _ => false,
        })
    }

    pub fn has_pointers(&self, ty: &Ty) -> bool {
        ty.any(&|part| match part {
            Ty::Child(_) | Ty::List(_) => true,
            Ty::Node(node) => self.nodes[*node].has_pointers,
            _ => false,
        })
    }
}

impl Ty {
    /// The types directly inside it, as far as it is spelled out.
    pub fn parts(&self) -> &[Ty] {
        match self {
            Ty::Option(inner) | Ty::List(inner) => std::slice::from_ref(inner),
            Ty::Tuple(parts) => parts,
            _ => &[],
        }
    }

    pub fn any(&self, test: &impl Fn(&Ty) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.any(test))
    }

    /// The same type as an action sees it.
    pub fn unspanned(&self) -> Ty {
        match self {
            Ty::Spanned(leaf) => Ty::User(*leaf),
            Ty::Option(inner) => Ty::Option(Box::new(inner.unspanned())),
            Ty::List(item) => Ty::List(Box::new(item.unspanned())),
            Ty::Tuple(parts) => Ty::Tuple(parts.iter().map(Ty::unspanned).collect()),
            other => other.clone(),
        }
    }
}

impl Variant {
    pub fn has_labels(&self) -> bool {
        self.fields.iter().any(|field| field.label.is_some())
    }
}
