//! Flat input is not nesting, however deep its tree is.

use std::hash::{BuildHasher, RandomState};

use ll1::ErrorKind;

use super::{on_small_stack, use_fully};

const TERMS: usize = 1_000_000;
/// Quicker, and enough to overflow the stack with 53 bytes for each.
const FEWER_TERMS: usize = 40_000;

fn sum(terms: usize) -> String {
    "1+".repeat(terms - 1) + "1"
}

/// The tests of one grammar for `1+1+...`. `$arena` names the arena, if it takes one.
macro_rules! chain {
    ($name:ident, $terms:expr, $($arena:ident)? { $($rules:tt)* }) => {
        mod $name {
            use super::*;

            ll1::grammar! {
                $(#![$arena])?
                #![derive(Debug, Clone, PartialEq, Hash)]
                token One = "1";
                $($rules)*
            }

            struct Count(usize);

            impl<'a> visit::Visit<'a> for Count {
                fn visit_one(&mut self, _: &ll1::Token) {
                    self.0 += 1;
                }
            }

            #[test]
            fn parses_and_can_be_used() {
                on_small_stack(|| {
                    $(let $arena = &ll1::Arena::new();)?
                    let (text, mut count) = (sum($terms), Count(0));
                    let tree = parse($($arena,)? &text).unwrap();
                    assert_eq!(tree.span().range(), 0..text.len());
                    visit::Visit::visit_e(&mut count, &tree);
                    assert_eq!(count.0, $terms);
                    use_fully(tree, text.len());
                });
            }

            #[test]
            fn fails_at_the_very_end() {
                on_small_stack(|| {
                    $(let $arena = &ll1::Arena::new();)?
                    let text = sum(FEWER_TERMS) + "+";
                    let error = parse($($arena,)? &text).err().unwrap();
                    assert_eq!(error.kind(), ErrorKind::UnexpectedEnd);
                });
            }

            #[test]
            fn recovers_and_has_a_lossless_tree() {
                on_small_stack(|| {
                    $(let $arena = &ll1::Arena::new();)?
                    let (valid, broken) = (sum(FEWER_TERMS), sum(FEWER_TERMS) + "@");
                    let recovered = parser().recover($($arena,)? &broken);
                    assert_eq!(recovered.errors.len(), 1);
                    let (hasher, tree) = (RandomState::new(), parse($($arena,)? &valid).ok());
                    assert_eq!(hasher.hash_one(recovered.tree), hasher.hash_one(tree));
                    assert_eq!(GRAMMAR.syntax_tree(&broken).leaves().count(), broken.len());
                });
            }
        }
    };
}

chain!(right_recursive, TERMS, { E -> One Rest ; Rest -> "+" One Rest | ; });
chain!(mutually_recursive, TERMS, { E -> One Rest ; #[recover] Rest -> "+" E | ; });
chain!(left_recursive, TERMS, { #[rewrite] E -> E "+" One | One ; });
chain!(by_precedence, TERMS, { E -> #[left(1)] E "+" E | One ; });
chain!(optional_tail, FEWER_TERMS, { E -> first:One rest:("+" E)? ; });
chain!(factored, FEWER_TERMS, { #[rewrite] E -> One "+" E | One ; });
chain!(left_through_a_rule, FEWER_TERMS, { #[rewrite] E -> Sum | One ; Sum -> E "+" One ; });
chain!(backtracking, FEWER_TERMS, { #[backtrack] E -> One "+" E | One ; });
#[cfg(feature = "arena")]
chain!(right_in_an_arena, FEWER_TERMS, arena { E -> One Rest ; Rest -> "+" E | ; });
#[cfg(feature = "arena")]
chain!(left_in_an_arena, FEWER_TERMS, arena { E -> #[left(1)] E "+" E | One ; });

#[test]
fn a_million_terms_fail_at_the_very_end() {
    on_small_stack(|| {
        let error = right_recursive::parse(&(sum(TERMS) + "+")).err().unwrap();
        assert_eq!(error.span().start, 2 * TERMS);
    });
}

#[test]
fn a_mutable_visitor_follows_a_chain() {
    use mutually_recursive::{parse, visit::VisitMut};
    struct Rename;
    impl VisitMut for Rename {
        fn visit_one_mut(&mut self, one: &mut ll1::Token) {
            *one = ll1::Token::new("one", 0);
        }
    }
    on_small_stack(|| {
        let text = sum(FEWER_TERMS);
        let mut tree = parse(&text).unwrap();
        Rename.visit_e_mut(&mut tree);
        assert_eq!(format!("{tree:?}").matches("\"one\"").count(), FEWER_TERMS);
    });
}
