//! The variables and statements of one function. A variable is bound only if something reads it.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use super::Functions;
use super::body::Body;
use crate::codegen::hidden;
use crate::shape::Ty;

pub struct Variable {
    name: Ident,
    used: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Var(usize);

/// A value on the stack, with where it starts and ends in the input.
#[derive(Clone)]
pub struct Value {
    pub var: Var,
    pub ty: Ty,
    pub start: Var,
    pub end: Var,
}

/// A statement. Whether it binds its variable is known only when its block is complete.
pub enum Line {
    Do(TokenStream),
    /// It runs even if its value is not used.
    Let(Var, TokenStream),
    /// The same for a call that can fail. It is written as `let ... else`, because each `?` costs
    /// a debug build three more copies of the value in its frame.
    Try(Var, TokenStream),
    /// It is left out if its value is not used.
    Offset(Var, TokenStream),
}

/// A production that is being written.
pub struct Run {
    pub stack: Vec<Value>,
    pub lines: Vec<Line>,
}

impl Body<'_> {
    pub fn variable(&mut self, stem: &str) -> Var {
        let name = hidden(&format!("{stem}_{}", self.variables.len()));
        self.variables.push(Variable { name, used: false });
        Var(self.variables.len() - 1)
    }

    pub fn read(&mut self, var: Var) -> Ident {
        self.variables[var.0].used = true;
        self.variables[var.0].name.clone()
    }

    pub fn is_used(&self, var: Var) -> bool {
        self.variables[var.0].used
    }

    pub fn parameters(&mut self, types: &[Ty]) -> Vec<Value> {
        let value = |ty: &Ty| Value {
            var: self.variable("value"),
            ty: ty.clone(),
            start: self.variable("start"),
            end: self.variable("end"),
        };
        types.iter().map(value).collect()
    }

    /// Values as arguments or as patterns, each with its offsets.
    pub fn pass(&mut self, values: &[Value]) -> Vec<TokenStream> {
        let triple = |value: &Value| {
            let parts = [value.var, value.start, value.end].map(|var| self.read(var));
            quote!((#(#parts),*))
        };
        values.iter().map(triple).collect()
    }

    pub fn declare(&mut self, values: &[Value]) -> Vec<TokenStream> {
        let functions = self.functions;
        let types = values.iter().map(|value| functions.passed_type(&value.ty));
        self.pass(values)
            .into_iter()
            .zip(types)
            .map(|(pattern, ty)| quote!(#pattern: #ty))
            .collect()
    }

    pub fn start_here(&mut self, run: &mut Run) -> Var {
        let start = self.variable("start");
        run.lines.push(Line::Offset(start, quote!(self.input.start())));
        start
    }

    pub fn end_here(&mut self, run: &mut Run) -> Var {
        let end = self.variable("end");
        run.lines.push(Line::Offset(end, quote!(self.input.end())));
        end
    }

    /// Binds the value of a symbol that began at `start`, and puts it on the stack.
    pub fn push(&mut self, run: &mut Run, line: Line, ty: &Ty, start: Var) {
        let (Line::Let(var, _) | Line::Try(var, _)) = line else { return };
        run.lines.push(line);
        let end = self.end_here(run);
        run.stack.push(Value { var, ty: ty.clone(), start, end });
    }

    /// The expression for `var`, which takes the place of its binding if that is the last line.
    pub fn result(&mut self, var: Var, lines: &mut Vec<Line>) -> TokenStream {
        let is_last = |line: &mut Line| matches!(line, Line::Let(last, _) if *last == var);
        match lines.pop_if(is_last) {
            Some(Line::Let(_, code)) => code,
            _ => self.read(var).into_token_stream(),
        }
    }

    pub fn block(&self, lines: Vec<Line>, last: &TokenStream) -> TokenStream {
        let name = |var: Var| self.is_used(var).then(|| &self.variables[var.0].name);
        let pattern = |var| name(var).map_or(quote!(_), ToTokens::to_token_stream);
        let statements = lines.into_iter().map(|line| match line {
            Line::Do(code) => code,
            Line::Offset(var, _) if !self.is_used(var) => TokenStream::new(),
            Line::Let(var, code) | Line::Offset(var, code) => {
                let pattern = pattern(var);
                quote!(let #pattern = #code;)
            }
            Line::Try(var, code) => {
                let (pattern, fail) = (pattern(var), fail());
                quote!(let __ll1::Ok(#pattern) = #code else { #fail };)
            }
        });
        quote!({ #(#statements)* #last })
    }
}

pub fn fail() -> TokenStream {
    quote!(return __ll1::Err(__ll1::Failed))
}

impl Functions<'_> {
    pub fn passed_type(&self, ty: &Ty) -> TokenStream {
        let ty = self.ty(ty);
        quote!((#ty, __ll1::usize, __ll1::usize))
    }
}
