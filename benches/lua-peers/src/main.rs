//! The Lua parsers that ll1 is compared with.

#[allow(unsafe_code, reason = "it calls a C library")]
mod liblua;

use common::job::{Job, Outcome};
use common::protocol::Contestant;
use full_moon::LuaVersion;

fn main() -> Outcome {
    let job = Job::from_args()?;
    match job.contestant {
        Contestant::Liblua => {
            let mut state = liblua::State::new().ok_or("no memory for a Lua state")?;
            job.run_on_each_file(|text| state.compile(text))
        }
        Contestant::FullMoon => job.run_on_each_file(|text| {
            full_moon::parse_fallible(text, LuaVersion::lua54()).into_result()
        }),
        Contestant::TreeSitter => {
            let mut parser = tree_sitter::Parser::new();
            parser.set_language(&tree_sitter_lua::LANGUAGE.into())?;
            job.run_on_each_file(|text| {
                let tree = parser.parse(text, None);
                tree.filter(|tree| !tree.root_node().has_error()).ok_or("a syntax error")
            })
        }
        _ => job.unsupported(),
    }
}
