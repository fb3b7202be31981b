mod operator {
    ll1::grammar! {
        E -> "(" E ")" | - E | "x" ;
    }
}

mod between_symbols {
    ll1::grammar! {
        E -> T + E ;
        T -> "x" ;
    }
}

mod other_notations {
    ll1::grammar! {
        S -> "a" ["b"] {"c"} ;
    }
}

mod touching_bars {
    ll1::grammar! {
        Op -> +|- ;
    }
}

mod empty_terminal {
    ll1::grammar! {
        S -> "a" "" ;
    }
}

fn main() {}
