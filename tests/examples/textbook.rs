use crate::program::run;

#[test]
fn the_lesson_is_aligned() {
    let expected = include_str!("textbook.txt").replace("\r\n", "\n");
    assert_eq!(run("textbook", &["(0+1)*0"]).unwrap(), expected.trim_end());
}

#[test]
fn the_picture_is_a_tree_with_the_input_for_leaves() {
    let dot = run("textbook", &["--dot", "(0+1)*0"]).unwrap();
    let labels: Vec<_> = dot.lines().filter_map(|line| line.split("label=").nth(1)).collect();
    let leaves: String = labels.iter().filter_map(|label| label.split("\\\"").nth(1)).collect();
    assert_eq!(leaves, "(0+1)*0");
    assert_eq!(dot.matches(" -> ").count(), labels.len() - 1);
}

#[test]
fn broken_input_fails_with_the_errors_of_panic_mode() {
    let message = "expected `0`, `1` or `(`, found `+`";
    for arguments in [&["+0*+1"][..], &["--dot", "+0*+1"]] {
        assert_eq!(run("textbook", arguments), Err(format!("1:1: {message}\n1:4: {message}")));
    }
}

#[cfg(feature = "railroad")]
#[test]
fn any_example_can_be_drawn() {
    let page = run("textbook", &["--railroad", "lua"]).unwrap();
    assert!(page.starts_with("<!DOCTYPE html>") && page.contains("<section id=\"FuncBody\">"));
    assert!(run("textbook", &["--railroad", "textbook"]).unwrap().contains("<h3>E&#x27;</h3>"));
    assert!(run("textbook", &["--railroad", "cobol"]).unwrap_err().contains("try c, calc, "));
}
