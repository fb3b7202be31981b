//! Standard output and standard error, and the exit code that follows from what was written there.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Stdout, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::builder::styling::{AnsiColor, Style};
use ll1_grammar::Escaped;

/// The exit codes, from the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// The grammar or the input has errors.
    Refused = 1,
    /// The call is wrong, or a file cannot be read or written.
    Failed = 2,
}

/// Why a command, or its work on one file, ends early.
pub enum Stop {
    /// It cannot be done, for the reason in this message.
    Failed(String),
    /// The grammar has errors, which have been shown.
    BrokenGrammar,
    /// A reader such as `head` has seen enough.
    ClosedPipe,
}

pub struct Console {
    output: BufWriter<Stdout>,
    has_colour: bool,
    status: Status,
}

impl Console {
    pub fn new() -> Self {
        let has_colour = io::stderr().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            && std::env::var_os("TERM").is_some_and(|name| name != "dumb");
        Self { output: BufWriter::new(io::stdout()), has_colour, status: Status::Success }
    }

    /// Prints a line in which any text of the user's is escaped already.
    pub fn line(&mut self, line: impl Display) -> Result<(), Stop> {
        writeln!(self.output, "{line}").map_err(unwritable)
    }

    /// Prints the user's text byte for byte, unless a terminal would obey its control characters.
    pub fn text(&mut self, text: &str) -> Result<(), Stop> {
        match self.output.get_ref().is_terminal() {
            true => write!(self.output, "{}", Harmless(text)),
            false => self.output.write_all(text.as_bytes()),
        }
        .map_err(unwritable)
    }

    /// Shows an error or a warning, which starts with that word.
    pub fn diagnostic(&mut self, rendered: &str) {
        // If both streams go to one place, they stay in order. A failure shows at the next write.
        _ = self.output.flush();
        let rendered = Harmless(rendered).to_string();
        let shown = if self.has_colour { coloured(&rendered) } else { rendered };
        // There is nowhere left to report that standard error is closed.
        _ = io::stderr().write_all(format!("{shown}\n\n").as_bytes());
    }

    pub fn raise(&mut self, status: Status) {
        self.status = self.status.max(status);
    }

    pub fn report(&mut self, stop: Stop) {
        match stop {
            Stop::Failed(message) => {
                self.diagnostic(&format!("error: {message}"));
                self.raise(Status::Failed);
            }
            Stop::BrokenGrammar => self.raise(Status::Refused),
            Stop::ClosedPipe => {}
        }
    }

    pub fn finish(mut self, outcome: Result<(), Stop>) -> ExitCode {
        if let Err(stop) = outcome.and_then(|()| self.output.flush().map_err(unwritable)) {
            self.report(stop);
        }
        ExitCode::from(self.status as u8)
    }
}

fn unwritable(error: io::Error) -> Stop {
    match error.kind() {
        ErrorKind::BrokenPipe => Stop::ClosedPipe,
        kind => Stop::Failed(format!("cannot write the output: {kind}")),
    }
}

/// A path as messages show it.
pub fn shown(path: &Path) -> String {
    Escaped(&path.to_string_lossy()).to_string()
}

/// Why the file at `path` could not be read.
pub fn unreadable(path: &Path, error: &io::Error) -> String {
    match error.kind() {
        ErrorKind::NotFound => format!("there is no file `{}`", shown(path)),
        _ if path.is_dir() => format!("`{}` is a folder, not a file", shown(path)),
        kind => format!("cannot read `{}`: {kind}", shown(path)),
    }
}

/// Text whose control characters are escaped, but for tabs and line ends.
struct Harmless<'a>(&'a str);

impl Display for Harmless<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for line in self.0.split_inclusive('\n') {
            let content = line.strip_suffix("\r\n").or(line.strip_suffix('\n')).unwrap_or(line);
            for (index, part) in content.split('\t').enumerate() {
                write!(f, "{}{}", if index == 0 { "" } else { "\t" }, Escaped(part))?;
            }
            f.write_str(&line[content.len()..])?;
        }
        Ok(())
    }
}

/// Colours the headline, the carets and the word `help`, as rustc does.
fn coloured(rendered: &str) -> String {
    let colour = if rendered.starts_with("warning") { AnsiColor::Yellow } else { AnsiColor::Red };
    let (severity, bold) = (colour.on_default().bold(), Style::new().bold());
    let help = AnsiColor::Cyan.on_default().bold();
    let lines = rendered.lines().enumerate().map(|(index, line)| {
        let marks = line.split_once('|').filter(|(number, marks)| {
            number.trim().is_empty() && marks.trim_start().starts_with('^')
        });
        match (line.split_once(':'), marks) {
            (Some((word, rest)), _) if index == 0 => {
                format!("{severity}{word}{severity:#}{bold}:{rest}{bold:#}")
            }
            (Some(("help", rest)), _) => format!("{help}help{help:#}:{rest}"),
            (_, Some((margin, marks))) => format!("{margin}|{severity}{marks}{severity:#}"),
            _ => line.into(),
        }
    });
    Vec::from_iter(lines).join("\n")
}
