mod wrong_place {
    ll1::grammar! {
        #[bnf]
        #[left(1)]
        S -> #[greedy] "a" | "b" #[left(1)] "c" ;
        #![rewrite]
        T -> "t" ;
    }
}

mod twice {
    ll1::grammar! {
        #[start] #[start]
        E -> #[left(1)] #[right(1)] E "+" E | "x" ;
    }
}

fn main() {}
