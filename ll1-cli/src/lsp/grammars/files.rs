//! Where the compiler gets an included file: from the editor if it is open there, or else from disk.

use std::path::{Path, PathBuf};

use gen_lsp_types::Uri;
use ll1_compiler::{FileSystem, Includes, SourceFile};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

const ESCAPED_IN_PATHS: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~').remove(b':');

/// Gives the compiler its files, and keeps those that it has asked for.
pub struct Overlay<'a> {
    /// These take the place of the files on disk that have the same paths.
    overrides: &'a [SourceFile],
    disk: FileSystem,
    pub read: Vec<SourceFile>,
}

impl<'a> Overlay<'a> {
    pub fn new(overrides: &'a [SourceFile]) -> Self {
        Self { overrides, disk: FileSystem::default(), read: Vec::new() }
    }
}

impl Includes for Overlay<'_> {
    fn read(&mut self, including: Option<&str>, path: &str) -> Result<SourceFile, String> {
        let on_disk = self.disk.read(including, path);
        // An open file may not have been saved yet.
        let wanted = match &on_disk {
            Ok(file) => PathBuf::from(&file.name),
            Err(_) => Path::new(including.unwrap_or_default()).with_file_name(path),
        };
        let open = self.overrides.iter().find(|file| is_same_file(file.name.as_ref(), &wanted));
        let file = open.cloned().map_or(on_disk, Ok)?;
        self.read.push(file.clone());
        Ok(file)
    }
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one == other
        || one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|it| it == one))
}

/// The name by which the compiler knows a document: its path, or its URI if it is no file.
pub fn name_of(uri: &Uri) -> String {
    let Some(path) = uri.0.strip_prefix("file://") else { return uri.0.clone() };
    let path = percent_decode_str(path.strip_prefix("localhost").unwrap_or(path));
    let path = path.decode_utf8_lossy();
    match path.as_bytes() {
        [b'/', _, b':', ..] if cfg!(windows) => path[1..].into(),
        [b'/', ..] => path.into(),
        _ => format!("//{path}"),
    }
}

pub fn uri_of(path: &str) -> Uri {
    let root = match path.as_bytes() {
        [b'/', b'/', ..] => "",
        [b'/', ..] => "//",
        _ => "///",
    };
    Uri(format!("file:{root}{}", utf8_percent_encode(path, ESCAPED_IN_PATHS)))
}
