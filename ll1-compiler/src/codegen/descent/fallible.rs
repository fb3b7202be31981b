//! Lets `?` work in a `=>?` action that has no error type of its own.
//!
//! In `{ let n = text.parse()?; if n == 0 { return Err("zero"); } Ok(n) }` nothing tells `?` what
//! to convert to. If every way out of an action is `Ok(..)` or a text as the error, its function
//! gets the error type `Complaint`, which any `Display` converts to, and each text is converted too.
//! Any other action is left as it is: Rust infers its error type, and `?` converts to that.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Block, Expr, Stmt};

/// Macros that are known to hide no `return`.
const PLAIN_MACROS: &str = "assert assert_eq assert_ne cfg concat dbg debug_assert debug_assert_eq \
    debug_assert_ne eprint eprintln format format_args matches print println stringify vec write \
    writeln trace debug info warn error";
const DIVERGING_MACROS: &str = "panic todo unimplemented unreachable";

/// The action with `Complaint` as its error type, if it has none of its own.
pub fn with_complaint(action: &TokenStream) -> Option<TokenStream> {
    let mut exits = Exits { returns_left: count_returns(action)? };
    let mut block: Block = syn::parse2(action.clone()).ok()?;
    exits.block(&mut block, true)?;
    (exits.returns_left == 0).then(|| block.into_token_stream())
}

/// Nothing, if a macro may hide one.
fn count_returns(code: &TokenStream) -> Option<usize> {
    let trees: Vec<_> = code.clone().into_iter().collect();
    let mut count = 0;
    for at in 0..trees.len() {
        match &trees[at..] {
            [TokenTree::Ident(word), ..] if word == "return" => count += 1,
            [TokenTree::Ident(name), TokenTree::Punct(bang), TokenTree::Group(_), ..]
                if bang.as_char() == '!' =>
            {
                let known = [PLAIN_MACROS, DIVERGING_MACROS, "if while match"];
                known.iter().any(|names| is_among(name, names)).then_some(())?;
            }
            [TokenTree::Group(group), ..] => count += count_returns(&group.stream())?,
            _ => {}
        }
    }
    Some(count)
}

fn is_among(name: &syn::Ident, names: &str) -> bool {
    names.split(' ').any(|known| name == known)
}

/// A walk over the statements of an action. Each method fails at an exit with a type of its own.
struct Exits {
    /// Those that it does not find, such as a closure's, stay here.
    returns_left: usize,
}

impl Exits {
    fn block(&mut self, block: &mut Block, is_result: bool) -> Option<()> {
        let count = block.stmts.len();
        for (index, statement) in block.stmts.iter_mut().enumerate() {
            match statement {
                Stmt::Expr(expr, semicolon) => {
                    self.expr(expr, is_result && index + 1 == count && semicolon.is_none())?;
                }
                Stmt::Local(syn::Local { init: Some(init), .. }) => {
                    self.expr(&mut init.expr, false)?;
                    if let Some((_, otherwise)) = &mut init.diverge {
                        self.expr(otherwise, false)?;
                    }
                }
                _ => {}
            }
        }
        Some(())
    }

    fn expr(&mut self, expr: &mut Expr, is_result: bool) -> Option<()> {
        match expr {
            Expr::Return(exit) => {
                self.returns_left = self.returns_left.checked_sub(1)?;
                self.expr(exit.expr.as_mut()?, true)
            }
            Expr::Block(inner) if inner.label.is_none() => self.block(&mut inner.block, is_result),
            Expr::Group(inner) => self.expr(&mut inner.expr, is_result),
            Expr::If(choice) => {
                self.block(&mut choice.then_branch, is_result)?;
                choice.else_branch.iter_mut().try_for_each(|(_, rest)| self.expr(rest, is_result))
            }
            Expr::Match(choice) => {
                choice.arms.iter_mut().try_for_each(|arm| self.expr(&mut arm.body, is_result))
            }
            Expr::ForLoop(repeated) => self.block(&mut repeated.body, false),
            Expr::While(repeated) => self.block(&mut repeated.body, false),
            Expr::Loop(repeated) if !is_result => self.block(&mut repeated.body, false),
            _ if !is_result => Some(()),
            Expr::Macro(call) => {
                is_among(call.mac.path.get_ident()?, DIVERGING_MACROS).then_some(())
            }
            Expr::Call(call) => match &*call.func {
                Expr::Path(name) if name.path.is_ident("Ok") => {
                    let name = &name.path;
                    *call.func = Expr::Verbatim(quote!(__ll1::#name));
                    Some(())
                }
                Expr::Path(name) if name.path.is_ident("Err") => convert(call.args.first_mut()?),
                _ => None,
            },
            Expr::MethodCall(call) => match call.args.first_mut()? {
                Expr::Closure(error) if call.method == "ok_or_else" || call.method == "map_err" => {
                    convert(&mut error.body)
                }
                error if call.method == "ok_or" => convert(error),
                _ => None,
            },
            _ => None,
        }
    }
}

/// Makes a `Complaint` of an expression that is plainly a text, or one already.
fn convert(error: &mut Expr) -> Option<()> {
    let is_text = match &*error {
        Expr::Lit(_) => true,
        Expr::Macro(call) => call.mac.path.is_ident("format"),
        // It converts to whatever is wanted.
        Expr::MethodCall(call) if call.method == "into" => {
            return matches!(*call.receiver, Expr::Lit(_) | Expr::Macro(_)).then_some(());
        }
        Expr::MethodCall(call) => call.method == "to_string",
        Expr::Call(call) => {
            let Expr::Path(function) = &*call.func else { return None };
            return function.path.segments.iter().any(|it| it.ident == "Complaint").then_some(());
        }
        _ => false,
    };
    is_text.then(|| *error = Expr::Verbatim(quote!(__ll1::Complaint::new(#error))))
}
