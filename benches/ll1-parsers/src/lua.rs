//! Lua, by the grammar of the example.

#[allow(dead_code, reason = "the tree is built but never read")]
#[path = "../../../examples/lua/grammar.rs"]
mod grammar;

use common::job::{Job, Outcome};
use common::protocol::Contestant;

use crate::run_on_errors;

pub fn run(job: &Job) -> Outcome {
    match job.contestant {
        // There is no other Lua tree to compare a digest with.
        Contestant::Ll1Owned => job.run(grammar::parse, |_| 0),
        Contestant::Ll1Check => {
            run_on_errors(job, |text| grammar::GRAMMAR.check(text), |errors| errors.len())
        }
        _ => job.unsupported(),
    }
}
