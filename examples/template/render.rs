//! Fills a template with JSON values. The result is plain text: nothing is escaped.

use ll1::Span;
use serde_json::{Map, Value};

use crate::grammar::{Additive, Body, Comparison, Expr, Multiplicative, Piece};

/// A chain such as `1 + 1 + ...` is flat to the parser, but deep as a tree.
const DEEPEST_EXPRESSION: usize = 256;

pub type Fault = (Span, String);

pub struct Renderer {
    pub variables: Map<String, Value>,
    pub output: String,
}

impl Renderer {
    pub fn body(&mut self, body: &Body) -> Result<(), Fault> {
        body.pieces.iter().try_for_each(|piece| self.piece(piece))
    }

    fn piece(&mut self, piece: &Piece) -> Result<(), Fault> {
        match piece {
            Piece::Text(text) => self.output += text.text(),
            Piece::Comment(..) => {}
            Piece::Print { value, .. } => match self.value(value, 0)? {
                Value::String(text) => self.output += &text,
                other => self.output += &other.to_string(),
            },
            Piece::If { test, then, .. } if is_true(&self.value(test, 0)?) => self.body(then)?,
            Piece::If { otherwise, .. } => otherwise.iter().try_for_each(|it| self.body(it))?,
            Piece::For { name, items: list, body, .. } => {
                let Value::Array(items) = self.value(list, 0)? else {
                    return Err((list.span(), "this is not a list".into()));
                };
                let outer = self.variables.remove_entry(name.text());
                for item in items {
                    self.variables.insert(name.text().into(), item);
                    self.body(body)?;
                }
                self.variables.remove(name.text());
                self.variables.extend(outer);
            }
        }
        Ok(())
    }

    fn value(&self, expr: &Expr, depth: usize) -> Result<Value, Fault> {
        let fault = |message: String| (expr.span(), message);
        if depth == DEEPEST_EXPRESSION {
            return Err(fault(format!("an expression may be {DEEPEST_EXPRESSION} deep at most")));
        }
        let value = |inner: &Expr| self.value(inner, depth + 1);
        let integer = |inner: &Expr| {
            value(inner)?.as_i64().ok_or_else(|| (inner.span(), "this is not an integer".into()))
        };
        let arithmetic = |lhs: &Expr, apply: fn(i64, i64) -> Option<i64>, rhs: &Expr| {
            let result = apply(integer(lhs)?, integer(rhs)?).map(Value::from);
            result.ok_or_else(|| fault("overflow or division by zero".into()))
        };
        Ok(match expr {
            Expr::Or { lhs, rhs, .. } => (is_true(&value(lhs)?) || is_true(&value(rhs)?)).into(),
            Expr::And { lhs, rhs, .. } => (is_true(&value(lhs)?) && is_true(&value(rhs)?)).into(),
            Expr::Not { operand, .. } => (!is_true(&value(operand)?)).into(),
            Expr::Compare { lhs, op, rhs, .. } => Value::Bool(match op {
                Comparison::Equal(_) => value(lhs)? == value(rhs)?,
                Comparison::Unequal(_) => value(lhs)? != value(rhs)?,
                Comparison::Less(_) => integer(lhs)? < integer(rhs)?,
                Comparison::Greater(_) => integer(lhs)? > integer(rhs)?,
            }),
            Expr::Sum { lhs, op, rhs, .. } => match op {
                Additive::Plus(_) => arithmetic(lhs, i64::checked_add, rhs)?,
                Additive::Minus(_) => arithmetic(lhs, i64::checked_sub, rhs)?,
            },
            Expr::Product { lhs, op, rhs, .. } => match op {
                Multiplicative::Times(_) => arithmetic(lhs, i64::checked_mul, rhs)?,
                Multiplicative::Divide(_) => arithmetic(lhs, i64::checked_div, rhs)?,
                Multiplicative::Remainder(_) => arithmetic(lhs, i64::checked_rem, rhs)?,
            },
            Expr::Field { of, name, .. } => (value(of)?.get_mut(name.text()).map(Value::take))
                .ok_or_else(|| (name.span(), format!("there is no field `{}`", name.text())))?,
            Expr::Group { inner, .. } => value(inner)?,
            Expr::List { items, .. } => items.iter().map(value).collect::<Result<_, _>>()?,
            Expr::Map { fields, .. } => {
                let fields = fields.iter().map(|(name, it)| Ok((name.text(), value(it)?)));
                fields.collect::<Result<_, Fault>>()?
            }
            Expr::Name(name) => (self.variables.get(name.text()).cloned())
                .ok_or_else(|| fault(format!("`{}` is not defined", name.text())))?,
            Expr::Int(number) => (**number).into(),
            Expr::Str(quoted) => quoted.text().trim_matches('"').into(),
        })
    }
}

fn is_true(value: &Value) -> bool {
    match value {
        Value::Null => false,
        Value::Bool(truth) => *truth,
        Value::Number(number) => number.as_f64() != Some(0.0),
        Value::String(text) => !text.is_empty(),
        Value::Array(items) => !items.is_empty(),
        Value::Object(fields) => !fields.is_empty(),
    }
}
