//! Random sentences of every example's grammar.

#[path = "../../examples/textbook/grammars.rs"]
pub mod grammars;
#[allow(dead_code)]
#[path = "../behaviour/support.rs"]
mod support;

#[test]
fn a_thousand_sentences_pass_and_use_every_alternative() {
    for (name, grammar) in grammars::ALL {
        println!("{name}");
        support::assert_sentences_cover(**grammar, 1000);
    }
}

#[test]
fn no_example_is_left_out() {
    let folders = std::fs::read_dir("examples").unwrap().map(|entry| entry.unwrap().path());
    for folder in folders.filter(|folder| folder.join("main.rs").exists()) {
        assert!(grammars::ALL.iter().any(|(name, _)| folder.ends_with(name)), "{folder:?}");
    }
}
