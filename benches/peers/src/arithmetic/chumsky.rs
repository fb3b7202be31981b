//! Uses chumsky's default error type, which is its fastest.

use chumsky::pratt::{infix, left, prefix};
use chumsky::prelude::*;
use common::ast::{Expr, Operator};

pub fn parser<'src>() -> impl Parser<'src, &'src str, Vec<Expr>> {
    let expr = recursive(|expr| {
        let number = text::digits(10).to_slice().try_map(|digits: &str, _| {
            digits.parse().map(Expr::Number).map_err(|_| EmptyErr::default())
        });
        let atom = number.or(expr.delimited_by(just('('), just(')'))).padded();
        let multiplicative = just('*').to(Operator::Mul).or(just('/').to(Operator::Div));
        let additive = just('+').to(Operator::Add).or(just('-').to(Operator::Sub));
        atom.pratt((
            prefix(3, just('-').padded(), |_, operand, _| Expr::negated(operand)),
            infix(left(2), multiplicative, |lhs, operator, rhs, _| {
                Expr::binary(operator, lhs, rhs)
            }),
            infix(left(1), additive, |lhs, operator, rhs, _| Expr::binary(operator, lhs, rhs)),
        ))
    });
    expr.then_ignore(just(';')).repeated().collect().padded()
}
