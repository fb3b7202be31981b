//! The line that says where the figures were measured.

use std::process::Command;
use std::{fs, thread};

use anyhow::Result;

use crate::workspace::stdout_of;

pub fn describe() -> Result<String> {
    let cpu_info = fs::read_to_string("/proc/cpuinfo")?;
    let model = cpu_info
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(':'))
        .map_or("An unknown processor", |(_, model)| model.trim());
    let cores = thread::available_parallelism()?;
    let rustc = stdout_of(Command::new("rustc").arg("--version"))?;
    Ok(format!("{model}, {cores} cores, {}.", rustc.trim()))
}
