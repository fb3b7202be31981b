//! The variables and statements of one function. A variable is bound only if something reads it,
//! and is named at its first reading, by when its label is known.

use std::collections::HashSet;

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

use crate::codegen::hygiene::Locals;
use crate::shape::{Ty, names};

/// Names that are written as they are, and that a variable must not shadow.
const RESERVED: [&str; 5] = ["min", "put", "pending", "choice", "awaited"];

pub struct Variables<'a> {
    locals: &'a Locals,
    all: Vec<Variable>,
    in_scope: Vec<Var>,
    /// The names of the variables in scope.
    taken: HashSet<String>,
}

struct Variable {
    name: String,
    /// None until it is read.
    ident: Option<Ident>,
    reads: usize,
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
    /// The same for a token, which is a plain statement if its value is not used.
    Token(Var, TokenStream),
    /// The same for a call that can fail. It is written as `let ... else`, because each `?` costs
    /// a debug build three more copies of the value in its frame.
    Try(Var, TokenStream),
    /// It is left out if its value is not used.
    Offset(Var, TokenStream),
}

/// A production that is being written.
pub struct Block {
    pub stack: Vec<Value>,
    pub lines: Vec<Line>,
    /// How many variables were in scope before it.
    outer: usize,
}

impl<'a> Variables<'a> {
    pub fn new(locals: &'a Locals) -> Self {
        Self { locals, all: Vec::new(), in_scope: Vec::new(), taken: HashSet::new() }
    }

    pub fn fresh(&mut self, name: &str) -> Var {
        let var = Var(self.all.len());
        self.all.push(Variable { name: name.into(), ident: None, reads: 0 });
        self.in_scope.push(var);
        var
    }

    /// Names it after a label, unless it has been read.
    pub fn label(&mut self, var: Var, label: &str) {
        let (variable, name) = (&mut self.all[var.0], names::snake(label));
        if variable.ident.is_none() && names::is_identifier(&name) {
            variable.name = name;
        }
    }

    pub fn read(&mut self, var: Var) -> Ident {
        let Variable { name, ident, reads } = &mut self.all[var.0];
        *reads += 1;
        let free_name = || {
            // In a script without case, the name could be that of a node's constructor.
            if !name.contains(char::is_lowercase) {
                name.push('_');
            }
            let stem = name.clone();
            let mut number = 1;
            while RESERVED.contains(&name.as_str())
                || !names::is_identifier(name)
                || !self.taken.insert(name.clone())
            {
                number += 1;
                *name = format!("{stem}{number}");
            }
            self.locals.named(name)
        };
        ident.get_or_insert_with(free_name).clone()
    }

    pub fn read_all(&mut self, vars: &[Var]) -> Vec<Ident> {
        vars.iter().map(|&var| self.read(var)).collect()
    }

    pub fn reads(&self, var: Var) -> usize {
        self.all[var.0].reads
    }

    pub fn parameters(&mut self, types: &[Ty]) -> Vec<Value> {
        let value = |ty: &Ty| Value {
            var: self.fresh("value"),
            ty: ty.clone(),
            start: self.fresh("start"),
            end: self.fresh("end"),
        };
        types.iter().map(value).collect()
    }

    /// Values as arguments or as patterns, each with its offsets.
    pub fn pass(&mut self, values: &[Value]) -> Vec<TokenStream> {
        let triple = |value: &Value| {
            let parts = self.read_all(&[value.var, value.start, value.end]);
            quote!((#(#parts),*))
        };
        values.iter().map(triple).collect()
    }

    pub fn start_here(&mut self, block: &mut Block) -> Var {
        let start = self.fresh("start");
        block.lines.push(Line::Offset(start, quote!(self.start())));
        start
    }

    pub fn end_here(&mut self, block: &mut Block) -> Var {
        let end = self.fresh("end");
        block.lines.push(Line::Offset(end, quote!(self.end())));
        end
    }

    /// Puts on the stack the value of a symbol that began at `start` and has just ended.
    pub fn push(&mut self, block: &mut Block, var: Var, ty: &Ty, start: Var) {
        let end = self.end_here(block);
        block.stack.push(Value { var, ty: ty.clone(), start, end });
    }

    pub fn open(&self, stack: &[Value]) -> Block {
        Block { stack: stack.to_vec(), lines: Vec::new(), outer: self.in_scope.len() }
    }

    /// The value that a finished production leaves.
    pub fn result(&mut self, block: &mut Block) -> TokenStream {
        match self.unbind_result(block) {
            Some(Line::Let(_, code) | Line::Token(_, code)) => code,
            other => {
                block.lines.extend(other);
                self.read(block.stack[0].var).into_token_stream()
            }
        }
    }

    /// The same in a `Parsed`.
    pub fn parsed_result(&mut self, block: &mut Block) -> TokenStream {
        match self.unbind_result(block) {
            Some(Line::Try(_, call)) => call,
            other => {
                block.lines.extend(other);
                let value = self.result(block);
                quote!(__ll1::Ok(#value))
            }
        }
    }

    /// Takes the last line away if it only binds the result.
    fn unbind_result(&self, block: &mut Block) -> Option<Line> {
        block.lines.retain(|line| !matches!(line, Line::Offset(var, _) if self.reads(*var) == 0));
        let result = block.stack[0].var;
        block.lines.pop_if(|line| {
            matches!(line, Line::Let(var, _) | Line::Token(var, _) | Line::Try(var, _) if *var == result)
        })
    }

    /// The block as an expression. Its variables go out of scope.
    pub fn close(&mut self, block: Block, last: &TokenStream) -> TokenStream {
        let name = |var: Var| self.all[var.0].ident.as_ref();
        let pattern = |var| name(var).map_or(quote!(_), ToTokens::to_token_stream);
        let statements = block.lines.into_iter().map(|line| match line {
            Line::Do(code) => code,
            Line::Offset(var, _) if name(var).is_none() => TokenStream::new(),
            Line::Token(var, code) if name(var).is_none() => quote!(#code;),
            Line::Let(var, code) | Line::Token(var, code) | Line::Offset(var, code) => {
                let pattern = pattern(var);
                quote!(let #pattern = #code;)
            }
            Line::Try(var, code) => {
                let (pattern, fail) = (pattern(var), fail());
                quote!(let __ll1::Ok(#pattern) = #code else { #fail };)
            }
        });
        let statements: TokenStream = statements.collect();
        for Var(index) in self.in_scope.split_off(block.outer) {
            if self.all[index].ident.is_some() {
                self.taken.remove(&self.all[index].name);
            }
        }
        if statements.is_empty() && !last.is_empty() {
            last.clone()
        } else {
            quote!({ #statements #last })
        }
    }
}

/// The variables of these values, once each, with their types. An offset has none.
pub fn variables_of(values: &[Value]) -> Vec<(Var, Option<&Ty>)> {
    let mut all: Vec<_> = values.iter().map(|value| (value.var, Some(&value.ty))).collect();
    for offset in values.iter().flat_map(|value| [value.start, value.end]) {
        if all.iter().all(|(var, _)| *var != offset) {
            all.push((offset, None));
        }
    }
    all
}

/// An expression as a block, which it may be already.
pub fn braced(code: &TokenStream) -> TokenStream {
    let mut trees = code.clone().into_iter();
    match (trees.next(), trees.next()) {
        (Some(TokenTree::Group(group)), None) if group.delimiter() == Delimiter::Brace => {
            code.clone()
        }
        _ => quote!({ #code }),
    }
}

/// One item as it is, or several as a tuple.
pub fn tuple(items: &[impl ToTokens]) -> TokenStream {
    match items {
        [only] => only.to_token_stream(),
        _ => quote!((#(#items),*)),
    }
}

pub fn fail() -> TokenStream {
    quote!(return __ll1::Err(__ll1::Failed))
}
