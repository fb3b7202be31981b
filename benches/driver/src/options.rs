//! The command line.

use std::num::NonZeroU32;
use std::path::PathBuf;

use clap::{Parser, Subcommand};
use common::protocol::Contestant;

/// Measures ll1 against its peers. With no command, prints every report but `regression`.
#[derive(Parser)]
pub struct Options {
    #[command(subcommand)]
    pub action: Option<Action>,

    /// JSON files to add as workloads, besides those in $LL1_DATA/json-bench
    #[arg(global = true)]
    pub files: Vec<PathBuf>,

    /// Only contestants whose names contain one of these, such as `winnow,ll1`; each
    /// table's baseline always runs
    #[arg(short, long, global = true, value_delimiter = ',')]
    contestants: Vec<String>,

    /// Only workloads whose names contain one of these, from `json`, `borrowed`,
    /// `arithmetic`, `lua` and `decide` down to `borrowed-canada`
    #[arg(short, long, global = true, value_delimiter = ',')]
    workloads: Vec<String>,

    /// How many times each parser takes its turn at being timed; `scaling` takes half
    #[arg(short, long, global = true, default_value = "7")]
    pub rounds: NonZeroU32,

    /// Count instructions with valgrind instead of timing the parsers
    #[arg(short, long, global = true)]
    pub instructions: bool,
}

#[derive(Subcommand)]
pub enum Action {
    /// Time to parse and drop
    Speed,
    /// Peak memory
    Memory,
    /// Time and memory for each byte at ten times the input, valid or full of errors
    Scaling,
    /// Build and `cargo check` times; its workloads are `build`, `rules`, `lookahead`,
    /// `instances` and `conflicts`
    Compile,
    /// `cargo check` after an edit, against the last release and rust-peg; its workloads are `lua`,
    /// `sql`, `contextual`, `lox-ascii` and `lox-unicode`
    Edits,
    /// Instructions to parse and drop, against the last release
    Regression,
    /// Run one contestant (-c) on one workload (-w) under `perf record`
    Profile {
        /// How many times to parse
        #[arg(long, default_value = "200")]
        passes: NonZeroU32,
    },
}

impl Options {
    pub fn wants_contestant(&self, contestant: Contestant) -> bool {
        passes_filter(&self.contestants, &contestant.to_string())
    }

    pub fn wants_workload(&self, name: &str) -> bool {
        passes_filter(&self.workloads, name)
    }
}

fn passes_filter(filter: &[String], name: &str) -> bool {
    filter.is_empty() || filter.iter().any(|part| name.contains(part))
}
