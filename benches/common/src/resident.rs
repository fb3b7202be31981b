//! Peak memory as Linux reports it. A counting allocator would tax the timings,
//! and would miss the stack and malloc's own overhead.

use std::{fs, io};

/// The most memory this process has had resident, less the pages of its code.
pub fn peak_data_bytes() -> io::Result<u64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let kibibytes = |field: &str| {
        status
            .lines()
            .find_map(|line| line.strip_prefix(field)?.strip_suffix("kB"))
            .and_then(|value| value.trim().parse::<u64>().ok())
            .ok_or_else(|| io::Error::other(format!("/proc/self/status has no {field}")))
    };
    Ok(kibibytes("VmHWM:")?.saturating_sub(kibibytes("RssFile:")?) * 1024)
}
