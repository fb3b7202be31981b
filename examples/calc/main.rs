//! A calculator over the parse tree of the textbook's grammar. `calc_natural` is its short twin.
//!
//! `cargo run --example calc -- "(1+2)*3-4-1"`
//!
//! `cargo run --example calc -- --repl`

#[path = "../common/mod.rs"]
mod common;
mod repl;

use ll1::{Error, Span};

ll1::grammar!(
    r#"
    #[name("a number")]
    token Int: i64 = "[0-9]+";

    #[name("an expression")]
    E  → T E' ;
    E' → "+" T E' | "-" T E' | ε ;
    T  → F T' ;
    T' → "*" F T' | "/" F T' | ε ;
    #[name("an expression")]
    F  → Int | "(" E ")" | "-" F ;
    "#
);

// `E'` is a chain as long as the sum. A loop follows it without using stack, from left to right.
fn sum(E(first, rest): &E) -> Result<i64, Error> {
    let (mut total, mut rest): (_, &EPrime) = (product(first)?, rest);
    loop {
        (total, rest) = match rest {
            EPrime::Plus(op, t, next) => (fit(total.checked_add(product(t)?), *op)?, &**next),
            EPrime::Minus(op, t, next) => (fit(total.checked_sub(product(t)?), *op)?, &**next),
            EPrime::Empty => return Ok(total),
        };
    }
}

fn product(T(first, rest): &T) -> Result<i64, Error> {
    let (mut total, mut rest): (_, &TPrime) = (factor(first)?, rest);
    loop {
        (total, rest) = match rest {
            TPrime::Star(op, f, next) => (fit(total.checked_mul(factor(f)?), *op)?, &**next),
            TPrime::Slash(op, f, next) => match factor(f)? {
                0 => return Err(Error::custom(*op, "division by zero")),
                divisor => (fit(total.checked_div(divisor), *op)?, &**next),
            },
            TPrime::Empty => return Ok(total),
        };
    }
}

fn factor(mut f: &F) -> Result<i64, Error> {
    let mut signs = Vec::new();
    let value = loop {
        match f {
            F::Int(number) => break number.value,
            F::LParen(_, inner, _) => break sum(inner)?,
            F::Minus(op, operand) => {
                signs.push(*op);
                f = operand;
            }
        }
    };
    signs.into_iter().try_rfold(value, |value, op| fit(value.checked_neg(), op))
}

fn fit(result: Option<i64>, operator: Span) -> Result<i64, Error> {
    result.ok_or_else(|| Error::custom(operator, "overflow"))
}

fn evaluate(text: &str) -> Result<i64, Error> {
    sum(&parse(text)?).map_err(|error| error.locate(text))
}

fn run() -> common::Outcome {
    match &common::arguments()[..] {
        [flag] if flag == "--repl" => Ok(repl::run(evaluate).map(|()| String::new())?),
        [text] => Ok(evaluate(text)?.to_string()),
        _ => Err("usage: calc EXPRESSION | --repl".into()),
    }
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
