mod simple {
    ll1::grammar! {
        A -> A a | b ;
    }
}

mod expressions {
    ll1::grammar! {
        E -> E + T | T ;
        T -> T * F | F ;
        F -> ( E ) | id ;
    }
}

fn main() {}
