//! Whatever `parse` accepts can be used, however large a debug build makes the frames for a node.

use std::hash::{BuildHasher, RandomState};

use super::{on_small_stack, use_fully};

/// The test of one way to nest in `{` and `}`, in a rule with 39 more alternatives.
macro_rules! wide {
    ($name:ident, $($arena:ident)? { $($nesting:tt)* } $($rules:tt)*) => {
        wide!(@ $name, $($arena)? { $($nesting)* } { $($rules)* }
            "a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t" "u" "v"
            "w" "x" "y" "z" "aa" "ab" "ac" "ad" "ae" "af" "ag" "ah" "ai" "aj" "ak" "al" "am");
    };
    (@ $name:ident, $($arena:ident)? { $($nesting:tt)* } { $($rules:tt)* } $($word:tt)*) => {
        mod $name {
            use super::*;

            ll1::grammar! {
                $(#![$arena])?
                #![derive(Debug, Clone, PartialEq, Hash)]
                token N = r"[0-9]+";
                S -> $($nesting)* $(| $word a:N b:N c:N* "," d:N? ",")* ;
                $($rules)*
            }

            struct Idle;

            impl visit::Visit<'_> for Idle {}

            struct Recursive;

            impl<'a> visit::Visit<'a> for Recursive {
                fn visit_s(&mut self, node: &'a S<'a>) {
                    visit::visit_s(self, node);
                }
            }

            #[test]
            fn the_deepest_tree_can_be_used() {
                on_small_stack(|| {
                    $(let $arena = &ll1::Arena::new();)?
                    let nested = |levels| "{".repeat(levels) + &"}".repeat(levels);
                    let levels: Vec<usize> = (1..=ll1::DEFAULT_MAX_DEPTH).collect();
                    let deepest = levels.partition_point(|&n| parse($($arena,)? &nested(n)).is_ok());
                    assert!(deepest >= 100, "{deepest}");
                    // The guard counts from the call, so this one may go as deep.
                    let text = nested(deepest);
                    let tree = parse($($arena,)? &text).unwrap();
                    assert_eq!(tree.span().range(), 0..text.len());
                    visit::Visit::visit_s(&mut Idle, &tree);
                    visit::Visit::visit_s(&mut Recursive, &tree);
                    let hasher = RandomState::new();
                    assert_eq!(hasher.hash_one(&tree), hasher.hash_one(Clone::clone(&tree)));
                    use_fully(tree, text.len());
                });
            }
        }
    };
}

wide!(in_a_list, { "{" body:S* "}" });
wide!(in_lists_and_children, { "{" Block "}" | "!" S } Block -> (S ";"?)* ;);
wide!(in_a_value_of_the_users, { "{" body:Body "}" } Body: Vec<S<'src>> -> all:S* => { all } ;);
wide!(in_a_generic_value, { "{" body:Many<S> "}" } Many<T>: Vec<T> -> all:T* => { all } ;);
#[cfg(feature = "arena")]
wide!(in_an_arena, arena { "{" body:S* "}" });

/// A chain does not count as nesting, so each level of nesting may have one of any length.
#[test]
fn values_of_the_users_at_the_ends_of_chains() {
    ll1::grammar! {
        #![derive(Debug, Clone, PartialEq, Hash)]
        E -> #[left(1)] E "+" E | "1" | "(" arguments:Many<E> ")" ;
        Many<T>: Vec<T> -> all:T* % "," => { all } ;
    }
    struct Count(usize);
    impl visit::Visit<'_> for Count {
        fn visit_many_e(&mut self, many: &ll1::Spanned<Vec<E>>) {
            self.0 += 1;
            many.iter().for_each(|node| self.visit_e(node));
        }
    }
    on_small_stack(|| {
        for terms in [1, 10, 22, 23, 24, 50] {
            let text = "(".repeat(500) + &format!("){}", "+1".repeat(terms)).repeat(500);
            let (tree, mut count) = (parse(&text).unwrap(), Count(0));
            visit::Visit::visit_e(&mut count, &tree);
            assert_eq!(count.0, 500);
            let hasher = RandomState::new();
            assert_eq!(hasher.hash_one(&tree), hasher.hash_one(tree.clone()));
            assert!(tree != parse(&text.replace("()", "(1)")).unwrap());
            use_fully(tree, text.len());
        }
    });
}
