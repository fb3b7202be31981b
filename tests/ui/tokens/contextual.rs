mod always_beside_an_earlier_pattern {
    ll1::grammar! {
        #![contextual]
        token Key = r"[a-z0-9]+";
        token Int = r"[0-9]+";
        Line -> Key "=" (Key | Int) ;
    }
}

mod nothing_but_a_reserved_word {
    ll1::grammar! {
        #![contextual]
        token Truth = r"yes|no";
        Line -> ("yes" | "no") "=" Truth ;
    }
}

mod a_raw_skip_without_a_raw_token {
    ll1::grammar! {
        #![contextual]
        #[raw] skip r"\{#[^#]*#\}";
        Line -> "a" ;
    }
}

fn main() {}
