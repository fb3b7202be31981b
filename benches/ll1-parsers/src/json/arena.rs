use common::unescape_into;

ll1::grammar! {
    #![arena]
    #![state(String)]

    skip r"[ \t\r\n]+";
    token Number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token Quoted = r#""([^"\\\x00-\x1F]|\\.)*""#;

    Value -> "null" | "true" | "false" | Number | Str
           | "[" items:Value* % "," "]"    => Array
           | "{" members:Member* % "," "}" => Object ;
    Member -> key:Str ":" value:Value ;
    // Values in an arena must be `Copy`, so a string is decoded in a buffer and copied from there.
    Str: &'src str -> quoted:Quoted =>? {
        state.clear();
        unescape_into(quoted.text(), state).map(|()| arena.alloc_str(state))
    } ;
}
