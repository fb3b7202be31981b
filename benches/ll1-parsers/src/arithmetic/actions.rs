use common::ast::{Expr, Operator};

ll1::grammar! {
    skip r"[ \t\r\n]+";
    token Number: i64 = r"[0-9]+";

    Program: Vec<Expr> -> statements:(Term ";")* => { statements } ;
    Term: Expr -> #[left(1)]   lhs:Term "+" rhs:Term => { Expr::binary(Operator::Add, lhs, rhs) }
                | #[left(1)]   lhs:Term "-" rhs:Term => { Expr::binary(Operator::Sub, lhs, rhs) }
                | #[left(2)]   lhs:Term "*" rhs:Term => { Expr::binary(Operator::Mul, lhs, rhs) }
                | #[left(2)]   lhs:Term "/" rhs:Term => { Expr::binary(Operator::Div, lhs, rhs) }
                | #[prefix(3)] "-" operand:Term      => { Expr::negated(operand) }
                | "(" inner:Term ")"                 => { inner }
                | number:Number                      => { Expr::Number(number) } ;
}
