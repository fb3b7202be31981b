//! The traits that are written out and not derived, so that they follow a chain without recursion
//! and leave spans out of equality. Each hands its fields to the runtime.

use std::collections::HashSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::{Implemented, bindings};
use crate::codegen::types::Scope;
use crate::codegen::{Context, number};
use crate::grammar::TermKind;
use crate::graph::{self, Components};
use crate::shape::{NodeId, NodeKind, Origin, Storage, Ty, Variant};

/// The `impl Trait for Node` of the runtime's trait, and that of Rust's, which calls it.
type Headers = [TokenStream; 2];

impl Context<'_> {
    pub(super) fn traits(&self) -> TokenStream {
        let values_hold_nodes = self.nests_in_values();
        let impls = self.shapes.definitions().map(|(id, _)| self.traits_of(id, values_hold_nodes));
        quote! {
            mod __ll1_traits {
                use super::__ll1;

                #(#impls)*
            }
        }
    }

    /// Whether a node holds the value of a typed rule inside which the input can nest. Such a value
    /// may hold nodes in turn, where the runtime cannot see them.
    fn nests_in_values(&self) -> bool {
        let calls = self.grammar.rules.ids().map(|rule| {
            let elements = self.grammar.alternatives_of(rule).flat_map(|(_, it)| &it.elements);
            let symbols = elements.flat_map(|element| element.term.symbols());
            let rules = symbols.filter_map(|symbol| match symbol.kind {
                TermKind::Rule(called) => Some(called),
                _ => None,
            });
            rules.collect()
        });
        let calls: graph::Graph<_> = calls.collect();
        let fields = self.shapes.nodes.values().flat_map(|node| node.fields());
        let held = fields.flat_map(|field| self.shapes.spelled(&field.ty, Origin::PLAIN));
        let held: HashSet<Ty> = held.map(|(ty, _)| ty.unspanned()).collect();
        let typed = self
            .shapes
            .rules
            .iter()
            .filter(|(_, ty)| matches!(ty, Ty::User(_)) && held.contains(ty));
        let inside_values = graph::reachable(&calls, typed.map(|(rule, _)| rule));
        Components::of(&calls).cycles().any(|cycle| inside_values[cycle[0]])
    }

    fn traits_of(&self, id: NodeId, values_hold_nodes: bool) -> TokenStream {
        let wants = |name| self.wants(&self.shapes.nodes[id], name);
        let headers = |cfg: TokenStream, ours: TokenStream, rusts: TokenStream| {
            [&ours, &rusts].map(|name| {
                let [name, ours, rusts] = [name, &ours, &rusts].map(|it| Some(it.clone()));
                let header =
                    self.header(id, Some(Implemented { name, ours, rusts }), Scope::Sealed);
                quote!(#cfg #header)
            })
        };
        let node = self.node_trait(id, values_hold_nodes);
        let debug = wants("Debug").map(|cfg| {
            self.debug(id, headers(cfg, quote!(__ll1::Show), quote!(::core::fmt::Debug)))
        });
        let clone = wants("Clone").filter(|_| self.shapes.storage == Storage::Owned).map(|cfg| {
            let headers = headers(cfg, quote!(__ll1::Duplicate), quote!(::core::clone::Clone));
            self.clone_trait(id, headers, values_hold_nodes)
        });
        let equality = wants("PartialEq").map(|cfg| {
            self.equality(id, headers(cfg, quote!(__ll1::Same), quote!(::core::cmp::PartialEq)))
        });
        let hash = wants("Hash").map(|cfg| {
            self.hash(id, headers(cfg, quote!(__ll1::Digest), quote!(::core::hash::Hash)))
        });
        let markers =
            self.markers(&self.shapes.nodes[id]).into_iter().filter_map(|(name, ours, rusts)| {
                // As a derive would, it refuses a field such as an `f64`.
                let fields = self.shapes.nodes[id].fields();
                let parts = fields.flat_map(|field| self.shapes.spelled(&field.ty, &field.origin));
                let leaves = parts.filter(|(ty, origin)| {
                    matches!((ty, origin), (Ty::Spanned(_), Origin::Parts(parts)) if parts.is_empty())
                });
                let leaves = leaves.map(|(ty, _)| self.ty(ty, Scope::Sealed));
                let [_, header] = headers(wants(name)?, ours, rusts.clone());
                Some(quote!(#header where #(#leaves: #rusts,)* {}))
            });
        quote!(#node #debug #clone #equality #hash #(#markers)*)
    }

    /// The bindings of the fields that have a `Child` or a list in them or below them.
    fn with_pointers<'f>(&self, variant: &Variant, fields: &'f [Ident]) -> Vec<&'f Ident> {
        let pairs = variant.fields.iter().zip(fields);
        pairs.filter(|(field, _)| self.shapes.has_pointers(field)).map(|(_, name)| name).collect()
    }

    /// One arm for each variant, which matches two values of it.
    fn paired_arms(
        &self,
        id: NodeId,
        otherwise: &TokenStream,
        body: impl Fn(&Variant, &[Ident], &[Ident]) -> TokenStream,
    ) -> TokenStream {
        let variants = &self.shapes.nodes[id].variants;
        let arms = variants.iter().map(|variant| {
            let [own, other] = ["own", "other"].map(|prefix| bindings(variant, prefix));
            let patterns = [&own, &other]
                .map(|fields| self.variant(id, variant, fields, &quote!(_), Scope::Sealed));
            let body = body(variant, &own, &other);
            quote!((#(#patterns),*) => { #body })
        });
        let otherwise = (variants.len() != 1).then(|| quote!(_ => #otherwise));
        quote!(#(#arms)* #otherwise)
    }

    fn node_trait(&self, id: NodeId, values_hold_nodes: bool) -> TokenStream {
        let locate = self.arms(id, |variant, fields| match variant.has_labels() {
            true => quote!(search.leaf(*span)),
            false => quote!(search.fields(&[#(#fields),*])),
        });
        let release = (self.shapes.storage == Storage::Owned && self.shapes.nodes[id].has_pointers)
            .then(|| {
                let arms = self.arms(id, |variant, fields| {
                    let fields = self.with_pointers(variant, fields);
                    quote!(#(__ll1::Node::release(#fields, work);)*)
                });
                quote! {
                    fn release<'a>(&mut self, work: &mut __ll1::Teardown<'a>) where Self: 'a {
                        match self { #arms }
                    }
                }
            });
        let edges = self.shapes.nodes[id].tells_edges.then(|| {
            let arms = self.arms(id, |variant, fields| {
                match variant.has_labels() {
                true => quote!(__ll1::Edges::of(*span)),
                false => fields.iter().fold(quote!(__ll1::Edges::NONE), |all, field| {
                    quote!(__ll1::Edges::then(#all, __ll1::Node::edges(#field, lists)))
                }),
            }
            });
            quote! {
                #[inline]
                fn edges(&self, lists: __ll1::u32) -> __ll1::Edges { match self { #arms } }
            }
        });
        let nests = values_hold_nodes.then(|| {
            quote!(
                fn nests_in_values() -> __ll1::bool {
                    true
                }
            )
        });
        let implemented = Implemented { name: Some(quote!(__ll1::Node)), ..Implemented::default() };
        let header = self.header(id, Some(implemented), Scope::Sealed);
        quote! {
            #header {
                #[inline]
                fn locate<'a>(
                    &'a self,
                    search: &mut __ll1::Search<'a>,
                ) -> __ll1::Option<__ll1::Span> {
                    match self { #locate }
                }
                #edges
                #release
                #nests
            }
        }
    }

    fn debug(&self, id: NodeId, [ours, rusts]: Headers) -> TokenStream {
        let node = &self.shapes.nodes[id];
        let plain = |name: &Ident| name.to_string().trim_start_matches("r#").to_string();
        let arms = self.arms(id, |variant, fields| {
            let name =
                plain(if node.kind == NodeKind::Struct { &node.name } else { &variant.name });
            let labels = variant.fields.iter().flat_map(|field| &field.label).map(plain);
            match variant.has_labels() {
                true => {
                    quote!(printer.record(#name, &[#(#labels,)* "span"], &[#(#fields,)* span]))
                }
                false => quote!(printer.tuple(#name, &[#(#fields),*])),
            }
        });
        quote! {
            #ours {
                #[inline]
                fn show<'a>(&'a self, printer: &mut __ll1::Printer<'a>) {
                    match self { #arms }
                }
            }

            #rusts {
                #[inline]
                fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                    __ll1::show(self, f)
                }
            }
        }
    }

    /// The body of `Duplicate::shell`.
    ///
    /// Cloning a value that holds nodes recurses, and in a debug build a function's frame has room
    /// for the fields of all its arms. So where values nest, each variant that may hold one is cloned
    /// by a closure of its own, and the `match` that picks the closure binds nothing.
    fn shell(&self, id: NodeId, values_hold_nodes: bool) -> TokenStream {
        let arm = |variant: &Variant| {
            let fields = bindings(variant, "field");
            let shells: Vec<_> =
                fields.iter().map(|it| quote!(__ll1::Duplicate::shell(#it))).collect();
            let pattern = self.variant(id, variant, &fields, &quote!(span), Scope::Sealed);
            let shell = self.variant(id, variant, &shells, &quote!(*span), Scope::Sealed);
            quote!(#pattern => #shell,)
        };
        let variants = &self.shapes.nodes[id].variants;
        let may_hold_value = |variant: &&Variant| {
            let parts =
                variant.fields.iter().flat_map(|it| self.shapes.spelled(&it.ty, &it.origin));
            values_hold_nodes
                && variants.len() > 1
                && parts.into_iter().any(|part| {
                    matches!(part, (Ty::Spanned(_) | Ty::Node(_), _) | (_, Origin::Parameter(_)))
                })
        };
        let (apart, together): (Vec<_>, Vec<_>) = variants.iter().partition(may_hold_value);
        if apart.is_empty() {
            let (arms, never) =
                (together.into_iter().map(arm), variants.is_empty().then(|| quote!(_ => loop {})));
            return quote!(match self { #(#arms)* #never });
        }
        let closure = |variants: &[&Variant]| {
            let arms = variants.iter().copied().map(arm);
            quote!(|node| match node { #(#arms)* _ => ::core::unreachable!() })
        };
        let (path, names) = (self.node_path(id, Scope::Sealed), apart.iter().map(|it| &it.name));
        let closures = apart.chunks(1).map(closure);
        let others = (!together.is_empty()).then(|| closure(&together)).into_iter();
        quote! {
            let shell: fn(&Self) -> Self = match self {
                #(#path::#names { .. } => #closures,)*
                #(_ => #others,)*
            };
            shell(self)
        }
    }

    fn clone_trait(
        &self,
        id: NodeId,
        [ours, rusts]: Headers,
        values_hold_nodes: bool,
    ) -> TokenStream {
        let shell = self.shell(id, values_hold_nodes);
        let fill = self.shapes.nodes[id].has_pointers.then(|| {
            let arms = self.paired_arms(id, &quote!({}), |variant, own, other| {
                let (own, other) =
                    (self.with_pointers(variant, own), self.with_pointers(variant, other));
                quote!(#(__ll1::Duplicate::fill(#own, #other, work);)*)
            });
            quote! {
                #[inline]
                fn fill<'a>(&'a mut self, original: &'a Self, work: &mut __ll1::Work<'a>) {
                    match (self, original) { #arms }
                }
            }
        });
        quote! {
            #ours {
                #[inline]
                fn shell(&self) -> Self {
                    #shell
                }
                #fill
            }

            #rusts {
                #[inline]
                fn clone(&self) -> Self {
                    __ll1::duplicate(self)
                }
            }
        }
    }

    fn equality(&self, id: NodeId, [ours, rusts]: Headers) -> TokenStream {
        let arms = self.paired_arms(id, &quote!(false), |variant, own, other| {
            let pairs = variant
                .fields
                .iter()
                .zip(own.iter().zip(other))
                .filter(|(field, _)| field.ty != Ty::Span);
            let tests =
                pairs.map(|(_, (own, other))| quote!(__ll1::Same::same(#own, #other, work)));
            tests.reduce(|all, test| quote!(#all && #test)).unwrap_or(quote!(true))
        });
        quote! {
            #ours {
                #[inline]
                fn same<'a>(
                    &'a self,
                    that: &'a Self,
                    work: &mut __ll1::Work<'a, __ll1::bool>,
                ) -> __ll1::bool {
                    match (self, that) { #arms }
                }
            }

            #rusts {
                #[inline]
                fn eq(&self, that: &Self) -> __ll1::bool {
                    __ll1::same(self, that)
                }
            }
        }
    }

    fn hash(&self, id: NodeId, [ours, rusts]: Headers) -> TokenStream {
        let variants = &self.shapes.nodes[id].variants;
        let arms = self.arms(id, |variant, fields| {
            let index =
                number(variants.iter().position(|other| other.name == variant.name).unwrap_or(0));
            quote!(work.value(&#index); #(__ll1::Digest::digest(#fields, work);)*)
        });
        quote! {
            #ours {
                #[inline]
                fn digest<'a>(&'a self, work: &mut __ll1::HashWork<'a>) {
                    match self { #arms }
                }
            }

            #rusts {
                fn hash<__H: ::core::hash::Hasher>(&self, hasher: &mut __H) {
                    __ll1::digest(self, hasher);
                }
            }
        }
    }
}
