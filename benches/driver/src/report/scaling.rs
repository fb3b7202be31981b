//! Whether cost grows in step with the input.

use anyhow::{Result, ensure};
use common::generate::{contextual, json, lua, with_errors};
use common::protocol::Contestant::{self, *};

use super::{print_nothing_selected, print_section};
use crate::options::Options;
use crate::samples::Samples;
use crate::table::{Table, ratio};
use crate::worker::Trial;
use crate::workload::{
    ARITHMETIC, BLANK_LINES, BY_TWO, JSON_STRUCTURE, LONE_BRACES, LUA, MANY_TRIALS, NESTED_GROUPS,
    Recipe, TOML_SETTINGS, Workload,
};
use crate::workspace::Workspace;
use crate::{measure, worker};

const TITLE: &str = "Ten times the input";

/// Bytes between errors in input that is full of them.
const DENSE: usize = 100;
/// Recovery stops at a cap on errors. This spacing stays under it, so all the text is read.
const SPARSE: usize = 200_000;

const JSON_DENSE: Recipe = Recipe {
    name: "json-dense-errors",
    generate: |bytes| with_errors(&json::structure(bytes), DENSE),
    ..JSON_STRUCTURE
};
const JSON_SPARSE: Recipe = Recipe {
    name: "json-sparse-errors",
    generate: |bytes| with_errors(&json::structure(bytes), SPARSE),
    ..JSON_STRUCTURE
};
const LUA_DENSE: Recipe = Recipe {
    name: "lua-dense-errors",
    generate: |bytes| with_errors(&lua::module(bytes), DENSE),
    ..LUA
};
const LUA_SPARSE: Recipe = Recipe {
    name: "lua-sparse-errors",
    generate: |bytes| with_errors(&lua::module(bytes), SPARSE),
    ..LUA
};

const OPEN_BRACES: Recipe =
    Recipe { name: "template-open-braces", generate: contextual::open_braces, ..LONE_BRACES };

/// The hand-written parser is here to show how much of a ratio is due to the caches.
const CASES: [(Recipe, &[Contestant]); 14] = [
    (JSON_STRUCTURE, &[Hand, Ll1Actions, Ll1Owned, Ll1Arena]),
    (ARITHMETIC, &[Hand, Ll1Actions, Ll1Owned, Ll1Arena]),
    (LUA, &[Ll1Owned, Ll1SyntaxTree]),
    (BY_TWO, &[Ll1Lookahead]),
    (NESTED_GROUPS, &[Ll1Lookahead]),
    (MANY_TRIALS, &[Ll1Backtrack]),
    (TOML_SETTINGS, &[Ll1Actions]),
    (LONE_BRACES, &[Ll1Owned]),
    (OPEN_BRACES, &[Ll1Check]),
    (BLANK_LINES, &[Ll1Owned]),
    (JSON_DENSE, &[Ll1Check, Ll1Recover]),
    (JSON_SPARSE, &[Ll1Check, Ll1Recover]),
    (LUA_DENSE, &[Ll1Check]),
    (LUA_SPARSE, &[Ll1Check]),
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
            contestants.iter().map(move |&contestant| (contestant, sizes))
        })
        .filter(|(contestant, _)| *contestant == Hand || options.wants_contestant(*contestant))
        .flat_map(|(contestant, [small, large])| [(contestant, small), (contestant, large)]);
    let trials = worker::prepare(workspace, pairs)?;
    if trials.is_empty() {
        print_nothing_selected(TITLE);
        return Ok(());
    }

    let rounds = (options.rounds.get() / 2).max(1);
    let costs = measure::costs(&trials, options, rounds)?;
    let peaks = measure::peaks(&trials)?;
    let cost = if options.instructions { "instructions" } else { "time" };
    let mut table = Table::new(["", cost, "memory", "errors found"]);
    for (small, large) in (0..trials.len()).step_by(2).map(|index| (index, index + 1)) {
        let growth = trials[large].workload.bytes as f64 / trials[small].workload.bytes as f64;
        let for_each_byte =
            |samples: &[Samples]| ratio(samples[large].ratio_to(&samples[small]) / growth);
        let errors = errors_found(&trials[small], &trials[large])?;
        table.row(&trials[small], [for_each_byte(&costs), for_each_byte(&peaks), errors]);
    }
    let explanation = format!(
        "Cost for each byte of a large input, against that of an input a tenth its size. {}",
        measure::cost_method(options, rounds)
    );
    print_section(TITLE, &explanation, table);
    Ok(())
}

fn errors_found(small: &Trial, large: &Trial) -> Result<String> {
    if !matches!(small.contestant, Ll1Check | Ll1Recover) {
        return Ok(String::new());
    }
    let (few, many) = (small.digest()?, large.digest()?);
    ensure!(few > 0 && many > 0, "{small} found no errors");
    // A contestant that stops early seems to scale very well, so say when it did.
    Ok(if few == many { format!("stopped at {few}") } else { format!("{few} and {many}") })
}
