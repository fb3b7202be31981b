//! Writes the code that takes a node apart, as briefly as rustc allows.
//!
//! The fields of a struct are named directly, as `&self.key`. For an enum, a pattern binds only the
//! fields that the arm uses, and variants whose used fields have the same types share an arm:
//!
//! ```text
//! match self {
//!     Self::Add { lhs: a0, rhs: a1, .. } | Self::Mul { lhs: a0, rhs: a1, .. } => { ... }
//!     _ => {}
//! }
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Member;

use super::definitions::as_struct;
use crate::shape::{Field, Node, Origin, Ty, Variant};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    Shared,
    Mutable,
}

/// An expression for a reference to a field, or to a part of one.
pub enum Reference {
    /// A variable that is a reference already.
    Variable(Ident),
    /// A place, such as `self.key`, that is borrowed.
    Borrowed(Access, TokenStream),
}

impl Reference {
    /// The value itself, for a type that is `Copy`.
    pub fn copied(&self) -> TokenStream {
        match self {
            Self::Variable(name) => quote!(*#name),
            Self::Borrowed(_, place) => place.clone(),
        }
    }

    /// What to call a method on.
    pub fn receiver(&self) -> &dyn ToTokens {
        match self {
            Self::Variable(name) => name,
            Self::Borrowed(_, place) => place,
        }
    }
}

impl ToTokens for Reference {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Variable(name) => name.to_tokens(tokens),
            Self::Borrowed(Access::Shared, place) => tokens.extend(quote!(&#place)),
            Self::Borrowed(Access::Mutable, place) => tokens.extend(quote!(&mut #place)),
        }
    }
}

/// A field that the code uses, with a reference to it in each of the matched nodes.
pub type UsedField<const N: usize> = (Field, [Reference; N]);

/// A match on `N` nodes of one type at once.
pub struct Match<'a, const N: usize> {
    node: &'a Node,
    /// The path of the node's type.
    path: TokenStream,
    /// The variables that refer to the nodes.
    subjects: [(Ident, Access); N],
}

impl<'a, const N: usize> Match<'a, N> {
    pub fn new(node: &'a Node, path: TokenStream, subjects: [(&str, Access); N]) -> Self {
        let subjects = subjects.map(|(name, access)| (Ident::new(name, Span::call_site()), access));
        Self { node, path, subjects }
    }

    /// Runs `body` on the fields that it `uses`. An enum runs `otherwise` instead if there are none,
    /// or if the nodes are different variants.
    pub fn fields(
        &self,
        uses: impl Fn(&Variant, &Field) -> bool,
        mut body: impl FnMut(&[UsedField<N>]) -> TokenStream,
        otherwise: &TokenStream,
    ) -> TokenStream {
        if let Some(only) = as_struct(self.node) {
            return body(&self.bind(only, &uses).1);
        }
        let mut arms: Vec<(Vec<TokenStream>, Vec<UsedField<N>>)> = Vec::new();
        let mut is_exhaustive =
            self.node.variants.len() == 1 || N == 1 && !self.node.variants.is_empty();
        for variant in &self.node.variants {
            let (pattern, used) = self.bind(variant, &uses);
            // In a generic node, fields that have one type in this instance may differ in another.
            let has_same_types = |other: &[UsedField<N>]| {
                self.node.arguments.is_empty()
                    && other.iter().map(|it| &it.0.ty).eq(used.iter().map(|it| &it.0.ty))
            };
            match arms.iter_mut().find(|(_, other)| has_same_types(other)) {
                Some((patterns, _)) => patterns.push(pattern),
                None if used.is_empty() => is_exhaustive = false,
                None => arms.push((vec![pattern], used)),
            }
        }
        if arms.is_empty() {
            return otherwise.clone();
        }
        let arms = arms.iter().map(|(patterns, used)| {
            let body = body(used);
            quote!(#(#patterns)|* => { #body })
        });
        let scrutinee = tuple(self.subjects.iter().map(|(name, _)| name));
        let rest = (!is_exhaustive).then(|| quote!(_ => { #otherwise }));
        quote!(match #scrutinee { #(#arms)* #rest })
    }

    /// The pattern for a variant, and the fields that it binds.
    fn bind(
        &self,
        variant: &Variant,
        uses: &impl Fn(&Variant, &Field) -> bool,
    ) -> (TokenStream, Vec<UsedField<N>>) {
        let (mut used, mut patterns) = (Vec::new(), [const { Vec::new() }; N]);
        let mut omits_label = false;
        for (index, field) in fields_with_span(variant).enumerate() {
            if !uses(variant, &field) {
                match field.label {
                    Some(_) => omits_label = true,
                    None => patterns.iter_mut().for_each(|parts| parts.push(quote!(_))),
                }
                continue;
            }
            let references = std::array::from_fn(|at| {
                if as_struct(self.node).is_some() {
                    let member = field.label.clone().map_or(Member::from(index), Member::Named);
                    let (subject, access) = &self.subjects[at];
                    return Reference::Borrowed(*access, quote!(#subject.#member));
                }
                let (name, label) =
                    (format_ident!("{}{}", ["a", "b"][at], used.len()), field.label.iter());
                patterns[at].push(quote!(#(#label:)* #name));
                Reference::Variable(name)
            });
            used.push((field, references));
        }
        let (path, name, rest) = (&self.path, &variant.name, omits_label.then(|| quote!(..)));
        let patterns = patterns.iter().map(|parts| match &parts[..] {
            _ if variant.has_labels() => quote!(#path::#name { #(#parts,)* #rest }),
            [] => quote!(#path::#name),
            _ => quote!(#path::#name(#(#parts),*)),
        });
        (tuple(patterns), used)
    }
}

impl Match<'_, 1> {
    /// Runs `body` on all the fields of whichever variant the node is.
    pub fn variants(&self, body: impl Fn(&Variant, &[UsedField<1>]) -> TokenStream) -> TokenStream {
        let subject = &self.subjects[0].0;
        if let Some(only) = as_struct(self.node) {
            body(only, &self.bind(only, &|_, _| true).1)
        } else if self.node.variants.is_empty() {
            // Only a grammar with errors has such a node.
            quote!(match *#subject {})
        } else {
            let arms = self.node.variants.iter().map(|variant| self.arm(variant, &body));
            quote!(match #subject { #(#arms)* })
        }
    }

    /// The arm for one variant of an enum, which binds all of its fields.
    pub fn arm(
        &self,
        variant: &Variant,
        body: impl Fn(&Variant, &[UsedField<1>]) -> TokenStream,
    ) -> TokenStream {
        let (pattern, used) = self.bind(variant, &|_, _| true);
        let body = body(variant, &used);
        quote!(#pattern => #body,)
    }
}

/// The fields of a variant as its Rust type has them: `span` comes last in one with labels.
fn fields_with_span(variant: &Variant) -> impl Iterator<Item = Field> {
    let span = || Field {
        label: Some(format_ident!("span")),
        ty: Ty::Span,
        origin: Origin::PLAIN.clone(),
    };
    variant.fields.iter().cloned().chain(variant.has_labels().then(span))
}

/// A tuple of several items, or a single one as it is.
fn tuple(items: impl ExactSizeIterator<Item = impl ToTokens>) -> TokenStream {
    if items.len() == 1 { quote!(#(#items)*) } else { quote!((#(#items),*)) }
}
