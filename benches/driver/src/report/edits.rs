//! What a user waits for after each save: `cargo check` expands the grammar again, whether the edit
//! was in it or only beside it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

use super::{print_nothing_selected, print_section};
use crate::options::Options;
use crate::samples::Samples;
use crate::scratch::{Dependency, Scratch, Verdict, replaced, respelled};
use crate::table::{Table, ratio};
use crate::workspace::{RELEASE, Workspace};

const TITLE: &str = "An edit";

/// One row: a grammar for today's ll1, and the source that it is compared with.
struct Case {
    name: &'static str,
    /// The keyword that an edit in the grammar respells.
    keyword: &'static str,
    source: String,
    reference: Reference,
}

enum Reference {
    /// The same source, with ll1 as it was released.
    Release,
    /// The same language for rust-peg.
    Peg(String),
}

/// The CPU seconds of each round's two checks.
#[derive(Default)]
struct Times {
    beside: Samples,
    inside: Samples,
}

pub fn print(workspace: &Workspace, options: &Options) -> Result<()> {
    let mut cases = cases(workspace)?;
    cases.retain(|case| options.wants_workload(case.name));
    if cases.is_empty() {
        print_nothing_selected(TITLE);
        return Ok(());
    }

    let mut table =
        Table::new(["", "against", "beside, seconds", "ratio", "inside, seconds", "ratio"]);
    for case in cases {
        eprintln!("Measuring edits: {}", case.name);
        let (against, dependency, their_source) = match &case.reference {
            Reference::Release => (RELEASE, Dependency::Released, &case.source),
            Reference::Peg(source) => ("peg", Dependency::Peg, source),
        };
        let crates = [
            (Scratch::new(workspace, Dependency::Ll1)?, case.source.as_str()),
            (Scratch::new(workspace, dependency)?, their_source.as_str()),
        ];
        let [ours, theirs] = measure(&crates, case.keyword, options.rounds.get() as usize)?;
        let cells = [(ours.beside, theirs.beside), (ours.inside, theirs.inside)]
            .map(|(ours, theirs)| [format!("{:.2}", ours.median()), ratio(ours.ratio_to(&theirs))]);
        table.row(case.name, [against.to_owned()].into_iter().chain(cells.concat()));
    }
    let explanation = format!(
        "CPU time of an incremental `cargo check`, after a function beside the grammar is changed \
         and after a keyword inside it is respelled. Each figure is the median of {} rounds.",
        options.rounds
    );
    print_section(TITLE, &explanation, table);
    Ok(())
}

fn measure(crates: &[(Scratch, &str); 2], keyword: &str, rounds: usize) -> Result<[Times; 2]> {
    let check = |(scratch, source): &(Scratch, &str), beside: usize, inside: usize| {
        let grammar = respelled(source, keyword, inside)?;
        let source = format!("{grammar}\npub fn beside() -> usize {{ {beside} }}\n");
        scratch.check(&source, Verdict::Accepted)
    };
    // The first check builds the dependencies and fills the incremental cache.
    for scratch in crates {
        check(scratch, 0, 0)?;
    }
    let mut times = [Times::default(), Times::default()];
    for round in 1..=rounds {
        for (scratch, times) in crates.iter().zip(&mut times) {
            times.beside.0.push(check(scratch, round, round - 1)?);
            times.inside.0.push(check(scratch, round, round)?);
        }
    }
    Ok(times)
}

fn cases(workspace: &Workspace) -> Result<Vec<Case>> {
    // The examples are those of the release, since today's may use what it lacks.
    let examples = workspace.released()?.ll1.join("examples");
    let example = |name: &str| read(&examples.join(name).join("grammar.rs"));
    let own = |name: &str| read(&workspace.root.join("edited/src").join(name));
    let (lox, peg) = (own("lox_ll1.rs")?, own("lox_peg.rs")?);
    // These classes are what `char::is_alphabetic` and `char::is_alphanumeric` accept.
    let unicode_name = r"[\p{Alphabetic}_][\p{Alphabetic}\p{N}_]*";
    let unicode_lox = replaced(&lox, "[A-Za-z_][A-Za-z0-9_]*", unicode_name)?;
    let unicode_peg = replaced(&peg, "is_ascii_alpha", "is_alpha")?;
    let case = |name, keyword, source, reference| Case { name, keyword, source, reference };
    Ok(vec![
        case("lua", "until", example("lua")?, Reference::Release),
        case("sql", "having", example("sql")?, Reference::Release),
        case("contextual", "include", own("configuration.rs")?, Reference::Release),
        case("lox-ascii", "while", lox, Reference::Peg(peg)),
        case("lox-unicode", "while", unicode_lox, Reference::Peg(unicode_peg)),
    ])
}

fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("could not read {}", path.display()))
}
