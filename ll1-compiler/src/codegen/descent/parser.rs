//! The struct that the rules' functions are methods of.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::Functions;
use crate::codegen::{hidden, number};
use crate::names::Effects;
use crate::shape::Storage;

impl Functions<'_> {
    pub fn parser_struct(&self) -> TokenStream {
        let (names, types) = self.context_fields();
        let stacks = self.lists.iter().map(|item| self.list_stack(item));
        let items = self.lists.iter().map(|item| self.ty(item));
        quote! {
            struct __Parser<'p, 'src, __S> {
                driver: __ll1::Driver<__S>,
                #(#names: #types,)*
                #(#stacks: __ll1::Lists<#items>,)*
                lifetimes: ::core::marker::PhantomData<(&'p (), &'src ())>,
            }
        }
    }

    pub fn parser_impl(&self, methods: &TokenStream) -> TokenStream {
        let external = self.context.grammar.external();
        let token = external.map_or(quote!(__ll1::Token<'src>), |lexer| lexer.ty.tokens.clone());
        quote! {
            #[allow(clippy::all, clippy::pedantic)]
            impl<'p, 'src, __S: __ll1::Seekable<Token = #token>> __Parser<'p, 'src, __S> { #methods }
        }
    }

    /// The methods that are not rules.
    pub fn helpers(&self) -> TokenStream {
        let (names, types) = self.context_fields();
        let stacks: Vec<Ident> = self.lists.iter().map(|item| self.list_stack(item)).collect();
        let (count, indices) = (number(stacks.len()), (0..stacks.len()).map(number));
        let [driver, starts, kind] = ["driver", "starts", "kind"].map(|it| self.local(it));
        let list_marks = self.bnf.rules.ids().any(|rule| self.recovers(rule)).then(|| {
            quote! {
                fn open_lists(&mut self) -> [__ll1::ListStart; #count] {
                    [#(__ll1::Lists::open(&self.#stacks)),*]
                }

                fn discard_lists(&mut self, #starts: [__ll1::ListStart; #count]) {
                    #(__ll1::Lists::discard(&mut self.#stacks, #starts[#indices]);)*
                }
            }
        });
        // A blanket trait of the user's could capture `input.peek()`, but not `self.peek()`.
        let forward = |name: &str, takes_kind: bool, output: TokenStream| {
            let (name, kind) = (hidden(name), takes_kind.then_some(&kind));
            let parameter = kind.map(|kind| quote!(#kind: __ll1::TerminalId));
            quote! {
                #[inline(always)]
                fn #name(&mut self, #parameter) -> #output {
                    __ll1::Input::#name(&mut self.driver.input, #kind)
                }
            }
        };
        let puts = self.put_functions();
        // These read the lookahead, which a grammar with classified tokens does in its own way.
        let classes = Effects::of(self.context.grammar).map(|effects| effects.classes);
        let classifying = classes.map(|classes| self.classifying_methods(&classes));
        let reading = |name, takes_kind, output| match classifying {
            Some(_) => TokenStream::new(),
            None => forward(name, takes_kind, output),
        };
        let forwarded = [
            reading("peek", false, quote!(__ll1::TerminalId)),
            forward("start", false, quote!(__ll1::usize)),
            forward("end", false, quote!(__ll1::usize)),
            reading("require", true, quote!(__ll1::Parsed<()>)),
            reading("expect", true, quote!(__ll1::Parsed<__ll1::Span>)),
            reading("bump", false, quote!(__ll1::Parsed<__ll1::Span>)),
            reading("take", false, quote!(__ll1::Parsed<__S::Token>)),
            forward("enter", false, quote!(__ll1::Parsed<()>)),
            forward("leave", false, quote!(())),
        ];
        self.parser_impl(&quote! {
            #[inline]
            fn new(#driver: __ll1::Driver<__S>, #(#names: #types),*) -> Self {
                Self {
                    #driver,
                    #(#names,)*
                    #(#stacks: __ll1::Lists::EMPTY,)*
                    lifetimes: ::core::marker::PhantomData,
                }
            }

            #(#forwarded)*
            #classifying
            #list_marks
            #puts
        })
    }

    /// What the user passes in besides the input, as the parser's fields.
    pub fn context_fields(&self) -> (Vec<Ident>, Vec<TokenStream>) {
        let arena = (self.context.shapes.storage == Storage::Arena)
            .then(|| (self.local("arena"), quote!(&'src __ll1::Arena)));
        let state = self.context.grammar.settings.state.as_ref().map(|state| &state.tokens);
        arena
            .into_iter()
            .chain(state.map(|state| (self.local("state"), quote!(&'p mut #state))))
            .unzip()
    }
}
