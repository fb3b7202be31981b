mod misspelt {
    ll1::grammar! {
        #![derive(Debug)]
        #[boxd] #[cfg(test)]
        S -> #[lfet(1)] S "+" S | "a" ;
    }
}

mod conditions {
    ll1::grammar! {
        #![cfg_attr(test, arena)]
        #![cfg_attr(test)]
        #![cfg_attr(test, derive(Ord))]
        S -> "a" ;
    }
}

mod nowhere_to_go {
    ll1::grammar! {
        S -> Number | #[non_exhaustive] "(" s:S ")" => { s } ;
        #[non_exhaustive] Number: u8 -> "1" => { 1 } ;
    }
}

mod unknown_to_rustc {
    ll1::grammar! {
        #![derive(Debug)]
        #[serde(untagged)]
        S -> "a" | "b" ;
    }
}

fn main() {}
