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

#[test]
fn a_visitor_follows_a_chain_while_it_runs_many_others() {
    use mutually_recursive::{E, parse, visit::Visit};
    struct Idle<const N: usize>;
    impl<const N: usize> Visit<'_> for Idle<N> {}
    struct Busy<'a>(E<'a>, usize);
    impl Visit<'_> for Busy<'_> {
        fn visit_one(&mut self, _: &ll1::Token) {
            macro_rules! run {
                ($($n:literal)*) => { $(Idle::<$n>.visit_e(&self.0);)* };
            }
            run!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);
            self.1 += 1;
        }
    }
    on_small_stack(|| {
        let (text, mut busy) = (sum(8_000), Busy(parse("1").unwrap(), 0));
        busy.visit_e(&parse(&text).unwrap());
        assert_eq!(busy.1, 8_000);
    });
}

/// Were each `.span()` to follow the chain, this would take hours.
#[test]
fn each_node_of_a_chain_without_labels_has_its_span_at_once() {
    use by_precedence::E;
    use right_recursive::Rest;
    let text = sum(TERMS / 4);
    let tree = by_precedence::parse(&text).unwrap();
    let (mut node, mut end) = (&tree, text.len());
    while let E::E(left, ..) = node {
        assert_eq!(node.span().range(), 0..end);
        (node, end) = (left, end - 2);
    }
    let tree = right_recursive::parse(&text).unwrap().clone();
    let (mut node, mut start) = (&tree.1, 1);
    while let Rest::Plus(_, _, right) = node {
        assert_eq!(node.span().range(), start..text.len());
        (node, start) = (right, start + 2);
    }
    assert_eq!((start, end), (text.len(), 1));
}

/// The chain starts five lists down, and some of its links end with nothing.
#[test]
fn a_chain_has_its_spans_at_once_whatever_its_links_hold() {
    ll1::grammar! {
        token One = "1";
        #[rewrite]
        Sequence -> Sequence ";" Any Mark? => Then | Any => First ;
        Any -> All+ % "|" ;
        All -> Sum+ % "&" ;
        Sum -> Product+ % "+" ;
        Product -> Power+ % "*" ;
        Power -> One+ % "^" ;
        Mark -> "!" ;
    }
    let text = format!(" 1|1&1{}", ";1+1*1!;1".repeat(TERMS / 20));
    let tree = parse(&text).unwrap();
    let (mut node, mut end) = (&tree, text.len());
    while let Sequence::Then(left, ..) = node {
        assert_eq!(node.span().range(), 1..end);
        (node, end) = (left, text[..end].rfind(';').unwrap());
    }
    assert_eq!(node.span().range(), 1..6);
}

#[test]
fn a_rearranged_link_covers_its_operands() {
    use by_precedence::E;
    let E::E(left, plus, right) = by_precedence::parse("1 + 1").unwrap() else { unreachable!() };
    assert_eq!(ll1::Child::new(E::E(right, plus, left)).span().range(), 0..5);
    let E::E(left, plus, right) = by_precedence::parse("1 + 1").unwrap() else { unreachable!() };
    let (swapped, nowhere) = (E::E(right, plus, left).into(), E::One("1".into()).into());
    assert_eq!(E::E(swapped, ll1::Span::default(), nowhere).span().range(), 0..5);
}

#[test]
fn a_span_follows_a_change_at_the_far_end_of_a_chain() {
    use by_precedence::E;
    on_small_stack(|| {
        let text = format!("    {}", sum(FEWER_TERMS));
        let mut tree = by_precedence::parse(&text).unwrap();
        let mut node = &mut tree;
        while let E::E(left, ..) = node {
            node = left;
        }
        *node = E::One(ll1::Token::new("1", 2));
        assert_eq!(tree.span().range(), 2..text.len());
    });
}

/// Were each link to search for a span, this would take hours.
#[test]
fn a_chain_that_stands_nowhere_is_built_by_hand_at_once() {
    use by_precedence::E;
    let one = || ll1::Child::new(E::One("1".into()));
    let add = |sum, _| ll1::Child::new(E::E(sum, ll1::Span::default(), one()));
    assert!((0..TERMS / 2).fold(one(), add).span().is_empty());
}
