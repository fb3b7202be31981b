mod style {
    ll1::grammar! {
        #![format(indent = 0)]
        S -> "s" ;
    }
}

mod hints {
    ll1::grammar! {
        #![format(lines)]
        S -> "(" #[format(tight_befor)] "s" ")" #[format(spaced)] | #[format] "t" ;
        #[format(flat)]
        T -> "t" ;
    }
}

fn main() {}
