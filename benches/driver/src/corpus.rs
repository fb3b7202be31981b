//! Real Lua: the files of three Debian packages.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};
use common::protocol::FILE_SEPARATOR;

use crate::workspace::stdout_of;

pub const PACKAGES: [&str; 3] = ["lua-penlight", "luarocks", "nmap-common"];

/// Each file once, however many links it has, as one text.
pub fn lua_files() -> Result<String> {
    let listed = stdout_of(Command::new("dpkg").arg("-L").args(PACKAGES))?;
    let paths = listed.lines().filter(|path| path.ends_with(".lua")).map(fs::canonicalize);
    let mut texts = Vec::new();
    for path in paths.collect::<Result<BTreeSet<_>, _>>()? {
        let mut text = fs::read_to_string(&path)?;
        ensure!(!text.contains(FILE_SEPARATOR), "{} holds a NUL", path.display());
        // Lua skips a `#!` line only when it opens the file itself.
        if text.starts_with("#!") {
            text.replace_range(..2, "--");
        }
        texts.push(text);
    }
    Ok(texts.join(FILE_SEPARATOR))
}
