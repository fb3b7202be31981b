mod missing_semicolon {
    ll1::grammar! {
        S -> "a" T
        T -> "b" ;
    }
}

mod missing_semicolon_in_plain_bnf {
    ll1::grammar! {
        S -> a T
        T -> b ;
    }
}

mod missing_semicolon_after_token {
    ll1::grammar! {
        token Name = r"[a-z]+"
        S -> Name ;
    }
}

mod wrong_arrows {
    ll1::grammar! {
        S = "a" T ;
        T : "b" U ;
        U := "c" ;
    }
}

mod no_arrow {
    ll1::grammar! {
        S "a" ;
    }
}

mod not_a_statement {
    ll1::grammar! {
        S -> "a" ;
        "b" ;
    }
}

mod no_rules {
    ll1::grammar! {
        token Name = r"[a-z]+";
    }
}

mod stray_semicolon {
    ll1::grammar! {
        S -> "a" ; | "b" ;
    }
}

fn main() {}
