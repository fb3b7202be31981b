mod list {
    ll1::grammar! {
        L -> id ; | id , L ;
    }
}

mod backtracking_example {
    ll1::grammar! {
        S -> c A d ;
        A -> a b | a ;
    }
}

mod through_other_rules {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Stmt   -> Assign | Call ;
        Assign -> Name "=" Name ;
        Call   -> Name "(" ")" ;
    }
}

mod several_tokens {
    ll1::grammar! {
        token Int = r"[0-9]+";
        Range -> Bound ".." Bound | Bound ;
        Bound -> Int | "-" Int | "max" ;
    }
}

fn main() {}
