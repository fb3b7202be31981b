//! Arithmetic, by operator precedence.

mod actions;
mod trees;

use common::ast::digest;
use common::job::{Job, Outcome};
use common::protocol::Contestant;
use trees::{arena, owned};

pub fn run(job: &Job) -> Outcome {
    match job.contestant {
        Contestant::Ll1Actions => job.run(actions::parse, digest),
        Contestant::Ll1Owned => job.run(owned::parse, |tree| digest(&owned::to_ast(tree))),
        Contestant::Ll1Arena => {
            let mut nodes = ll1::Arena::new();
            job.run_passes(|| {
                nodes.reset();
                job.end_pass(arena::parse(&nodes, &job.text), |tree| digest(&arena::to_ast(tree)))
            })
        }
        _ => job.unsupported(),
    }
}
