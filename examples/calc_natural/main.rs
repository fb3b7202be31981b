//! The calculator of `calc`, with precedence and actions in place of a tree.
//!
//! `cargo run --example calc_natural -- "(1+2)*3-4-1"`

#[path = "../common/mod.rs"]
mod common;

ll1::grammar! {
    #[name("a number")]
    token Int: i64 = r"[0-9]+";

    #[name("an expression")]
    Expr: i64 -> #[left(1)] a:Expr "+" b:Expr =>? { a.checked_add(b).ok_or("overflow") }
               | #[left(1)] a:Expr "-" b:Expr =>? { a.checked_sub(b).ok_or("overflow") }
               | #[left(2)] a:Expr "*" b:Expr =>? { a.checked_mul(b).ok_or("overflow") }
               | #[left(2)] a:Expr "/" b:Expr =>? { divide(a, b) }
               | #[prefix(3)] "-" a:Expr      =>? { a.checked_neg().ok_or("overflow") }
               | "(" Expr ")"
               | Int ;
}

fn divide(a: i64, b: i64) -> Result<i64, &'static str> {
    a.checked_div(b).ok_or(if b == 0 { "division by zero" } else { "overflow" })
}

fn run() -> common::Outcome {
    match &common::arguments()[..] {
        [text] => Ok(parse(text)?.to_string()),
        _ => Err("usage: calc_natural EXPRESSION".into()),
    }
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
