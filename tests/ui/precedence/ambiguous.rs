mod operators {
    ll1::grammar! {
        E -> E + E | E * E | ( E ) | - E | id ;
    }
}

mod juxtaposition {
    ll1::grammar! {
        E -> E E | x ;
    }
}

fn main() {}
