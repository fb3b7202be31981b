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

fn main() {}
