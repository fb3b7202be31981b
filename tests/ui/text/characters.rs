mod curly_quotes {
    ll1::grammar!("S → “a” S | ε");
}

mod control_character {
    ll1::grammar!("S → a \u{7} b");
}

mod unclosed_string {
    ll1::grammar!("S -> \"a\" | \"b ;");
}

mod unclosed_comment {
    ll1::grammar!("S -> a /* b ;");
}

mod unknown_escape {
    ll1::grammar!(r#"token Int = "\d+"; S -> Int ;"#);
}

mod unclosed_group {
    ll1::grammar!(r#"S -> ( "a" | "b" ;"#);
}

mod broken_action {
    ll1::grammar!(r#"S: u8 -> "a" => { (1 } ;"#);
}

mod empty {
    ll1::grammar!("");
}

fn main() {}
