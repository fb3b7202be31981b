use common::ast::{Expr, Operator};
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{
    Infix, delimited, dispatch, expression, fail, peek, preceded, repeat, terminated,
};
use winnow::error::{ContextError, ParseError};
use winnow::token::any;
use winnow::{Parser, Result};

pub fn parse(text: &str) -> Result<Vec<Expr>, ParseError<&[u8], ContextError>> {
    terminated(repeat(0.., terminated(expr, b';')), multispace0).parse(text.as_bytes())
}

fn expr(input: &mut &[u8]) -> Result<Expr> {
    expression(operand)
        .infix(dispatch! {any;
            b'+' => Infix::Left(1, |_, lhs, rhs| Ok(Expr::binary(Operator::Add, lhs, rhs))),
            b'-' => Infix::Left(1, |_, lhs, rhs| Ok(Expr::binary(Operator::Sub, lhs, rhs))),
            b'*' => Infix::Left(3, |_, lhs, rhs| Ok(Expr::binary(Operator::Mul, lhs, rhs))),
            b'/' => Infix::Left(3, |_, lhs, rhs| Ok(Expr::binary(Operator::Div, lhs, rhs))),
            _ => fail,
        })
        .parse_next(input)
}

fn operand(input: &mut &[u8]) -> Result<Expr> {
    let bare = dispatch! {peek(any);
        b'-' => preceded(b'-', operand).map(Expr::negated),
        b'(' => delimited(b'(', expr, b')'),
        _ => digit1.parse_to().map(Expr::Number),
    };
    delimited(multispace0, bare, multispace0).parse_next(input)
}
