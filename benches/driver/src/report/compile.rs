//! What ll1 costs at compile time. The macro runs unoptimised, as in users' builds.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::{print_nothing_selected, print_section};
use crate::options::Options;
use crate::scratch::{Dependency, Scratch, Verdict};
use crate::synthetic;
use crate::table::{Table, ratio};
use crate::workspace::Workspace;

const TITLE: &str = "Compile time";
const BUILDS: usize = 2;

type Measure = fn(&Workspace) -> Result<Vec<Row>>;

const MEASURES: [(&str, Measure); 6] = [
    ("build", clean_build),
    ("rules", many_rules),
    ("lookahead", much_lookahead),
    ("instances", many_instances),
    ("lua", lua_edit),
    ("conflicts", refusal),
];

struct Row {
    label: &'static str,
    cost: f64,
    reference: Option<f64>,
}

pub fn print(workspace: &Workspace, options: &Options) -> Result<()> {
    let selected: Vec<_> =
        MEASURES.iter().filter(|(name, _)| options.wants_workload(name)).collect();
    if selected.is_empty() {
        print_nothing_selected(TITLE);
        return Ok(());
    }

    if options.instructions && options.wants_workload("build") {
        return print_instructions(workspace);
    }
    let mut rows = Vec::new();
    for (name, measure) in selected {
        eprintln!("Measuring compile time: {name}");
        rows.extend(measure(workspace)?);
    }
    let explanation = format!(
        "A build is the CPU time of a clean debug build with its dependencies: the least of \
         {BUILDS}. A check is the elapsed time of `cargo check` after a keyword is respelled: the \
         minimum over {} edits.",
        Scratch::EDITS
    );
    print_section(TITLE, &explanation, table("seconds", rows));
    Ok(())
}

fn print_instructions(workspace: &Workspace) -> Result<()> {
    eprintln!("Counting the instructions of three clean builds");
    let rows =
        builds(
            workspace,
            1,
            |scratch, source| Ok(scratch.count_clean_build(source)? as f64 / 1e9),
        )?;
    let explanation =
        "Instructions of every process in a clean debug build, counted by cachegrind.";
    print_section(TITLE, explanation, table("billions", rows));
    Ok(())
}

fn table(unit: &str, rows: Vec<Row>) -> Table {
    let mut table = Table::new(["", unit, "against", "ratio"]);
    for Row { label, cost, reference } in rows {
        let against =
            reference.map(|reference| [format!("{reference:.2}"), ratio(cost / reference)]);
        table.row(label, [format!("{cost:.2}")].into_iter().chain(against.unwrap_or_default()));
    }
    table
}

fn clean_build(workspace: &Workspace) -> Result<Vec<Row>> {
    builds(workspace, BUILDS, Scratch::time_clean_build)
}

/// The least that `measure` gives in so many `rounds`, for ll1 and for its two references.
fn builds(
    workspace: &Workspace,
    rounds: usize,
    measure: fn(&Scratch, &str) -> Result<f64>,
) -> Result<Vec<Row>> {
    let module = |name, file| public_module(name, &workspace.root.join(file));
    let unescape = module("escapes", "common/src/unescape.rs") + "pub use escapes::unescape;\n";
    let build = |dependency, file| {
        measure(&Scratch::new(workspace, dependency)?, &(module("json", file) + &unescape))
    };
    let grammar = "ll1-parsers/src/json/owned.rs";
    let crates = [
        (Dependency::Ll1, grammar),
        (Dependency::Released, grammar),
        (Dependency::Logos, "peers/src/json/lexer.rs"),
    ];
    let mut least = [f64::INFINITY; 3];
    for _ in 0..rounds {
        for (cost, (dependency, file)) in least.iter_mut().zip(crates) {
            *cost = cost.min(build(dependency, file)?);
        }
    }
    let [cost, released, logos] = least;
    let row = |label, reference| Row { label, cost, reference: Some(reference) };
    Ok(vec![
        row("build the JSON grammar, against the last release", released),
        row("build the JSON grammar, against only a logos lexer", logos),
    ])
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
    Ok(vec![Row { label, cost: check(10 * usual)?, reference: Some(check(usual)?) }])
}

fn lua_edit(workspace: &Workspace) -> Result<Vec<Row>> {
    let grammar = fs::read_to_string(workspace.ll1.join("examples/lua/grammar.rs"))
        .context("could not read the Lua grammar")?;
    let scratch = Scratch::new(workspace, Dependency::Ll1)?;
    Ok(vec![Row {
        label: "check the Lua grammar",
        cost: scratch.check_after_edit(&grammar, "until", Verdict::Accepted)?,
        reference: None,
    }])
}

fn refusal(workspace: &Workspace) -> Result<Vec<Row>> {
    // The mended form goes first: once it passes, only the conflicts can cause the refusal.
    let mended = check_synthetic(workspace, &synthetic::grammar(300, 0), Verdict::Accepted)?;
    Ok(vec![Row {
        label: "refuse 300 rules with 50 conflicts, against checking them mended",
        cost: check_synthetic(workspace, &synthetic::grammar(300, 50), Verdict::Refused)?,
        reference: Some(mended),
    }])
}

fn check_synthetic(workspace: &Workspace, grammar: &str, verdict: Verdict) -> Result<f64> {
    Scratch::new(workspace, Dependency::Ll1)?.check_after_edit(grammar, synthetic::KEYWORD, verdict)
}

fn public_module(name: &str, file: &Path) -> String {
    format!("#[path = {file:?}]\npub mod {name};\n")
}
