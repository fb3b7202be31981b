//! Finds a grammar file, and reads it however it was saved.
//!
//! Editors on Windows save UTF-16 and legacy code pages. UTF-16 is read, and any other encoding is
//! refused by name, so that the user does not have to guess it from an error about one character.

use std::io::ErrorKind;
use std::path::{Component, MAIN_SEPARATOR, Path, PathBuf};

use proc_macro2::Span;
use syn::LitStr;

use super::{Kind, Word, braces};
use crate::report::readable;

/// The text of a grammar file, for [`compile`](crate::compile()).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceFile {
    /// What diagnostics call the file. It need not be a path.
    pub name: String,
    /// Its contents.
    pub text: String,
}

impl SourceFile {
    /// A file with the given name and contents.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }

    /// Decodes a file that was saved as UTF-8 or UTF-16.
    ///
    /// # Errors
    ///
    /// For any other encoding, the message that `grammar_file!` would give.
    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self, String> {
        let refusal = |why| format!("`{}` {why}\nhelp: save it as UTF-8", readable(name));
        decode(bytes).map(|text| Self::new(name, text)).map_err(refusal)
    }
}

/// The path that must be all of the input of `grammar_file!`.
pub fn path_argument(words: &[Word]) -> syn::Result<LitStr> {
    if let Some([path]) = braces::string_literals(words).as_deref() {
        return Ok(path.clone());
    }
    let mut usage = r#"expected one path in quotes: `grammar_file!("src/lang.ll1")`"#.to_string();
    if words.iter().any(|word| word.kind == Kind::Punct('!')) {
        usage += "\nmacros are not expanded here; the path starts at the package root";
    }
    Err(syn::Error::new(Span::call_site(), usage))
}

/// Where [`compile_with`](crate::compile_with) gets the files that a grammar includes.
pub trait Includes {
    /// The file that `include "path";` means in the file whose name is `including`, or in Rust
    /// source if that is `None`.
    ///
    /// Files are told apart by their names, so each must get the same name by whatever path.
    ///
    /// # Errors
    ///
    /// A message that says why there is no such file. It is shown at the statement.
    fn read(&mut self, including: Option<&str>, path: &str) -> Result<SourceFile, String>;
}

/// Reads included files from the disk. A path starts at the folder of the including file, whose name
/// is taken for its path from the working directory.
#[derive(Debug, Default)]
pub struct FileSystem {
    /// The package root, where paths in Rust source start.
    root: Option<PathBuf>,
    /// The Rust file that calls the macro.
    caller: Option<PathBuf>,
    known: Vec<KnownFile>,
}

#[derive(Debug)]
struct KnownFile {
    name: String,
    /// As it was reached, perhaps through links.
    path: PathBuf,
    canonical: Option<PathBuf>,
}

impl FileSystem {
    /// For the macro that is running.
    pub(crate) fn of_macro() -> Self {
        let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
        let caller = proc_macro::is_available().then(|| Span::call_site().unwrap().local_file());
        Self { root, caller: caller.flatten(), known: Vec::new() }
    }

    /// For a macro call in the Rust file `caller`, which a tool has read.
    #[cfg(feature = "tools")]
    pub(crate) fn of_caller(caller: &Path) -> Self {
        let caller = std::path::absolute(caller).unwrap_or(caller.into());
        let root = caller.ancestors().find(|folder| folder.join("Cargo.toml").is_file());
        Self { root: root.map(PathBuf::from), caller: Some(caller), known: Vec::new() }
    }

    /// The full path of each file that has been found, and of each that has included another.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.known.iter().map(|file| file.path.as_path())
    }

    /// The file at `path`, which gets the given name unless it has one already.
    fn remember(&mut self, name: String, path: PathBuf) -> &KnownFile {
        let canonical = path.canonicalize().ok();
        let same =
            self.known.iter().position(|it| canonical.is_some() && it.canonical == canonical);
        let index = same.unwrap_or_else(|| {
            self.known.push(KnownFile { name, path, canonical });
            self.known.len() - 1
        });
        &self.known[index]
    }

    /// The name and the full path of a file, and advice in case there is none.
    fn find(&mut self, including: Option<&str>, path: &str) -> (String, PathBuf, String) {
        let Some(including) = including else {
            let start = match self.root {
                Some(_) => "the path starts at the package root, where Cargo.toml is",
                None => {
                    "without `CARGO_MANIFEST_DIR`, the path starts where the compiler runs, \
                     or at this source file's folder or one above it"
                }
            };
            let full_path = locate(path, self.root.as_deref(), self.caller.as_deref());
            return (path.into(), full_path, start.into());
        };
        let full_path = match self.known.iter().find(|file| file.name == including) {
            Some(file) => file.path.with_file_name(path),
            None => {
                let own_path = locate(including, None, None);
                self.remember(including.into(), own_path).path.with_file_name(path)
            }
        };
        let start = format!("the path starts at the folder of `{}`", readable(including));
        (tidy(&Path::new(including).with_file_name(path)), full_path, start)
    }
}

impl Includes for FileSystem {
    fn read(&mut self, including: Option<&str>, path: &str) -> Result<SourceFile, String> {
        let (name, full_path, help) = self.find(including, path);
        let shown = readable(&name);
        if full_path.is_dir() {
            return Err(format!("`{shown}` is a folder, not a file\nhelp: {help}"));
        }
        // Reading a device or a pipe may never end.
        if full_path.exists() && !full_path.is_file() {
            return Err(format!("`{shown}` is not a regular file"));
        }
        let bytes = std::fs::read(&full_path).map_err(|error| match error.kind() {
            ErrorKind::NotFound => format!("there is no file `{shown}`\nhelp: {help}"),
            kind => format!("cannot read `{shown}`: {kind}"),
        })?;
        SourceFile::from_bytes(&self.remember(name, full_path).name, bytes)
    }
}

/// A path as messages show it: with `/` on every system, and without the folders that `..` leaves.
fn tidy(path: &Path) -> String {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            Component::CurDir => {}
            _ => tidy.push(part),
        }
    }
    tidy.to_string_lossy().replace(MAIN_SEPARATOR, "/")
}

/// Makes `path` absolute, since `include_bytes!` would resolve a relative one from elsewhere.
///
/// Build tools other than Cargo name no package `root`. The path then starts at the working
/// directory, or else at the nearest folder above the `caller` that has the file.
fn locate(path: &str, root: Option<&Path>, caller: Option<&Path>) -> PathBuf {
    let above_caller = caller.into_iter().flat_map(|file| file.ancestors().skip(1));
    let mut guesses = [Path::new("")].into_iter().chain(above_caller);
    let root = root.or_else(|| guesses.find(|folder| folder.join(path).is_file()));
    let joined = root.unwrap_or(Path::new("")).join(path);
    std::path::absolute(&joined).unwrap_or(joined)
}

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<_> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
        let text = String::from_utf16(&units).ok().filter(|_| bytes.len().is_multiple_of(2));
        text.ok_or_else(|| "starts as UTF-16 but is not valid UTF-16".to_string())
    };
    match &bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Err("is in UTF-32".into()),
        [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => utf16(&bytes, u16::from_be_bytes),
        _ => String::from_utf8(bytes).map_err(|error| {
            let (valid, invalid) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let line = 1 + valid.iter().filter(|&&byte| byte == b'\n').count();
            format!(
                "is not UTF-8: line {line} has the byte 0x{:02X}, \
                 as a legacy code page such as Windows-1252 would",
                invalid[0],
            )
        }),
    }
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::{decode, locate};

    #[test]
    fn a_file_is_found_without_a_package_root() {
        let package = Path::new(env!("CARGO_MANIFEST_DIR"));
        let caller = package.join("src/source/file.rs");
        let found = |path, root| locate(path, root, Some(&caller));
        assert_eq!(found("Cargo.toml", None), package.join("Cargo.toml"));
        assert_eq!(found("source/scan.rs", None), package.join("src/source/scan.rs"));
        assert_eq!(found("lib.rs", Some(Path::new("src"))), package.join("src/lib.rs"));
        assert_eq!(found("scan.rs", Some(package)), package.join("scan.rs"));
    }

    #[test]
    fn utf16_reads_as_its_text() {
        for text in ["S → é", "\u{feff}S → é"] {
            let units = || text.encode_utf16();
            assert_eq!(decode(units().flat_map(u16::to_le_bytes).collect()).unwrap(), text);
            assert_eq!(decode(units().flat_map(u16::to_be_bytes).collect()).unwrap(), text);
        }
    }

    #[test]
    fn other_encodings_are_named() {
        let legacy = decode(b"S -> a\nT -> \xE9".to_vec()).unwrap_err();
        assert!(legacy.contains("line 2 has the byte 0xE9") && legacy.contains("Windows-1252"));
        assert!(decode(b"\xFF\xFE\0\0S\0\0\0".to_vec()).unwrap_err().contains("UTF-32"));
        assert!(decode(b"\xFF\xFES\0\0".to_vec()).unwrap_err().contains("UTF-16"));
    }
}
