//! JSON, with the same token patterns as the peers' logos lexer.

mod actions;
mod arena;
mod owned;

use common::ast::{Json, digest};
use common::job::{Job, Outcome};
use common::protocol::Contestant;
use common::unescape;

pub fn run(job: &Job) -> Outcome {
    match job.contestant {
        Contestant::Ll1Actions => job.run(actions::parse, digest),
        Contestant::Ll1Owned => job.run(owned::parse, |tree| digest(&from_owned(tree))),
        Contestant::Ll1Arena => {
            let (mut nodes, mut buffer) = (ll1::Arena::new(), String::new());
            job.run_passes(|| {
                nodes.reset();
                job.end_pass(arena::parse(&nodes, &mut buffer, &job.text), |tree| {
                    digest(&from_arena(tree))
                })
            })
        }
        Contestant::Ll1Check => {
            job.run_on_errors(|text| owned::GRAMMAR.check(text), |errors| errors.len())
        }
        Contestant::Ll1Recover => job.run_on_errors(
            |text| owned::parser().recover(text),
            |recovered| recovered.errors.len(),
        ),
        _ => job.unsupported(),
    }
}

fn from_owned(value: &owned::Value) -> Json {
    use owned::{Member, Value};
    let member = |member: &Member| (String::clone(&member.key), from_owned(&member.value));
    match value {
        Value::Null(_) => Json::Null,
        Value::True(_) => Json::Bool(true),
        Value::False(_) => Json::Bool(false),
        Value::Number(number) => Json::Number(**number),
        Value::Str(string) => Json::String(String::clone(string)),
        Value::Array { items, .. } => Json::Array(items.iter().map(from_owned).collect()),
        Value::Object { members, .. } => Json::Object(members.iter().map(member).collect()),
        Value::Error(_) => unreachable!("only `recover` makes error nodes"),
    }
}

fn from_arena(value: &arena::Value) -> Json {
    use arena::{Member, Value};
    let member = |member: &Member| (member.key.to_string(), from_arena(&member.value));
    match value {
        Value::Null(_) => Json::Null,
        Value::True(_) => Json::Bool(true),
        Value::False(_) => Json::Bool(false),
        Value::Number(number) => Json::Number(**number),
        Value::Str(string) => Json::String(string.to_string()),
        Value::Array { items, .. } => Json::Array(items.iter().map(from_arena).collect()),
        Value::Object { members, .. } => Json::Object(members.iter().map(member).collect()),
    }
}
