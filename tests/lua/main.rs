//! The Lua example. The ignored tests need Debian's lua5.4, lua-penlight, luarocks and nmap-common:
//! `cargo test --release --test lua -- --ignored --nocapture`.

#[path = "../../examples/lua/grammar.rs"]
mod grammar;

mod broken;
mod corpus;
#[cfg(feature = "format")]
mod formatting;
mod indented_json;
mod luac;
mod mistakes;
mod recovery;
mod slips;
mod syntax;
