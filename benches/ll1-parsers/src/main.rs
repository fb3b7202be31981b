//! The parsers made by ll1.

mod arithmetic;
mod borrowed_json;
mod decisions;
mod json;

use common::job::{Job, Outcome};
use common::protocol::Language;

fn main() -> Outcome {
    let job = Job::from_args()?;
    match job.language {
        Language::Json => json::run(&job),
        Language::Arithmetic => arithmetic::run(&job),
        Language::BorrowedJson => borrowed_json::run(&job),
        Language::Names | Language::Paths => decisions::run(&job),
        _ => job.unsupported(),
    }
}
