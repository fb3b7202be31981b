//! Turns what the analysis found into messages that show an input and a fix.
//!
//! `examples` finds input that reaches a conflict, and sentences with two parse trees. `advice`
//! finds a change to the grammar that removes the conflict, by analysing changed copies of it.
//! `cause` and `lost_names` are two smaller searches. All of them return data, and only `wording`
//! writes messages. Every search is bounded by a number of steps and never by time, so a grammar
//! gets the same messages on every machine.

mod advice;
mod cause;
mod examples;
mod lost_names;
mod simulator;
mod wording;

pub use wording::{
    report_conflicts, report_region_faults, report_unproductive, warn_of_loose_operands,
    warn_of_lost_names, warn_of_needless_attributes,
};
