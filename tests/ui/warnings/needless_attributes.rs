#![deny(deprecated)]

mod nothing_to_resolve {
    ll1::grammar! {
        #![rewrite]
        #[greedy]
        S -> "a" T? ;
        #[backtrack]
        T -> "b" | "c" ;
    }
}

mod merged_away {
    ll1::grammar! {
        #[rewrite]
        Stmt -> Assign | Call ;
        #[recover]
        Assign -> "x" "=" "1" ;
        Call -> "x" "(" ")" ;
    }
}

fn main() {}
