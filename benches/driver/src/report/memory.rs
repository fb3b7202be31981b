//! Peak memory of one parse.

use anyhow::Result;
use common::protocol::Contestant::Logos;

use super::{comparison, print_nothing_selected};
use crate::options::Options;
use crate::workload::Workload;
use crate::workspace::Workspace;
use crate::{contest, measure};

const TITLE: &str = "Peak memory";

pub fn print(workspace: &Workspace, options: &Options) -> Result<()> {
    let workloads = Workload::selected(workspace, options)?;
    let mut trials = contest::verified_trials(workspace, options, &workloads)?;
    // The lexer alone allocates nothing.
    trials.retain(|trial| trial.contestant != Logos);
    if trials.is_empty() {
        print_nothing_selected(TITLE);
        return Ok(());
    }

    let method = "What one parse adds to peak resident memory, the input aside.";
    comparison::print(TITLE, method, &trials, &measure::peaks(&trials)?, |table| {
        table.add_baseline("MB", |bytes, _| bytes / 1e6);
    });
    Ok(())
}
