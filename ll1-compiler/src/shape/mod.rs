//! The Rust types that a grammar makes, and how each alternative builds its value.

mod derive;
mod generic;
mod groups;
mod hiding;
mod layout;
mod lists;
pub mod names;
pub mod printing;
mod sharing;
mod variant_names;
mod variants;

use proc_macro2::Ident;

use crate::grammar::{AlternativeId, Grammar, RuleId, Term, TermKind, TerminalId};
use crate::index::{IdVec, id};
use crate::syntax::UserType;
pub use derive::shapes;
pub use generic::substitute;

id!(NodeId);
id!(
    /// A typed token or a typed rule.
    LeafId
);

pub struct Shapes {
    pub nodes: IdVec<NodeId, Node>,
    pub leaves: IdVec<LeafId, UserType>,
    /// What stands for the parameters in the type of an instance.
    pub leaf_arguments: IdVec<LeafId, Vec<Argument>>,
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
    /// Itself, or the first instance of the same rule, whose generic type it shares.
    pub definition: NodeId,
    pub arguments: Vec<Argument>,
    pub kind: NodeKind,
    pub variants: Vec<Variant>,
    pub is_boxed: bool,
    /// Whether it takes the lifetime `'src`, whatever its arguments are.
    pub borrows: bool,
    /// Whether its parameters must be nodes, since a `Child` holds them.
    pub has_bounds: bool,
    /// Whether it can hold itself, however far below.
    pub is_recursive: bool,
    /// Whether it is a link of a chain without labels, or a part of one. A `Child` then asks for its edges.
    pub tells_edges: bool,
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
    pub origin: Origin,
}

/// The type for one parameter of a rule.
#[derive(Clone)]
pub struct Argument {
    pub parameter: Ident,
    /// That of the parameter. Two have the same if it is held with spans and also without.
    pub position: usize,
    pub ty: Ty,
    /// How the rule's type holds it. If not at all, it is no parameter of the Rust type.
    pub held: Option<Mode>,
}

/// Which parts of a type in an instance were written as parameters.
///
/// For `T?` it is `Parts([Parameter(0)])`, whatever stands for `T`.
#[derive(Clone)]
pub enum Origin {
    Parameter(usize),
    /// One for each part or argument. Those that are left out have no parameter in them.
    Parts(Vec<Origin>),
}

impl Origin {
    pub const PLAIN: &Self = &Self::Parts(Vec::new());

    pub fn part(&self, at: usize) -> &Self {
        match self {
            Self::Parts(parts) if at < parts.len() => &parts[at],
            _ => Self::PLAIN,
        }
    }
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
            (_, Mode::Node) => plain.clone(),
            // A group that is an argument is typed once, with spans, for all of its uses.
            (_, Mode::Action) => plain.unspanned(),
        }
    }

    /// The arguments of an instance's type, each with its position, if the type holds it.
    pub fn arguments(&self, ty: &Ty) -> Vec<(usize, &Argument)> {
        let all = match ty {
            Ty::Node(node) | Ty::Child(node) => &self.nodes[*node].arguments,
            Ty::User(leaf) | Ty::Spanned(leaf) => &self.leaf_arguments[*leaf],
            _ => return Vec::new(),
        };
        all.iter().filter(|it| it.held.is_some()).map(|it| (it.position, it)).collect()
    }

    /// Every type that is spelled out in `ty`, arguments included, and nothing inside a parameter.
    pub fn spelled<'a>(&'a self, ty: &'a Ty, origin: &'a Origin) -> Vec<(&'a Ty, &'a Origin)> {
        let (mut all, mut next) = (vec![(ty, origin)], 0);
        while let Some(&(ty, origin)) = all.get(next) {
            if let Origin::Parts(_) = origin {
                let arguments = self.arguments(ty).into_iter().map(|(at, it)| (at, &it.ty));
                let inner = ty.parts().iter().enumerate().chain(arguments);
                all.extend(inner.map(|(at, part)| (part, origin.part(at))));
            }
            next += 1;
        }
        all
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
        self.spelled(ty, Origin::PLAIN).iter().any(|(part, _)| self.borrows_itself(part))
    }

    /// Whatever its parts and arguments are.
    fn borrows_itself(&self, ty: &Ty) -> bool {
        match ty {
            Ty::Token(_) => true,
            Ty::User(leaf) | Ty::Spanned(leaf) => self.leaves[*leaf].borrows(),
            Ty::Child(_) if self.storage == Storage::Arena => true,
            Ty::Node(node) | Ty::Child(node) => self.nodes[*node].borrows,
            Ty::List(item) => self.is_slice(item),
            _ => false,
        }
    }

    /// One node for each Rust type that is to be defined.
    pub fn definitions(&self) -> impl Iterator<Item = (NodeId, &Node)> {
        self.nodes.iter().filter(|(id, node)| node.definition == *id)
    }
}

impl Node {
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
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
