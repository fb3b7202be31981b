use crate::program::run;

const SAMPLE: &str = "examples/refactor/sample.build";

#[test]
fn it_renames_and_inserts_and_changes_nothing_else() {
    let expected = std::fs::read_to_string(SAMPLE)
        .unwrap()
        .replace("let cc ", "let compiler ")
        .replace("= cc;", "= compiler;")
        .replace("(cc +", "(compiler +")
        .replace("  ];\n", "  ];\n  jobs = 2 * (cores + 1);\n")
        .replace("docs {}", "docs {\n  jobs = 2 * (cores + 1);\n}");
    let output = run("refactor", &[SAMPLE, "cc", "compiler", "jobs=2*(cores+1);"]);
    assert_eq!(output.unwrap().trim_end(), expected.trim_end());
}

#[test]
fn a_keyword_is_refused_as_the_new_name() {
    let error = run("refactor", &[SAMPLE, "cc", "target", "jobs = 1;"]).unwrap_err();
    let message = "`target` as `name` of `Variable` would not be read as one `Name`";
    assert_eq!(error.trim_end(), format!("{SAMPLE}:3:5: {message}"));
}
