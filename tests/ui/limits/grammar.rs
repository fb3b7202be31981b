mod pattern {
    ll1::grammar! {
        token Long = r"[ab]*a[ab]{20}";
        S -> Long ;
    }
}

mod tuple {
    ll1::grammar! {
        S -> "s" (A A A A A A A A A A A A A) ;
        A -> "a" ;
    }
}

fn main() {}
