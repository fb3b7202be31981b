//! Lists the tables and the columns that a query reads, those of its subqueries too.
//!
//! `cargo run --example sql -- "select t.*, date from t join u using (id) where a not in (1, 2)"`

#[path = "../common/mod.rs"]
mod common;
mod grammar;

use std::collections::BTreeSet;

use grammar::visit::Visit;
use grammar::{Column, TableName};
use ll1::Token;

#[derive(Default)]
struct Reads {
    tables: BTreeSet<String>,
    columns: BTreeSet<String>,
}

impl<'src> Visit<'src> for Reads {
    fn visit_table_name(&mut self, table: &'src TableName<'src>) {
        self.tables.insert(dotted(&table.path));
    }

    fn visit_column(&mut self, column: &'src Column<'src>) {
        self.columns.insert(dotted(&column.path));
    }
}

/// Letter case counts only in double quotes.
fn dotted(path: &[Token]) -> String {
    let fold = |name: &str| if name.starts_with('"') { name.into() } else { name.to_lowercase() };
    path.iter().map(|name| fold(name.text())).collect::<Vec<_>>().join(".")
}

fn run() -> common::Outcome {
    let [text] = &common::arguments()[..] else { return Err("usage: sql QUERY".into()) };
    let mut reads = Reads::default();
    reads.visit_statement(&grammar::parse(text)?);
    let [tables, columns] = [reads.tables, reads.columns].map(|all| Vec::from_iter(all).join(", "));
    Ok(format!("tables: {tables}\ncolumns: {columns}"))
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
