//! Runs the tree.

use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, Write};

use ll1::{Error, Span, Token};

use crate::grammar::{Block, Condition, Factor, Product, Relation, Scale, Sign, Statement, Sum};

/// Endless recursion ends in an error at this many open statements, not in a stack overflow.
const MAX_DEPTH: usize = 1000;

enum Binding<'a> {
    Constant(i64),
    Variable(Cell<i64>),
    Procedure(&'a Block<'a>),
}

/// The names of one run of a block, and those of the block that is written around it.
pub struct Scope<'a> {
    names: HashMap<String, Binding<'a>>,
    outer: Option<&'a Scope<'a>>,
}

pub fn run(block: &Block, outer: Option<&Scope>, depth: usize) -> Result<(), Error> {
    let mut names = HashMap::new();
    for constant in &*block.constants {
        names.insert(key(&constant.name), Binding::Constant(*constant.value));
    }
    for variable in &*block.variables {
        names.insert(key(variable), Binding::Variable(Cell::new(0)));
    }
    for procedure in &block.procedures {
        names.insert(key(&procedure.name), Binding::Procedure(&procedure.block));
    }
    Scope { names, outer }.execute(&block.body, depth)
}

impl Scope<'_> {
    fn find(&self, name: &Token) -> Option<(&Binding<'_>, &Self)> {
        let own = self.names.get(&key(name)).map(|binding| (binding, self));
        own.or_else(|| self.outer?.find(name))
    }

    fn execute(&self, statement: &Statement, depth: usize) -> Result<(), Error> {
        if depth > MAX_DEPTH {
            return Err(Error::custom(statement.span(), "too many nested calls or statements"));
        }
        match statement {
            Statement::Assign { target, value, .. } => match self.find(target) {
                Some((Binding::Variable(variable), _)) => variable.set(self.sum(value)?),
                _ => return Err(is_not(target, "a variable")),
            },
            Statement::Call { target, .. } => match self.find(target) {
                Some((Binding::Procedure(block), home)) => run(block, Some(home), depth + 1)?,
                _ => return Err(is_not(target, "a procedure")),
            },
            Statement::Print { value, span } => {
                let written = writeln!(io::stdout(), "{}", self.sum(value)?);
                written.map_err(|error| Error::custom(*span, error))?;
            }
            Statement::Begin { body, .. } => {
                body.iter().try_for_each(|statement| self.execute(statement, depth + 1))?;
            }
            Statement::If { test, body, .. } => {
                if self.holds(test)? {
                    self.execute(body, depth + 1)?;
                }
            }
            Statement::While { test, body, .. } => {
                while self.holds(test)? {
                    self.execute(body, depth + 1)?;
                }
            }
            Statement::Empty => {}
        }
        Ok(())
    }

    fn holds(&self, condition: &Condition) -> Result<bool, Error> {
        let (lhs, op, rhs) = match condition {
            Condition::Odd { value, .. } => return Ok(self.sum(value)? % 2 != 0),
            Condition::Compare { lhs, op, rhs, .. } => (self.sum(lhs)?, op, self.sum(rhs)?),
        };
        Ok(match op {
            Relation::Eq(_) => lhs == rhs,
            Relation::NotEq(_) => lhs != rhs,
            Relation::Lt(_) => lhs < rhs,
            Relation::LtEq(_) => lhs <= rhs,
            Relation::Gt(_) => lhs > rhs,
            Relation::GtEq(_) => lhs >= rhs,
        })
    }

    fn sum(&self, sum: &Sum) -> Result<i64, Error> {
        let add = |total: i64, sign: &Sign, term| match sign {
            Sign::Plus(op) => fit(total.checked_add(self.product(term)?), *op),
            Sign::Minus(op) => fit(total.checked_sub(self.product(term)?), *op),
        };
        let first = match &sum.sign {
            Some(sign) => add(0, sign, &sum.first)?,
            None => self.product(&sum.first)?,
        };
        sum.rest.iter().try_fold(first, |total, (sign, term)| add(total, sign, term))
    }

    fn product(&self, product: &Product) -> Result<i64, Error> {
        product.rest.iter().try_fold(self.factor(&product.first)?, |total, (scale, factor)| match (
            scale,
            self.factor(factor)?,
        ) {
            (Scale::Star(op), value) => fit(total.checked_mul(value), *op),
            (Scale::Slash(op), 0) => Err(Error::custom(*op, "division by zero")),
            (Scale::Slash(op), value) => fit(total.checked_div(value), *op),
        })
    }

    fn factor(&self, factor: &Factor) -> Result<i64, Error> {
        match factor {
            Factor::Number(number) => Ok(number.value),
            Factor::Nested { inner, .. } => self.sum(inner),
            Factor::Name(name) => match self.find(name) {
                Some((Binding::Constant(value), _)) => Ok(*value),
                Some((Binding::Variable(variable), _)) => Ok(variable.get()),
                _ => Err(is_not(name, "a number")),
            },
        }
    }
}

/// Names ignore case, as the keywords do.
fn key(name: &Token) -> String {
    name.text().to_ascii_lowercase()
}

fn is_not(name: &Token, what: &str) -> Error {
    Error::custom(name.span(), format!("`{name}` is not {what}"))
}

fn fit(result: Option<i64>, operator: Span) -> Result<i64, Error> {
    result.ok_or_else(|| Error::custom(operator, "overflow"))
}
