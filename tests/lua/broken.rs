//! Recovery on small mistakes, and on input that is built to make it slow.

use ll1::{ErrorKind, MAX_ERRORS};

use crate::grammar::{GRAMMAR, Stat, parser};

#[test]
fn one_mistake_gets_its_repair() {
    let cases = [
        ("if a f() end", "(insert `then`)"),
        ("f(1, 2 3)", "(insert `,`)"),
        ("do f() end end g()", "(delete `end`)"),
        ("while a do f()", "(insert `end`)"),
        ("t = (1, 2, 3} f()", "(replace `(` with `{` at 1:5)"),
    ];
    for (text, repair) in cases {
        let errors = GRAMMAR.check(text);
        assert!(errors.len() == 1 && errors.to_string().ends_with(repair), "{text}: {errors}");
    }
}

#[test]
fn the_statements_around_a_mistake_are_kept() {
    let recovered = parser().recover("f() while do end local = 1; g()");
    assert_eq!(recovered.errors.len(), 2);
    let stats = recovered.tree.unwrap().block.stats;
    assert!(
        matches!(stats[..], [Stat::Call(_), Stat::Error(_), Stat::Error(_), _, Stat::Call(_)]),
        "{stats:?}"
    );
}

/// Each opening would search all the rest of the input for its end.
#[test]
fn the_lexer_gives_up_after_many_failed_scans() {
    let text = "[[\n".repeat(1000);
    let tree = GRAMMAR.syntax_tree(&text);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
    assert_eq!(tree.errors().last().unwrap().kind(), ErrorKind::TooManyErrors);
    assert!(tree.leaves().count() < 3 * MAX_ERRORS);
}

#[test]
fn a_mistake_deep_in_brackets_is_repaired() {
    let text = format!("x = {}1 2{}", "(".repeat(2000), ")".repeat(2000));
    let errors = GRAMMAR.max_depth(usize::MAX).check(&text);
    assert!(errors.len() == 1 && errors[0].repair().is_some(), "{errors}");
}
