//! Renders a template, with the members of a JSON object as its variables.
//!
//! `cargo run --example template -- examples/template/sample.txt examples/template/sample.json`

#[path = "../common/mod.rs"]
mod common;
mod grammar;
mod render;

fn run() -> common::Outcome {
    let arguments = common::arguments();
    let (path, variables) = match &arguments[..] {
        [path] => (path, serde_json::Map::new()),
        [path, data] => {
            let variables = serde_json::from_str(&common::read(data)?);
            (path, variables.map_err(|error| format!("{data}: {error}"))?)
        }
        _ => return Err("usage: template FILE [JSON_FILE]".into()),
    };
    let text = common::read(path)?;
    let body = grammar::parse(&text).map_err(|error| format!("{path}:{error}"))?;
    let mut renderer = render::Renderer { variables, output: String::new() };
    renderer.body(&body).map_err(|(span, message)| {
        let lines = text[..span.start].split('\n');
        let column = lines.clone().next_back().map_or(0, |line| line.chars().count()) + 1;
        format!("{path}:{}:{column}: {message}", lines.count())
    })?;
    Ok(renderer.output.strip_suffix('\n').unwrap_or(&renderer.output).into())
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
