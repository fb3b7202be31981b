mod missing {
    ll1::grammar! {
        Sum: i64 -> "one" => { 1 } | "(" Sum "+" Sum ")" | "two" => Two ;
    }
}

mod no_type {
    ll1::grammar! {
        Value -> "one" => { 1 } ;
    }
}

mod in_a_group {
    ll1::grammar! {
        S -> "a" ("b" => { 1 } | "c") ;
    }
}

fn main() {}
