//! Peak memory of one parse.

use anyhow::Result;
use common::protocol::Contestant::{Hand, Ll1Owned, Logos};

use super::comparison::Comparison;
use super::{print_nothing_selected, print_section};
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

    let mut comparison = Comparison::new(&trials, measure::peaks(&trials)?);
    for contestant in [Hand, Ll1Owned] {
        comparison.add_figures(&format!("{contestant}, MB"), contestant, |bytes, _| bytes / 1e6);
    }
    let explanation = format!(
        "What one parse adds to peak resident memory, the input aside. {}",
        comparison.legend()
    );
    print_section(TITLE, &explanation, comparison.table);
    Ok(())
}
