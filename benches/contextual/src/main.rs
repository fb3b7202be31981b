//! The parsers whose lexers go by context, by indentation or by Unicode classes, and the `toml` crate
//! beside them.

#![allow(dead_code)] // The examples have more than is timed.

#[path = "../../../examples/toml/datetime.rs"]
mod datetime;
#[path = "../../../examples/toml/document.rs"]
mod document;
#[path = "../../../examples/toml/grammar.rs"]
mod grammar;
#[path = "../../../examples/toml/scalars.rs"]
mod scalars;
#[path = "../../../examples/sql/grammar.rs"]
mod sql;
#[path = "../../../examples/template/grammar.rs"]
mod template;

mod blocks {
    ll1::grammar! {
        layout Newline Indent Dedent;
        File -> items:Item* ;
        Item -> "line" Newline => Line | "block" ":" Newline Indent items:Item+ Dedent => Block ;
    }
}

use common::ast::digest;
use common::job::{Job, Outcome};
use common::protocol::{Contestant, Language};
use document::{Table, Value};

fn main() -> Outcome {
    let job = Job::from_args()?;
    match (job.language, job.contestant) {
        (Language::Toml, Contestant::Toml) => job.run(str::parse::<toml::Table>, digest),
        (Language::Toml, Contestant::Ll1Actions) => job.run(grammar::read, |it| digest(&table(it))),
        (Language::Sql, Contestant::Ll1Owned) => {
            job.run(sql::parse, |it| it.query.unions.len() as u64)
        }
        (Language::Template, Contestant::Ll1Owned) => {
            job.run(template::parse, |it| it.pieces.len() as u64)
        }
        (Language::Template, Contestant::Ll1Check) => {
            job.run_on_errors(|text| template::GRAMMAR.check(text), |errors| errors.len())
        }
        (Language::Blocks, Contestant::Ll1Owned) => {
            job.run(blocks::parse, |it| it.items.len() as u64)
        }
        _ => job.unsupported(),
    }
}

fn table(table: &Table) -> toml::Table {
    table.entries.iter().map(|(key, it)| (key.clone(), value(it))).collect()
}

fn value(ours: &Value) -> toml::Value {
    match ours {
        Value::String(text) => text.as_str().into(),
        Value::Integer(number) => (*number).into(),
        Value::Float(number) => (*number).into(),
        Value::Boolean(truth) => (*truth).into(),
        Value::DateTime(moment) => {
            toml::Value::Datetime(moment.to_string().parse().expect("it displays as RFC 3339"))
        }
        Value::Array(items) => Vec::from_iter(items.iter().map(value)).into(),
        Value::Table(inner) => table(inner).into(),
        Value::Tables(tables) => Vec::from_iter(tables.iter().map(table)).into(),
    }
}
