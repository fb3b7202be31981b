//! JSON whose numbers and strings stay slices of the text. Escapes are checked but not decoded.

mod hand;
mod winnow;

use common::ast::digest;
use common::job::{Job, Outcome};
use common::protocol::Contestant;

pub fn run(job: &Job) -> Outcome {
    match job.contestant {
        Contestant::Hand => job.run(hand::parse, digest),
        Contestant::Winnow => job.run(winnow::parse, digest),
        _ => job.unsupported(),
    }
}
