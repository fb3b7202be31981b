//! Reads settings that nest by indentation, through a lexer of our own, and prints them flat.
//!
//! `cargo run --example indent -- examples/indent/sample.conf`

#[path = "../common/mod.rs"]
mod common;
mod lexer;

use lexer::Tok;

ll1::grammar! {
    #[error(&'static str)]
    extern token Tok<'src> {
        #[name("a key")]             Key: &'src str = Tok::Key(_),
        #[name("`= value`")]         Value: &'src str = Tok::Value(_),
        #[name("the end of a line")] Newline = Tok::Newline,
        #[name("an indented line")]  Indent = Tok::Indent,
        #[name("the end of a section")] Dedent = Tok::Dedent,
        ":" = Tok::Colon,
    }

    File -> entries:Entry* ;
    Entry -> key:Key body:Body ;
    Body -> value:Value Newline                      => Setting
          | ":" Newline Indent entries:Entry+ Dedent => Section ;
}

fn flatten(prefix: &str, entries: &[Entry], lines: &mut Vec<String>) {
    for Entry { key, body, .. } in entries {
        match body {
            Body::Setting { value, .. } => lines.push(format!("{prefix}{key} = {:?}", **value)),
            Body::Section { entries, .. } => flatten(&format!("{prefix}{key}."), entries, lines),
        }
    }
}

fn run() -> common::Outcome {
    let [path] = &common::arguments()[..] else { return Err("usage: indent FILE".into()) };
    let text = common::read(path)?;
    let file = parse(lexer::tokens(&text)).map_err(|error| common::report(path, &text, [error]))?;
    let mut lines = Vec::new();
    flatten("", &file.entries, &mut lines);
    Ok(lines.join("\n"))
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
