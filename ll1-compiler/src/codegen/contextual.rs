//! What the lexer needs for `#![contextual]` and `layout`. Each pattern that has rivals gets one
//! small lexer of its own, so the code grows with the terminals and not with the places.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Context, hidden, number};
use crate::grammar::{Layout, TerminalId};
use crate::lexer::{LexRule, Rivals};

impl Context<'_> {
    /// Whether a token depends on more than its own text.
    fn has_context(&self) -> bool {
        self.analysed.lexer.rivals.is_some() || self.grammar.layout.is_some()
    }

    /// The type of the source that lexes a text.
    pub fn text_source(&self) -> TokenStream {
        match self.has_context() {
            true => quote!(__ll1::ContextSource::<__Lexeme>),
            false => quote!(__ll1::TextSource::<__Lexeme>),
        }
    }

    /// The same source, for `GRAMMAR`.
    pub fn erased_text_source(&self) -> TokenStream {
        match self.has_context() {
            true => quote!(__ll1::Text::by_context::<__Lexeme>()),
            false => quote!(__ll1::Text::of::<__Lexeme>()),
        }
    }

    pub fn keeps_words_whole(&self, terminal: TerminalId) -> bool {
        let ends_in_word = |text: &str| text.ends_with(|c: char| c.is_alphanumeric() || c == '_');
        self.grammar.settings.contextual.is_some()
            && self.grammar.literal(terminal).is_some_and(ends_in_word)
    }

    pub fn whole_words(&self) -> Option<TokenStream> {
        let words = self.grammar.terminals.ids().filter(|&id| self.keeps_words_whole(id));
        let (words, kind): (Vec<_>, _) = (words.map(|id| self.kind(id)).collect(), hidden("kind"));
        (!words.is_empty()).then(|| {
            quote! {
                #[inline]
                fn keeps_words_whole(#kind: __ll1::TerminalId) -> bool {
                    match #kind { #(#words)|* => true, _ => false }
                }
            }
        })
    }

    pub fn lexicon(&self) -> Option<TokenStream> {
        self.has_context().then_some(())?;
        let (rivals, matchers) =
            self.analysed.lexer.rivals.as_ref().map(|it| self.rivals(it)).unzip();
        let layout = self.grammar.layout.as_ref().map(|layout| self.layout(layout));
        let [rivals, layout] =
            [rivals, layout].map(|it| it.map_or(quote!(None), |it| quote!(Some(#it))));
        Some(quote! {
            impl __ll1::ContextLexer for __Lexeme {
                const LEXICON: &'static __ll1::Lexicon = {
                    #matchers
                    &__ll1::Lexicon { rivals: #rivals, layout: #layout }
                };
            }
        })
    }

    fn layout(&self, layout: &Layout) -> TokenStream {
        let [newline, indent, dedent] =
            [layout.newline, layout.indent, layout.dedent].map(|id| self.kind(id));
        let [openers, closers] =
            [0, 1].map(|side| layout.brackets.iter().map(move |pair| self.kind(pair[side])));
        let after_indent = self.analysed.written_sets.after(&self.analysed.written, layout.indent);
        let after_indent = Literal::byte_string(&after_indent.bytes());
        quote! {
            __ll1::Layout {
                newline: #newline, indent: #indent, dedent: #dedent,
                openers: &[#(#openers),*], closers: &[#(#closers),*],
                after_indent: __ll1::Bits(#after_indent),
            }
        }
    }

    /// The table, and the items that it names.
    fn rivals(&self, rivals: &Rivals) -> (TokenStream, TokenStream) {
        let lexer = &self.analysed.lexer;
        let name = |index: usize| hidden(&format!("RIVAL{index}"));
        let mut is_used = vec![false; lexer.all_rules().count()];
        for &index in rivals.lists.iter().flatten() {
            is_used[index] = true;
        }
        let items = lexer.all_rules().enumerate().filter(|&(index, _)| is_used[index]);
        let items = items.map(|(index, rule)| {
            let (name, kind) = (name(index), self.kind_of_rule(index, rule));
            let (role, matcher) = (self.role(rule), self.matcher(rule));
            quote! {
                const #name: __ll1::Rival = __ll1::Rival {
                    kind: __ll1::TerminalId(#kind), role: __ll1::Role::#role, matcher: #matcher,
                };
            }
        });
        let lists = rivals.lists.iter().map(|list| {
            let names = list.iter().map(|&index| name(index));
            quote!(&[#(#names),*])
        });
        let raw_tokens = lexer.raw.iter().filter_map(|rule| Some(self.kind(rule.token?)));
        let [plain, raw] = [&rivals.plain, &rivals.raw].map(|row| row.iter().map(|&it| number(it)));
        let table = quote! {
            __ll1::Rivals {
                raw_tokens: &[#(#raw_tokens),*], plain: &[#(#plain),*], raw: &[#(#raw),*],
                lists: &[#(#lists),*],
            }
        };
        (table, items.collect())
    }

    fn role(&self, rule: &LexRule) -> TokenStream {
        match rule.token.map(|id| (self.grammar.literal(id), self.grammar.terminals[id].soft_as)) {
            None => quote!(Skip),
            Some((Some(_), None)) => quote!(Reserved),
            Some((Some(_), Some(_))) => quote!(Soft),
            Some((None, _)) if rule.is_raw || rule.scan.is_some() => quote!(FreeToken),
            Some((None, _)) => quote!(Token),
        }
    }

    fn matcher(&self, rule: &LexRule) -> TokenStream {
        match (
            rule.token.and_then(|id| self.grammar.literal(id)),
            self.grammar.settings.ignore_case,
        ) {
            (Some(text), None) => return quote!(__ll1::Matcher::Text(#text)),
            (Some(text), Some(_)) if text.is_ascii() => {
                return quote!(__ll1::Matcher::AnyAsciiCase(#text));
            }
            _ => {}
        }
        let ([alone, rest, lexer], regex) = (["Alone", "rest", "lexer"].map(hidden), &rule.regex);
        let logos = self.logos(
            &alone,
            &quote!(
                #[regex(#regex, priority = 1, allow_greedy = true)]
                Match
            ),
        );
        quote!({
            enum #alone { Match }
            #logos
            fn longest_match(#rest: &str) -> usize {
                let mut #lexer = __ll1::logos::Lexer::<#alone>::new(#rest);
                match ::core::iter::Iterator::next(&mut #lexer) {
                    Some(Ok(_)) => #lexer.span().end,
                    _ => 0,
                }
            }
            __ll1::Matcher::Pattern(longest_match)
        })
    }
}
