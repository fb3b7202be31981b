//! Throwaway crates whose compilation is timed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::workspace::{Workspace, cargo, stdout_of};

/// The one dependency of a scratch crate.
#[derive(Clone, Copy)]
pub enum Dependency {
    Ll1,
    /// ll1 as it was released.
    Released,
    Logos,
    Peg,
}

/// What the compiler should make of a source.
#[derive(Clone, Copy, Debug)]
pub enum Verdict {
    Accepted,
    Refused,
}

pub struct Scratch {
    dir: PathBuf,
    /// The target directory of checks. All scratch crates share it, and so the builds of the
    /// dependencies that they have in common.
    shared_target: PathBuf,
}

impl Scratch {
    pub const EDITS: usize = 2;

    pub fn new(workspace: &Workspace, dependency: Dependency) -> Result<Self> {
        let at = |workspace: &Workspace| format!("{{ path = {:?} }}", workspace.ll1);
        let (folder, name, requirement) = match dependency {
            Dependency::Ll1 => ("ll1", "ll1", at(workspace)),
            Dependency::Released => ("released", "ll1", at(&workspace.released()?)),
            Dependency::Logos => ("logos", "logos", r#""*""#.to_owned()),
            Dependency::Peg => ("peg", "peg", r#""*""#.to_owned()),
        };
        let dir = workspace.output_dir(&format!("scratch/{folder}"))?;
        let manifest = format!(
            r#"package = {{ name = "with-{folder}", edition = "2024" }}
lib.path = "lib.rs"
dependencies.{name} = {requirement}

[workspace]
"#
        );
        fs::write(dir.join("Cargo.toml"), manifest)?;
        // The lock file picks the versions that the other reports use.
        fs::copy(workspace.root.join("Cargo.lock"), dir.join("Cargo.lock"))?;
        Ok(Self { dir, shared_target: workspace.output_dir("scratch/target")? })
    }

    /// The CPU seconds of a debug build from nothing.
    pub fn time_clean_build(&self, source: &str) -> Result<f64> {
        let target = self.dir.join("target");
        self.write(source)?;
        stdout_of(&mut self.cargo("fetch", &target))?;
        stdout_of(&mut self.cargo("clean", &target))?;
        let before = children_cpu_seconds()?;
        // As cargo builds a dependency from a registry or from git.
        stdout_of(self.cargo("build", &target).env("CARGO_INCREMENTAL", "0"))?;
        Ok(children_cpu_seconds()? - before)
    }

    /// The fewest CPU seconds that `cargo check` takes after `keyword` is respelled in `source`.
    pub fn check_after_edit(&self, source: &str, keyword: &str, verdict: Verdict) -> Result<f64> {
        // This builds the dependencies and fills the incremental cache.
        self.check(source, verdict)?;
        (0..Self::EDITS).try_fold(f64::INFINITY, |fastest, edit| {
            Ok(fastest.min(self.check(&respelled(source, keyword, edit)?, verdict)?))
        })
    }

    /// The CPU seconds of an incremental `cargo check` once the crate's source is `source`.
    pub fn check(&self, source: &str, verdict: Verdict) -> Result<f64> {
        self.write(source)?;
        let before = children_cpu_seconds()?;
        let mut check = self.cargo("check", &self.shared_target);
        let output = check.env("CARGO_INCREMENTAL", "1").output()?;
        let seconds = children_cpu_seconds()? - before;
        let messages = String::from_utf8_lossy(&output.stderr);
        let as_expected = match verdict {
            Verdict::Accepted => output.status.success(),
            Verdict::Refused => !output.status.success() && !messages.contains("panicked"),
        };
        ensure!(
            as_expected,
            "the grammar in {} was not {verdict:?}:\n{messages}",
            self.dir.display()
        );
        Ok(seconds)
    }

    fn write(&self, source: &str) -> Result<()> {
        Ok(fs::write(self.dir.join("lib.rs"), source)?)
    }

    fn cargo(&self, subcommand: &str, target: &Path) -> Command {
        let mut command = cargo(&self.dir, subcommand);
        // A compiler cache would spare rustc the work that is to be timed.
        command.env("CARGO_TARGET_DIR", target).env("RUSTC_WRAPPER", "");
        command
    }
}

/// The source with a number added to a keyword, which changes the grammar but none of its decisions.
pub fn respelled(source: &str, keyword: &str, number: usize) -> Result<String> {
    replaced(source, &format!("\"{keyword}\""), &format!("\"{keyword}{number}\""))
}

/// Like `str::replace`, but an edit that would change nothing is an error.
pub fn replaced(source: &str, old: &str, new: &str) -> Result<String> {
    ensure!(source.contains(old), "the grammar has no {old} to edit");
    Ok(source.replace(old, new))
}

/// User and system time of all the finished processes that this one has started.
fn children_cpu_seconds() -> Result<f64> {
    const TICKS_IN_A_SECOND: f64 = 100.0;
    let stat = fs::read_to_string("/proc/self/stat")?;
    // `cutime` and `cstime` are fields 16 and 17; field 2 ends with the last `)`.
    let (_, from_field_3) = stat.rsplit_once(')').context("/proc/self/stat is malformed")?;
    let ticks = from_field_3.split_whitespace().skip(13).take(2).map(str::parse::<f64>);
    Ok(ticks.sum::<Result<f64, _>>()? / TICKS_IN_A_SECOND)
}
