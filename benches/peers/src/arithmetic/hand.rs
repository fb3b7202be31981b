use common::ast::{Expr, Operator};

use super::lexer::Token;
use crate::tokens::{self, SyntaxError};

type Cursor<'src> = tokens::Cursor<'src, Token>;

pub fn parse(text: &str) -> Result<Vec<Expr>, SyntaxError> {
    let mut cursor = Cursor::new(text);
    let mut statements = Vec::new();
    while !cursor.at_end() {
        statements.push(sum(&mut cursor)?);
        cursor.expect(Token::Semicolon)?;
    }
    Ok(statements)
}

fn sum(cursor: &mut Cursor) -> Result<Expr, SyntaxError> {
    let mut lhs = product(cursor)?;
    loop {
        let operator = match cursor.peek() {
            Some(Token::Plus) => Operator::Add,
            Some(Token::Minus) => Operator::Sub,
            _ => return Ok(lhs),
        };
        cursor.advance();
        lhs = Expr::binary(operator, lhs, product(cursor)?);
    }
}

fn product(cursor: &mut Cursor) -> Result<Expr, SyntaxError> {
    let mut lhs = operand(cursor)?;
    loop {
        let operator = match cursor.peek() {
            Some(Token::Star) => Operator::Mul,
            Some(Token::Slash) => Operator::Div,
            _ => return Ok(lhs),
        };
        cursor.advance();
        lhs = Expr::binary(operator, lhs, operand(cursor)?);
    }
}

fn operand(cursor: &mut Cursor) -> Result<Expr, SyntaxError> {
    match cursor.peek() {
        Some(Token::Number) => cursor.take(str::parse).map(Expr::Number),
        Some(Token::Minus) => {
            cursor.advance();
            operand(cursor).map(Expr::negated)
        }
        Some(Token::LParen) => {
            cursor.advance();
            let inner = sum(cursor)?;
            cursor.expect(Token::RParen)?;
            Ok(inner)
        }
        _ => Err(cursor.error()),
    }
}
