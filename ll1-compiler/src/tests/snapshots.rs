//! The parser's functions for two small grammars, formatted. They should read as written by hand.
//! `SNAPSHOTS=overwrite cargo test -p ll1-compiler snapshots` writes them anew.

use std::path::Path;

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

fn check(name: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/tests/snapshots").join(name);
    let written = functions(&std::fs::read_to_string(path.with_extension("ll1")).unwrap());
    let snapshot = path.with_extension("expanded");
    if std::env::var_os("SNAPSHOTS").is_some_and(|mode| mode == "overwrite") {
        std::fs::write(&snapshot, &written).unwrap();
    }
    let kept = std::fs::read_to_string(&snapshot).unwrap();
    assert!(written.lines().eq(kept.lines()), "{} is now:\n{written}", snapshot.display());
}

#[test]
fn json() {
    check("json");
}

#[test]
fn statements() {
    check("statements");
}
