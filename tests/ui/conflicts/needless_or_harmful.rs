#![deny(deprecated)]

mod too_many_tokens {
    ll1::grammar! {
        #[lookahead(4)]
        S -> a b | a c ;
    }
}

mod one_token_is_enough {
    ll1::grammar! {
        #[lookahead(2)]
        S -> a | b ;
    }
}

mod no_way_to_finish {
    ll1::grammar! {
        #[greedy]
        E -> #[left(1)] E "and" E | #[nonassoc(2)] E "between" E "and" E | "x" ;
    }
}

fn main() {}
