//! Reads a grammar file however it was saved.

use std::io::ErrorKind;
use std::path::PathBuf;

use syn::LitStr;

use crate::report::readable;

/// The file's text and its full path.
pub fn read(path: &LitStr) -> syn::Result<(String, String)> {
    let root = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
    let full_path = PathBuf::from(root).join(path.value());
    let name = readable(&path.value());
    let fail = |message: String| syn::Error::new(path.span(), message);
    let bytes = std::fs::read(&full_path).map_err(|error| {
        let help = "help: the path starts at the package root, where Cargo.toml is";
        fail(match error.kind() {
            ErrorKind::NotFound => format!("there is no file `{name}`\n{help}"),
            _ if full_path.is_dir() => format!("`{name}` is a folder, not a file\n{help}"),
            kind => format!("cannot read `{name}`: {kind}"),
        })
    })?;
    let text =
        decode(bytes).map_err(|why| fail(format!("`{name}` {why}\nhelp: save it as UTF-8")))?;
    Ok((text, full_path.to_string_lossy().into_owned()))
}

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]])).collect();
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
    use super::decode;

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
