//! Time, or instructions, to parse and drop.

use anyhow::Result;
use common::protocol::Contestant::{Hand, Ll1Actions, Ll1Owned, Winnow};

use super::comparison::Comparison;
use super::{print_nothing_selected, print_section};
use crate::options::Options;
use crate::workload::Workload;
use crate::workspace::Workspace;
use crate::{contest, measure};

const TITLE: &str = "Speed";

pub fn print(workspace: &Workspace, options: &Options) -> Result<()> {
    let workloads = Workload::selected(workspace, options)?;
    let trials = contest::verified_trials(workspace, options, &workloads)?;
    if trials.is_empty() {
        print_nothing_selected(TITLE);
        return Ok(());
    }

    let mut comparison = Comparison::new(&trials, measure::costs(&trials, options)?);
    comparison.add_ratios("ll1-actions against winnow", Ll1Actions, Winnow);
    for contestant in [Hand, Ll1Owned] {
        if options.instructions {
            let label = format!("{contestant}, instructions a byte");
            comparison.add_figures(&label, contestant, |count, input| count / input.bytes as f64);
        } else {
            let label = format!("{contestant}, MB/s");
            comparison
                .add_figures(&label, contestant, |nanos, input| input.bytes as f64 * 1e3 / nanos);
        }
    }
    let explanation = format!("{} {}", measure::cost_method(options), comparison.legend());
    print_section(TITLE, &explanation, comparison.table);
    Ok(())
}
