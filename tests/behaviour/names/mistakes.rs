//! Each mistake in the attributes gets one error, which says what it is.

use super::load;

#[track_caller]
pub fn assert_refused(cases: &[(&str, &str)]) {
    for (rules, message) in cases {
        let errors = load(&format!("token N = r\"[a-z]+\"; {rules}")).err();
        let first_lines = errors.as_ref().map(|it| it.lines().next().unwrap());
        assert_eq!(first_lines, Some(*message), "{rules}");
    }
}

#[test]
fn mistakes_in_the_attributes() {
    assert_refused(&[
        ("S -> #[defines(var)] N #[refers(vra)] N ;", "nothing defines a name of the kind `vra`"),
        ("S -> #[binder] N ;", "no `defines` reaches this `binder`"),
        ("S -> #[defines(v)] A ; A -> N ;", "`A` has no name to define"),
        (
            "S -> #[defines(v)] A ; A -> #[defines(v)] B ; B -> #[binder] N ;",
            "`A` has no name to define",
        ),
        ("S -> #[defines(v)] N #[refers(v)] A ; A -> N ;", "`refers` goes on a token"),
        ("S -> #[defines] N ;", "`defines` needs an argument"),
        ("S -> #[scope(v)] N ;", "`scope` takes no arguments"),
        ("S -> N #[scope] ;", "`scope` needs a symbol after it"),
        ("#[defines(v)] S -> N ;", "`defines` does not belong here"),
        (
            "S -> #[defines(v)] #[refers(v)] N ;",
            "a symbol takes only one of `defines`, `binder` and `refers`",
        ),
        (
            "S -> a:N #[defines(v, from = a)] b:N ;",
            "no later symbol of this alternative has the label `a`",
        ),
        (
            "S -> #[defines(v, from = end)] a:N end:N ;",
            "`end` could be the label or the alternative's end",
        ),
        (
            "S -> #[scope] (#[defines(v, from = end)] N) N ;",
            "this definition's scope ends before it becomes visible",
        ),
    ]);
}
