#![deny(deprecated)]

mod in_braces {
    ll1::grammar! {
        Z -> P $ ;
        P -> main { C } ;
        C -> call Arg* ;
        Arg -> id | eps ;
    }
}

mod in_a_string {
    ll1::grammar!("
        S -> a T
        # the tail
        T -> b
    ");
}

mod beside_an_error {
    ll1::grammar! { S -> a b | a c | empty ; }
}

mod in_a_macro {
    macro_rules! keywords {
        ($first:ident $second:ident) => {
            ll1::grammar! { K -> stringify!($first) | spelling!($second) ; }
        };
    }
    keywords!(on off);
}

mod a_missing_bar {
    ll1::grammar!("
        A ->
            : id
            ε
    ");
}

fn main() {}
