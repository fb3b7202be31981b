//! Counts instructions with valgrind.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::stdout_of;

/// The instructions of a command and of all that it starts. `with_command` adds it to valgrind's
/// arguments. The counts pass through the directory `counts`, which is removed afterwards.
pub fn count(counts: &Path, with_command: impl FnOnce(Command) -> Command) -> Result<u64> {
    if counts.exists() {
        fs::remove_dir_all(counts)?;
    }
    fs::create_dir_all(counts)?;
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=cachegrind", "--cache-sim=no", "--trace-children=yes", "--quiet"]);
    valgrind.arg(format!("--cachegrind-out-file={}/%p", counts.display()));
    stdout_of(&mut with_command(valgrind))?;
    let total = fs::read_dir(counts)?.map(|process| summary(&process?.path())).sum();
    fs::remove_dir_all(counts)?;
    total
}

fn summary(file: &Path) -> Result<u64> {
    let counts = fs::read_to_string(file)?;
    let total = counts.lines().find_map(|line| line.strip_prefix("summary:"));
    Ok(total.context("cachegrind gave no total")?.trim().parse()?)
}
