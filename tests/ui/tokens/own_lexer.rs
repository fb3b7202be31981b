mod mistakes {
    ll1::grammar! {
        #![ignore_case]
        extern token char { "+" = '+' }
        extern token u8 { "-" = b'-' }
        skip " ";
        S -> "+" "*" ;
    }
}

mod another_lifetime {
    ll1::grammar! {
        extern token Option<&'a str> { Word: &'a str = Some(_) }
        S -> Word ;
    }
}

mod no_place_for_the_value {
    ll1::grammar! {
        extern token Option<u8> { Byte: u8 = Some(_byte) }
        S -> Byte ;
    }
}

mod a_soft_keyword_without_a_value {
    ll1::grammar! {
        extern token Option<u8> { "none" = None, Byte: u8 = Some(_) }
        soft "none" as Byte;
        S -> "none" Byte ;
    }
}

fn main() {}
