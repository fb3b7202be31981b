#![deny(deprecated)]

mod one_token {
    ll1::grammar! {
        token Name = r"[a-z]+";
        soft "map" as Name;
        Member -> "map" "<" Name ">" Name ";" => Map | Name Name ";" => Field ;
    }
}

mod too_few_tokens {
    ll1::grammar! {
        token Name = r"[a-z]+";
        soft "optional" as Name;
        #[lookahead(2)]
        Field -> "optional"? ty:Name name:Name "=" ;
    }
}

fn main() {}
