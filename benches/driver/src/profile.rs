//! Runs one worker under `perf record`, on the same heap as when it is timed.

use std::num::NonZeroU32;
use std::process::Command;

use anyhow::{Result, bail};

use crate::contest;
use crate::options::Options;
use crate::worker;
use crate::workload::Workload;
use crate::workspace::{Workspace, stdout_of};

pub fn record(workspace: &Workspace, options: &Options, passes: NonZeroU32) -> Result<()> {
    let workloads = Workload::selected(workspace, options)?;
    let pairs: Vec<_> = contest::pairs(&workloads)
        .filter(|(contestant, _)| options.wants_contestant(*contestant))
        .collect();
    let [pair] = pairs[..] else {
        bail!(
            "choose one contestant with -c and one workload with -w; {} pairs match",
            pairs.len()
        );
    };
    let trial = &worker::prepare(workspace, [pair])?[0];

    let samples = workspace.output_dir("profile")?.join("perf.data");
    let mut perf = Command::new("perf");
    perf.args(["record", "--output"]).arg(&samples);
    let mut perf = trial.under(perf, passes.get());
    eprintln!("Running {perf:?}");
    stdout_of(&mut perf)?;
    println!("Recorded {trial}. Read it with `perf report --input {}`.", samples.display());
    Ok(())
}
