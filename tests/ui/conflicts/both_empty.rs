mod rules {
    ll1::grammar! {
        Field -> Public "x" Suffix ;
        Suffix -> Default | Bounds ;
        Public -> "pub" | ;
        Default -> "=" "1" | ;
        Bounds -> ":" "T" | ;
    }
}

mod optional {
    ll1::grammar! {
        S -> "(" Args? ")" ;
        Args -> "x"* ;
    }
}

fn main() {}
