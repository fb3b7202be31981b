//! The crate whose pages `rustdoc.rs` reads.

pub mod textbook {
    ll1::grammar_file!("examples/textbook/expressions.ll1");
}

pub mod odd {
    ll1::grammar! {
        /// The user's *own* words.
        _odd_rule_ -> "```" "<b>" "[x]" "*a*" "&amp;" "|" "\n# h" "~~~" "$" _x_:Tail ;
        Tail -> "</pre>" => Close | "\\" | "," | ;
    }
}
