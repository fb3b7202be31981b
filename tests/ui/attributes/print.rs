mod missing_functions {
    ll1::grammar! {
        #![print]
        token Hex: u8 = r"0x[0-9a-f]+" => |text| u8::from_str_radix(&text[2..], 16);
        token Int: u8 = r"[0-9]+";
        Pair -> first:Hex second:Double ;
        Double: u8 -> number:Int => { 2 * number } ;
    }
}

mod needless_function {
    ll1::grammar! {
        #![print]
        #[print(|name| name.to_string())]
        token Name = r"[a-z]+";
        Names -> Name* ;
    }
}

mod not_asked_for {
    ll1::grammar! {
        #[print(u8::to_string)]
        token Int: u8 = r"[0-9]+";
        Numbers -> Int* ;
    }
}

mod own_lexer {
    ll1::grammar! {
        #![print]
        extern token char { "a" = 'a' }
        Letters -> "a"* ;
    }
}

fn main() {}
