//! Who runs on which workload, and the check that they all give the same result.

use anyhow::{Result, ensure};
use common::protocol::Contestant::{self, *};
use common::protocol::Language;

use crate::options::Options;
use crate::worker::{self, Trial};
use crate::workload::Workload;
use crate::workspace::Workspace;

/// One table of a report.
pub struct Contest {
    pub title: &'static str,
    pub legend: &'static str,
    pub languages: &'static [Language],
}

pub const CONTESTS: [Contest; 5] = [
    Contest {
        title: "JSON and arithmetic, with values",
        legend: "Each contestant converts numbers and decodes strings, but `logos` only lexes. \
                 Ratios are to `hand`, recursive descent over logos.",
        languages: &[Language::Json, Language::Arithmetic],
    },
    Contest {
        title: "Zero-copy JSON",
        legend: "Numbers and strings stay slices of the text. Ratios are to `hand`, recursive \
                 descent over logos.",
        languages: &[Language::BorrowedJson],
    },
    Contest {
        title: "Lua",
        legend: "Each file is parsed and its result dropped. Ratios are to `luaL_loadbufferx` of \
                 liblua5.4, which makes bytecode and no tree. `ll1-syntax-tree`, `full-moon` \
                 and `tree-sitter-lua` keep comments.",
        languages: &[Language::Lua],
    },
    Contest {
        title: "TOML",
        legend: "Both check keys and dates, and build tables of owned values. Ratios are to the \
                 `toml` crate.",
        languages: &[Language::Toml],
    },
    Contest {
        title: "Decisions that one token cannot make",
        legend: "Ratios are to the same language, factored by hand.",
        languages: &[Language::Names, Language::Paths, Language::Lambdas],
    },
];

/// The contestants, in the order of the tables. The first is the baseline.
pub fn contestants(language: Language) -> &'static [Contestant] {
    match language {
        Language::Json | Language::Arithmetic => {
            &[Hand, Ll1Actions, Ll1Owned, Ll1Arena, Winnow, Peg, Lalrpop, Chumsky, Pest, Logos]
        }
        Language::BorrowedJson => &[
            Hand,
            Ll1Actions,
            Ll1Owned,
            Ll1Contextual,
            Ll1Arena,
            Winnow,
            Ll1OwnedFailing,
            Ll1ArenaFailing,
        ],
        Language::Lua => &[
            Liblua,
            Ll1Owned,
            Ll1Arena,
            Ll1Recover,
            Ll1SyntaxTree,
            FullMoon,
            TreeSitter,
            Ll1OwnedFailing,
            Ll1ArenaFailing,
        ],
        Language::Names | Language::Lambdas => &[Ll1Factored, Ll1Lookahead],
        Language::Paths => &[Ll1Factored, Ll1Backtrack],
        Language::Toml => &[Toml, Ll1Actions],
        Language::Sql | Language::Template | Language::Blocks => &[Ll1Owned],
    }
}

pub fn baseline(workload: &Workload) -> Contestant {
    contestants(workload.language)[0]
}

/// Each workload with each contestant that has a parser for it.
pub fn pairs(workloads: &[Workload]) -> impl Iterator<Item = (Contestant, &Workload)> {
    workloads.iter().flat_map(|workload| {
        contestants(workload.language).iter().map(move |&contestant| (contestant, workload))
    })
}

/// Splits trials, in the order of [`pairs`], into the rivals on each workload.
pub fn by_workload<'a>(trials: &'a [Trial<'a>]) -> impl Iterator<Item = &'a [Trial<'a>]> {
    trials.chunk_by(|a, b| a.is_on(b.workload))
}

/// The selected trials with their baselines, each known to give its baseline's result.
pub fn verified_trials<'a>(
    workspace: &Workspace,
    options: &Options,
    workloads: &'a [Workload],
) -> Result<Vec<Trial<'a>>> {
    let pairs = pairs(workloads).filter(|&(contestant, workload)| {
        contestant == baseline(workload) || options.wants_contestant(contestant)
    });
    let trials = worker::prepare(workspace, pairs)?;
    eprintln!("Comparing results");
    for rivals in by_workload(&trials) {
        let (baseline, others) = (&rivals[0], &rivals[1..]);
        let expected = baseline.digest()?;
        let has_result =
            |it: &&Trial| !matches!(it.contestant, Logos | Ll1OwnedFailing | Ll1ArenaFailing);
        for trial in others.iter().filter(has_result) {
            ensure!(trial.digest()? == expected, "{trial} gives another result than {baseline}");
        }
    }
    Ok(trials)
}
