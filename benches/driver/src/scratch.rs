//! Throwaway crates whose compilation is timed.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::cachegrind;
use crate::workspace::{Workspace, cargo, stdout_of};

/// The commit of the last release.
pub const RELEASE: &str = "8c81924";

/// The one dependency of a scratch crate.
#[derive(Clone, Copy)]
pub enum Dependency {
    Ll1,
    /// ll1 as it was released.
    Released,
    Logos,
}

/// What the compiler should make of a source.
#[derive(Clone, Copy, Debug)]
pub enum Verdict {
    Accepted,
    Refused,
}

pub struct Scratch {
    dir: PathBuf,
}

impl Scratch {
    pub const EDITS: usize = 2;

    pub fn new(workspace: &Workspace, dependency: Dependency) -> Result<Self> {
        let at = |path: &Path| format!("{{ path = {path:?} }}");
        let (folder, name, requirement) = match dependency {
            Dependency::Ll1 => ("ll1", "ll1", at(workspace.ll1)),
            Dependency::Released => ("released", "ll1", at(&released_source(workspace)?)),
            Dependency::Logos => ("logos", "logos", r#""*""#.to_owned()),
        };
        let dir = workspace.output_dir(&format!("scratch/{folder}"))?;
        let manifest = format!(
            r#"package = {{ name = "scratch", edition = "2024" }}
lib.path = "lib.rs"
dependencies.{name} = {requirement}

[workspace]
"#
        );
        fs::write(dir.join("Cargo.toml"), manifest)?;
        // The lock file picks the versions that the other reports use.
        fs::copy(workspace.root.join("Cargo.lock"), dir.join("Cargo.lock"))?;
        Ok(Self { dir })
    }

    /// The CPU seconds of a debug build from nothing.
    pub fn time_clean_build(&self, source: &str) -> Result<f64> {
        let mut build = self.clean_build(source)?;
        let before = children_cpu_seconds()?;
        stdout_of(&mut build)?;
        Ok(children_cpu_seconds()? - before)
    }

    /// The instructions of the same build.
    pub fn count_clean_build(&self, source: &str) -> Result<u64> {
        let build = self.clean_build(source)?;
        cachegrind::count(&self.dir.join("counts"), |mut valgrind| {
            valgrind.current_dir(&self.dir).arg(build.get_program()).args(build.get_args());
            valgrind.envs(build.get_envs().filter_map(|(name, value)| Some((name, value?))));
            valgrind
        })
    }

    /// Cleans up, and gives the command that builds.
    fn clean_build(&self, source: &str) -> Result<Command> {
        self.write(source)?;
        stdout_of(&mut self.cargo("fetch"))?;
        stdout_of(&mut self.cargo("clean"))?;
        let mut build = self.cargo("build");
        // As cargo builds a dependency from a registry or from git.
        build.env("CARGO_INCREMENTAL", "0");
        Ok(build)
    }

    /// The fewest seconds that `cargo check` takes after `keyword` is respelled in `source`.
    pub fn check_after_edit(&self, source: &str, keyword: &str, verdict: Verdict) -> Result<f64> {
        let literal = format!("\"{keyword}\"");
        ensure!(source.contains(&literal), "the grammar has no {literal} to edit");
        // This builds the dependencies and fills the incremental cache.
        self.check(source, verdict)?;
        (0..Self::EDITS).try_fold(f64::INFINITY, |fastest, edit| {
            let edited = source.replace(&literal, &format!("\"{keyword}{edit}\""));
            Ok(fastest.min(self.check(&edited, verdict)?))
        })
    }

    fn check(&self, source: &str, verdict: Verdict) -> Result<f64> {
        self.write(source)?;
        let start = Instant::now();
        let output = self.cargo("check").output()?;
        let seconds = start.elapsed().as_secs_f64();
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

    fn cargo(&self, subcommand: &str) -> Command {
        let mut command = cargo(&self.dir, subcommand);
        // A shared target or a compiler cache would spare a clean build its work.
        command.env("CARGO_TARGET_DIR", self.dir.join("target")).env("RUSTC_WRAPPER", "");
        command
    }
}

fn released_source(workspace: &Workspace) -> Result<PathBuf> {
    let dir = workspace.output_dir(RELEASE)?;
    let archive = dir.join("source.tar");
    let mut git = Command::new("git");
    stdout_of(git.current_dir(workspace.ll1).args(["archive", RELEASE, "--output"]).arg(&archive))?;
    stdout_of(Command::new("tar").current_dir(&dir).arg("-xf").arg(&archive))?;
    Ok(dir)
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
