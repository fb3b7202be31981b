mod rules {
    ll1::grammar! {
        S -> ParserOptions GRAMMAR Self ;
        ParserOptions -> "a" ;
        GRAMMAR -> "b" ;
        Self -> "c" ;
    }
}

mod labels {
    ll1::grammar! {
        #![state(u8)]
        S -> span:"a" self:"b" x:"c" x:"d" T ;
        T: u8 -> state:"e" => { 1 } ;
    }
}

fn main() {}
