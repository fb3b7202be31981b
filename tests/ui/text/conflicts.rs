mod one_literal {
    ll1::grammar!(
        "S  → if c then S S' | x
         S' → else S | ε"
    );
}

mod several_literals {
    ll1::grammar!(
        "<list> ::= <list> , <item> | <item>",
        "<item> ::= id | id ( )",
    );
}

mod after_escapes {
    ll1::grammar!("S -> \"é\" T ;\nT -> \"語\" \
                   | \"b\" Missing ;");
}

mod raw {
    ll1::grammar!(
        r#"
        E  -> TE' ;
        E' -> "+" T E' | ;
        T  -> "id" ;
        "#
    );
}

fn main() {}
