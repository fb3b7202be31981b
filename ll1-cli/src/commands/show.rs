//! The commands `sets` and `sentences`.

use std::panic::{self, AssertUnwindSafe};

use ll1::Grammar;
use ll1::inspect::Symbol;

use super::json::Quoted;
use crate::arguments::SentenceOptions;
use crate::console::{Console, Status, Stop};
use crate::subject::Subject;

pub fn sets(grammar: &Grammar<()>, console: &mut Console) -> Result<(), Stop> {
    for rule in grammar.rules() {
        console.line(format_args!("FIRST({}) = {}", Symbol::Rule(rule), grammar.first(rule)))?;
    }
    console.line("")?;
    for rule in grammar.rules() {
        console.line(format_args!("FOLLOW({}) = {}", Symbol::Rule(rule), grammar.follow(rule)))?;
    }
    Ok(())
}

pub fn sentences(
    subject: Subject,
    options: &SentenceOptions,
    console: &mut Console,
) -> Result<(), Stop> {
    let print = || {
        let mut sentences = subject.sentences(options.seed)?.size(options.size).take(options.count);
        sentences.try_for_each(|sentence| match options.json {
            true => console.line(Quoted(&sentence)),
            false => console.text(&(sentence + "\n")),
        })
    };
    // The generator is made for tests, and so says by a panic that a token needs a `#[sample]`.
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let outcome = panic::catch_unwind(AssertUnwindSafe(print));
    panic::set_hook(hook);
    outcome.unwrap_or_else(|panic| {
        let reason = panic.downcast_ref().map_or("cannot make a sentence", String::as_str);
        console.diagnostic(&format!("error: {reason}"));
        console.raise(Status::Refused);
        Ok(())
    })
}
