//! Measures ll1 against its peers and prints the ratios as Markdown tables.
//!
//! Tables go to standard output and progress to standard error. It needs Linux with glibc.

mod cachegrind;
mod contest;
mod corpus;
mod machine;
mod measure;
mod options;
mod profile;
mod report;
mod samples;
mod scratch;
mod synthetic;
mod table;
mod worker;
mod workload;
mod workspace;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use options::{Action, Options};
use workspace::Workspace;

fn main() -> ExitCode {
    match run(&Options::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<()> {
    let workspace = Workspace::locate()?;
    println!("{}\n", machine::describe()?);
    let actions = match &options.action {
        Some(action) => std::slice::from_ref(action),
        None => &[Action::Speed, Action::Memory, Action::Scaling, Action::Compile, Action::Edits],
    };
    actions.iter().try_for_each(|action| match action {
        Action::Speed => report::speed::print(&workspace, options),
        Action::Memory => report::memory::print(&workspace, options),
        Action::Scaling => report::scaling::print(&workspace, options),
        Action::Compile => report::compile::print(&workspace, options),
        Action::Edits => report::edits::print(&workspace, options),
        Action::Regression => report::regression::print(&workspace, options),
        Action::Profile { passes } => profile::record(&workspace, options, *passes),
    })
}
