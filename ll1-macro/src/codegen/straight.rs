//! Matches a simple token without the lexer, where its first byte can start nothing else.

use std::collections::BTreeMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::{Context, hidden};
use crate::lexer::Shortcut;
use crate::lexer::straight::{self, Branch, Bytes, Move};

impl Context<'_> {
    pub fn straight_match(&self) -> Option<TokenStream> {
        let lexer = &self.analysed.lexer;
        let mut starts: BTreeMap<usize, Vec<u8>> = BTreeMap::new();
        for (byte, shortcut) in (0..=u8::MAX).zip(&lexer.shortcuts) {
            if let Some(Shortcut::Starts(rule)) = shortcut {
                starts.entry(*rule).or_default().push(byte);
            }
        }
        let arm = |(&rule, bytes): (&usize, &Vec<u8>)| {
            let rule = &lexer.rules[rule];
            let (kind, moves) = (self.kind(rule.token?), code(&straight::moves(&rule.hir)?));
            Some(quote!(#(#bytes)|* => { #moves #kind }))
        };
        let arms: Vec<TokenStream> = starts.iter().filter_map(arm).collect();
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
}

fn code(moves: &[Move]) -> TokenStream {
    let walk = hidden("walk");
    let guarded = |(first, moves): &Branch| {
        let (first, body) = (pattern(first), code(moves));
        quote!(let #first = #walk.peek()? { #body })
    };
    let one = |one_move: &Move| match one_move {
        Move::One(class) => {
            let pattern = pattern(class);
            let advance = hidden(if class.has_all_others { "pass_character" } else { "pass_byte" });
            quote!(let (#pattern) = #walk.peek()? else { return __ll1::None }; #walk.#advance();)
        }
        Move::Many(Bytes { ascii, has_all_others }) => {
            let ranges = ascii.iter().map(|(low, high)| quote!((#low, #high)));
            quote!(#walk.pass_run([#(#ranges),*], #has_all_others)?;)
        }
        Move::Choice(branches) => {
            let branches = branches.iter().map(guarded);
            quote!(#(if #branches else)* { return __ll1::None; })
        }
        Move::Optional(branch) => [quote!(if), guarded(branch)].into_iter().collect(),
        Move::Repeat(branch) => [quote!(while), guarded(branch)].into_iter().collect(),
    };
    moves.iter().map(one).collect()
}

/// It matches no byte of text if the class has no ASCII characters and not all others either.
fn pattern(class: &Bytes) -> TokenStream {
    let ranges = class.ascii.iter().map(|(low, high)| quote!(#low..=#high));
    let others = class.has_all_others.then(|| quote!(0x80..=0xFE));
    ranges.chain(others).reduce(|all, range| quote!(#all | #range)).unwrap_or(quote!(0xFF))
}
