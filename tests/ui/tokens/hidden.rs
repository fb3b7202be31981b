mod by_a_pattern {
    ll1::grammar! {
        token Name = r"[a-z0-9]+";
        token Int = r"[0-9]+";
        S -> Name Int ;
    }
}

mod by_a_literal {
    ll1::grammar! {
        token Plus = r"\+";
        S -> Plus "+" ;
    }
}

mod by_a_skip {
    ll1::grammar! {
        skip r"\s+";
        token Newline = r"\n";
        S -> "a" Newline ;
    }
}

fn main() {}
