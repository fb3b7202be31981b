#[path = "../../examples/template/grammar.rs"]
mod grammar;

use crate::program::{run, run_on};

#[test]
fn the_sample_renders() {
    let files = ["examples/template/sample.txt", "examples/template/sample.json"];
    let letter = r#"Dear Ada, "if" { you } like:
- 3 x tea (odd)
- 2 x cake
{"a":{"b":1}} is 100%}} JSON."#;
    assert_eq!(run("template", &files).unwrap(), letter);
}

#[test]
fn braces_and_percent_signs_close_a_tag_only_where_one_can_end() {
    for (text, rendered) in [
        ("{{{a:{b:7%4}}.a.b}}}", "3}"),
        ("{{ {a: {b: 1}}}}", r#"{"a":{"b":1}}"#),
        ("{%if 4%2%}a{%else%} else {%endif%}.", " else ."),
        ("{{ \"}} {% {#\" }}{# }} # {{ #}{ {", "}} {% {#{ {"),
        (
            "{% for i in [1, 2] %}{% for i in [i * 10] %}{{ i }}{% endfor %}{{ i }} {% endfor %}.",
            "101 202 .",
        ),
    ] {
        assert_eq!(run_on("template", text).unwrap(), rendered);
    }
}

#[test]
fn errors_name_their_place_and_cause() {
    let long = format!("{{{{ 1{} }}}}", " + 1".repeat(100_000));
    for (text, place, message) in [
        ("a {{ b }}", "FILE:1:6: ", "`b` is not defined"),
        ("{{ 1 % 0 }}", "FILE:1:4: ", "division by zero"),
        ("{% for x in 1 %}{% endfor %}", "FILE:1:13: ", "not a list"),
        ("{% for x inside %}", "FILE:1:10: ", "expected `in`, found `inside`"),
        ("{% if 1 %}{% endfor %}", "FILE:1:14: ", "found `endfor`"),
        (&long, "FILE:1:4: ", "256 deep at most"),
    ] {
        let error = run_on("template", text).unwrap_err();
        assert!(error.starts_with(place) && error.contains(message), "{error}");
    }
}

#[test]
fn what_is_never_closed_is_one_error_that_names_its_opener() {
    for (text, part) in [
        ("Dear {{ name, how are you?\nYours, {{ me }}\n", "`{{` at 1:6"),
        ("Dear {{ name", "`{{` at 1:6"),
        ("{{ \"Dear }} and\n{{ me }}", "1:4: unclosed string"),
        ("{# a note {{ me }}", "`{#` at 1:1"),
        ("{% if a  Yes, please.{% endif %}", "`{%` at 1:1"),
        ("{% if a %} Yes.", "`if` at 1:4 is never closed"),
    ] {
        let errors = grammar::GRAMMAR.check(text);
        assert!(errors.len() == 1 && errors.to_string().contains(part), "{text}: {errors}");
    }
    assert!(run_on("template", "{% if a %} Yes.").unwrap_err().contains("`if` at 1:4"));
}
