//! Counts instructions with valgrind.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace::stdout_of;

/// The instructions of the command that `with_command` adds to valgrind's arguments. The counts pass
/// through the file `counts`.
pub fn count(counts: &Path, with_command: impl FnOnce(Command) -> Command) -> Result<u64> {
    let mut valgrind = Command::new("valgrind");
    valgrind.args(["--tool=cachegrind", "--cache-sim=no", "--quiet"]);
    valgrind.arg(format!("--cachegrind-out-file={}", counts.display()));
    stdout_of(&mut with_command(valgrind))?;
    let counts = fs::read_to_string(counts)?;
    let total = counts.lines().find_map(|line| line.strip_prefix("summary:"));
    Ok(total.context("cachegrind gave no total")?.trim().parse()?)
}
