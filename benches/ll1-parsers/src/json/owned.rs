// Through `super`, because the build-time report compiles this file without `common`.
use super::unescape;

ll1::grammar! {
    skip r"[ \t\r\n]+";
    token Number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token Str: String = r#""([^"\\\x00-\x1F]|\\.)*""# => unescape;

    #[recover]
    Value -> "null" | "true" | "false" | Number | Str
           | "[" items:Value* % "," "]"    => Array
           | "{" members:Member* % "," "}" => Object ;
    Member -> key:Str ":" value:Value ;
}
