//! Files that users of the releases have on disk, so none of them may be renewed.
//!
//! The second release (14dc635) read `tasks.ll1` and wrote `tasks.json` and `tasks.postcard`. The
//! first (8c81924) read the other grammars and wrote `tree.*`, and the second wrote the same bytes.

use crate::support::{shape, spaced};

/// The tests of the tree that a release stored for `$text`. Postcard has no names, so its data shows
/// the order of fields and variants.
#[cfg(feature = "serde")]
macro_rules! stored_tree {
    ($json:literal, $postcard:literal, $text:expr) => {
        const JSON: &str = include_str!($json);
        const POSTCARD: &[u8] = include_bytes!($postcard);

        fn tree() -> File<'static> {
            parser().recover($text).tree.unwrap()
        }

        /// `==` would pass over the spans, which `Debug` prints.
        #[test]
        fn stored_trees_are_read_as_they_were_parsed() {
            let parsed = format!("{:?}", tree());
            assert_eq!(format!("{:?}", serde_json::from_str::<File>(JSON).unwrap()), parsed);
            assert_eq!(format!("{:?}", postcard::from_bytes::<File>(POSTCARD).unwrap()), parsed);
        }

        #[test]
        fn trees_are_still_written_that_way() {
            assert_eq!(serde_json::to_string(&tree()).unwrap(), JSON);
            assert_eq!(postcard::to_allocvec(&tree()).unwrap(), POSTCARD);
        }
    };
}

#[cfg(feature = "serde")]
mod first_release {
    ll1::grammar_file!("tests/behaviour/stored/script.ll1");

    stored_tree!(
        "tree.json",
        "tree.postcard",
        "let größe: int = -1 + 2 * (x ^ 3);\n\
         pub let pairs = {a: 'é', b: [], c: [1, 2,]};\n\
         if not f(x, y) { pass; } else { use a.b as c; }\n\
         let = 4;\n\
         if x { }"
    );
}

#[cfg(feature = "serde")]
mod second_release {
    ll1::grammar_file!("tests/behaviour/stored/tasks.ll1");

    stored_tree!("tasks.json", "tasks.postcard", include_str!("tasks.txt"));
}

#[test]
fn a_books_grammar_saved_as_utf16_opens() {
    ll1::grammar_file!("tests/behaviour/stored/book.ll1");
    assert_eq!(spaced(GRAMMAR.rules()), "S S' E E'");
    assert_eq!(GRAMMAR.follow("E'").to_string(), "{ then, else, $ }");
    let tree = shape(GRAMMAR, "if id then if id + id then id := id else id := id");
    assert_eq!(tree, "<if id then <if <id <+ id>> then <id := id> <else <id := id>>>>");
}

#[test]
fn angle_brackets_with_a_byte_order_mark_and_crlf_open() {
    ll1::grammar_file!("tests/behaviour/stored/report.ll1");
    assert_eq!(GRAMMAR.first("more-items").to_string(), "{ ;, ε }");
    let Ok(Block(_, _, more, _)) = parse("begin x; begin x end end") else { panic!() };
    assert_eq!(more.span().range(), 7..20);
}

#[test]
fn actions_and_names_that_later_gained_a_meaning_open() {
    ll1::grammar_file!("tests/behaviour/stored/actions.ll1");
    let mut seen = Vec::new();
    assert_eq!(parse(&mut seen, "LAYOUT 0x10, (1 - 2) => 3, (7 - 2), layout"), Ok(24));
    assert_eq!(seen, [16, 3, 5, 0]);
    assert_eq!(parse_each(&mut seen, "1 - 2 - 3"), Ok(-4));
    let error = parse_each(&mut seen, "0x7fffffffffffffff - (0 - 1)").unwrap_err();
    assert_eq!((error.kind(), error.message()), (ll1::ErrorKind::Action, "overflow"));
}
