mod no_way_out {
    ll1::grammar! {
        S -> "[" List "]" ;
        List -> "x" "," List ;
    }
}

mod two_rules {
    ll1::grammar! {
        S -> a A | s ;
        A -> b B ;
        B -> c A ;
    }
}

fn main() {}
