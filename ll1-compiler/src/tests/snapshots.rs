//! Formatted expansions: all of it for the README's grammar, and the parser's functions for two more.
//! They should read as written by hand.
//!
//! `SNAPSHOTS=overwrite cargo test -p ll1-compiler snapshots` writes them anew.

use std::path::{Path, PathBuf};

use quote::quote;
use syn::{Expr, Item, Stmt};

use super::expand_text;

/// The `impl` of the parser, wherever it stands in these items.
fn parser_impl(items: Vec<Item>) -> Option<Item> {
    items.into_iter().find_map(|item| match item {
        Item::Impl(ref block) => {
            let ty = &block.self_ty;
            let has_rules = quote!(#block).to_string().contains("fn parse_");
            (quote!(#ty).to_string().starts_with("__Parser") && has_rules).then_some(item)
        }
        Item::Const(constant) => {
            let Expr::Block(body) = *constant.expr else { return None };
            let inner = body.block.stmts.into_iter().filter_map(|statement| match statement {
                Stmt::Item(item) => Some(item),
                _ => None,
            });
            parser_impl(inner.collect())
        }
        _ => None,
    })
}

/// The path `__ll1::`, which stands before each name from the runtime, is left out.
pub fn functions(grammar: &str) -> String {
    let mut file: syn::File = syn::parse2(expand_text(grammar)).unwrap();
    let parser = parser_impl(file.items).unwrap();
    file.items =
        vec![syn::parse_str(&quote!(#parser).to_string().replace("__ll1 ::", "")).unwrap()];
    prettyplease::unparse(&file)
}

/// The whole expansion. The compiled grammar and other long byte strings are cut short.
fn expansion(grammar: &str) -> String {
    let code = prettyplease::unparse(&syn::parse2(expand_text(grammar)).unwrap());
    let shorten = |line: &str| match line.split_once("b\"") {
        Some((before, bytes)) if bytes.len() > 100 => format!("{before}b\"...\"\n"),
        _ => format!("{line}\n"),
    };
    code.lines().map(shorten).collect()
}

fn snapshots() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src/tests/snapshots")
}

fn check_functions(name: &str) {
    let grammar = std::fs::read_to_string(snapshots().join(name).with_extension("ll1")).unwrap();
    check(name, &functions(&grammar));
}

fn check(name: &str, written: &str) {
    let snapshot = snapshots().join(name).with_extension("expanded");
    if std::env::var_os("SNAPSHOTS").is_some_and(|mode| mode == "overwrite") {
        std::fs::write(&snapshot, written).unwrap();
    }
    let kept = std::fs::read_to_string(&snapshot).unwrap();
    assert!(written.lines().eq(kept.lines()), "{} is now:\n{written}", snapshot.display());
}

#[test]
fn json() {
    check_functions("json");
}

#[test]
fn statements() {
    check_functions("statements");
}

#[test]
fn readme() {
    let readme = include_str!("../../../README.md");
    let (_, rest) = readme.split_once("ll1::grammar! {").unwrap();
    let (grammar, _) = rest.split_once("\n}").unwrap();
    check("readme", &expansion(grammar));
}
