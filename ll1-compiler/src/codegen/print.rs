//! The code of `#![print]`: the functions `print` and `reprint`, and what describes a tree to them.
//!
//! The printer in `ll1` knows the grammar but not the Rust types. So the generated code only lists
//! the values of each node, in order:
//!
//! ```text
//! Expr::Call { callee: __0, arguments: __1, span: __span } => {
//!     __out.node(0, 2, *__span, 2);
//!     __out.child(__Any::N0(__0));
//!     for __item in __out.items(__1) { __out.child(__Any::N0(__item)); }
//! }
//! ```
//!
//! A child is only noted, and described later, so that a long chain needs no stack.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote, quote_spanned};

use super::api::Api;
use super::types::Scope;
use super::{Context, hidden, number};
use crate::grammar::RuleId;
use crate::report::Diagnostic;
use crate::shape::printing::{Form, reachable_forms};
use crate::shape::{Build, NodeId, Storage, Ty};
use crate::syntax::Rust;

/// No Rust type holds itself through lists alone, but a grammar with errors may ask for one.
const DEEPEST_TYPE: usize = 32;

struct Printing<'a> {
    context: &'a Context<'a>,
    /// The variable of the `Describer`.
    out: Ident,
}

/// All that `#![print]` adds, or an error in its place if ll1 lacks the feature for it.
pub fn items(context: &Context, api: &Api) -> Option<TokenStream> {
    let Context { krate, grammar, source, .. } = *context;
    let mut error =
        Diagnostic::new(grammar.settings.print?, "`#![print]` needs ll1's feature `format`".into());
    error.help("run `cargo add ll1 --features format`");
    let errors = source.errors(&error);

    let printing = Printing { context, out: hidden("__out") };
    let names = ["print", "reprint", "parse"].map(|verb| api.names_with(verb));
    let functions = names[0].iter().zip(&names[1]).zip(&names[2]);
    let functions = functions.map(|(((rule, print), (_, reprint)), (_, parse))| {
        printing.functions(*rule, [print, reprint, parse])
    });
    let describers = context.analysed.is_well_formed.then(|| printing.describers());
    Some(quote!(#krate::__if_format! { { #(#functions)* #describers } else { #(#errors)* } }))
}

impl Printing<'_> {
    fn functions(&self, rule: RuleId, [print, reprint, parse]: [&Ident; 3]) -> TokenStream {
        let Context { grammar, shapes, types, .. } = self.context;
        let (text, tree, name) = (hidden("__text"), hidden("__tree"), grammar.name(rule));
        let (ty, describe, start) =
            (types.ty(&shapes.rules[rule], Scope::User), describer(rule), number(rule.0));
        let print_docs = format!(
            "Writes a `{name}` as formatted text, which reads back as an equal tree.\n\n\
             # Errors\nIf no text does."
        );
        let reprint_docs = format!(
            "Writes anew only those parts of the text in which the `{name}` differs from it.\n\n\
             # Errors\nThe first syntax error in the text, or that no text reads back as the tree."
        );
        let [print_body, reprint_body] = if self.context.is_stand_in {
            [quote!(loop {}), quote!(loop {})]
        } else {
            let (values, again) =
                (quote!(&ParserOptions::#describe(#tree)), self.parse_again(rule, parse));
            [
                quote!(__ll1::print(&GRAMMAR, #start, #values)),
                quote!(__ll1::reprint(&GRAMMAR, #start, #values, #text, #again)),
            ]
        };
        quote! {
            #[doc = #print_docs]
            pub fn #print<'src>(#tree: &#ty) -> __ll1::Result<__ll1::String, __ll1::Error> {
                #print_body
            }

            #[doc = #reprint_docs]
            pub fn #reprint<'src>(#text: &__ll1::str, #tree: &#ty) -> __ll1::Result<__ll1::String, __ll1::Error> {
                #reprint_body
            }
        }
    }

    /// A function from a text to the values of its tree. Only a parse can tell `reprint` that `0x10`
    /// is still 16, or what an action has made of a text.
    fn parse_again(&self, rule: RuleId, parse: &Ident) -> TokenStream {
        let Context { grammar, shapes, .. } = self.context;
        let has_actions = shapes.builds.values().any(|build| matches!(build, Build::Action));
        if shapes.leaves.values().next().is_none() && !has_actions {
            return quote!(|_| __ll1::None);
        }
        let (text, tree, describe) = (hidden("__text"), hidden("__tree"), describer(rule));
        let arena = (shapes.storage == Storage::Arena).then(|| quote!(&__ll1::Arena::new(),));
        let state = grammar.settings.state.as_ref().map(|state| {
            let ty = &state.tokens;
            quote!(&mut *{ use __ll1::NoDefault as _; __ll1::Scratch::<#ty>::state()? },)
        });
        quote! {
            |#text| match &parser().#parse(#arena #state #text) {
                __ll1::Ok(#tree) => __ll1::Some(ParserOptions::#describe(#tree)),
                __ll1::Err(_) => __ll1::None,
            }
        }
    }

    fn describers(&self) -> TokenStream {
        let Context { grammar, shapes, types, .. } = self.context;
        let (out, node, tree) = (&self.out, hidden("__node"), hidden("__tree"));
        let nodes = reachable_forms(grammar, shapes).into_iter().filter_map(|form| match form {
            Form::Generated(Ty::Node(id)) => Some(id),
            _ => None,
        });
        let nodes: Vec<_> = nodes.collect();
        let variants: Vec<_> = nodes.iter().map(|&id| any_variant(id)).collect();
        let node_types = nodes.iter().map(|&id| types.ty(&Ty::Node(id), Scope::User));
        let arms = nodes.iter().map(|&id| self.arms(id));
        let roots = grammar.starts().map(|rule| {
            let (ty, describe) = (&shapes.rules[rule], describer(rule));
            let (body, ty) = (
                self.value(std::slice::from_ref(ty), &quote!(#tree), 0),
                types.ty(ty, Scope::User),
            );
            quote! {
                fn #describe<'a, 'src: 'a>(#tree: &'a #ty) -> __ll1::Values {
                    let #out = &mut __ll1::Describer::<__Any<'a, 'src>>::new();
                    #body
                    __ll1::Describer::finish(#out)
                }
            }
        });
        quote! {
            const _: () = {
                enum __Any<'a, 'src> { #(#variants(&'a #node_types),)* Unused(&'a &'src ()) }

                impl<'a, 'src> __ll1::Describe for __Any<'a, 'src> {
                    fn describe(self, #out: &mut __ll1::Describer<Self>) {
                        match self {
                            #(Self::#variants(#node) => match #node { #arms })*
                            Self::Unused(_) => {}
                        }
                    }
                }

                impl ParserOptions { #(#roots)* }
            };
        }
    }

    fn arms(&self, id: NodeId) -> TokenStream {
        let Context { grammar, shapes, types, .. } = self.context;
        let (out, node, span) = (&self.out, &shapes.nodes[id], hidden("__span"));
        let arms = node.variants.iter().enumerate().map(|(index, variant)| {
            let fields: Vec<_> = (0..variant.fields.len()).map(|at| hidden(&format!("__{at}"))).collect();
            let pattern = types.variant(id, variant, &fields, &quote!(#span), Scope::User);
            // The `Error` of a `#[recover]` rule has no alternative, and its one field is its span.
            let (span, fields) = match &fields[..] {
                [only] if variant.alternatives.is_empty() => (quote!(*#only), &[][..]),
                all if variant.has_labels() => (quote!(*#span), all),
                all => (quote!(__ll1::Span::new(0, 0)), all),
            };
            let values = fields.iter().enumerate();
            let values = values.map(|(at, name)| self.value(&shapes.field_types(grammar, variant, at), &quote!(#name), 0));
            let (node, index, count) = (number(node.definition.0), number(index), number(fields.len()));
            quote!(#pattern => { __ll1::Describer::node(#out, #node, #index, #span, #count); #(#values)* })
        });
        arms.collect()
    }

    /// Statements that describe what `value` refers to. It has one of the `types` for each
    /// alternative that could have made it.
    fn value(&self, types: &[Ty], value: &TokenStream, depth: usize) -> TokenStream {
        let Context { grammar, shapes, .. } = self.context;
        let (out, describer) = (&self.out, quote!(__ll1::Describer));
        let (span, value) = match types.first() {
            Some(Ty::Spanned(_)) => (quote!((#value).span), quote!(&(#value).value)),
            _ => (quote!(__ll1::Span::new(0, 0)), value.clone()),
        };
        let forms = if depth < DEEPEST_TYPE { shapes.forms(grammar, types) } else { Vec::new() };
        let generated = forms
            .iter()
            .filter_map(|form| if let Form::Generated(ty) = form { Some(ty) } else { None });
        let part = |at: usize, value: TokenStream| {
            let types: Vec<_> =
                generated.clone().filter_map(|ty| ty.parts().get(at).cloned()).collect();
            self.value(&types, &value, depth + 1)
        };
        let item = hidden("__item");
        match generated.clone().next() {
            Some(Ty::Span) => quote!(#describer::mark(#out, #value);),
            Some(Ty::Token(_)) => quote!(#describer::token(#out, #value);),
            Some(&Ty::Node(id)) => {
                let variant = any_variant(id);
                quote!(#describer::child(#out, __Any::#variant(#value));)
            }
            Some(ty @ (Ty::Option(_) | Ty::List(_))) => {
                let items = if let Ty::Option(_) = ty {
                    quote!(__ll1::Option::as_slice(#value))
                } else {
                    value
                };
                let body = part(0, quote!(#item));
                quote!(for #item in #describer::items(#out, #items) { #body })
            }
            Some(ty) => {
                let count = number(ty.parts().len());
                let parts = (0..ty.parts().len()).map(|at| {
                    let member = syn::Index::from(at);
                    part(at, quote!(&(#value).#member))
                });
                quote!(let _ = #value; #describer::tuple(#out, #count); #(#parts)*)
            }
            None => {
                let spellings = forms.iter().map(|form| self.spelling(form, &value));
                quote!(#describer::text(#out, #span); #(#spellings)*)
            }
        }
    }

    fn spelling(&self, form: &Form, value: &TokenStream) -> Option<TokenStream> {
        let (grammar, out) = (self.context.grammar, &self.out);
        let (method, id, text) = match *form {
            Form::Token(id) => {
                let token = grammar.token(id)?;
                let ty = token.ty.as_ref()?;
                let text = match &token.print {
                    Some(function) => call(function, value),
                    // `Display` leaves out the `.0`, without which the text may be another token.
                    None if matches!(ty.text.as_str(), "f32" | "f64") => {
                        let id = number(id.0);
                        return Some(quote!(__ll1::Describer::as_float(#out, #id, #value);));
                    }
                    None => {
                        quote_spanned!(self.context.source.span(ty.loc)=> __ll1::displayed(#value))
                    }
                };
                (quote!(as_token), id.0, text)
            }
            Form::Function(rule) => (
                quote!(as_rule),
                rule.0,
                call(grammar.named(rule)?.attributes.print.as_ref()?, value),
            ),
            Form::Generated(_) => return None,
        };
        let id = number(id);
        Some(quote!(__ll1::Describer::#method(#out, #id, #text);))
    }
}

/// A closure learns the type of its parameter from a bound. A function is called directly, so that
/// it may take `&str` for a `String`.
fn call(Rust { tokens, .. }: &Rust, value: &TokenStream) -> TokenStream {
    match tokens.clone().into_iter().next() {
        Some(TokenTree::Punct(bar)) if bar.as_char() == '|' => {
            quote!(__ll1::printed(#value, #tokens))
        }
        _ => quote!((#tokens)(#value)),
    }
}

fn describer(rule: RuleId) -> Ident {
    format_ident!("__describe{}", rule.0)
}

fn any_variant(node: NodeId) -> Ident {
    format_ident!("N{}", node.0)
}
