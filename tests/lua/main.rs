//! The Lua example, and the measurements of recovery, which use other examples too. The
//! ignored tests need Debian's lua5.4, lua-penlight, luarocks and nmap-common:
//! `cargo test --release --test lua -- --ignored --nocapture`.

#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/sql/grammar.rs"]
mod sql;
#[path = "../../examples/template/grammar.rs"]
mod template;
#[path = "../../examples/toml"]
#[expect(dead_code, reason = "only the grammar's syntax is measured")]
mod toml {
    mod datetime;
    mod document;
    pub mod grammar;
    mod scalars;
}

mod broken;
mod corpus;
mod documents;
#[cfg(feature = "format")]
mod formatting;
mod indented_json;
mod luac;
mod mistakes;
mod names;
mod recovery;
mod slips;
mod syntax;
mod typing;
