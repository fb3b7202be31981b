//! Tells whether files on disk have changed, by their times and sizes.
//!
//! A grammar has few files, so looking at each a few times a second costs next to nothing. Unlike a
//! watcher, it works with every client and however an editor saves.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

/// `None` for a file that is not there.
type Stamp = Option<(SystemTime, u64)>;

#[derive(Default)]
pub struct Stamps(Vec<(PathBuf, Stamp)>);

impl Stamps {
    /// Notes how a file or folder is now, unless it has been noted before.
    pub fn add(&mut self, path: &Path) {
        if self.0.iter().all(|(known, _)| known != path) {
            self.0.push((path.into(), stamp(path)));
        }
    }

    /// Notes the folder of each file too, where a file that is missing so far may appear.
    pub fn add_folders(&mut self) {
        let paths = self.0.iter().filter_map(|(path, _)| std::path::absolute(path).ok());
        for path in Vec::from_iter(paths) {
            self.add(path.parent().unwrap_or(&path));
        }
    }

    pub fn are_stale(&self) -> bool {
        self.0.iter().any(|(path, then)| stamp(path) != *then)
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
