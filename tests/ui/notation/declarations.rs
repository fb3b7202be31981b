mod no_pattern {
    ll1::grammar! {
        token Name = [a-z]+;
        S -> Name ;
    }
}

mod no_equals {
    ll1::grammar! {
        token Name r"[a-z]+";
        S -> Name ;
    }
}

mod bad_type {
    ll1::grammar! {
        token Int: 64 = r"[0-9]+";
        S -> Int ;
    }
}

mod converter_without_type {
    ll1::grammar! {
        token Int = r"[0-9]+" => convert;
        S -> Int ;
    }
}

mod bad_function {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+" => ;
        token Long = "<" scan ;
        S -> Int Long ;
    }
}

mod soft {
    ll1::grammar! {
        token Name = r"[a-z]+";
        soft "type" Name;
        soft "from" as "Name";
        S -> "type" "from" Name ;
    }
}

mod extern_block {
    ll1::grammar! {
        extern token Tok { "+" Tok::Plus }
        extern token Tok { "+" = }
        extern token Tok;
        S -> "+" ;
    }
}

fn main() {}
