//! Reads the files of a command, or standard input.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use ll1::Error;
use ll1_grammar::Escaped;

use crate::console::{Console, Status, Stop, unreadable};

pub struct Input<'a> {
    /// `None` for standard input.
    pub path: Option<&'a Path>,
    /// What messages call it. It is not escaped.
    pub name: String,
    pub text: String,
}

/// Does the `work` on each file. One that fails is reported, and the others still get their turn.
pub fn for_each_input(
    files: &[PathBuf],
    console: &mut Console,
    mut work: impl FnMut(&Input, &mut Console) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let paths = files.iter().map(|path| Some(path.as_path()).filter(|it| *it != Path::new("-")));
    for path in paths.chain(files.is_empty().then_some(None)) {
        match Input::read(path).map_err(Stop::Failed).and_then(|input| work(&input, console)) {
            Err(failure @ Stop::Failed(_)) => console.report(failure),
            outcome => outcome?,
        }
    }
    Ok(())
}

impl<'a> Input<'a> {
    fn read(path: Option<&'a Path>) -> Result<Self, String> {
        let (name, bytes) = match path {
            Some(path) => {
                let bytes = fs::read(path).map_err(|error| unreadable(path, &error))?;
                (path.to_string_lossy().into_owned(), bytes)
            }
            None => {
                let mut bytes = Vec::new();
                let read = io::stdin().read_to_end(&mut bytes);
                read.map_err(|error| format!("cannot read standard input: {}", error.kind()))?;
                ("<stdin>".into(), bytes)
            }
        };
        let text = String::from_utf8(bytes).map_err(|error| {
            let (valid, invalid) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
            let (name, line) = (Escaped(&name), valid.split(|&byte| byte == b'\n').count());
            let cause = match error.as_bytes() {
                [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => "it starts as UTF-16 does".into(),
                _ => format!("line {line} has the byte 0x{:02X}", invalid[0]),
            };
            format!("`{name}` is not UTF-8: {cause}\nhelp: save it as UTF-8")
        })?;
        Ok(Self { path, name, text })
    }

    /// Shows each error with its excerpt.
    pub fn report(&self, errors: &[Error], console: &mut Console) {
        for error in errors {
            console.diagnostic(&error.render(&self.name, &self.text));
            console.raise(Status::Refused);
        }
    }
}
