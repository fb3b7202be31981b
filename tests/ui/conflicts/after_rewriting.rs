mod each_example_fits_its_alternative {
    ll1::grammar! {
        #[rewrite]
        V -> "ex" "(" "x" "from" V ")" | W "(" V ")" | W ;
        W -> "x" | "ex" ;
    }
}

mod operators_of_two_kinds {
    ll1::grammar! {
        #[rewrite]
        E -> #[nonassoc(1)] E "not" "like" E | #[postfix(1)] E "not" "in" | "x" ;
    }
}

fn main() {}
