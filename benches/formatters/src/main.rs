//! Formats Lua files with the grammar of the example and with StyLua, and prints the ratio of the times.
//!
//! ```sh
//! cargo run --release --manifest-path benches/formatters/Cargo.toml -- \
//!     $(dpkg -L lua-penlight luarocks nmap-common | grep '\.lua$')
//! ```
//!
//! With `--write FOLDER` first, it also writes both results of each file there, to read side by side.

#[path = "../../../examples/lua/grammar.rs"]
#[allow(dead_code, reason = "only the formatter is used")]
mod grammar;

use std::collections::BTreeSet;
use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::{Duration, Instant};
use std::{env, fs};

use stylua_lib::{Config, IndentType, LuaVersion, OutputVerification, format_code};

const ROUNDS: usize = 5;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;
type Formatter = fn(&str) -> Outcome<String>;

const FORMATTERS: [(&str, Formatter); 2] = [("ll1", ll1), ("stylua", stylua)];

fn ll1(text: &str) -> Outcome<String> {
    Ok(grammar::GRAMMAR.format(text)?)
}

/// It has ll1's default style. Its own check of the result is off, as by default, though ll1's is on.
fn stylua(text: &str) -> Outcome<String> {
    let config = Config {
        syntax: LuaVersion::Lua54,
        column_width: 100,
        indent_type: IndentType::Spaces,
        indent_width: 4,
        ..Config::default()
    };
    Ok(format_code(text, config, None, OutputVerification::None)?)
}

fn main() -> Outcome {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (folder, paths) = match &arguments[..] {
        [] => return Err("usage: formatters [--write FOLDER] FILE...".into()),
        [flag, folder, paths @ ..] if flag == "--write" => (Some(Path::new(folder)), paths),
        paths => (None, paths),
    };
    let paths = paths.iter().map(fs::canonicalize).collect::<Result<BTreeSet<_>, _>>()?;
    let (mut bytes, mut totals) = (0, [Duration::ZERO; 2]);
    for path in &paths {
        let text = fs::read_to_string(path)?;
        // The two take turns on each file, so that a busy machine slows both alike.
        let mut fastest = [Duration::MAX; 2];
        for round in 0..ROUNDS {
            for ((name, format), fastest) in FORMATTERS.iter().zip(&mut fastest) {
                let start = Instant::now();
                let result = format(black_box(&text));
                *fastest = start.elapsed().min(*fastest);
                let result =
                    result.map_err(|error| format!("{name}, {}: {error}", path.display()))?;
                if let Some(folder) = folder.filter(|_| round == 0) {
                    let file = path.to_string_lossy().replace('/', "_");
                    fs::write(folder.join(format!("{file}.{name}")), result)?;
                }
            }
        }
        bytes += text.len();
        totals = [totals[0] + fastest[0], totals[1] + fastest[1]];
    }
    let [own, peer] = totals.map(|total| total.as_secs_f64());
    println!("{} files, {bytes} bytes; for each, the fastest of {ROUNDS} rounds", paths.len());
    println!("ll1 {own:.3} s, stylua {peer:.3} s, ratio {:.3}", own / peer);
    Ok(())
}
