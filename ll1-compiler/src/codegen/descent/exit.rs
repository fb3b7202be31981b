//! How an alternative hands on its value, or goes round again.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::variables::{Value, Var};
use crate::codegen::hidden;
use crate::shape::Ty;

pub enum Exit<'e> {
    /// It is an expression of the rule's type.
    Value,
    /// It is an expression of that type in a `Parsed`.
    Parsed,
    /// It hands its value to the function's parameter `put`, and yields what that gives, in a `Parsed`.
    Put,
    /// It is a round of a list's loop, and has pushed its item.
    List,
    Loop(&'e mut Loop),
    Trampoline(&'e mut Trampoline),
}

pub struct Loop {
    /// The variables that change from round to round, and their types as a tuple.
    pub carried: Vec<Var>,
    pub carried_type: TokenStream,
    /// Whether it only ever extends one value, whose start then never changes.
    pub extends_one: bool,
    /// Whether its alternatives are functions, which return what is carried.
    pub is_split: bool,
    pub frames: Frames,
}

pub struct Trampoline {
    /// The enum of what to do next, and the same with its lifetime.
    pub next: Ident,
    pub next_type: TokenStream,
    /// The types of the values that its states yield.
    pub outputs: Vec<Ty>,
    pub frames: Frames,
}

/// The alternatives that wait for the value of their last symbol, as the variants of an enum.
pub struct Frames {
    pub name: Ident,
    /// An alias for a stack of them.
    pub stack: Ident,
    pub all: Vec<Frame>,
}

pub struct Frame {
    pub variant: Ident,
    /// What it keeps meanwhile, and the types of that.
    pub kept: Vec<Ident>,
    pub types: Vec<TokenStream>,
    pub borrows: bool,
    /// The value that it waits for.
    pub awaited: (Ident, Ty),
    /// Its own value, from those.
    pub result: (TokenStream, Ty),
}

impl Loop {
    /// What is carried of these values.
    pub fn vars(&self, values: &[Value]) -> Vec<Var> {
        match values {
            [only] if self.extends_one => vec![only.var],
            _ => values.iter().flat_map(|value| [value.var, value.start, value.end]).collect(),
        }
    }
}

impl Trampoline {
    /// An expression or a pattern for a finished value.
    pub fn done(&self, ty: &Ty, value: &TokenStream) -> TokenStream {
        let (next, variant) = (&self.next, self.done_variant(ty));
        quote!(#next::#variant(#value))
    }

    pub fn done_variant(&self, ty: &Ty) -> Ident {
        hidden(&format!("Done{}", self.outputs.iter().position(|other| other == ty).unwrap_or(0)))
    }
}

impl Frames {
    /// `owner` is in camel case.
    pub fn new(owner: &str) -> Self {
        let [name, stack] = ["Frame", "Pending"].map(|what| hidden(&format!("__{owner}{what}")));
        Self { name, stack, all: Vec::new() }
    }

    /// An expression or a pattern for one of them.
    pub fn constructor(&self, Frame { variant, kept, .. }: &Frame) -> TokenStream {
        let name = &self.name;
        quote!(#name::#variant(#(#kept),*))
    }

    pub fn ty(&self) -> TokenStream {
        let name = &self.name;
        let lifetime = self.all.iter().any(|frame| frame.borrows).then(|| quote!(<'src>));
        quote!(#name #lifetime)
    }

    pub fn definition(&self, more_variants: &TokenStream) -> TokenStream {
        let variants =
            self.all.iter().map(|Frame { variant, types, .. }| quote!(#variant(#(#types),*)));
        let (ty, stack) = (self.ty(), &self.stack);
        quote! {
            enum #ty { #(#variants,)* #more_variants }
            type #stack<'src> = __ll1::Pending<#ty>;
        }
    }
}
