mod pattern {
    ll1::grammar! {
        token Long = r"[ab]*a[ab]{20}";
        S -> Long ;
    }
}

mod all_patterns {
    ll1::grammar! {
        token A = r"[a-d]*a[a-d]{8}";
        token B = r"[a-d]*b[a-d]{8}";
        token C = r"[a-d]*c[a-d]{8}";
        token D = r"[a-d]*d[a-d]{8}";
        S -> A B C D ;
    }
}

mod tuple {
    ll1::grammar! {
        S -> "s" (A A A A A A A A A A A A A) ;
        A -> "a" ;
    }
}

fn main() {}
