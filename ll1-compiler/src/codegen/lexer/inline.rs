//! Matches a simple token without the lexer, where its first bytes rule out all others.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::LexerCode;
use crate::codegen::{hidden, number};
use crate::lexer::inline::{Arm, Branch, Bytes, Instruction};

impl LexerCode<'_> {
    pub fn inline_walk(&self, arms: &[Arm]) -> Option<TokenStream> {
        let arms: Vec<_> = arms.iter().map(|arm| self.arm(arm)).collect();
        let walk = hidden("walk");
        (!arms.is_empty()).then(|| {
            quote! {
                #[inline(always)]
                fn walk(self, #walk: &mut __ll1::ByteWalk) -> Option<__ll1::TerminalId> {
                    Some(match #walk.peek()? { #(#arms)* _ => return None })
                }
            }
        })
    }

    fn kind_at(&self, index: usize) -> TokenStream {
        self.context.kind(self.lexer.kind(index))
    }

    fn arm(&self, arm: &Arm) -> TokenStream {
        let [walk, start] = ["walk", "start"].map(hidden);
        match arm {
            Arm::Pattern { first, rule, instructions, keywords, in_any_case } => {
                let (kind, instructions) = (self.kind_at(*rule), code(instructions));
                let first = any_of(first);
                if keywords.is_empty() {
                    return quote!(#first => { #instructions #kind });
                }
                let texts = keywords.iter().map(|(text, _)| Literal::byte_string(text));
                let kinds = keywords.iter().map(|&(_, keyword)| self.kind_at(keyword));
                let longest =
                    number(keywords.iter().map(|(text, _)| text.len()).fold(0, usize::max));
                let word = match in_any_case {
                    true => quote!(#walk.lowercase_since(#start, &mut [0; #longest])?),
                    false => quote!(#walk.since(#start)?),
                };
                quote!(#first => {
                    let #start = #walk.offset();
                    #instructions
                    match #word { #(#texts => #kinds,)* _ => #kind }
                })
            }
            Arm::Literals { first, unless, literals } => {
                let unless = (!unless.is_empty()).then(|| any_of(unless)).into_iter();
                let unless = unless.map(|second| quote!([_, #second, ..] => return None,));
                let arms = literals.iter().map(|&(ref text, rule)| {
                    let (rest, len, kind) =
                        (text[1..].iter().map(byte), number(text.len()), self.kind_at(rule));
                    quote!([_, #(#rest,)* ..] => { #walk.pass(#len); #kind })
                });
                let first = byte(first);
                quote!(#first => match #walk.rest()? { #(#unless)* #(#arms)* _ => return None },)
            }
        }
    }
}

fn code(instructions: &[Instruction]) -> TokenStream {
    let walk = hidden("walk");
    let guarded = |(first, instructions): &Branch| {
        let (first, body) = (pattern(first), code(instructions));
        quote!(let #first = #walk.peek()? { #body })
    };
    let one = |instruction: &Instruction| match instruction {
        Instruction::One(class) => {
            let pattern = pattern(class);
            let advance = hidden(if class.has_all_others { "pass_character" } else { "pass_byte" });
            quote!(let (#pattern) = #walk.peek()? else { return None }; #walk.#advance();)
        }
        Instruction::Many(Bytes { ascii, has_all_others }) => {
            let ranges = ascii.iter().map(|(low, high)| (byte(low), byte(high)));
            let ranges = ranges.map(|(low, high)| quote!((#low, #high)));
            quote!(#walk.pass_run([#(#ranges),*], #has_all_others)?;)
        }
        Instruction::Choice(branches) => {
            let branches = branches.iter().map(guarded);
            quote!(#(if #branches else)* { return None; })
        }
        Instruction::Optional(branch) => [quote!(if), guarded(branch)].into_iter().collect(),
        Instruction::Repeat(branch) => [quote!(while), guarded(branch)].into_iter().collect(),
    };
    instructions.iter().map(one).collect()
}

/// A pattern for the first byte of a class's characters. Without any, it is a byte that UTF-8 never has.
fn pattern(class: &Bytes) -> TokenStream {
    let ranges = class.ascii.iter().map(|(low, high)| range(low, high));
    let others = class.has_all_others.then(|| quote!(0x80..));
    ranges.chain(others).reduce(|all, range| quote!(#all | #range)).unwrap_or(quote!(0xC0))
}

/// A pattern for these bytes, which are in ascending order.
pub fn any_of(bytes: &[u8]) -> TokenStream {
    let runs = bytes.chunk_by(|a, b| a.checked_add(1) == Some(*b));
    let ranges = runs.map(|run| range(&run[0], &run[run.len() - 1]));
    quote!(#(#ranges)|*)
}

fn range(low: &u8, high: &u8) -> TokenStream {
    let (first, last) = (byte(low), byte(high));
    if low == high { quote!(#first) } else { quote!(#first..=#last) }
}

fn byte(byte: &u8) -> Literal {
    Literal::byte_character(*byte)
}
