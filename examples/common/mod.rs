//! What the examples share: reading a file as editors save it, and ending the program.

#![allow(dead_code)] // No example uses all of it.

use std::error::Error;
use std::io::{self, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

/// What a program prints, or why it failed.
pub type Outcome = Result<String, Box<dyn Error>>;

/// The text of a UTF-8 or UTF-16 file, without a byte-order mark and with `\n` for line ends.
pub fn read(path: impl AsRef<Path>) -> Result<String, String> {
    let path = path.as_ref();
    let bytes = std::fs::read(path).map_err(|error| error.to_string());
    let text = bytes.and_then(|bytes| decode(&bytes));
    let text = text.map_err(|reason| format!("{}: {reason}", path.display()))?;
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn decode(bytes: &[u8]) -> Result<String, String> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Err("this is UTF-32; save it as UTF-8".into())
        }
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0, _, ..] | [_, 0, ..] => {
            Err("this looks like UTF-16 without a byte-order mark; save it as UTF-8".into())
        }
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => utf8(rest),
    }
}

fn utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(String::from).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        format!("line {line} is not UTF-8 (Windows-1252 or another code page?); save it as UTF-8")
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    match (text, odd_byte) {
        (Ok(text), []) => Ok(text),
        _ => Err("this is damaged UTF-16; save it as UTF-8".into()),
    }
}

/// The command line without the program's name. Bytes that are not UTF-8 become U+FFFD.
pub fn arguments() -> Vec<String> {
    std::env::args_os().skip(1).map(|argument| argument.to_string_lossy().into()).collect()
}

/// One line for each error, as `path:line:column: message`.
pub fn report(path: &str, text: &str, errors: impl IntoIterator<Item = ll1::Error>) -> String {
    let lines = errors.into_iter().map(|error| format!("{path}:{}", error.locate(text)));
    lines.collect::<Vec<_>>().join("\n")
}

/// Prints the outcome, and gives the exit code for it.
pub fn finish(outcome: Outcome) -> ExitCode {
    let print = |output| match writeln!(io::stdout(), "{output}") {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => Ok(written?),
    };
    match outcome.and_then(|output| if output.is_empty() { Ok(()) } else { print(output) }) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
