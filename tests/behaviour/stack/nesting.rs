//! True nesting gives a tree or the depth error.

use ll1::{DEFAULT_MAX_DEPTH, Error, ErrorKind};

use super::{on_small_stack, use_fully};
use crate::support::refusal;

const FAR_TOO_DEEP: usize = 100_000;

fn nested(open: &str, close: &str, levels: usize) -> String {
    format!("{}1{}", open.repeat(levels), close.repeat(levels))
}

#[track_caller]
fn assert_too_deep(error: &Error) {
    assert_eq!(error.kind(), ErrorKind::TooDeep, "{error}");
    assert!(error.message().starts_with("nested too deeply: the limit is "), "{error}");
}

/// The tests of one grammar, for each way in which it nests, of which `$allowed` levels must pass.
/// `$arena` names the arena, if it takes one.
macro_rules! nesting {
    ($name:ident, $ways:expr, $allowed:expr, $($arena:ident)? { $($rules:tt)* }) => {
        mod $name {
            use super::*;

            ll1::grammar! { $(#![$arena])? $($rules)* }

            struct Idle;

            impl visit::Visit<'_> for Idle {}

            #[test]
            fn every_depth_gives_a_tree_or_the_error() {
                on_small_stack(|| {
                    $(let $arena = &ll1::Arena::new();)?
                    for (open, close) in $ways {
                        for levels in [$allowed, 250, 350, 510, 512, 513, 600] {
                            match parse($($arena,)? &nested(open, close, levels)) {
                                Ok(tree) => {
                                    visit::Visit::visit_s(&mut Idle, &tree);
                                    use_fully(tree, levels);
                                }
                                Err(error) => {
                                    assert!(levels > $allowed, "{open}: {error}");
                                    assert_too_deep(&error);
                                }
                            }
                        }
                    }
                });
            }

            #[test]
            fn far_past_the_limit_every_entry_gives_the_error() {
                on_small_stack(|| {
                    $(let $arena = &ll1::Arena::new();)?
                    let (open, close) = $ways[0];
                    for text in [nested(open, close, FAR_TOO_DEEP), open.repeat(FAR_TOO_DEEP)] {
                        assert_too_deep(&parse($($arena,)? &text).err().unwrap());
                        assert_too_deep(&parser().recover($($arena,)? &text).errors[0]);
                        let tree = GRAMMAR.syntax_tree(&text);
                        assert_too_deep(&tree.errors()[0]);
                        assert!(tree.leaves().map(|leaf| leaf.text()).collect::<String>() == text);
                    }
                });
            }
        }
    };
}

const ROUND: [(&str, &str); 1] = [("(", ")")];

nesting!(textbook, ROUND, 200, {
    S -> T Ep ; Ep -> + T Ep | ; T -> F Tp ; Tp -> * F Tp | ; F -> ( S ) | 1 ;
});
nesting!(lists, ROUND, 200, { #[recover] S -> "(" items:S* % "," ")" | "1" ; });
nesting!(rewritten, ROUND, 200, { #![rewrite] S -> S + T | T ; T -> T * F | F ; F -> ( S ) | 1 ; });
nesting!(backtracking, ROUND, 200, { #[backtrack] S -> ( S ) ! | ( S ) | 1 ; });
#[cfg(feature = "arena")]
nesting!(in_an_arena, [("(", ")"), ("[", "]")], 200, arena { S -> "(" S ")" | "[" S* "]" | "1" ; });

nesting!(large, [("(", ")"), ("s7 1,", ";"), ("(1+", ")")], 200, {
    S -> E
        | "s0" E "," "x"* S ";" | "s1" E "," "x"* S ";" | "s2" E "," "x"* S ";"
        | "s3" E "," "x"* S ";" | "s4" E "," "x"* S ";" | "s5" E "," "x"* S ";"
        | "s6" E "," "x"* S ";" | "s7" E "," "x"* S ";" | "s8" E "," "x"* S ";"
        | "s9" E "," "x"* S ";" | "s10" E "," "x"* S ";" | "s11" E "," "x"* S ";"
        | "s12" E "," "x"* S ";" | "s13" E "," "x"* S ";" | "s14" E "," "x"* S ";"
        | "s15" E "," "x"* S ";" | "s16" E "," "x"* S ";" | "s17" E "," "x"* S ";"
        | "s18" E "," "x"* S ";" | "s19" E "," "x"* S ";" | "s20" E "," "x"* S ";"
        | "s21" E "," "x"* S ";" | "s22" E "," "x"* S ";" | "s23" E "," "x"* S ";"
        | "s24" E "," "x"* S ";" | "s25" E "," "x"* S ";" | "s26" E "," "x"* S ";"
        | "s27" E "," "x"* S ";" | "s28" E "," "x"* S ";" | "s29" E "," "x"* S ";"
        | "s30" E "," "x"* S ";" | "s31" E "," "x"* S ";" | "s32" E "," "x"* S ";"
        | "s33" E "," "x"* S ";" | "s34" E "," "x"* S ";" | "s35" E "," "x"* S ";"
        | "s36" E "," "x"* S ";" | "s37" E "," "x"* S ";" | "s38" E "," "x"* S ";" ;
    E -> "(" E ")" | "1"
        | #[left(1)] lhs:E "||" rhs:E => Op1
        | #[left(2)] lhs:E "&&" rhs:E => Op2
        | #[left(3)] lhs:E "|" rhs:E => Op3
        | #[left(4)] lhs:E "^" rhs:E => Op4
        | #[left(5)] lhs:E "&" rhs:E => Op5
        | #[left(6)] lhs:E "==" rhs:E => Op6
        | #[left(7)] lhs:E "!=" rhs:E => Op7
        | #[left(8)] lhs:E "<" rhs:E => Op8
        | #[left(9)] lhs:E ">" rhs:E => Op9
        | #[left(10)] lhs:E "<<" rhs:E => Op10
        | #[left(11)] lhs:E ">>" rhs:E => Op11
        | #[left(12)] lhs:E "+" rhs:E => Op12
        | #[left(13)] lhs:E "-" rhs:E => Op13
        | #[left(14)] lhs:E "*" rhs:E => Op14
        | #[left(15)] lhs:E "/" rhs:E => Op15 ;
});

nesting!(ladder, ROUND, 200, {
    S -> L0 ;
    L0 -> L1 ("||" L1)* ;
    L1 -> L2 ("&&" L2)* ;
    L2 -> L3 ("|" L3)* ;
    L3 -> L4 ("^" L4)* ;
    L4 -> L5 ("&" L5)* ;
    L5 -> L6 ("==" L6)* ;
    L6 -> L7 ("!=" L7)* ;
    L7 -> L8 ("<" L8)* ;
    L8 -> L9 (">" L9)* ;
    L9 -> L10 ("<<" L10)* ;
    L10 -> L11 (">>" L11)* ;
    L11 -> L12 ("+" L12)* ;
    L12 -> L13 ("-" L13)* ;
    L13 -> L14 ("*" L14)* ;
    L14 -> L15 ("/" L15)* ;
    L15 -> "(" L0 ")" | "1" ;
});

#[test]
fn climbing_every_level_inside_each_bracket() {
    on_small_stack(|| {
        let open = "1||1&&1|1^1&1==1!=1<1>1<<1>>1+1-1*1/(";
        use_fully(large::parse(&nested(open, ")", 20)).unwrap(), 20);
        assert_too_deep(&large::parse(&nested(open, ")", 1000)).err().unwrap());
    });
}

#[test]
fn long_runs_of_prefix_and_right_operators() {
    ll1::grammar! { E -> #[right(1)] E ^ E | #[prefix(2)] - E | 1 ; }
    on_small_stack(|| {
        for operator in ["-", "1^"] {
            use_fully(parse(&nested(operator, "", 200)).unwrap(), 200);
            match parse(&nested(operator, "", FAR_TOO_DEEP)) {
                Ok(tree) => use_fully(tree, FAR_TOO_DEEP),
                Err(error) => assert_too_deep(&error),
            }
        }
    });
}

#[test]
fn the_error_names_the_limit_which_can_be_changed() {
    let brackets = |levels| nested("(", ")", levels);
    let error = textbook::parse(&brackets(FAR_TOO_DEEP)).err().unwrap();
    assert!(error.message().ends_with(&format!("is {DEFAULT_MAX_DEPTH} levels")), "{error}");
    let shallow = textbook::parser().max_depth(3);
    assert!(shallow.parse(&brackets(3)).is_ok());
    assert_eq!(
        refusal(shallow.parse(&brackets(4))),
        "1:5: nested too deeply: the limit is 3 levels"
    );
    assert!(backtracking::parser().max_depth(600).parse(&brackets(600)).is_ok());
}

#[test]
fn the_stack_guard_holds_whatever_the_depth_limit() {
    on_small_stack(|| {
        let parser = textbook::parser().max_depth(usize::MAX).max_stack(64 << 10);
        let error = parser.parse(&nested("(", ")", FAR_TOO_DEEP)).err().unwrap();
        assert!(error.message().contains("the limit is 64 KiB of stack"), "{error}");
    });
}
