mod pattern {
    ll1::grammar! {
        token Long = r"[ab]*a[ab]{20}";
        S -> Long ;
    }
}

mod all_patterns {
    ll1::grammar! {
        token A = r"a\w{15}";
        token B = r"b\w{15}";
        token C = r"c\w{15}";
        token D = r"d\w{15}";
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
