mod misspelt {
    ll1::grammar! {
        #[gredy]
        S -> "a" ;
    }
}

mod no_near_name {
    ll1::grammar! {
        #![whitespace]
        #[inline] skip " ";
        S -> #[assoc] "a" ;
    }
}

fn main() {}
