//! The parsers that ll1 is compared with.
//!
//! They are a binary of their own because ll1 turns on logos's slower
//! `state_machine_codegen`, and Cargo would turn it on for them too.

mod arithmetic;
mod borrowed_json;
mod json;
mod tokens;

use common::job::{Job, Outcome};
use common::protocol::Language;

fn main() -> Outcome {
    let job = Job::from_args()?;
    match job.language {
        Language::Json => json::run(&job),
        Language::Arithmetic => arithmetic::run(&job),
        Language::BorrowedJson => borrowed_json::run(&job),
        _ => job.unsupported(),
    }
}
