use crate::program::run;

#[test]
fn filters_select_accounts() {
    let cases = [
        ("limit > 100 AND NOT city contains 'don' LIMIT 2", "Grace\nNiklaus"),
        ("LIMIT < 100 oR name = 'Ada' and limit = 1", "Edsger"),
        ("(limit < 100 or name = 'Ada') and limit = 500", "Ada"),
        ("name = 'O''Hearn' or city Contains 'ü'", "Niklaus\nO'Hearn"),
        ("limit > 0 limit 0", ""),
    ];
    for (filter, names) in cases {
        assert_eq!(run("query", &[filter]).unwrap(), names, "{filter}");
    }
}

#[test]
fn mistakes_are_located() {
    let cases = [
        ("limit > 0 or contains = 1", "1:14: the fields are `name`, `city` and `limit`"),
        ("limit < 0 and name > 1", "1:15: this compares a text with a number"),
        ("limit > 0 limit -1", "1:17: a limit cannot be negative"),
    ];
    for (filter, error) in cases {
        assert_eq!(run("query", &[filter]).unwrap_err(), error);
    }
    let error = run("query", &["AND = 1"]).unwrap_err();
    assert!(error.starts_with("1:1: ") && error.contains("reserved"), "{error}");
}
