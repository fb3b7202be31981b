//! The generated trees: one grammar, with and without `#![arena]`.

macro_rules! tree {
    ($module:ident $(, $($attribute:tt)+)?) => {
        pub mod $module {
            use common::ast::{Expr, Operator};

            ll1::grammar! {
                $($($attribute)+)?

                skip r"[ \t\r\n]+";
                token Number: i64 = r"[0-9]+";

                Program -> statements:(Term ";")* ;
                Term -> #[left(1)]   lhs:Term "+" rhs:Term => Add
                      | #[left(1)]   lhs:Term "-" rhs:Term => Sub
                      | #[left(2)]   lhs:Term "*" rhs:Term => Mul
                      | #[left(2)]   lhs:Term "/" rhs:Term => Div
                      | #[prefix(3)] "-" operand:Term      => Neg
                      | "(" inner:Term ")"                 => { inner }
                      | Number ;
            }

            pub fn to_ast(program: &Program) -> Vec<Expr> {
                program.statements.iter().map(expr).collect()
            }

            fn expr(term: &Term) -> Expr {
                let (operator, lhs, rhs) = match term {
                    Term::Number(number) => return Expr::Number(**number),
                    Term::Neg { operand, .. } => return Expr::negated(expr(operand)),
                    Term::Add { lhs, rhs, .. } => (Operator::Add, lhs, rhs),
                    Term::Sub { lhs, rhs, .. } => (Operator::Sub, lhs, rhs),
                    Term::Mul { lhs, rhs, .. } => (Operator::Mul, lhs, rhs),
                    Term::Div { lhs, rhs, .. } => (Operator::Div, lhs, rhs),
                };
                Expr::binary(operator, expr(lhs), expr(rhs))
            }
        }
    };
}

tree!(owned);
tree!(arena, #![arena]);
