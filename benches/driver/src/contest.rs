//! Who runs on which workload, and the check that they all give the same result.

use anyhow::{Result, ensure};
use common::protocol::Contestant::{self, *};
use common::protocol::Language;

use crate::options::Options;
use crate::worker::{self, Trial};
use crate::workload::Workload;
use crate::workspace::Workspace;

/// The contestants that take valid input, in the order of the tables.
pub const CONTESTANTS: [Contestant; 10] =
    [Hand, Ll1Actions, Ll1Owned, Ll1Arena, Winnow, Peg, Lalrpop, Chumsky, Pest, Logos];

/// Each workload with each contestant that has a parser for it.
pub fn pairs(workloads: &[Workload]) -> impl Iterator<Item = (Contestant, &Workload)> {
    workloads.iter().flat_map(|workload| {
        let contestants = match workload.language {
            Language::Json | Language::Arithmetic => &CONTESTANTS[..],
            Language::Lua => &[Ll1Owned],
        };
        contestants.iter().map(move |&contestant| (contestant, workload))
    })
}

/// Splits trials, in the order of [`pairs`], into the rivals on each workload.
pub fn by_workload<'a>(trials: &'a [Trial<'a>]) -> impl Iterator<Item = &'a [Trial<'a>]> {
    trials.chunk_by(|a, b| a.is_on(b.workload))
}

/// Whether a report includes a contestant. The baseline is always needed for the ratios.
pub fn includes(options: &Options, contestant: Contestant) -> bool {
    contestant == Hand || options.wants_contestant(contestant)
}

/// The selected trials, each known to give the hand-written parser's tree.
pub fn verified_trials<'a>(
    workspace: &Workspace,
    options: &Options,
    workloads: &'a [Workload],
) -> Result<Vec<Trial<'a>>> {
    let pairs = pairs(workloads).filter(|(contestant, _)| includes(options, *contestant));
    let trials = worker::prepare(workspace, pairs)?;
    eprintln!("Comparing results");
    for rivals in by_workload(&trials) {
        let (baseline, others) = (&rivals[0], &rivals[1..]);
        let expected = baseline.digest()?;
        // The lexer alone builds no tree.
        for trial in others.iter().filter(|trial| trial.contestant != Logos) {
            ensure!(trial.digest()? == expected, "{trial} gives another tree than {baseline}");
        }
    }
    Ok(trials)
}
