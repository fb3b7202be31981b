use common::ast::Json;
use common::unescape;

pub use grammar::document as parse;

peg::parser! {
    grammar grammar() for str {
        pub rule document() -> Json = _ value:value() { value }

        rule value() -> Json = value:bare_value() _ { value }

        rule bare_value() -> Json
            = string:string() { Json::String(string) }
            / number:number() { Json::Number(number) }
            / "{" _ members:member() ** ("," _) "}" { Json::Object(members) }
            / "[" _ items:value() ** ("," _) "]" { Json::Array(items) }
            / "null" { Json::Null }
            / "true" { Json::Bool(true) }
            / "false" { Json::Bool(false) }

        rule member() -> (String, Json) = key:string() _ ":" _ value:value() { (key, value) }

        rule number() -> f64
            = text:$(quiet!{ "-"? ("0" / digits()) ("." digits())? exponent()? })
            {? text.parse().or(Err("a number")) }

        rule exponent() = ['e' | 'E'] ['+' | '-']? digits()

        rule digits() = ['0'..='9']+

        rule string() -> String
            = text:$(quiet!{ "\"" ([^ '"' | '\\' | '\0'..='\x1F'] / "\\" [_])* "\"" })
            {? unescape(text).or(Err("a string")) }

        rule _ = quiet!{ [' ' | '\t' | '\r' | '\n']* }
    }
}
