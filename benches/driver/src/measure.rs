//! The two things measured of a set of trials: cost and memory.

use std::ops::RangeInclusive;

use anyhow::Result;
use common::protocol::Task;

use crate::options::Options;
use crate::samples::Samples;
use crate::worker::Trial;

/// The fastest pass of a turn counts. A reused arena can meet fresh pages in each of its first
/// three. Slow contestants get fewer passes, since short turns keep rivals close in time.
const PASSES: RangeInclusive<u32> = 2..=5;
const NANOSECONDS_IN_A_TURN: f64 = 6e7;

/// The kernel counts resident pages in batches, so one reading can be a little off.
const MEMORY_ROUNDS: u32 = 3;

/// The cost of a pass in each trial: nanoseconds, or instructions if the options say so.
pub fn costs(trials: &[Trial], options: &Options, rounds: u32) -> Result<Vec<Samples>> {
    if options.instructions {
        in_rounds("Counting instructions", trials, 1, |trial, _| trial.instructions())
    } else {
        in_rounds("Timing", trials, rounds, |trial, so_far| {
            let fitting = so_far.0.first().map_or(f64::MAX, |pass| NANOSECONDS_IN_A_TURN / pass);
            trial.ask(Task::Time { passes: (fitting as u32).clamp(*PASSES.start(), *PASSES.end()) })
        })
    }
}

/// Says how [`costs`] measures.
pub fn cost_method(options: &Options, rounds: u32) -> String {
    if options.instructions {
        "Instructions to parse and drop, counted by cachegrind on a warm heap.".to_owned()
    } else {
        format!(
            "Time to parse and drop on a warm heap, in {rounds} interleaved rounds. A ratio is the \
             median of the ratios within each round."
        )
    }
}

/// The bytes that a pass adds to peak resident memory in each trial.
pub fn peaks(trials: &[Trial]) -> Result<Vec<Samples>> {
    in_rounds("Measuring memory", trials, MEMORY_ROUNDS, |trial, _| trial.ask(Task::Memory))
}

fn in_rounds(
    activity: &str,
    trials: &[Trial],
    rounds: u32,
    measure: impl Fn(&Trial, &Samples) -> Result<u64>,
) -> Result<Vec<Samples>> {
    let mut results = vec![Samples::default(); trials.len()];
    eprint!("{activity} ");
    for _ in 0..rounds {
        for (trial, samples) in trials.iter().zip(&mut results) {
            let sample = measure(trial, samples)?;
            samples.0.push(sample as f64);
        }
        eprint!(".");
    }
    eprintln!();
    Ok(results)
}
