mod advised_before_backtracking {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Expr -> "(" Pattern* ")" "=>" Expr => Lambda | "(" Expr* ")" => Tuple | Name ;
        Pattern -> Name | "(" Pattern* ")" => Tuple ;
    }
}

mod advised_beside_rewriting {
    ll1::grammar! {
        #![rewrite]
        token Name = r"[a-z]+";
        Expr -> "(" Pattern* ")" "=>" Expr => Lambda | "(" Expr* ")" => Tuple | Name ;
        Pattern -> Name | "(" Pattern* ")" => Tuple ;
    }
}

mod alike_after_the_group {
    ll1::grammar! {
        #[lookahead(2, brackets)]
        Item -> "(" "a"* ")" ":" "x" => First | "(" ("a" | "b")* ")" ":" "y" => Second ;
    }
}

mod not_balanced {
    ll1::grammar! {
        #[lookahead(2, brackets)]
        Item -> "(" Value* ")" "=>" => Arrow | "(" Value* ")" => Tuple ;
        Value -> "x" | "[" "x" "," "x" ")" => HalfOpen ;
    }
}

mod by_context {
    ll1::grammar! {
        #![contextual]
        #[lookahead(2, brackets)]
        Item -> "(" "x"* ")" "=>" => Arrow | "(" "x"* ")" => Tuple ;
    }
}

mod misspelt {
    ll1::grammar! {
        #[lookahead(2, bracket)]
        Item -> "a" "b" | "a" "c" ;
    }
}

mod needless {
    ll1::grammar! {
        #[lookahead(2, brackets)]
        Item -> "(" "b" ")" => B | "(" "c" ")" => C ;
    }
}

fn main() {}
