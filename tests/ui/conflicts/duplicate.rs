mod operator {
    ll1::grammar! {
        Op -> "+" | "*" | "+" ;
    }
}

mod across_statements {
    ll1::grammar! {
        S -> a B ;
        B -> b ;
        S -> a B ;
    }
}

fn main() {}
