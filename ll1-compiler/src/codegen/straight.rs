//! Matches a simple token without the lexer, where its first bytes rule out all others.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Context, hidden, number};
use crate::lexer::straight::{Branch, Bytes, Opening, Stride};

impl Context<'_> {
    pub fn straight_match(&self) -> Option<TokenStream> {
        let openings = self.analysed.lexer.openings();
        let arms: Vec<_> = openings.iter().map(|opening| self.opening(opening)).collect();
        let walk = hidden("walk");
        (!arms.is_empty()).then(|| {
            quote! {
                #[inline]
                fn straight_match(#walk: &mut __ll1::ByteWalk) -> __ll1::Option<__ll1::TerminalId> {
                    __ll1::Some(match #walk.peek()? { #(#arms)* _ => return __ll1::None })
                }
            }
        })
    }

    fn kind_at(&self, index: usize) -> TokenStream {
        let rule = &self.analysed.lexer.rules[index];
        let id = self.kind_of_rule(index, rule);
        rule.token.map_or(quote!(__ll1::TerminalId(#id)), |token| self.kind(token))
    }

    fn opening(&self, opening: &Opening) -> TokenStream {
        let [walk, start] = ["walk", "start"].map(hidden);
        match opening {
            Opening::Pattern { first, rule, strides, keywords } => {
                let (kind, strides) = (self.kind_at(*rule), code(strides));
                if keywords.is_empty() {
                    return quote!(#(#first)|* => { #strides #kind });
                }
                let texts = keywords.iter().map(|(text, _)| Literal::byte_string(text));
                let kinds = keywords.iter().map(|&(_, keyword)| self.kind_at(keyword));
                quote!(#(#first)|* => {
                    let #start = #walk.offset();
                    #strides
                    match #walk.since(#start)? { #(#texts => #kinds,)* _ => #kind }
                })
            }
            Opening::Literals { first, unless, literals } => {
                let unless =
                    unless.iter().map(|second| quote!([_, #second, ..] => return __ll1::None,));
                let arms = literals.iter().map(|&(text, rule)| {
                    let (rest, len, kind) = (&text[1..], number(text.len()), self.kind_at(rule));
                    quote!([_, #(#rest,)* ..] => { #walk.pass(#len); #kind })
                });
                quote!(#first => match #walk.rest()? { #(#unless)* #(#arms)* _ => return __ll1::None },)
            }
        }
    }
}

fn code(strides: &[Stride]) -> TokenStream {
    let walk = hidden("walk");
    let guarded = |(first, strides): &Branch| {
        let (first, body) = (pattern(first), code(strides));
        quote!(let #first = #walk.peek()? { #body })
    };
    let one = |stride: &Stride| match stride {
        Stride::One(class) => {
            let pattern = pattern(class);
            let advance = hidden(if class.has_all_others { "pass_character" } else { "pass_byte" });
            quote!(let (#pattern) = #walk.peek()? else { return __ll1::None }; #walk.#advance();)
        }
        Stride::Many(Bytes { ascii, has_all_others }) => {
            let ranges = ascii.iter().map(|(low, high)| quote!((#low, #high)));
            quote!(#walk.pass_run([#(#ranges),*], #has_all_others)?;)
        }
        Stride::Choice(branches) => {
            let branches = branches.iter().map(guarded);
            quote!(#(if #branches else)* { return __ll1::None; })
        }
        Stride::Optional(branch) => [quote!(if), guarded(branch)].into_iter().collect(),
        Stride::Repeat(branch) => [quote!(while), guarded(branch)].into_iter().collect(),
    };
    strides.iter().map(one).collect()
}

/// It matches no byte of text if the class has no ASCII characters and not all others either.
fn pattern(class: &Bytes) -> TokenStream {
    let ranges = class.ascii.iter().map(|(low, high)| quote!(#low..=#high));
    let others = class.has_all_others.then(|| quote!(0x80..=0xFE));
    ranges.chain(others).reduce(|all, range| quote!(#all | #range)).unwrap_or(quote!(0xFF))
}
