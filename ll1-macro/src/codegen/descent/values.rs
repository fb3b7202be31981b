//! Builds values: nodes, options, lists and the results of actions.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::body::Body;
use super::variables::{Line, Run, Value, Var};
use crate::bnf::{Op, Reduce, Step};
use crate::codegen::hidden;
use crate::codegen::types::Scope;
use crate::grammar::AlternativeId;
use crate::shape::{Build, Storage, Ty};
use crate::syntax::ast::Outcome;

impl Body<'_> {
    pub fn reduce_all(&mut self, steps: &[Step], run: &mut Run) {
        for step in steps {
            if let Step::Reduce(reduce) = step {
                self.reduce(reduce, run);
            }
        }
    }

    /// Where rustc should point if `item` is not `Copy`.
    fn users_type_in(&self, item: &Ty) -> Span {
        let context = self.functions.context;
        let is_inside = |&(leaf, _): &_| item.any(&|part| *part == Ty::Spanned(leaf));
        let found = context.shapes.leaves.iter().find(is_inside);
        found.map_or_else(Span::call_site, |(_, ty)| context.source.span(ty.loc))
    }

    pub fn reduce(&mut self, reduce: &Reduce, run: &mut Run) {
        let top = run.stack.len() - reduce.skip;
        let bottom = top - reduce.arity;
        let taken: Vec<Value> = run.stack.drain(bottom..top).collect();
        let (start, end) = match (taken.first().zip(taken.last()), run.stack.get(bottom)) {
            (Some((first, last)), _) => (first.start, last.end),
            // It matched nothing, and tokens have been read since.
            (None, Some(next)) => {
                (next.start, run.stack[..bottom].last().map_or(next.start, |previous| previous.end))
            }
            (None, None) => (self.start_here(run), self.end_here(run)),
        };
        let functions = self.functions;
        let list = match taken.first().map_or(&reduce.output, |first| &first.ty) {
            Ty::OpenList(item) => Some((functions.list_stack(item), &**item)),
            _ => None,
        };
        let code = match (reduce.op, list, &reduce.output) {
            (Op::Build(id), ..) => Some(self.build(id, &taken, (start, end))),
            (Op::Some, _, Ty::Option(inner)) => {
                let value = self.converted(&taken[0], inner);
                Some(quote!(__ll1::Some(#value)))
            }
            (Op::OpenList, Some((stack, _)), _) => Some(quote!(self.#stack.open())),
            (Op::Push, Some((stack, item)), _) => {
                let item = self.converted(&taken[1], item);
                run.lines.push(Line::Do(quote!(self.#stack.push(#item);)));
                None
            }
            (Op::CloseList, Some((stack, item)), _) => {
                let open = self.read(taken[0].var);
                Some(match functions.context.shapes.is_slice(item) {
                    true => {
                        let close = Ident::new("close_in_arena", self.users_type_in(item));
                        quote!(self.#stack.#close(#open, self.arena))
                    }
                    false => quote!(self.#stack.close(#open)),
                })
            }
            (Op::DropSeparator, ..) => None,
            _ => {
                let ty = functions.ty(&reduce.output);
                Some(quote!(<#ty>::None))
            }
        };
        let var = code.map_or_else(
            || taken[0].var,
            |code| {
                let var =
                    self.variable(if matches!(reduce.op, Op::Build(_)) { "node" } else { "value" });
                run.lines.push(Line::Let(var, code));
                var
            },
        );
        run.stack.insert(bottom, Value { var, ty: reduce.output.clone(), start, end });
    }

    fn span(&mut self, (start, end): (Var, Var)) -> TokenStream {
        let (start, end) = (self.read(start), self.read(end));
        quote!(__ll1::Span::between(#start, #end))
    }

    fn build(&mut self, id: AlternativeId, values: &[Value], extent: (Var, Var)) -> TokenStream {
        let functions = self.functions;
        let (context, shapes) = (functions.context, functions.context.shapes);
        let alternative = &context.grammar.alternatives[id];
        let wanted = shapes.element_types(context.grammar, id);
        match &shapes.builds[id] {
            Build::Variant(node, index, positions) => {
                let variant = &shapes.nodes[*node].variants[*index];
                let fields: Vec<_> = positions
                    .iter()
                    .zip(&variant.fields)
                    .map(|(&at, field)| self.converted(&values[at], &field.ty))
                    .collect();
                let span =
                    if variant.has_labels() { self.span(extent) } else { TokenStream::new() };
                context.variant(*node, variant, &fields, &span, Scope::User)
            }
            Build::Group(positions) => {
                let parts: Vec<_> =
                    positions.iter().map(|&at| self.converted(&values[at], &wanted[at])).collect();
                if parts.len() == 1 { quote!(#(#parts)*) } else { quote!((#(#parts),*)) }
            }
            Build::Forward(None) => quote!(()),
            Build::Forward(Some(at)) => {
                let (action, value) =
                    (functions.action(id), self.converted(&values[*at], &wanted[*at]));
                if functions.forwards_as_it_is(id, *at) { value } else { quote!(#action(#value)) }
            }
            Build::Action => {
                let labelled =
                    (0..values.len()).filter(|&at| alternative.elements[at].label.is_some());
                let arguments: Vec<_> =
                    labelled.map(|at| self.converted(&values[at], &wanted[at])).collect();
                let (action, span, more) =
                    (functions.action(id), self.span(extent), functions.action_context());
                let call = quote!(#action(#(#arguments,)* #span, #more));
                match alternative.outcome {
                    Outcome::FallibleAction(_) => quote!(self.input.acted(#call, #span)?),
                    _ => call,
                }
            }
        }
    }

    /// A value in the type that its place wants: with its span or without, behind a pointer or not.
    fn converted(&mut self, value: &Value, wanted: &Ty) -> TokenStream {
        let name = self.read(value.var);
        if let (Ty::User(_), Ty::Spanned(_)) = (&value.ty, wanted) {
            let span = self.span((value.start, value.end));
            return quote!(__ll1::Spanned::new(#name, #span));
        }
        self.conversion(&quote!(#name), &value.ty, wanted).unwrap_or(quote!(#name))
    }

    /// Nothing, if the types are the same in Rust.
    fn conversion(&self, code: &TokenStream, from: &Ty, to: &Ty) -> Option<TokenStream> {
        let (shapes, inner) = (self.functions.context.shapes, hidden("inner"));
        Some(match (from, to) {
            (Ty::Spanned(_), Ty::User(_)) => quote!(#code.value),
            (Ty::Node(_), Ty::Child(_)) if shapes.storage == Storage::Arena => {
                quote!(self.arena.alloc(#code))
            }
            (Ty::Node(_), Ty::Child(_)) => quote!(__ll1::Child::new(#code)),
            (Ty::Option(from), Ty::Option(to)) => {
                let converted = self.conversion(&quote!(#inner), from, to)?;
                quote!(#code.map(|#inner| #converted))
            }
            (Ty::List(from), Ty::List(to)) => {
                let converted = self.conversion(&quote!(#inner), from, to)?;
                let items = if shapes.is_slice(from) {
                    quote!(iter().copied())
                } else {
                    quote!(into_iter())
                };
                quote!(#code.#items.map(|#inner| #converted).collect::<__ll1::Vec<_>>())
            }
            (Ty::Tuple(from), Ty::Tuple(to)) => {
                let names: Vec<_> =
                    (0..from.len()).map(|at| hidden(&format!("part{at}"))).collect();
                let parts: Vec<_> = (0..from.len())
                    .map(|at| {
                        self.conversion(
                            &quote::ToTokens::to_token_stream(&names[at]),
                            &from[at],
                            &to[at],
                        )
                    })
                    .collect();
                parts.iter().any(Option::is_some).then_some(())?;
                let parts =
                    parts.into_iter().zip(&names).map(|(part, name)| part.unwrap_or(quote!(#name)));
                quote!({ let (#(#names),*) = #code; (#(#parts),*) })
            }
            _ => return None,
        })
    }
}
