//! Whether parsing has become slower since the last release. It counts instructions, which show a
//! change of one percent where times on a shared machine would not.

use anyhow::{Result, ensure};
use common::generate::sql;
use common::protocol::Contestant::{self, *};
use common::protocol::Language;

use super::{print_nothing_selected, print_section};
use crate::options::Options;
use crate::table::Table;
use crate::worker::{self, Trial};
use crate::workload::{
    ARITHMETIC, BLANK_LINES, BY_TWO, JSON_NUMBERS, JSON_STRINGS, JSON_STRUCTURE, LONE_BRACES, LUA,
    MANY_TRIALS, REAL_LUA, Recipe, TOML_SETTINGS, Workload,
};
use crate::workspace::{RELEASE, Workspace};

const TITLE: &str = "Against the last release";

/// Counts do not vary, so a tenth of the usual input is enough.
const SIZE_DIVISOR: usize = 10;

const SQL_ASCII: Recipe = Recipe {
    name: "sql-ascii",
    language: Language::Sql,
    generate: sql::ascii_names,
    size: 2_000_000,
};
const SQL_UNICODE: Recipe =
    Recipe { name: "sql-unicode", generate: sql::unicode_names, ..SQL_ASCII };
const BORROWED_NUMBERS: Recipe =
    Recipe { name: "borrowed-numbers", language: Language::BorrowedJson, ..JSON_NUMBERS };

/// At least one case for each kind of lexer, of decision and of result.
const CASES: [(Recipe, &[Contestant]); 12] = [
    (JSON_STRUCTURE, &[Ll1Actions, Ll1Owned, Ll1Arena]),
    (JSON_STRINGS, &[Ll1Actions]),
    (BORROWED_NUMBERS, &[Ll1Actions, Ll1Contextual]),
    (ARITHMETIC, &[Ll1Owned]),
    (BY_TWO, &[Ll1Lookahead]),
    (MANY_TRIALS, &[Ll1Backtrack]),
    (SQL_ASCII, &[Ll1Owned]),
    (SQL_UNICODE, &[Ll1Owned]),
    (TOML_SETTINGS, &[Ll1Actions]),
    (LONE_BRACES, &[Ll1Owned]),
    (BLANK_LINES, &[Ll1Owned]),
    (LUA, &[Ll1Arena, Ll1SyntaxTree]),
];

pub fn print(workspace: &Workspace, options: &Options) -> Result<()> {
    let mut cases = Vec::new();
    for (recipe, contestants) in CASES {
        if options.wants_workload(recipe.name) {
            let recipe = Recipe { size: recipe.size / SIZE_DIVISOR, ..recipe };
            cases.push((Workload::generate(workspace, recipe)?, contestants));
        }
    }
    if options.wants_workload(REAL_LUA) {
        cases.push((Workload::real_lua(workspace)?, &[Ll1Owned]));
    }
    let pairs = cases
        .iter()
        .flat_map(|(workload, contestants)| contestants.iter().map(move |&one| (one, workload)))
        .filter(|&(contestant, _)| options.wants_contestant(contestant));
    let today = worker::prepare(workspace, pairs.clone())?;
    if today.is_empty() {
        print_nothing_selected(TITLE);
        return Ok(());
    }
    let released = worker::prepare(&workspace.released()?, pairs)?;

    let mut table = Table::new(["", "instructions a byte", RELEASE, "ratio"]);
    for (today, released) in today.iter().zip(&released) {
        eprintln!("Counting instructions: {today}");
        ensure!(today.digest()? == released.digest()?, "{today} gives another result than it did");
        let (now, before) = (for_each_byte(today)?, for_each_byte(released)?);
        let ratio = now / before;
        table.row(today, [format!("{now:.1}"), format!("{before:.1}"), format!("{ratio:.3}")]);
    }
    print_section(TITLE, "Instructions to parse and drop, counted by cachegrind.", table);
    Ok(())
}

fn for_each_byte(trial: &Trial) -> Result<f64> {
    Ok(trial.instructions()? as f64 / trial.workload.bytes as f64)
}
