//! The two things measured of a set of trials: cost and memory.

use anyhow::Result;
use common::protocol::Task;

use crate::options::Options;
use crate::samples::Samples;
use crate::worker::Trial;

/// The fastest pass counts. A reused arena can meet fresh pages in each of its first three, and
/// short turns keep rivals close in time.
const TIMED_TURN: Task = Task::Time { passes: 5 };

/// The kernel counts resident pages in batches, so one reading can be a little off.
const MEMORY_ROUNDS: u32 = 5;

/// The cost of a pass in each trial: nanoseconds, or instructions if the options say so.
pub fn costs(trials: &[Trial], options: &Options) -> Result<Vec<Samples>> {
    if options.instructions {
        in_rounds("Counting instructions", trials, 1, |trial| trial.instructions())
    } else {
        in_rounds("Timing", trials, options.rounds.get(), |trial| trial.ask(TIMED_TURN))
    }
}

/// Says how [`costs`] measures.
pub fn cost_method(options: &Options) -> String {
    if options.instructions {
        "Instructions to parse and drop, counted by cachegrind on a warm heap.".to_owned()
    } else {
        format!(
            "Time to parse and drop on a warm heap, in {} interleaved rounds. A ratio is the \
             median of the ratios within each round.",
            options.rounds
        )
    }
}

/// The bytes that a pass adds to peak resident memory in each trial.
pub fn peaks(trials: &[Trial]) -> Result<Vec<Samples>> {
    in_rounds("Measuring memory", trials, MEMORY_ROUNDS, |trial| trial.ask(Task::Memory))
}

fn in_rounds(
    activity: &str,
    trials: &[Trial],
    rounds: u32,
    measure: impl Fn(&Trial) -> Result<u64>,
) -> Result<Vec<Samples>> {
    let mut results = vec![Samples::default(); trials.len()];
    eprint!("{activity} ");
    for _ in 0..rounds {
        for (trial, samples) in trials.iter().zip(&mut results) {
            samples.0.push(measure(trial)? as f64);
        }
        eprint!(".");
    }
    eprintln!();
    Ok(results)
}
