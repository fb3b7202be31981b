mod two_rules {
    ll1::grammar! {
        S -> A a | b ;
        A -> c | S d ;
    }
}

mod through_a_group {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Path -> (Path ".")? Name ;
    }
}

mod needs_backtracking {
    ll1::grammar! {
        List -> List "," Tuple | List "," Group | "x" ;
        Tuple -> "(" Tuple ")" | "a" ;
        Group -> "(" Group ")" | "b" ;
    }
}

mod through_a_list {
    ll1::grammar! {
        Tree -> Tree* "x" ;
    }
}

mod through_precedence {
    ll1::grammar! {
        Expr -> #[left(1)] Expr "+" Expr | Call | "x" ;
        Call -> Expr "(" ")" ;
    }
}

fn main() {}
