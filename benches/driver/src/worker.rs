//! The driver's side of the [protocol](common::protocol): builds workers and asks them for numbers.

use std::collections::hash_map::{Entry, HashMap};
use std::path::PathBuf;
use std::process::Command;
use std::{fmt, ptr};

use anyhow::{Context, Result, ensure};
use common::protocol::{Contestant, Language, Task};

use crate::cachegrind;
use crate::workload::Workload;
use crate::workspace::{Workspace, stdout_of};

const PEERS: &str = "peers";

/// A heap that keeps its pages. Left alone, glibc returns them to the kernel after some
/// drops and not others, and faulting them in again can double a time.
const WARM_HEAP: &str = "glibc.malloc.trim_threshold=0x100000000\
    :glibc.malloc.mmap_threshold=0x2000000\
    :glibc.malloc.mmap_max=0\
    :glibc.malloc.top_pad=0x4000000";

/// A heap that maps large blocks apart, so that a growing `Vec` leaves no copies resident.
const TIGHT_HEAP: &str = "glibc.malloc.mmap_threshold=0x20000";

/// One contestant on one workload.
pub struct Trial<'a> {
    pub contestant: Contestant,
    pub workload: &'a Workload,
    worker: PathBuf,
}

/// Builds the workers that these pairs need, and no others.
pub fn prepare<'a>(
    workspace: &Workspace,
    pairs: impl IntoIterator<Item = (Contestant, &'a Workload)>,
) -> Result<Vec<Trial<'a>>> {
    let mut workers = HashMap::new();
    let mut trials = Vec::new();
    for (contestant, workload) in pairs {
        let worker = match workers.entry(package_of(contestant, workload.language)) {
            Entry::Occupied(built) => built.into_mut(),
            Entry::Vacant(missing) => {
                let worker = build(workspace, missing.key())?;
                missing.insert(worker)
            }
        };
        trials.push(Trial { contestant, workload, worker: worker.clone() });
    }
    Ok(trials)
}

fn package_of(contestant: Contestant, language: Language) -> &'static str {
    use Contestant::*;
    match (contestant, language) {
        (Hand | Logos | Winnow | Peg | Lalrpop | Chumsky | Pest, _) => PEERS,
        (Liblua | FullMoon | TreeSitter, _) => "lua-peers",
        (_, Language::Toml | Language::Sql | Language::Template | Language::Blocks) => "contextual",
        (_, Language::Lua) => "ll1-lua",
        (_, Language::Lambdas) => "ll1-lambdas",
        _ => "ll1-parsers",
    }
}

fn build(workspace: &Workspace, package: &str) -> Result<PathBuf> {
    if package == PEERS {
        ensure!(
            !workspace.features(PEERS, "logos")?.contains("state_machine_codegen"),
            "logos's `state_machine_codegen` is on for the peers, and would slow them"
        );
    }
    workspace.build(package)
}

impl Trial<'_> {
    pub fn is_on(&self, workload: &Workload) -> bool {
        // Not by name: two given files may share one.
        ptr::eq(self.workload, workload)
    }

    pub fn digest(&self) -> Result<u64> {
        self.ask(Task::Digest)
    }

    /// The command that has `tool` run the worker for a number of passes.
    pub fn under(&self, mut tool: Command, passes: u32) -> Command {
        tool.arg(&self.worker);
        self.with_task(tool, Task::Time { passes })
    }

    /// The instructions of one warm pass.
    pub fn instructions(&self) -> Result<u64> {
        let counts = self.worker.with_extension("counts");
        let count = |passes| cachegrind::count(&counts, |valgrind| self.under(valgrind, passes));
        // The difference leaves out starting up and reading the input.
        Ok(count(2)?.saturating_sub(count(1)?))
    }

    pub fn ask(&self, task: Task) -> Result<u64> {
        let answer = stdout_of(&mut self.with_task(Command::new(&self.worker), task))
            .with_context(|| format!("{self} failed"))?;
        Ok(answer.trim().parse()?)
    }

    fn with_task(&self, mut command: Command, task: Task) -> Command {
        let heap = if task == Task::Memory { TIGHT_HEAP } else { WARM_HEAP };
        command
            .env("GLIBC_TUNABLES", heap)
            .arg(self.contestant.to_string())
            .arg(self.workload.language.to_string())
            .arg(&self.workload.path)
            .arg(task.to_string());
        command
    }
}

impl fmt::Display for Trial<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", self.contestant, self.workload.name)
    }
}
