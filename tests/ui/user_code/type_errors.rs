mod action {
    ll1::grammar! {
        token Int: i64 = r"[0-9]+";
        Sum: i64 -> a:Int "+" b:Int => { let sum: bool = a + b; 0 }
                  | "zero" => { "0" }
                  | "-" n:Int =>? { n.checked_neg() } ;
    }
}

mod converter {
    fn length(text: &str) -> Result<usize, String> {
        Ok(text.len())
    }

    ll1::grammar! {
        token Word: String = r"[a-z]+" => length;
        S -> Word ;
    }
}

mod no_from_str {
    ll1::grammar! {
        token Unit: () = r"[a-z]+";
        S -> Unit ;
    }
}

mod scan {
    fn rest(_: u8) {}

    ll1::grammar! {
        token Long = "<" scan rest;
        S -> Long ;
    }
}

mod forwarded_value {
    ll1::grammar! {
        token Int: i64 = r"[0-9]+";
        Flag: bool -> "(" Int ")" ;
    }
}

mod payload {
    ll1::grammar! {
        extern token Option<&'src str> { Word: String = Some(_) }
        S -> Word ;
    }
}

fn main() {}
