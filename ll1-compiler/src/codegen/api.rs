//! What the user calls: `parse`, `parser()` and `GRAMMAR`.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::docs::own_docs;
use super::lexer::error_type;
use super::types::Scope;
use super::{Context, hidden};
use crate::grammar::{Grammar, RuleId};
use crate::names::Kinds;
use crate::shape::{Storage, names};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryMode {
    Parse,
    Recover,
    Prefix,
    Each,
}

impl EntryMode {
    const ALL: [Self; 4] = [Self::Parse, Self::Recover, Self::Prefix, Self::Each];

    fn verb(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Recover => "recover",
            Self::Prefix => "prefix",
            Self::Each => "each",
        }
    }
}

/// The type that an entry point is a method of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Receiver {
    Options,
    /// What `define` gives. Only a grammar that classifies tokens has it.
    WithNames,
}

type EntryBody<'a> = &'a dyn Fn(RuleId, EntryMode, Receiver) -> TokenStream;

/// The parameters of an entry point.
struct Signature {
    generics: TokenStream,
    parameters: TokenStream,
    arguments: TokenStream,
}

/// Writes the entry points, and the items around them.
pub struct Api<'a> {
    context: &'a Context<'a>,
    grammar: &'a Grammar,
}

impl<'a> Api<'a> {
    pub fn new(context: &'a Context<'a>) -> Self {
        Self { context, grammar: context.grammar }
    }

    /// The items that stand at the user's level, beside the node types.
    pub fn facade(&self, grammar_value: &TokenStream, table_docs: &str) -> TokenStream {
        let krate = self.context.krate;
        // These functions cannot be shielded, so their parameters have names that no constant has.
        let Signature { generics, parameters, arguments } =
            self.signature(EntryMode::Parse, |name| hidden(&format!("__{name}")));
        let functions = self.entry_names(EntryMode::Parse).into_iter().map(|(rule, name)| {
            let docs = self.entry_docs(rule, EntryMode::Parse);
            let output = self.output(rule, EntryMode::Parse);
            quote! {
                #[doc = #docs]
                pub fn #name #generics(#parameters) -> #output {
                    parser().#name(#arguments)
                }
            }
        });
        let docs = own_docs(&self.grammar.settings.docs)
            + "The analysed grammar: its sets, its table, traces, recovery and completion.\n\n"
            + table_docs;
        let grammar_type = self.grammar_type();
        let with_names = (!self.grammar.splits.is_empty()).then(|| {
            quote! {
                /// A parser that knows names from outside the text, made by [`ParserOptions::define`].
                #[derive(::core::clone::Clone, ::core::fmt::Debug)]
                #[must_use]
                pub struct ParserWithNames(__ll1::Options, __ll1::Vec<__ll1::Predefined>);
            }
        });
        quote! {
            use #krate::__private as __ll1;

            #[doc = #docs]
            pub static GRAMMAR: #grammar_type = #grammar_value;

            #(#functions)*

            /// A parser with the default options, which its methods change.
            pub fn parser() -> ParserOptions {
                ParserOptions(__ll1::Options::DEFAULT)
            }

            /// A parser with options, made by [`parser`].
            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
            #[must_use]
            pub struct ParserOptions(__ll1::Options);

            #with_names
        }
    }

    pub fn entry_points(&self, body: EntryBody) -> TokenStream {
        let with_names =
            (!self.grammar.splits.is_empty()).then(|| self.methods(Receiver::WithNames, body));
        self.methods(Receiver::Options, body)
            .into_iter()
            .chain(with_names.into_iter().flatten())
            .collect()
    }

    fn define(&self, receiver: Receiver) -> Option<TokenStream> {
        self.grammar.splits.first()?;
        let [kind, names, known] = ["kind", "names", "known"].map(|it| self.context.local(it));
        let kinds = Kinds::of(self.grammar).0;
        let earlier = match receiver {
            Receiver::Options => quote!(__ll1::Vec::new()),
            Receiver::WithNames => quote!(self.1),
        };
        Some(quote! {
            /// Defines these names before the text begins, in its outermost scope.
            ///
            /// # Panics
            /// If no `#[defines]` of the grammar has this kind.
            #[track_caller]
            pub fn define(
                self,
                #kind: &::core::primitive::str,
                #names: impl ::core::iter::IntoIterator<Item: ::core::convert::AsRef<::core::primitive::str>>,
            ) -> ParserWithNames {
                let mut #known = #earlier;
                __ll1::predefine(&mut #known, &[#(#kinds),*], #kind, #names);
                ParserWithNames(self.0, #known)
            }
        })
    }

    fn methods(&self, receiver: Receiver, body: EntryBody) -> TokenStream {
        let methods = EntryMode::ALL.map(|mode| {
            let Signature { generics, parameters, .. } =
                self.signature(mode, |name| self.context.local(name));
            let methods = self.entry_names(mode).into_iter().map(|(rule, name)| {
                let docs = self.entry_docs(rule, mode);
                let (output, body) = (self.output(rule, mode), body(rule, mode, receiver));
                // Being inline, it is compiled only in a program that calls it.
                let has_names = receiver == Receiver::WithNames;
                let inline = (mode != EntryMode::Parse || has_names).then(|| quote!(#[inline]));
                // An iterator must not borrow its parser, which is often a temporary.
                let borrow = (has_names && mode != EntryMode::Each).then(|| quote!(&));
                quote! {
                    #[doc = #docs]
                    #inline
                    pub fn #name #generics(#borrow self, #parameters) -> #output { #body }
                }
            });
            quote!(#(#methods)*)
        });
        let [levels, bytes, recovery] =
            ["levels", "bytes", "recovery"].map(|it| self.context.local(it));
        // A user's own lexer can simply be given a part of the text.
        let range = self.grammar.external().is_none().then(|| {
            quote! {
                /// Reads only these bytes of the text. Spans, lines and columns stay those of the
                /// whole text.
                pub fn range(mut self, #bytes: impl ::core::ops::RangeBounds<__ll1::usize>) -> Self {
                    __ll1::Options::set_range(&mut self.0, #bytes);
                    self
                }
            }
        });
        let ty = match receiver {
            Receiver::Options => quote!(ParserOptions),
            Receiver::WithNames => quote!(ParserWithNames),
        };
        let define = self.define(receiver);
        // The `allow` makes the entry points count as used, and with them each variant of the tree.
        quote! {
            #[allow(dead_code)]
            impl #ty {
                /// Allows this many levels of nesting. Above the default, the thread needs the
                /// stack for them.
                pub fn max_depth(mut self, #levels: ::core::primitive::usize) -> Self {
                    self.0.max_depth = #levels;
                    self
                }

                /// Refuses input that nests so deeply that parsing has used this much stack.
                pub fn max_stack(mut self, #bytes: ::core::primitive::usize) -> Self {
                    self.0.max_stack = __ll1::Some(#bytes);
                    self
                }

                /// Chooses how `recover` goes on after an error.
                pub fn recovery(mut self, #recovery: __ll1::Recovery) -> Self {
                    self.0.recovery = #recovery;
                    self
                }

                #range
                #define
                #(#methods)*
            }
        }
    }

    /// The value of `GRAMMAR`. Before Rust 1.89, a `const` could not refer to these statics.
    pub fn grammar_constant(&self) -> TokenStream {
        let ty = self.grammar_type();
        let lexer = match self.grammar.external() {
            Some(_) => quote!(__ll1::Extern(::core::marker::PhantomData)),
            None if self.has_context() => quote!(__ll1::Text::by_context::<__Lexer>(&__SCANNER)),
            None => quote!(__ll1::Text::of::<__Lexer>(&__SCANNER)),
        };
        quote! {
            impl ParserOptions {
                const fn __grammar() -> #ty {
                    __ll1::Grammar::new(&__PROGRAM, &__WRITTEN, &__EBNF, &__SYNTAX, #lexer)
                }
            }
        }
    }

    /// The source of tokens, made from an entry point's parameter.
    pub fn token_source(&self, mode: EntryMode) -> TokenStream {
        let (text, tokens) = (self.context.local("text"), self.context.local("tokens"));
        let part = quote!(__ll1::Options::part_of(&self.0, #text));
        match self.grammar.external() {
            Some(_) => {
                let tokens = quote!(::core::iter::IntoIterator::into_iter(#tokens));
                let is_lazy = matches!(mode, EntryMode::Prefix | EntryMode::Each);
                let source = quote!(__ll1::ExternSource::<ParserOptions, _, _, #is_lazy>);
                match mode {
                    EntryMode::Each => quote!(#source::once(#tokens, __ll1::None)),
                    _ => quote!(#source::new(#tokens)),
                }
            }
            None if self.has_context() => quote!(__ll1::ContextSource::new(__Lexer, #part)),
            None => quote!(__ll1::TextSource::new(__Lexer, #part)),
        }
    }

    /// Whether a token depends on more than its own text.
    fn has_context(&self) -> bool {
        self.context.analysed.lexer.rivals.is_some() || self.grammar.layout.is_some()
    }

    fn grammar_type(&self) -> TokenStream {
        match self.grammar.external() {
            Some(_) => quote!(__ll1::Grammar<__ll1::Extern<ParserOptions>>),
            None => quote!(__ll1::Grammar),
        }
    }

    /// The verb alone for the first rule, and `verb_rule` for each rule marked `#[start]`.
    fn entry_names(&self, mode: EntryMode) -> Vec<(RuleId, Ident)> {
        self.names_with(mode.verb())
    }

    pub fn names_with(&self, verb: &str) -> Vec<(RuleId, Ident)> {
        let mut taken = names::Namer::default();
        let first = self.grammar.starts().next().map(|rule| (rule, hidden(verb)));
        let marked = self
            .grammar
            .named_rules()
            .filter(|(_, rule)| rule.attributes.start.is_some())
            .filter_map(|(id, rule)| {
                let name = taken.unique(&format!("{verb}_{}", names::snake(&rule.name)));
                let span = self.context.source.span(self.grammar.rules[id].loc);
                let span = span.resolved_at(Span::mixed_site());
                names::is_identifier(&name).then(|| (id, Ident::new(&name, span)))
            });
        first.into_iter().chain(marked).collect()
    }

    fn entry_docs(&self, rule: RuleId, mode: EntryMode) -> String {
        let rule = self.grammar.name(rule);
        match mode {
            EntryMode::Parse => format!(
                "Reads all of the input with the rule `{rule}`.\n\n\
                 # Errors\nThe first error in the input."
            ),
            EntryMode::Recover => {
                format!("Finds every error in the input, and keeps what it can of its `{rule}`.")
            }
            EntryMode::Prefix => format!(
                "Reads one `{rule}` at the start of the input, and gives the offset at which its \
                 last token ends. The rest may be anything.\n\n\
                 # Errors\nThe first error inside it."
            ),
            EntryMode::Each => format!(
                "Reads one `{rule}` after another, to the end of the input or its first error."
            ),
        }
    }

    fn output(&self, rule: RuleId, mode: EntryMode) -> TokenStream {
        let ty = self.context.types.ty(&self.context.shapes.rules[rule], Scope::User);
        match mode {
            EntryMode::Parse => quote!(__ll1::Result<#ty, __ll1::Error>),
            EntryMode::Recover => quote!(__ll1::Recovered<#ty>),
            EntryMode::Prefix => quote!(__ll1::Result<(#ty, __ll1::usize), __ll1::Error>),
            EntryMode::Each => {
                quote!(impl ::core::iter::Iterator<Item = __ll1::Result<#ty, __ll1::Error>>)
            }
        }
    }

    fn signature(&self, mode: EntryMode, variable: impl Fn(&str) -> Ident) -> Signature {
        let mut parameters = Vec::new();
        if self.context.shapes.storage == Storage::Arena {
            parameters.push((variable("arena"), quote!(&'src __ll1::Arena)));
        }
        if let Some(state) = self.grammar.settings.state.as_ref().map(|state| &state.tokens) {
            parameters.push((variable("state"), quote!(&mut #state)));
        }
        let (error, error_parameter) = error_type(self.grammar);
        parameters.push(match self.grammar.external().map(|external| &external.ty.tokens) {
            Some(token) => {
                let range = quote!(::core::ops::Range<::core::primitive::usize>);
                let item = quote!((__ll1::Result<#token, #error>, #range));
                let again =
                    (mode != EntryMode::Each).then(|| quote!(IntoIter: ::core::clone::Clone));
                let bounds = quote!(Item = #item, #again);
                (variable("tokens"), quote!(impl ::core::iter::IntoIterator<#bounds>))
            }
            None => (variable("text"), quote!(&'src ::core::primitive::str)),
        });
        let (names, types): (Vec<_>, Vec<_>) = parameters.into_iter().unzip();
        Signature {
            generics: quote!(<'src, #error_parameter>),
            parameters: quote!(#(#names: #types),*),
            arguments: quote!(#(#names),*),
        }
    }
}
