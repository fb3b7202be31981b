//! Where things are on disk, and how to run Cargo on them.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

/// The commit of the last release.
pub const RELEASE: &str = "14dc635";

pub struct Workspace {
    /// The directory of the `ll1` package.
    pub ll1: PathBuf,
    /// The directory of this workspace.
    pub root: PathBuf,
    target: PathBuf,
}

impl Workspace {
    pub fn locate() -> Result<Self> {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().context("no workspace")?;
        let ll1 = root.parent().context("no ll1 package")?;
        // The driver is TARGET/PROFILE/driver, wherever Cargo was told to put TARGET.
        let driver = env::current_exe()?;
        let target = driver.ancestors().nth(2).context("no target directory")?;
        Ok(Self { ll1: ll1.to_owned(), root: root.to_owned(), target: target.to_owned() })
    }

    /// The last release, with today's benchmarks in place of its own, so that both do the same work.
    /// The files keep their times, so Cargo builds the release only once.
    pub fn released(&self) -> Result<Self> {
        let ll1 = self.output_dir(RELEASE)?;
        let script = format!(
            "git archive {RELEASE} -- . :!benches | tar -x -C \"$0\" && \
             tar -c --exclude=target benches | tar -x -C \"$0\""
        );
        let mut shell = Command::new("bash");
        stdout_of(shell.current_dir(&self.ll1).args(["-o", "pipefail", "-c", &script]).arg(&ll1))?;
        Ok(Self { root: ll1.join("benches"), target: ll1.join("target"), ll1 })
    }

    /// A directory for generated files, which `cargo clean` removes.
    pub fn output_dir(&self, name: &str) -> Result<PathBuf> {
        let dir = self.target.join(name);
        fs::create_dir_all(&dir)?;
        Ok(dir)
    }

    /// Builds one package alone, so that no other package's features reach it.
    pub fn build(&self, package: &str) -> Result<PathBuf> {
        let mut build = cargo(&self.root, "build");
        build.args(["--release", "--package", package, "--target-dir"]).arg(&self.target);
        ensure!(build.status()?.success(), "could not build {package}");
        Ok(self.target.join("release").join(package))
    }

    /// The features that `dependency` has when `package` is built alone.
    pub fn features(&self, package: &str, dependency: &str) -> Result<String> {
        stdout_of(
            cargo(&self.root, "tree")
                .args(["--package", package, "--invert", dependency])
                .args(["--depth=0", "--format={f}"]),
        )
    }
}

pub fn cargo(dir: &Path, subcommand: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.current_dir(dir).arg(subcommand);
    command
}

/// Runs a command that must succeed.
pub fn stdout_of(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .with_context(|| format!("could not start {}", command.get_program().display()))?;
    let stderr = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{command:?} failed ({}):\n{stderr}", output.status);
    Ok(String::from_utf8(output.stdout)?)
}
