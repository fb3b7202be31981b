//! Grammars of any size, for the compile-time report.

/// A keyword that every such grammar has.
pub const KEYWORD: &str = "end";

/// The rules share their keywords, so that a larger grammar has no larger a lexer.
const LEADING_KEYWORDS: usize = 64;

/// Rust source for a grammar of mutually recursive rules, of which `conflicts` are not LL(1).
pub fn grammar(rules: usize, conflicts: usize) -> String {
    let spacing = rules / conflicts.max(1);
    let rules: String = (0..rules)
        .map(|index| rule(index, rules, index % spacing == 0 && index / spacing < conflicts))
        .collect();
    format!(
        r#"#![recursion_limit = "4096"]
ll1::grammar! {{
    token Name = r"[a-z][a-z0-9]*";
    token Int: i64 = r"[0-9]+";
{rules}}}
"#
    )
}

fn rule(index: usize, rules: usize, has_conflict: bool) -> String {
    let keyword = |offset| format!("key{}", (3 * index + offset) % LEADING_KEYWORDS);
    let (named, leaf) = (keyword(0), keyword(2));
    let list = keyword(if has_conflict { 0 } else { 1 });
    // The numbering of a binary heap reaches every rule, and wrapping round makes them recursive.
    let [left, right] = [1, 2].map(|child| (2 * index + child) % rules);
    format!(
        r#"
    Rule{index} -> "{named}" name:Name "=" body:Rule{left} => Named
        | "{list}" "(" items:Rule{right}* % "," ")" => List
        | "{leaf}" value:Int? "{KEYWORD}" => Leaf ;
"#
    )
}
