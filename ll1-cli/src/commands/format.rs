//! The command `fmt`.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use ll1::Grammar;
use ll1_grammar::Escaped;

use super::input::Input;
use crate::console::{Console, Status, Stop, shown};

/// Formats a file in place, or standard input to standard output.
pub fn rewrite(grammar: &Grammar, input: &Input, console: &mut Console) -> Result<(), Stop> {
    match (formatted(grammar, input, console), input.path) {
        (Some(text), None) => console.text(&text),
        (Some(text), Some(path)) if text != input.text => replace(path, &text)
            .map_err(|error| Stop::Failed(format!("cannot replace `{}`: {error}", shown(path)))),
        _ => Ok(()),
    }
}

/// Names the input if formatting would change it.
pub fn check(grammar: &Grammar, input: &Input, console: &mut Console) -> Result<(), Stop> {
    if formatted(grammar, input, console).is_some_and(|text| text != input.text) {
        console.raise(Status::Refused);
        console.line(Escaped(&input.name))?;
    }
    Ok(())
}

fn formatted(grammar: &Grammar, input: &Input, console: &mut Console) -> Option<String> {
    grammar.format(&input.text).map_err(|errors| input.report(&errors, console)).ok()
}

/// Writes a new file beside the old and renames it, so that a reader sees all of one or the other.
fn replace(path: &Path, text: &str) -> io::Result<()> {
    // A symbolic link stays one, and the file that it leads to is replaced.
    let path = path.canonicalize()?;
    let old = path.metadata()?;
    if !old.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // A rename needs only the folder's permission, and so would not respect the file's.
    if old.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let (temporary, mut file) = create_beside(&path)?;
    let mut fill_and_rename = || {
        file.write_all(text.as_bytes())?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, so each of these is kept as far as that is allowed.
            _ = fchown(&file, None, Some(old.gid()));
            _ = fchown(&file, Some(old.uid()), None);
        }
        file.set_permissions(old.permissions())?;
        file.sync_all()?;
        fs::rename(&temporary, &path)
    };
    fill_and_rename().inspect_err(|_| _ = fs::remove_file(&temporary))
}

/// A new file in the same folder, which only its owner can read so far.
fn create_beside(path: &Path) -> io::Result<(PathBuf, File)> {
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let mut attempt = 0;
    loop {
        let temporary = path.with_file_name(format!(".ll1-{}-{attempt}.tmp", std::process::id()));
        match options.open(&temporary) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            opened => return Ok((temporary, opened?)),
        }
    }
}
