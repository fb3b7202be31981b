//! The trees that every contestant builds.

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hasher};

#[derive(Clone, Debug)]
pub enum Json {
    Null,
    Bool(bool),
    Number(f64),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}

/// JSON whose numbers and strings are slices of the text.
#[derive(Debug)]
pub enum BorrowedJson<'src> {
    Null,
    Bool(bool),
    Number(&'src str),
    String(&'src str),
    Array(Vec<BorrowedJson<'src>>),
    Object(Vec<(&'src str, BorrowedJson<'src>)>),
}

#[inline]
pub fn unquote(token: &str) -> &str {
    &token[1..token.len() - 1]
}

/// An arithmetic expression. A program is a `Vec` of them, each ended by `;`.
#[derive(Debug)]
pub enum Expr {
    Number(i64),
    Neg(Box<Expr>),
    Binary(Operator, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub enum Operator {
    Add,
    Sub,
    Mul,
    Div,
}

impl Expr {
    #[inline]
    pub fn negated(operand: Self) -> Self {
        Self::Neg(Box::new(operand))
    }

    #[inline]
    pub fn binary(operator: Operator, lhs: Self, rhs: Self) -> Self {
        Self::Binary(operator, Box::new(lhs), Box::new(rhs))
    }
}

/// A number by which trees in different processes can be compared.
pub fn digest(tree: &impl Debug) -> u64 {
    // `Debug` shows the whole of these trees, and no two floats alike.
    let mut hasher = DefaultHasher::new();
    hasher.write(format!("{tree:?}").as_bytes());
    hasher.finish()
}
