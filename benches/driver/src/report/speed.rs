//! Time, or instructions, to parse and drop.

use anyhow::Result;
use common::protocol::Contestant::*;

use super::{comparison, print_nothing_selected};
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

    let rounds = options.rounds.get();
    let (costs, method) =
        (measure::costs(&trials, options, rounds)?, measure::cost_method(options, rounds));
    comparison::print(TITLE, &method, &trials, &costs, |table| {
        table.add_ratios(Ll1Actions, Winnow);
        table.add_ratios(Ll1OwnedFailing, Ll1Owned);
        table.add_ratios(Ll1ArenaFailing, Ll1Arena);
        if options.instructions {
            table.add_baseline("instructions a byte", |count, input| count / input.bytes as f64);
        } else {
            table.add_baseline("MB/s", |nanos, input| input.bytes as f64 * 1e3 / nanos);
        }
    });
    Ok(())
}
