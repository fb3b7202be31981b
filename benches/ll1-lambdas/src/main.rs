//! Lambdas beside tuples, which only the token after the closer tells apart.
//!
//! Factored by hand, the grammar reads a tuple, and checks it for a pattern if an arrow comes next.

use common::ast::digest;
use common::job::{Job, Outcome};
use common::protocol::Contestant;

#[derive(Debug)]
#[expect(dead_code, reason = "read through `Debug`")]
enum Value<'src> {
    Name(&'src str),
    Number(&'src str),
    Tuple(Vec<Self>),
    Lambda(Vec<Self>, Box<Self>),
}

impl Value<'_> {
    fn is_pattern(&self) -> bool {
        match self {
            Self::Name(_) => true,
            Self::Tuple(items) => items.iter().all(Self::is_pattern),
            Self::Number(_) | Self::Lambda(..) => false,
        }
    }
}

macro_rules! language {
    ($module:ident, { $($rules:tt)+ }) => {
        mod $module {
            use super::Value;

            ll1::grammar! {
                token Name: &'src str = r"[a-z_]+";
                token Number: &'src str = r"[0-9]+";

                Program: Vec<(&'src str, Value<'src>)> -> all:(Name "=" Expr ";")* => { all } ;
                $($rules)+
                Expr: Value<'src> -> name:Name     => { Value::Name(name) }
                                   | digits:Number => { Value::Number(digits) } ;
            }
        }
    };
}

language!(as_written, {
    #[lookahead(2, brackets)]
    Expr: Value<'src>
        -> "(" params:Pattern* % "," ")" "=>" body:Expr => { Value::Lambda(params, body.into()) }
        | "(" items:Expr* % "," ")"                     => { Value::Tuple(items) } ;
    Pattern: Value<'src> -> name:Name         => { Value::Name(name) }
        | "(" items:Pattern* % "," ")"        => { Value::Tuple(items) } ;
});

language!(factored, {
    Expr: Value<'src> -> "(" items:Expr* % "," ")" body:("=>" Expr)? =>? {
        match body {
            None => Ok(Value::Tuple(items)),
            Some(body) if items.iter().all(Value::is_pattern) => Ok(Value::Lambda(items, body.into())),
            Some(_) => Err("a parameter must be a pattern"),
        }
    } ;
});

fn main() -> Outcome {
    let job = Job::from_args()?;
    match job.contestant {
        Contestant::Ll1Factored => job.run(factored::parse, digest),
        Contestant::Ll1Lookahead => job.run(as_written::parse, digest),
        _ => job.unsupported(),
    }
}
