use std::num::ParseIntError;

use common::ast::{Expr, Operator};
use common::job::Outcome;
use pest::Parser;
use pest::iterators::Pair;
use pest::pratt_parser::{Assoc, Op, PrattParser};

#[derive(pest_derive::Parser)]
#[grammar = "arithmetic/pest.pest"]
struct Grammar;

pub fn parse(text: &str) -> Outcome<Vec<Expr>> {
    let pratt = PrattParser::new()
        .op(Op::infix(Rule::add, Assoc::Left) | Op::infix(Rule::sub, Assoc::Left))
        .op(Op::infix(Rule::mul, Assoc::Left) | Op::infix(Rule::div, Assoc::Left))
        .op(Op::prefix(Rule::neg));
    Grammar::parse(Rule::program, text)?
        .filter(|pair| pair.as_rule() == Rule::expr)
        .map(|pair| Ok(expr(&pratt, pair)?))
        .collect()
}

fn expr(pratt: &PrattParser<Rule>, pair: Pair<Rule>) -> Result<Expr, ParseIntError> {
    pratt
        .map_primary(|primary| match primary.as_rule() {
            Rule::number => primary.as_str().parse().map(Expr::Number),
            _ => expr(pratt, primary),
        })
        .map_prefix(|_, operand| operand.map(Expr::negated))
        .map_infix(|lhs, infix, rhs| Ok(Expr::binary(operator(infix.as_rule()), lhs?, rhs?)))
        .parse(pair.into_inner())
}

fn operator(rule: Rule) -> Operator {
    match rule {
        Rule::add => Operator::Add,
        Rule::sub => Operator::Sub,
        Rule::mul => Operator::Mul,
        Rule::div => Operator::Div,
        _ => unreachable!("{rule:?} is not an infix operator"),
    }
}
