//! JSON. Each parser finds the extent of a number or a string by its own means,
//! then makes the value with `str::parse` or [`common::unescape`].

mod chumsky;
mod hand;
mod lexer;
mod peg;
mod pest;
mod winnow;
lalrpop_util::lalrpop_mod!(lalrpop, "/json/lalrpop.rs");

use ::chumsky::Parser as _;
use common::ast::digest;
use common::job::{Job, Outcome};
use common::protocol::Contestant;

use crate::tokens;

pub fn run(job: &Job) -> Outcome {
    match job.contestant {
        Contestant::Hand => job.run(hand::parse, digest),
        Contestant::Logos => job.run(tokens::count::<lexer::Token>, |count| *count),
        Contestant::Winnow => job.run(winnow::parse, digest),
        Contestant::Peg => job.run(peg::parse, digest),
        Contestant::Pest => job.run(pest::parse, digest),
        Contestant::Lalrpop => {
            let parser = lalrpop::DocumentParser::new();
            job.run(|text| parser.parse(text, tokens::triples(text)), digest)
        }
        Contestant::Chumsky => {
            let parser = chumsky::parser();
            job.run(|text| parser.parse(text).into_result(), digest)
        }
        _ => job.unsupported(),
    }
}
