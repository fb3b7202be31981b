ll1::grammar! {
    #![arena]

    skip r"[ \t\r\n]+";
    token Number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    // Values in an arena must be `Copy`, so a string stays the token that spells it.
    token Str = r#""([^"\\\x00-\x1F]|\\.)*""#;

    Value -> "null" | "true" | "false" | Number | Str
           | "[" items:Value* % "," "]"    => Array
           | "{" members:Member* % "," "}" => Object ;
    Member -> key:Str ":" value:Value ;
}
