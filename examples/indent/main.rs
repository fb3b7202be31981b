//! Reads settings that nest by indentation, and prints them flat.
//!
//! `cargo run --example indent -- examples/indent/sample.conf`

#[path = "../common/mod.rs"]
mod common;

ll1::grammar! {
    #![contextual]
    layout Newline Indent Dedent;
    skip r"[ \t]+|#.*";
    #[name("a key")]
    token Key: &'src str = r"[A-Za-z_][A-Za-z0-9_-]*";
    #[name("a quoted value")]
    token Quoted: &'src str = r#""[^"\n]*""# => |text| text.trim_matches('"');
    #[name("a value")]
    token Bare: &'src str = r##"[^\s"#]\S*([ \t]+[^\s#]\S*)*"##;

    File -> entries:Entry* ;
    Entry -> key:Key body:Body ;
    Body -> "=" value:Value Newline                  => Setting
          | ":" Newline Indent entries:Entry+ Dedent => Section ;
    #[name("a value")]
    Value: &'src str -> Quoted | Bare ;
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
    let file = parse(&text).map_err(|error| format!("{path}:{error}"))?;
    let mut lines = Vec::new();
    flatten("", &file.entries, &mut lines);
    Ok(lines.join("\n"))
}

fn main() -> std::process::ExitCode {
    common::finish(run())
}
