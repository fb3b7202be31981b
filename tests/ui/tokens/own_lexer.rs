mod mistakes {
    ll1::grammar! {
        #![ignore_case]
        extern token char { "+" = '+' }
        extern token u8 { "-" = b'-' }
        skip " ";
        S -> "+" "*" ;
    }
}

fn main() {}
