mod matched_and_unmatched {
    ll1::grammar! {
        S -> M | U ;
        M -> if ( E ) M else M | other ;
        U -> if ( E ) S | if ( E ) M else U ;
    }
}

mod rewrite_gives_up {
    ll1::grammar! {
        #![rewrite]
        S -> M | U ;
        M -> if ( E ) M else M | other ;
        U -> if ( E ) S | if ( E ) M else U ;
    }
}

mod ends_in_abb {
    ll1::grammar! {
        S0 -> a S0 | b S0 | a S1 ;
        S1 -> b S2 ;
        S2 -> b S3 ;
        S3 -> ;
    }
}

mod nested_brackets {
    ll1::grammar! {
        Expr  -> Tuple "=>" "x" | Group ;
        Tuple -> "(" Tuple ")" | "x" ;
        Group -> "(" Group ")" | "x" | "1" ;
    }
}

mod greedy_is_not_enough {
    ll1::grammar! {
        #[greedy]
        S -> a b | a c ;
    }
}

mod order_decides {
    ll1::grammar! {
        E -> #[left(2)] E "is" E | #[left(2)] E "is" "not" E | #[prefix(1)] "not" E | "x" ;
    }
}

mod behind_a_backtracking_rule {
    ll1::grammar! {
        #[rewrite]
        Stmt -> "x" "=" Expr | Expr ;
        #[backtrack]
        Expr -> "(" "x" ")" "=>" Expr | "(" Expr ")" | "x" ;
    }
}

fn main() {}
