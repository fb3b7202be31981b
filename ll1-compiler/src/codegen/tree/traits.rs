//! The trait impls of a node.
//!
//! `Debug`, `Clone`, `PartialEq` and `Hash` are not derived, because they must follow a chain without
//! recursion, and equality must ignore spans. Each is a one-line call of a driver in the runtime. The driver
//! calls back through a second trait, such as `TreeEq`, whose impl here hands it the node's fields.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::Tree;
use super::definitions::{ParameterBounds, as_struct};
use super::matching::Access::{self, Mutable, Shared};
use super::matching::{Match, UsedField};
use crate::codegen::types::Scope;
use crate::shape::{Field, Node, NodeId, Origin, Storage, Ty, Variant};

/// The impls for one node.
struct Impls<'a> {
    tree: &'a Tree<'a>,
    id: NodeId,
    node: &'a Node,
}

impl Tree<'_> {
    pub(super) fn trait_impls(&self, id: NodeId) -> TokenStream {
        let impls = Impls { tree: self, id, node: &self.shapes.nodes[id] };
        let optional = [impls.debug(), impls.clone(), impls.partial_eq(), impls.hash()];
        let (node, markers) = (impls.node_trait(), impls.markers());
        quote!(#node #(#optional)* #markers)
    }
}

impl Impls<'_> {
    fn matching<const N: usize>(&self, subjects: [(&str, Access); N]) -> Match<'_, N> {
        Match::new(self.node, quote!(Self), subjects)
    }

    /// The headers of the impls of a runtime trait and of the standard trait `name`, if the node is to
    /// have that.
    fn headers(
        &self,
        name: &str,
        runtime: TokenStream,
        standard: TokenStream,
    ) -> Option<[TokenStream; 2]> {
        let condition = self.tree.condition(self.node, name)?.cfg();
        let bounds =
            ParameterBounds { runtime: Some(runtime.clone()), standard: Some(standard.clone()) };
        Some([runtime, standard].map(|implemented| {
            let header = self.tree.impl_header(self.id, Some(&implemented), &bounds);
            quote!(#condition #header)
        }))
    }

    fn node_trait(&self) -> TokenStream {
        let header =
            self.tree.impl_header(self.id, Some(&quote!(__ll1::Node)), &ParameterBounds::default());
        let locate = self.matching([("self", Shared)]).fields(
            determines_span,
            |used| match used {
                [(field, [span])] if is_span(field) => {
                    let span = span.copied();
                    quote!(search.leaf(#span))
                }
                _ => {
                    let fields = used.iter().map(|(_, [field])| field);
                    quote!(search.fields(&[#(#fields),*]))
                }
            },
            &quote!(__ll1::None),
        );
        let (bounds, release) = (self.bounds(), self.release());
        let nests = self.tree.depth.nests_in_values.then(|| {
            quote!(
                fn nests_in_values() -> __ll1::bool {
                    true
                }
            )
        });
        quote! {
            #header {
                #[inline]
                fn locate<'a>(&'a self, search: &mut __ll1::SpanSearch<'a>) -> __ll1::Option<__ll1::Span> {
                    #locate
                }
                #bounds
                #release
                #nests
            }
        }
    }

    fn bounds(&self) -> Option<TokenStream> {
        let none = quote!(__ll1::Bounds::NONE);
        let join = |used: &[UsedField<1>]| {
            let each =
                used.iter().map(|(_, [field])| quote!(__ll1::Node::bounds(#field, list_depth)));
            each.reduce(|all, next| quote!(#all.then(#next))).unwrap_or(none.clone())
        };
        self.node.tells_edges.then(|| {
            let body = self.matching([("self", Shared)]).fields(determines_span, join, &none);
            quote!(#[inline] fn bounds(&self, list_depth: __ll1::u32) -> __ll1::Bounds { #body })
        })
    }

    /// Whether the node has a field that is to be cloned and dropped by the runtime's drivers.
    fn has_deep_fields(&self) -> bool {
        let Tree { shapes, depth, .. } = self.tree;
        shapes.storage == Storage::Owned
            && depth.is_deep(self.id)
            && self.node.fields().any(|field| depth.leads_deep(field))
    }

    fn release(&self) -> Option<TokenStream> {
        self.has_deep_fields().then(|| {
            let body = self.matching([("self", Mutable)]).fields(
                |_, field| self.tree.depth.leads_deep(field),
                |used| calls(&quote!(teardown.release), used),
                &quote!(),
            );
            quote!(fn release<'a>(&mut self, teardown: &mut __ll1::Teardown<'a>) where Self: 'a { #body })
        })
    }

    fn debug(&self) -> Option<TokenStream> {
        let [runtime, standard] =
            self.headers("Debug", quote!(__ll1::TreeDebug), quote!(::core::fmt::Debug))?;
        let body = self.matching([("self", Shared)]).variants(|variant, used| {
            let name = if as_struct(self.node).is_some() { &self.node.name } else { &variant.name };
            let labels = used.iter().flat_map(|(field, _)| &field.label);
            let names: Vec<_> =
                [name].into_iter().chain(labels).map(|it| Ident::unraw(it).to_string()).collect();
            let (names, fields) = (names.join(" "), used.iter().map(|(_, [field])| field));
            quote!(printer.node(#names, &[#(#fields),*]))
        });
        Some(quote! {
            #runtime {
                #[inline]
                fn print<'a>(&'a self, printer: &mut __ll1::Printer<'a>) { #body }
            }

            #standard {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __ll1::debug_tree(self, f)
                }
            }
        })
    }

    fn clone(&self) -> Option<TokenStream> {
        let [runtime, standard] =
            self.headers("Clone", quote!(__ll1::TreeClone), quote!(::core::clone::Clone))?;
        if self.tree.shapes.storage == Storage::Arena {
            return None;
        }
        if !self.tree.depth.is_deep(self.id) {
            // The type derives `Clone`, and the runtime trait's defaults call that.
            return Some(quote!(#runtime {}));
        }
        let shallow = self.shallow_clone();
        let fill = self.has_deep_fields().then(|| {
            let body = self.matching([("self", Mutable), ("original", Shared)]).fields(
                |_, field| self.tree.depth.leads_deep(field),
                |used| calls(&quote!(pass.fill), used),
                &quote!(),
            );
            quote! {
                #[inline]
                fn fill<'a>(&'a mut self, original: &'a Self, pass: &mut __ll1::ClonePass<'a>) { #body }
            }
        });
        Some(quote! {
            #runtime {
                #[inline]
                fn shallow_clone(&self) -> Self { #shallow }
                #fill
            }

            #standard {
                #[inline]
                fn clone(&self) -> Self { __ll1::clone_tree(self) }
            }
        })
    }

    fn shallow_clone(&self) -> TokenStream {
        let depth = &self.tree.depth;
        let build = |variant: &Variant, used: &[UsedField<1>]| {
            let clones = used.iter().map(|(field, [value])| match field.ty {
                _ if depth.leads_deep(field) => quote!(__ll1::TreeClone::shallow_clone(#value)),
                Ty::Span | Ty::Token(_) => value.copied(),
                _ => quote!(::core::clone::Clone::clone(#value)),
            });
            let mut fields: Vec<_> = clones.collect();
            let span = fields.pop_if(|_| variant.has_labels()).unwrap_or_default();
            self.tree.context.types.variant(self.id, variant, &fields, &span, Scope::Sealed)
        };
        if !depth.nests_in_values || self.node.variants.len() < 2 {
            return self.matching([("self", Shared)]).variants(build);
        }

        // Cloning a value that holds nodes recurses, and in a debug build a function's frame has room for
        // the fields of all its arms. So each variant that may hold such a value is cloned by a closure
        // of its own, the rest share one, and the `match` that picks the closure binds nothing.
        let matching = self.matching([("node", Shared)]);
        let closure = |variants: &[&Variant]| {
            let arms = variants.iter().map(|variant| matching.arm(variant, build));
            quote!(|node| match node { #(#arms)* _ => ::core::unreachable!() })
        };
        let may_hold_value = |variant: &&Variant| {
            let mut parts =
                variant.fields.iter().flat_map(|it| self.tree.shapes.spelled(&it.ty, &it.origin));
            parts.any(|part| {
                matches!(part, (Ty::Spanned(_) | Ty::Node(_), _) | (_, Origin::Parameter(_)))
            })
        };
        let (apart, together): (Vec<_>, Vec<_>) =
            self.node.variants.iter().partition(may_hold_value);
        let (names, closures) =
            (apart.iter().map(|variant| &variant.name), apart.chunks(1).map(closure));
        let shared = (!together.is_empty()).then(|| closure(&together)).into_iter();
        quote! {
            let clone: fn(&Self) -> Self = match self {
                #(Self::#names { .. } => #closures,)*
                #(_ => #shared,)*
            };
            clone(self)
        }
    }

    fn partial_eq(&self) -> Option<TokenStream> {
        let [runtime, standard] =
            self.headers("PartialEq", quote!(__ll1::TreeEq), quote!(::core::cmp::PartialEq))?;
        let body = self.matching([("self", Shared), ("other", Shared)]).fields(
            |_, field| !is_span(field),
            |used| calls(&quote!(pass.compare), used),
            &quote!(pass.compare_variants(self, other)),
        );
        Some(quote! {
            #runtime {
                #[inline]
                fn compare<'a>(&'a self, other: &'a Self, pass: &mut __ll1::EqPass<'a>) { #body }
            }

            #standard {
                #[inline]
                fn eq(&self, other: &Self) -> __ll1::bool { __ll1::trees_are_equal(self, other) }
            }
        })
    }

    fn hash(&self) -> Option<TokenStream> {
        let [runtime, standard] =
            self.headers("Hash", quote!(__ll1::TreeHash), quote!(::core::hash::Hash))?;
        let variant = as_struct(self.node).is_none().then(|| quote!(pass.hash_variant(self);));
        let fields = self.matching([("self", Shared)]).fields(
            |_, field| !is_span(field),
            |used| calls(&quote!(pass.hash), used),
            &quote!(),
        );
        Some(quote! {
            #runtime {
                #[inline]
                fn hash_fields<'a>(&'a self, pass: &mut __ll1::HashPass<'a>) { #variant #fields }
            }

            #standard {
                fn hash<__H: ::core::hash::Hasher>(&self, hasher: &mut __H) {
                    __ll1::hash_tree(self, hasher);
                }
            }
        })
    }

    /// The impls of the marker traits that the node cannot derive.
    fn markers(&self) -> TokenStream {
        let Tree { context, shapes, .. } = self.tree;
        let impls = self.tree.markers(self.node).into_iter().filter_map(|marker| {
            let [_, header] = self.headers(marker.name, marker.runtime, marker.standard.clone())?;
            // Like a derive, the impl requires the trait of each value, and so refuses an `f64` for `Eq`.
            let parts =
                self.node.fields().flat_map(|field| shapes.spelled(&field.ty, &field.origin));
            let values = parts.filter(
                |part| matches!(part, (Ty::Spanned(_), Origin::Parts(parts)) if parts.is_empty()),
            );
            let (values, standard) =
                (values.map(|(ty, _)| context.types.ty(ty, Scope::Sealed)), marker.standard);
            Some(quote!(#header where #(#values: #standard,)* {}))
        });
        impls.collect()
    }
}

/// Whether the field is a `Span` in every instance of its node.
fn is_span(field: &Field) -> bool {
    matches!(field, Field { ty: Ty::Span, origin: Origin::Parts(_), .. })
}

/// A variant with labels stores its span. That of any other comes from all of its fields.
fn determines_span(variant: &Variant, field: &Field) -> bool {
    !variant.has_labels() || field.label.as_ref().is_some_and(|label| label == "span")
}

/// A statement for each field, which calls `method` with the references to it.
fn calls<const N: usize>(method: &TokenStream, used: &[UsedField<N>]) -> TokenStream {
    let calls = used.iter().map(|(_, references)| quote!(#method(#(#references),*)));
    quote!(#(#calls);*)
}
