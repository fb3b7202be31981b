//! Lua, by the grammar of the example.

#![allow(dead_code, reason = "the trees are built but never read")]

#[path = "../../../examples/lua/grammar.rs"]
mod owned;

mod arena {
    include!(concat!(env!("OUT_DIR"), "/arena.rs"));
}

use std::hint::black_box;

use common::job::{Job, Outcome};
use common::protocol::Contestant;

fn main() -> Outcome {
    let job = Job::from_args()?;
    match job.contestant {
        Contestant::Ll1Owned => job.run_on_each_file(owned::parse),
        Contestant::Ll1Arena => {
            let mut nodes = ll1::Arena::new();
            job.run_on_each_file(|text| {
                nodes.reset();
                black_box(arena::parse(&nodes, text)).map(drop)
            })
        }
        Contestant::Ll1Recover => job.run_on_each_file(|text| {
            let recovered = owned::parser().recover(text);
            if recovered.errors.is_empty() { Ok(recovered.tree) } else { Err(recovered.errors) }
        }),
        Contestant::Ll1SyntaxTree => job.run_on_each_file(|text| {
            let tree = owned::GRAMMAR.syntax_tree(text);
            if tree.errors().is_empty() { Ok(tree) } else { Err(tree.errors().to_vec()) }
        }),
        Contestant::Ll1Check => {
            job.run_on_errors(|text| owned::GRAMMAR.check(text), |errors| errors.len())
        }
        Contestant::Ll1OwnedFailing => {
            job.run_failing(|text| Some(owned::parse(text).err()?.span().start))
        }
        Contestant::Ll1ArenaFailing => {
            let mut nodes = ll1::Arena::new();
            job.run_failing(|text| {
                nodes.reset();
                Some(arena::parse(&nodes, text).err()?.span().start)
            })
        }
        _ => job.unsupported(),
    }
}
