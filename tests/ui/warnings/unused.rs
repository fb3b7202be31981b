#![deny(deprecated)]

mod rule_and_token {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Int = r"[0-9]+";
        soft "type" as Name;
        S -> Name ;
        Orphan -> "x" ;
    }
}

mod in_a_string {
    ll1::grammar!("S → a ; S' → b ;");
}

mod run_together {
    ll1::grammar!("S → aSb | ε");
}

fn main() {}
