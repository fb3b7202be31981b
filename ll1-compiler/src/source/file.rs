//! Finds a grammar file, and reads it however it was saved.
//!
//! Editors on Windows save UTF-16 and legacy code pages. UTF-16 is read, and any other encoding is
//! refused by name, so that the user does not have to guess it from an error about one character.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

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

/// The file that `path` names, and its full path.
pub fn read(path: &LitStr) -> syn::Result<(SourceFile, String)> {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").map(PathBuf::from);
    let caller = proc_macro::is_available().then(|| path.span().unwrap().local_file()).flatten();
    let full_path = locate(&path.value(), root.as_deref(), caller.as_deref());
    let name = readable(&path.value());
    let fail = |message: String| syn::Error::new(path.span(), message);
    let bytes = std::fs::read(&full_path).map_err(|error| {
        let help = match root {
            Some(_) => "help: the path starts at the package root, where Cargo.toml is",
            None => {
                "help: without `CARGO_MANIFEST_DIR`, the path starts where the compiler runs, \
                 or at this source file's folder or one above it"
            }
        };
        fail(match error.kind() {
            ErrorKind::NotFound => format!("there is no file `{name}`\n{help}"),
            _ if full_path.is_dir() => format!("`{name}` is a folder, not a file\n{help}"),
            kind => format!("cannot read `{name}`: {kind}"),
        })
    })?;
    let file = SourceFile::from_bytes(&path.value(), bytes).map_err(fail)?;
    Ok((file, full_path.to_string_lossy().into_owned()))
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
