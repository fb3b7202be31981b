//! Whether cost grows in step with the input.

use anyhow::{Result, ensure};
use common::generate::{json, lua, with_errors};
use common::protocol::Contestant::{self, *};

use super::{print_nothing_selected, print_section};
use crate::options::Options;
use crate::samples::Samples;
use crate::table::{Table, ratio};
use crate::worker::Trial;
use crate::workload::{ARITHMETIC, JSON_STRUCTURE, LUA, Recipe, Workload};
use crate::workspace::Workspace;
use crate::{contest, measure, worker};

const TITLE: &str = "Ten times the input";

const BROKEN_JSON: Recipe = Recipe {
    name: "json-errors",
    generate: |bytes| with_errors(&json::structure(bytes)),
    ..JSON_STRUCTURE
};
const BROKEN_LUA: Recipe = Recipe {
    name: "lua-errors",
    generate: |bytes| with_errors(&lua::module(bytes)),
    ..LUA
};

/// The hand-written parser is here to show how much of a ratio is due to the caches.
const CASES: [(Recipe, &[Contestant]); 5] = [
    (JSON_STRUCTURE, &[Hand, Ll1Actions, Ll1Owned, Ll1Arena]),
    (ARITHMETIC, &[Hand, Ll1Actions, Ll1Owned, Ll1Arena]),
    (LUA, &[Ll1Owned]),
    (BROKEN_JSON, &[Ll1Check, Ll1Recover]),
    (BROKEN_LUA, &[Ll1Check]),
];

pub fn print(workspace: &Workspace, options: &Options) -> Result<()> {
    let mut cases = Vec::new();
    for (recipe, contestants) in CASES {
        if options.wants_workload(recipe.name) {
            // Half the usual size keeps the large runs short.
            let size = recipe.size / 2;
            let generate = |size| Workload::generate(workspace, Recipe { size, ..recipe });
            cases.push((contestants, [generate(size)?, generate(size * 10)?]));
        }
    }
    let pairs = cases
        .iter()
        .flat_map(|(contestants, sizes)| {
            contestants
                .iter()
                .map(move |&contestant| (contestant, sizes))
        })
        .filter(|(contestant, _)| contest::includes(options, *contestant))
        .flat_map(|(contestant, [small, large])| [(contestant, small), (contestant, large)]);
    let trials = worker::prepare(workspace, pairs)?;
    if trials.is_empty() {
        print_nothing_selected(TITLE);
        return Ok(());
    }

    let costs = measure::costs(&trials, options)?;
    let peaks = measure::peaks(&trials)?;
    let cost = if options.instructions {
        "instructions"
    } else {
        "time"
    };
    let mut table = Table::new(["", cost, "memory", "errors found"]);
    for (small, large) in (0..trials.len()).step_by(2).map(|index| (index, index + 1)) {
        let growth = trials[large].workload.bytes as f64 / trials[small].workload.bytes as f64;
        let for_each_byte =
            |samples: &[Samples]| ratio(samples[large].ratio_to(&samples[small]) / growth);
        let errors = errors_found(&trials[small], &trials[large])?;
        table.row(
            &trials[small],
            [for_each_byte(&costs), for_each_byte(&peaks), errors],
        );
    }
    let explanation = format!(
        "Cost for each byte of a large input, against that of an input a tenth its size. {}",
        measure::cost_method(options)
    );
    print_section(TITLE, &explanation, table);
    Ok(())
}

fn errors_found(small: &Trial, large: &Trial) -> Result<String> {
    if !matches!(small.contestant, Ll1Check | Ll1Recover) {
        return Ok(String::new());
    }
    let (few, many) = (small.digest()?, large.digest()?);
    // A contestant that gave up early would seem to scale very well.
    ensure!(
        many > few,
        "{large} found {many} errors, and {few} in a tenth of the input"
    );
    Ok(format!("{few} and {many}"))
}
