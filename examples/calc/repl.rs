//! Reads one expression after another, and asks for another line while one is incomplete.

use std::io::{self, BufRead, Write};

pub fn run(evaluate: fn(&str) -> Result<i64, ll1::Error>) -> io::Result<()> {
    let (mut output, mut text) = (io::stdout(), String::new());
    loop {
        write!(output, "{}", if text.is_empty() { "> " } else { ". " })?;
        output.flush()?;
        let mut line = Vec::new();
        let has_ended = io::stdin().lock().read_until(b'\n', &mut line)? == 0;
        text += &String::from_utf8_lossy(&line);
        match evaluate(text.trim_end()) {
            _ if text.trim().is_empty() => {}
            Err(error) if error.is_incomplete() && !has_ended => continue,
            Err(error) => writeln!(output, "{error}")?,
            Ok(value) => writeln!(output, "{value}")?,
        }
        if has_ended {
            return writeln!(output);
        }
        text.clear();
    }
}
