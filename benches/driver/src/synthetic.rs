//! Grammars of any size, for the compile-time report.

/// A keyword that every such grammar has.
pub const KEYWORD: &str = "end";

/// The rules share their keywords, so that a larger grammar has no larger a lexer.
const LEADING_KEYWORDS: usize = 64;

/// Rust source for a grammar of mutually recursive rules, of which `conflicts` are not LL(1).
pub fn grammar(rules: usize, conflicts: usize) -> String {
    let spacing = rules / conflicts.max(1);
    let rule = |index| {
        let has_conflict = index % spacing == 0 && index / spacing < conflicts;
        let [named, list, leaf] = keywords(index);
        let list = if has_conflict { &named } else { &list };
        let [left, right] = children(index, rules);
        format!(
            r#"
    Rule{index} -> "{named}" name:Name "=" body:Rule{left} => Named
        | "{list}" "(" items:Rule{right}* % "," ")" => List
        | "{leaf}" value:Int? "{KEYWORD}" => Leaf ;
"#
        )
    };
    source(&(0..rules).map(rule).collect::<String>())
}

/// A grammar in which every rule needs three tokens to decide.
pub fn with_lookahead(rules: usize) -> String {
    let rule = |index| {
        let ([keyword, ..], [left, right]) = (keywords(index), children(index, rules));
        format!(
            r#"
    #[lookahead(3)]
    Rule{index} -> "{keyword}" name:Name "=" body:Rule{left} => Named
        | "{keyword}" name:Name "(" items:Rule{right}* % "," ")" => List
        | "{keyword}" value:Int "{KEYWORD}" => Leaf ;
"#
        )
    };
    source(&(0..rules).map(rule).collect::<String>())
}

/// A grammar with this many instances of three rules with parameters, one of each for every rule.
pub fn with_instances(instances: usize) -> String {
    const WITH_PARAMETERS: &str = r#"
    Tagged<T> -> tag:Name ":" value:T ;
    Comma<T>: Vec<T> -> T* % "," ;
    Parens<T>: T -> "(" T ")" ;
"#;
    let rules = instances / 3;
    let rule = |index| {
        let [named, list, leaf] = keywords(index);
        // Each rule is an argument just once, so that no two uses share an instance.
        let ([left, _], next) = (children(index, rules), (index + 1) % rules);
        format!(
            r#"
    Rule{index} -> "{named}" name:Name "=" body:Rule{left} => Named
        | "{list}" items:Parens<Comma<Tagged<Rule{next}>>> => List
        | "{leaf}" value:Int? "{KEYWORD}" => Leaf ;
"#
        )
    };
    source(&((0..rules).map(rule).collect::<String>() + WITH_PARAMETERS))
}

fn source(rules: &str) -> String {
    format!(
        r#"#![recursion_limit = "4096"]
ll1::grammar! {{
    token Name = r"[a-z][a-z0-9]*";
    token Int: i64 = r"[0-9]+";
{rules}}}
"#
    )
}

fn keywords(rule: usize) -> [String; 3] {
    [0, 1, 2].map(|offset| format!("key{}", (3 * rule + offset) % LEADING_KEYWORDS))
}

/// The numbering of a binary heap reaches every rule, and wrapping round makes them recursive.
fn children(rule: usize, rules: usize) -> [usize; 2] {
    [1, 2].map(|child| (2 * rule + child) % rules)
}
