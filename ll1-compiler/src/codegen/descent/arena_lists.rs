//! Moves lists into or out of the arena, to suit the type that the user gave a rule.
//!
//! Under `#![arena]` a list of nodes or tokens is a slice, but a list of the user's own values is a
//! `Vec`, since those need not be `Copy`. A rule such as `Comma<T>: &'src [T] -> T+ % ","` declares
//! one type for both kinds of argument, so its list is converted where the two differ.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{GenericArgument, PathArguments, Type};

use super::Functions;
use crate::codegen::hidden;
use crate::grammar::AlternativeId;
use crate::shape::{Storage, Ty};

impl Functions<'_> {
    /// The conversion of `value`, which is the element that an alternative without an action
    /// forwards, or `None` if it needs none. The code expects the arena in `__arena`.
    pub fn list_conversion(
        &self,
        id: AlternativeId,
        position: usize,
        value: &TokenStream,
    ) -> Option<TokenStream> {
        let (grammar, shapes) = (self.context.grammar, self.context.shapes);
        let declared = grammar.named(grammar.alternatives[id].rule)?.ty.as_ref();
        let declared = declared.filter(|_| shapes.storage == Storage::Arena)?;
        let declared = syn::parse2(declared.tokens.clone()).ok()?;
        self.convert_lists(value, &shapes.element_types(grammar, id)[position], &declared)
    }

    fn convert_lists(&self, value: &TokenStream, from: &Ty, to: &Type) -> Option<TokenStream> {
        let (inner, arena) = (hidden("__inner"), hidden("__arena"));
        match (from, to) {
            (_, Type::Group(group)) => self.convert_lists(value, from, &group.elem),
            (Ty::List(item), _) => {
                let (is_slice, slice_item) = (self.context.shapes.is_slice(item), slice_item(to));
                let wanted = slice_item.or_else(|| type_argument(to, "Vec"))?;
                let each = self.convert_lists(&quote!(#inner), item, wanted);
                let items = match each {
                    None if is_slice == slice_item.is_some() => return None,
                    None if !is_slice => value.clone(),
                    _ => {
                        let each = each.unwrap_or(quote!(#inner));
                        let copied = is_slice.then(|| quote!(&));
                        quote!(__ll1::map_list(#value, |#copied #inner| #each))
                    }
                };
                Some(match slice_item {
                    Some(_) => quote!(__ll1::Arena::alloc_slice(#arena, &#items)),
                    None => items,
                })
            }
            (Ty::Option(from), _) => {
                let each =
                    self.convert_lists(&quote!(#inner), from, type_argument(to, "Option")?)?;
                Some(quote!(__ll1::Option::map(#value, |#inner| #each)))
            }
            (Ty::Tuple(from), Type::Tuple(to)) if from.len() == to.elems.len() => {
                let mut differs = false;
                let part = |(at, (from, to))| {
                    let at = syn::Index::from(at);
                    let converted = self.convert_lists(&quote!(#value.#at), from, to);
                    differs |= converted.is_some();
                    converted.unwrap_or(quote!(#value.#at))
                };
                let parts: Vec<_> = from.iter().zip(&to.elems).enumerate().map(part).collect();
                differs.then(|| quote!((#(#parts,)*)))
            }
            _ => None,
        }
    }
}

/// The `T` of `&[T]`.
fn slice_item(ty: &Type) -> Option<&Type> {
    let Type::Reference(reference) = ty else { return None };
    let Type::Slice(slice) = &*reference.elem else { return None };
    Some(&slice.elem)
}

/// The `T` of `name<T>`.
fn type_argument<'a>(ty: &'a Type, name: &str) -> Option<&'a Type> {
    let Type::Path(path) = ty else { return None };
    let segment = path.path.segments.last().filter(|segment| segment.ident == name)?;
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return None };
    match arguments.args.first()? {
        GenericArgument::Type(argument) => Some(argument),
        _ => None,
    }
}
