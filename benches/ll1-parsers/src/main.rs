//! The parsers made by ll1.

mod arithmetic;
mod json;
mod lua;

use std::convert::Infallible;

use common::job::{Job, Outcome};
use common::protocol::Language;

fn main() -> Outcome {
    let job = Job::from_args()?;
    match job.language {
        Language::Json => json::run(&job),
        Language::Arithmetic => arithmetic::run(&job),
        Language::Lua => lua::run(&job),
    }
}

/// Runs a contestant for which errors are the result, and not a failure.
fn run_on_errors<'text, T>(
    job: &'text Job,
    diagnose: impl Fn(&'text str) -> T,
    count_errors: impl Fn(&T) -> usize,
) -> Outcome {
    job.run(|text| Ok::<_, Infallible>(diagnose(text)), |result| count_errors(result) as u64)
}
