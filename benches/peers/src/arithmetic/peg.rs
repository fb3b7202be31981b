use common::ast::{Expr, Operator};

pub use grammar::program as parse;

peg::parser! {
    grammar grammar() for str {
        pub rule program() -> Vec<Expr> = _ statements:statement()* { statements }

        rule statement() -> Expr = expr:expr() ";" _ { expr }

        rule expr() -> Expr = precedence! {
            lhs:(@) "+" _ rhs:@ { Expr::binary(Operator::Add, lhs, rhs) }
            lhs:(@) "-" _ rhs:@ { Expr::binary(Operator::Sub, lhs, rhs) }
            --
            lhs:(@) "*" _ rhs:@ { Expr::binary(Operator::Mul, lhs, rhs) }
            lhs:(@) "/" _ rhs:@ { Expr::binary(Operator::Div, lhs, rhs) }
            --
            "-" _ operand:(@) { Expr::negated(operand) }
            --
            number:number() _ { Expr::Number(number) }
            "(" _ inner:expr() ")" _ { inner }
        }

        rule number() -> i64 = text:$(['0'..='9']+) {? text.parse().or(Err("a number")) }

        rule _ = quiet!{ [' ' | '\t' | '\r' | '\n']* }
    }
}
