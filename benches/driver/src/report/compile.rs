//! What ll1 costs at compile time. The macro runs unoptimised, as in users' builds.

use std::path::Path;

use anyhow::Result;

use super::{print_nothing_selected, print_section};
use crate::options::Options;
use crate::scratch::{Dependency, Scratch, Verdict};
use crate::synthetic;
use crate::table::{Table, ratio};
use crate::workspace::Workspace;

const TITLE: &str = "Compile time";
const BUILDS: usize = 2;

type Measure = fn(&Workspace) -> Result<Vec<Row>>;

const MEASURES: [(&str, Measure); 5] = [
    ("build", clean_build),
    ("rules", many_rules),
    ("lookahead", much_lookahead),
    ("instances", many_instances),
    ("conflicts", refusal),
];

struct Row {
    label: &'static str,
    cost: f64,
    reference: f64,
}

pub fn print(workspace: &Workspace, options: &Options) -> Result<()> {
    let selected: Vec<_> =
        MEASURES.iter().filter(|(name, _)| options.wants_workload(name)).collect();
    if selected.is_empty() {
        print_nothing_selected(TITLE);
        return Ok(());
    }

    let mut rows = Vec::new();
    for (name, measure) in selected {
        eprintln!("Measuring compile time: {name}");
        rows.extend(measure(workspace)?);
    }
    let explanation = format!(
        "A build is the CPU time of a clean debug build with its dependencies: the least of \
         {BUILDS}. A check is the CPU time of `cargo check` after a keyword is respelled: the \
         minimum over {} edits.",
        Scratch::EDITS
    );
    print_section(TITLE, &explanation, table(rows));
    Ok(())
}

fn table(rows: Vec<Row>) -> Table {
    let mut table = Table::new(["", "seconds", "against", "ratio"]);
    for Row { label, cost, reference } in rows {
        table
            .row(label, [format!("{cost:.2}"), format!("{reference:.2}"), ratio(cost / reference)]);
    }
    table
}

fn clean_build(workspace: &Workspace) -> Result<Vec<Row>> {
    let module = |name, file| public_module(name, &workspace.root.join(file));
    let unescape = module("escapes", "common/src/unescape.rs") + "pub use escapes::unescape;\n";
    let build = |dependency, file| {
        Scratch::new(workspace, dependency)?.time_clean_build(&(module("json", file) + &unescape))
    };
    let grammar = "ll1-parsers/src/json/owned.rs";
    let crates = [(Dependency::Ll1, grammar), (Dependency::Logos, "peers/src/json/lexer.rs")];
    let mut least = [f64::INFINITY; 2];
    for _ in 0..BUILDS {
        for (cost, (dependency, file)) in least.iter_mut().zip(crates) {
            *cost = cost.min(build(dependency, file)?);
        }
    }
    let [cost, reference] = least;
    Ok(vec![Row { label: "build the JSON grammar, against only a logos lexer", cost, reference }])
}

fn many_rules(workspace: &Workspace) -> Result<Vec<Row>> {
    tenfold(workspace, "check 1,000 rules, against 100", 100, |rules| synthetic::grammar(rules, 0))
}

fn much_lookahead(workspace: &Workspace) -> Result<Vec<Row>> {
    tenfold(
        workspace,
        "check 300 rules with `#[lookahead(3)]`, against 30",
        30,
        synthetic::with_lookahead,
    )
}

fn many_instances(workspace: &Workspace) -> Result<Vec<Row>> {
    tenfold(
        workspace,
        "check 900 instances of rules with parameters, against 90",
        90,
        synthetic::with_instances,
    )
}

/// A grammar of ten times the `usual` size, against one of that size.
fn tenfold(
    workspace: &Workspace,
    label: &'static str,
    usual: usize,
    grammar: fn(usize) -> String,
) -> Result<Vec<Row>> {
    let check = |size| check_synthetic(workspace, &grammar(size), Verdict::Accepted);
    Ok(vec![Row { label, cost: check(10 * usual)?, reference: check(usual)? }])
}

fn refusal(workspace: &Workspace) -> Result<Vec<Row>> {
    // The mended form goes first: once it passes, only the conflicts can cause the refusal.
    let mended = check_synthetic(workspace, &synthetic::grammar(300, 0), Verdict::Accepted)?;
    Ok(vec![Row {
        label: "refuse 300 rules with 50 conflicts, against checking them mended",
        cost: check_synthetic(workspace, &synthetic::grammar(300, 50), Verdict::Refused)?,
        reference: mended,
    }])
}

fn check_synthetic(workspace: &Workspace, grammar: &str, verdict: Verdict) -> Result<f64> {
    Scratch::new(workspace, Dependency::Ll1)?.check_after_edit(grammar, synthetic::KEYWORD, verdict)
}

fn public_module(name: &str, file: &Path) -> String {
    format!("#[path = {file:?}]\npub mod {name};\n")
}
