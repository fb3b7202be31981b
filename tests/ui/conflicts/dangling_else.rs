mod factored {
    ll1::grammar! {
        Stmt -> "if" "c" "then" Stmt Else | "x" ;
        Else -> "else" Stmt | ;
    }
}

mod unfactored {
    ll1::grammar! {
        S -> if ( E ) S | if ( E ) S else S | other ;
    }
}

mod optional {
    ll1::grammar! {
        Stmt -> "if" "c" "then" Stmt ("else" Stmt)? | "x" ;
    }
}

fn main() {}
