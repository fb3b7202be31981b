//! Names for the values that a table repeats.
//!
//! rustc checks a static as one body, and each slice in it is a borrow and a coercion. The path of
//! a constant is neither.

use std::cell::RefCell;
use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::hidden;

#[derive(Default)]
pub struct Pool {
    /// By the text of the value.
    names: RefCell<HashMap<String, Ident>>,
    constants: RefCell<Vec<TokenStream>>,
}

impl Pool {
    /// The name of a constant with this value. Values that are spelled alike must have one type.
    pub fn share(&self, ty: &TokenStream, value: &TokenStream) -> Ident {
        let (mut names, mut constants) = (self.names.borrow_mut(), self.constants.borrow_mut());
        let define = || {
            let name = hidden(&format!("__SHARED{}", constants.len()));
            constants.push(quote!(const #name: #ty = #value;));
            name
        };
        names.entry(value.to_string()).or_insert_with(define).clone()
    }

    pub fn into_constants(self) -> TokenStream {
        self.constants.into_inner().into_iter().collect()
    }
}
