mod behind_an_empty_rule {
    ll1::grammar! {
        List -> Sign List "x" | "y" ;
        Sign -> "-" | ;
    }
}

mod derives_itself {
    ll1::grammar! {
        A -> B | a ;
        B -> A | b ;
    }
}

fn main() {}
