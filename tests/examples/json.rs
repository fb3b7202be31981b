#[path = "../../examples/json/grammar.rs"]
mod grammar;

use std::path::PathBuf;

use grammar::Json;
use serde_json::Value;

use crate::program::{run, run_on};

/// serde_json keeps the last of repeated names, and by default may round a number's last digit.
fn agrees(ours: &Json, theirs: &Value) -> bool {
    match (ours, theirs) {
        (Json::Null, Value::Null) => true,
        (Json::Bool(a), Value::Bool(b)) => a == b,
        (Json::String(a), Value::String(b)) => a == b,
        (Json::Number(a), Value::Number(b)) => {
            (a - b.as_f64().unwrap()).abs() <= 2.0 * f64::EPSILON * a.abs()
        }
        (Json::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| agrees(a, b))
        }
        (Json::Object(a), Value::Object(b)) => {
            let last = |name: &String| a.iter().rfind(|(own, _)| own == name);
            a.iter().all(|(name, _)| b.contains_key(name))
                && b.iter().all(|(name, b)| last(name).is_some_and(|(_, a)| agrees(a, b)))
        }
        _ => false,
    }
}

#[track_caller]
fn check_accepted(path: &str) {
    let text = std::fs::read_to_string(path).unwrap();
    let ours = grammar::parse(&text).unwrap_or_else(|error| panic!("{path}:{error}"));
    assert!(agrees(&ours, &serde_json::from_str(&text).unwrap()), "{path}");
    assert!(run("json", &[path]) == Ok(format!("{ours:?}")), "{path}");
}

#[test]
fn values_are_numbers_and_unescaped_strings() {
    check_accepted("examples/json/sample.json");
    let value = grammar::parse(r#"["\"\\\/\b\f\n\r\t\u00e9\ud83d\ude00", -1.5E+2]"#);
    let text = Json::String("\"\\/\u{8}\u{c}\n\r\té😀".into());
    assert_eq!(value, Ok(Json::Array(vec![text, Json::Number(-150.0)])));
}

#[test]
fn errors_are_located() {
    let cases = [
        ("[1,\n 2 3]", "FILE:2:4: ", "expected `,` or `]`"),
        ("[1e999]", "FILE:1:2: ", "too large for an `f64`"),
        (r#"["\q"]"#, "FILE:1:3: ", "unknown escape"),
        (r#"["\u12"]"#, "FILE:1:3: ", "four hexadecimal digits"),
        (r#"["\ud83d\u0041"]"#, "FILE:1:3: ", "half of a surrogate pair"),
        (&"[".repeat(100_000), "FILE:1:", "nested too deeply"),
    ];
    for (text, place, message) in cases {
        let error = run_on("json", text).unwrap_err();
        assert!(error.starts_with(place) && error.contains(message), "{error}");
    }
}

/// CI skips this module by name where the data is absent.
mod outside_data {
    use super::*;

    fn data(folder: &str, prefix: &str, count: usize) -> Vec<String> {
        let root = PathBuf::from(std::env::var_os("LL1_DATA").expect("LL1_DATA names a folder"));
        let entries = std::fs::read_dir(root.join(folder)).unwrap().map(Result::unwrap);
        let wanted =
            entries.filter(|entry| entry.file_name().to_string_lossy().starts_with(prefix));
        let paths: Vec<_> = wanted.map(|entry| entry.path().display().to_string()).collect();
        assert_eq!(paths.len(), count);
        paths
    }

    #[test]
    #[ignore = "needs JSONTestSuite in LL1_DATA"]
    fn the_suite_s_valid_files_have_serde_json_s_values() {
        data("json-suite", "y_", 95).iter().for_each(|path| check_accepted(path));
    }

    #[test]
    #[ignore = "needs JSONTestSuite in LL1_DATA"]
    fn the_suite_s_invalid_files_are_rejected() {
        for path in data("json-suite", "n_", 188) {
            assert!(run("json", &[&path]).is_err(), "{path}");
            // The grammar must not owe its verdict to the file reader.
            let bytes = std::fs::read(&path).unwrap();
            assert!(grammar::parse(&String::from_utf8_lossy(&bytes)).is_err(), "{path}");
        }
    }

    #[test]
    #[ignore = "needs JSONTestSuite in LL1_DATA"]
    fn the_suite_s_open_cases_give_a_value_or_a_message() {
        for path in data("json-suite", "i_", 35) {
            match run("json", &[&path]) {
                Ok(value) => assert!(value.starts_with("Array(") || value.starts_with("Object(")),
                Err(error) => assert!(error.starts_with(&path), "{error}"),
            }
        }
    }

    #[test]
    #[ignore = "needs the JSON benchmark files in LL1_DATA"]
    fn large_files_have_serde_json_s_values() {
        data("json-bench", "", 2).iter().for_each(|path| check_accepted(path));
    }
}
