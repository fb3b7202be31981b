//! Builds values: nodes, options, lists and the results of actions.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::body::Body;
use super::names;
use super::variables::{Block, Line, Value, Var, tuple};
use crate::bnf::{Op, Reduce, Step};
use crate::codegen::hidden;
use crate::codegen::types::Scope;
use crate::grammar::AlternativeId;
use crate::shape::{Build, Storage, Ty};
use crate::syntax::ast::Outcome;

impl Body<'_> {
    pub fn reduce_all(&mut self, steps: &[Step], block: &mut Block) {
        for step in steps {
            if let Step::Reduce(reduce) = step {
                self.reduce(reduce, block);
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

    pub fn reduce(&mut self, reduce: &Reduce, block: &mut Block) {
        let top = block.stack.len() - reduce.skip;
        let bottom = top - reduce.arity;
        let taken: Vec<_> = block.stack.drain(bottom..top).collect();
        let (start, end) = match (taken.first().zip(taken.last()), block.stack.get(bottom)) {
            (Some((first, last)), _) => (first.start, last.end),
            // It matched nothing, and tokens have been read since.
            (None, Some(next)) => (
                next.start,
                block.stack[..bottom].last().map_or(next.start, |previous| previous.end),
            ),
            (None, None) => (self.variables.start_here(block), self.variables.end_here(block)),
        };
        let functions = self.functions;
        let list = match taken.first().map_or(&reduce.output, |first| &first.ty) {
            Ty::OpenList(item) => Some((functions.list_stack(item), &**item)),
            _ => None,
        };
        let kept = match reduce.op {
            Op::Build(id) => self.passed_on(id, &taken),
            _ => None,
        };
        let code = match (reduce.op, list, &reduce.output) {
            _ if kept.is_some() => None,
            (Op::Build(id), ..) if self.builds_generic_node(id) => {
                // A variant may not tell its type's arguments, and nothing else does if it is dropped.
                let (node, ty) = (hidden("__node"), functions.ty(&reduce.output));
                let code = self.build(id, &taken, (start, end));
                Some(quote!({ let #node: #ty = #code; #node }))
            }
            (Op::Build(id), ..) => Some(self.build(id, &taken, (start, end))),
            (Op::Some, _, Ty::Option(inner)) => {
                let value = self.converted(&taken[0], inner);
                Some(quote!(__ll1::Some(#value)))
            }
            (Op::OpenList, Some((stack, _)), _) => Some(quote!(__ll1::Lists::open(&self.#stack))),
            (Op::Push, Some((stack, item)), _) => {
                let item = self.converted(&taken[1], item);
                block.lines.push(Line::Do(quote!(__ll1::Lists::push(&mut self.#stack, #item);)));
                None
            }
            (Op::CloseList, Some((stack, item)), _) => {
                let open = self.variables.read(taken[0].var);
                Some(match functions.context.shapes.is_slice(item) {
                    true => {
                        let close = Ident::new("close_in_arena", self.users_type_in(item));
                        quote!(__ll1::Lists::#close(&mut self.#stack, #open, self.arena))
                    }
                    false => quote!(__ll1::Lists::close(&mut self.#stack, #open)),
                })
            }
            (Op::DropSeparator, ..) => None,
            _ => {
                let ty = functions.ty(&reduce.output);
                Some(quote!(<#ty>::None))
            }
        };
        let var = match code {
            None => taken[kept.unwrap_or(0)].var,
            Some(code) => {
                let var = self.variables.fresh(&self.name_of(reduce));
                block.lines.push(Line::Let(var, code));
                var
            }
        };
        block.stack.insert(bottom, Value { var, ty: reduce.output.clone(), start, end });
    }

    fn builds_generic_node(&self, id: AlternativeId) -> bool {
        let shapes = self.functions.context.shapes;
        matches!(shapes.builds[id], Build::Variant(node, ..) if !shapes.nodes[node].arguments.is_empty())
    }

    /// What to call a value that no label names.
    fn name_of(&self, reduce: &Reduce) -> String {
        let grammar = self.functions.context.grammar;
        match reduce.op {
            Op::Build(id) => match grammar.named(grammar.alternatives[id].rule) {
                Some(rule) => names::word(&rule.name),
                None => "group".into(),
            },
            Op::OpenList => "list".into(),
            Op::CloseList => "items".into(),
            _ => "option".into(),
        }
    }

    /// The position of the one value that an alternative yields just as it is.
    fn passed_on(&self, id: AlternativeId, values: &[Value]) -> Option<usize> {
        let context = self.functions.context;
        let at = match &context.shapes.builds[id] {
            Build::Group(positions) if positions.len() == 1 => positions[0],
            Build::Forward(Some(at)) if self.functions.forwards_as_it_is(id, *at) => *at,
            _ => return None,
        };
        (values[at].ty == context.shapes.element_types(context.grammar, id)[at]).then_some(at)
    }

    fn span(&mut self, (start, end): (Var, Var)) -> TokenStream {
        let (start, end) = (self.variables.read(start), self.variables.read(end));
        quote!(__ll1::Span::between(#start, #end))
    }

    fn build(&mut self, id: AlternativeId, values: &[Value], extent: (Var, Var)) -> TokenStream {
        let functions = self.functions;
        let (context, shapes) = (functions.context, functions.context.shapes);
        let alternative = &context.grammar.alternatives[id];
        let wanted = shapes.element_types(context.grammar, id);
        for (element, value) in alternative.elements.iter().zip(values) {
            if let Some(label) = &element.label {
                self.variables.label(value.var, &label.text);
            }
        }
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
                if alternative.check.is_none() {
                    return context.types.variant(*node, variant, &fields, &span, Scope::User);
                }
                let names: Vec<_> =
                    (0..fields.len()).map(|at| hidden(&format!("__field{at}"))).collect();
                let labelled = names.iter().filter(|_| variant.has_labels());
                let check =
                    self.run_code(id, labelled.map(|name| quote!(&#name)).collect(), extent);
                let node = context.types.variant(*node, variant, &names, &span, Scope::User);
                quote!({ #(let #names = #fields;)* #check; #node })
            }
            Build::Group(positions) => {
                let parts: Vec<_> =
                    positions.iter().map(|&at| self.converted(&values[at], &wanted[at])).collect();
                tuple(&parts)
            }
            Build::Forward(None) => quote!(()),
            Build::Forward(Some(at)) => {
                let (action, value) =
                    (functions.action(id), self.converted(&values[*at], &wanted[*at]));
                let arena =
                    functions.list_conversion(id, *at, &value).map(|_| quote!(, self.arena));
                match functions.forwards_as_it_is(id, *at) {
                    true => value,
                    false => quote!(#action(#value #arena)),
                }
            }
            Build::Action => {
                let labelled =
                    (0..values.len()).filter(|&at| alternative.elements[at].label.is_some());
                let arguments: Vec<_> =
                    labelled.map(|at| self.converted(&values[at], &wanted[at])).collect();
                self.run_code(id, arguments, extent)
            }
        }
    }

    /// Runs an alternative's action or check.
    fn run_code(
        &mut self,
        id: AlternativeId,
        mut arguments: Vec<TokenStream>,
        extent: (Var, Var),
    ) -> TokenStream {
        let functions = self.functions;
        let alternative = &functions.context.grammar.alternatives[id];
        for given in alternative.code().into_iter().flat_map(|code| functions.given_to(code)) {
            arguments.push(given.argument().unwrap_or_else(|| self.span(extent)));
        }
        let action = functions.action(id);
        let call = quote!(#action(#(#arguments),*));
        if let Outcome::Action(_) = alternative.outcome {
            return call;
        }
        let span = self.span(extent);
        quote!(__ll1::Input::acted(&mut self.driver.input, #call, #span)?)
    }

    /// A value in the type that its place wants: with its span or without, behind a pointer or not.
    fn converted(&mut self, value: &Value, wanted: &Ty) -> TokenStream {
        let name = self.variables.read(value.var);
        if let (Ty::User(_), Ty::Spanned(_)) = (&value.ty, wanted) {
            let span = self.span((value.start, value.end));
            return quote!(__ll1::Spanned::new(#name, #span));
        }
        self.conversion(&quote!(#name), &value.ty, wanted).unwrap_or(quote!(#name))
    }

    /// Nothing, if the types are the same in Rust.
    fn conversion(&self, code: &TokenStream, from: &Ty, to: &Ty) -> Option<TokenStream> {
        let (shapes, inner) = (self.functions.context.shapes, self.functions.local("inner"));
        Some(match (from, to) {
            (Ty::Spanned(_), Ty::User(_)) => quote!(#code.value),
            (Ty::Node(_), Ty::Child(_)) if shapes.storage == Storage::Arena => {
                quote!(__ll1::Arena::alloc(self.arena, #code))
            }
            (Ty::Node(_), Ty::Child(_)) => quote!(__ll1::Child::new(#code)),
            (Ty::Option(from), Ty::Option(to)) => {
                let converted = self.conversion(&quote!(#inner), from, to)?;
                quote!(__ll1::Option::map(#code, |#inner| #converted))
            }
            (Ty::List(from), Ty::List(to)) => {
                let converted = self.conversion(&quote!(#inner), from, to)?;
                let each = shapes.is_slice(from).then(|| quote!(&));
                quote!(__ll1::map_list(#code, |#each #inner| #converted))
            }
            (Ty::Tuple(from), Ty::Tuple(to)) => {
                let names: Vec<_> =
                    (0..from.len()).map(|at| self.functions.local(&format!("part{at}"))).collect();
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
