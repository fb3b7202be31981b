mod token {
    ll1::grammar! {
        token Int = r"[0-9]+";
        token Int = r"0x[0-9a-f]+";
        S -> Int ;
    }
}

mod rule_and_token {
    ll1::grammar! {
        token Value = r"[0-9]+";
        S -> Value ;
        Value -> "true" ;
    }
}

mod types {
    ll1::grammar! {
        S: u8 -> "a" => { 1 } ;
        S: i8 -> "b" => { 2 } ;
    }
}

mod one_type_name {
    ll1::grammar! {
        S -> if_stmt IfStmt ;
        if_stmt -> "a" ;
        IfStmt -> "b" ;
    }
}

mod variant {
    ll1::grammar! {
        S -> a:"a" => Same | "b" "c" => Same ;
    }
}

mod one_variant_with_two_types {
    ll1::grammar! {
        S -> op:("+" | "-") "x" => Unary | op:"!" "x" => Unary ;
    }
}

fn main() {}
