//! JSON whose numbers and strings stay slices of the text. Escapes are checked but not decoded.

use common::ast::digest;
use common::job::{Job, Outcome};
use common::protocol::Contestant;

mod actions {
    use common::ast::{BorrowedJson as Json, unquote};

    ll1::grammar! {
        skip r"[ \t\r\n]+";
        token Number: &'src str = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
        token Str: &'src str = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""# => unquote;

        Value: Json<'src> -> "null"                          => { Json::Null }
            | "true"                                         => { Json::Bool(true) }
            | "false"                                        => { Json::Bool(false) }
            | number:Number                                  => { Json::Number(number) }
            | string:Str                                     => { Json::String(string) }
            | "[" items:Value* % "," "]"                     => { Json::Array(items) }
            | "{" members:(Str ":" Value)* % "," "}"         => { Json::Object(members) } ;
    }
}

macro_rules! tree {
    ($module:ident $(, $($attribute:tt)+)?) => {
        mod $module {
            use common::ast::{BorrowedJson as Json, unquote};

            ll1::grammar! {
                $($($attribute)+)?

                skip r"[ \t\r\n]+";
                token Number = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
                token Str = r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#;

                Value -> "null" | "true" | "false" | Number | Str
                       | "[" items:Value* % "," "]"    => Array
                       | "{" members:Member* % "," "}" => Object ;
                Member -> key:Str ":" value:Value ;
            }

            pub fn to_ast<'src>(value: &Value<'src>) -> Json<'src> {
                let member =
                    |member: &Member<'src>| (unquote(member.key.text()), to_ast(&member.value));
                match value {
                    Value::Null(_) => Json::Null,
                    Value::True(_) => Json::Bool(true),
                    Value::False(_) => Json::Bool(false),
                    Value::Number(number) => Json::Number(number.text()),
                    Value::Str(string) => Json::String(unquote(string.text())),
                    Value::Array { items, .. } => Json::Array(items.iter().map(to_ast).collect()),
                    Value::Object { members, .. } => {
                        Json::Object(members.iter().map(member).collect())
                    }
                }
            }
        }
    };
}

tree!(owned);
tree!(contextual, #![contextual]);
tree!(arena, #![arena]);

pub fn run(job: &Job) -> Outcome {
    match job.contestant {
        Contestant::Ll1Actions => job.run(actions::parse, digest),
        Contestant::Ll1Owned => job.run(owned::parse, |tree| digest(&owned::to_ast(tree))),
        Contestant::Ll1Contextual => {
            job.run(contextual::parse, |tree| digest(&contextual::to_ast(tree)))
        }
        Contestant::Ll1Arena => {
            let mut nodes = ll1::Arena::new();
            job.run_passes(|| {
                nodes.reset();
                job.end_pass(arena::parse(&nodes, &job.text), |tree| digest(&arena::to_ast(tree)))
            })
        }
        Contestant::Ll1OwnedFailing => {
            job.run_failing(|text| Some(owned::parse(text).err()?.span().start))
        }
        Contestant::Ll1ArenaFailing => {
            let mut nodes = ll1::Arena::new();
            job.run_failing(|text| {
                nodes.reset();
                Some(arena::parse(&nodes, text).err()?.span().start)
            })
        }
        _ => job.unsupported(),
    }
}
