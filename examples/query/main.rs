//! Filters a list of accounts. The tree outlives the text that it was read from.
//!
//! `cargo run --example query -- "limit > 100 AND NOT city contains 'don' LIMIT 2"`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use grammar::{Check, Filter, Query, Value};
use ll1::{Error, Spanned};

struct Account {
    name: &'static str,
    city: &'static str,
    limit: i64,
}

const ACCOUNTS: [Account; 5] = [
    Account { name: "Ada", city: "London", limit: 500 },
    Account { name: "Edsger", city: "Rotterdam", limit: 50 },
    Account { name: "Grace", city: "New York", limit: 900 },
    Account { name: "Niklaus", city: "Zürich", limit: 300 },
    Account { name: "O'Hearn", city: "Halifax", limit: 200 },
];

enum Datum {
    Number(i64),
    Text(&'static str),
}

impl Account {
    fn get(&self, field: &Spanned<String>) -> Result<Datum, Error> {
        match field.to_lowercase().as_str() {
            "name" => Ok(Datum::Text(self.name)),
            "city" => Ok(Datum::Text(self.city)),
            "limit" => Ok(Datum::Number(self.limit)),
            _ => Err(Error::custom(field.span, "the fields are `name`, `city` and `limit`")),
        }
    }

    // No test is cut short, so that a mistake shows whatever the data.
    fn count(&self, filters: &[Filter]) -> Result<usize, Error> {
        filters.iter().map(|filter| self.matches(filter).map(usize::from)).sum()
    }

    fn matches(&self, filter: &Filter) -> Result<bool, Error> {
        Ok(match filter {
            Filter::Any { options, .. } => self.count(options)? > 0,
            Filter::All { clauses, .. } => self.count(clauses)? == clauses.len(),
            Filter::Not { test, .. } => !self.matches(test)?,
            Filter::Test { field, is, span } => match (self.get(field)?, is) {
                (Datum::Number(n), Check::Equal { value: Value::Number(m), .. }) => n == **m,
                (Datum::Number(n), Check::Below { bound, .. }) => n < **bound,
                (Datum::Number(n), Check::Above { bound, .. }) => n > **bound,
                (Datum::Text(text), Check::Equal { value: Value::Text(t), .. }) => text == **t,
                (Datum::Text(text), Check::Contains { part, .. }) => text.contains(&**part),
                _ => return Err(Error::custom(*span, "this compares a text with a number")),
            },
        })
    }
}

/// It has no lifetime, so it can be stored or sent to another thread.
struct SavedSearch {
    query: Query,
}

impl SavedSearch {
    fn names(&self, accounts: &[Account]) -> Result<Vec<&'static str>, Error> {
        let mut names = Vec::new();
        for account in accounts {
            names.extend(account.matches(&self.query.filter)?.then_some(account.name));
        }
        names.truncate(self.query.limit.map_or(usize::MAX, Spanned::into_inner));
        Ok(names)
    }
}

fn run() -> common::Outcome {
    let [text] = &common::arguments()[..] else { return Err("usage: query FILTER".into()) };
    let search = SavedSearch { query: grammar::parse(text)? };
    Ok(search.names(&ACCOUNTS).map_err(|error| error.locate(text))?.join("\n"))
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
