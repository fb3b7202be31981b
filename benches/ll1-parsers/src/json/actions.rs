use common::ast::Json;
use common::unescape;

ll1::grammar! {
    skip r"[ \t\r\n]+";
    token Number: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token Str: String = r#""([^"\\\x00-\x1F]|\\.)*""# => unescape;

    Value: Json -> "null"                                 => { Json::Null }
                 | "true"                                 => { Json::Bool(true) }
                 | "false"                                => { Json::Bool(false) }
                 | number:Number                          => { Json::Number(number) }
                 | string:Str                             => { Json::String(string) }
                 | "[" items:Value* % "," "]"             => { Json::Array(items) }
                 | "{" members:(Str ":" Value)* % "," "}" => { Json::Object(members) } ;
}
