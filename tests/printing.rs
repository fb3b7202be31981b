//! `print` and `reprint` on the grammars of the examples.
//!
//! Those must build without the feature `format`, so they have no `#![print]`. In this crate the name
//! `ll1` is the crate itself, whose `grammar!` adds the attributes and calls the real one.

#![recursion_limit = "4096"]
// Some grammars stand in a whole program, of which only the grammar is wanted.
#![allow(dead_code)]

extern crate ll1 as library;
extern crate self as ll1;

#[path = "../examples/c/grammar.rs"]
mod c;
#[path = "../examples/indent/main.rs"]
mod indent;
#[path = "../examples/lua/grammar.rs"]
mod lua;
#[path = "examples/padding.rs"]
mod padding;
#[path = "../examples/pl0/grammar.rs"]
mod pl0;
#[path = "../examples/query/grammar.rs"]
mod query;
#[path = "../examples/refactor/grammar.rs"]
mod refactor;
#[path = "../examples/sql/grammar.rs"]
mod sql;
#[path = "../examples/template/grammar.rs"]
mod template;

use fastrand::Rng;
use library::{Complaint, Error, Grammar, Token, inspect};

macro_rules! with_printing {
    (@ [$($done:tt)*]) => { library::grammar! { #![print] $($done)* } };
    (@ [$($done:tt)*] token Text: $($rest:tt)*) => {
        $crate::with_printing! { @ [$($done)* #[print(|text| format!("'{}'", text.replace('\'', "''")))] token Text:] $($rest)* }
    };
    (@ [$($done:tt)*] token Quoted: $($rest:tt)*) => {
        $crate::with_printing! { @ [$($done)* #[print(|text| format!("\"{text}\""))] token Quoted:] $($rest)* }
    };
    (@ [$($done:tt)*] Count: $($rest:tt)*) => {
        $crate::with_printing! { @ [$($done)* #[print(usize::to_string)] Count:] $($rest)* }
    };
    (@ [$($done:tt)*] Section<Word $($rest:tt)*) => {
        $crate::with_printing! { @ [$($done)* #[print(crate::section)] Section<Word] $($rest)* }
    };
    (@ [$($done:tt)*] $next:tt $($rest:tt)*) => { $crate::with_printing! { @ [$($done)* $next] $($rest)* } };
}

macro_rules! printing_grammar {
    (#![print] $($rest:tt)*) => { library::grammar! { #![print] $($rest)* } };
    ($($grammar:tt)*) => { $crate::with_printing! { @ [] $($grammar)* } };
}
use {printing_grammar as grammar, with_printing};

/// An item of one of PL/0's sections.
trait Declaration {
    const KEYWORD: &'static str;
    fn text(&self) -> String;
}

impl Declaration for Token<'_> {
    const KEYWORD: &'static str = "var";
    fn text(&self) -> String {
        self.to_string()
    }
}

impl Declaration for pl0::Constant<'_> {
    const KEYWORD: &'static str = "const";
    fn text(&self) -> String {
        format!("{} = {}", self.name, self.value)
    }
}

fn section<T: Declaration>(items: &[T]) -> String {
    let list = Vec::from_iter(items.iter().map(T::text)).join(", ");
    if items.is_empty() { list } else { format!("{} {list};", T::KEYWORD) }
}

/// Tests an example on sentences with trivia in every gap. Nodes of the named type are then copied
/// from one tree to another, and at least this share of the results must have a text.
macro_rules! example {
    ($(#[$attribute:meta])* $example:ident: $root:ident $root_mut:ident, $node:ident $visit:ident $visit_mut:ident, $percent:literal) => {
        #[test]
        $(#[$attribute])*
        fn $example() {
            use $example::*;

            // The type may or may not have a lifetime, so its nodes are held in closures.
            type Donor = Box<dyn Fn(&mut $node)>;
            struct Donors(Vec<Donor>);
            impl visit::Visit<'static> for Donors {
                fn $visit(&mut self, node: &'static $node) {
                    self.0.push(Box::new(move |place| *place = node.clone()));
                    visit::$visit(self, node);
                }
            }
            struct Grafts<'a>(&'a [Donor], &'a mut Rng);
            impl visit::VisitMut for Grafts<'_> {
                fn $visit_mut(&mut self, node: &mut $node) {
                    visit::$visit_mut(self, node);
                    if self.1.u8(..5) == 0 {
                        self.1.choice(self.0).unwrap()(node);
                    }
                }
            }

            let (rng, mut donors) = (&mut Rng::with_seed(26), Donors(Vec::new()));
            let (mut tried, mut written) = (0, 0);
            for sentence in GRAMMAR.sentences(26).size(30).take(80) {
                let text = &*padding::padded(GRAMMAR, &sentence, rng).leak();
                // A converter may refuse a random number.
                let Ok(mut tree) = parse(text) else { continue };
                let printed = print(&tree).unwrap();
                assert_eq!(parse(&printed).unwrap(), tree, "{printed}");
                assert_eq!(reprint(text, &tree).unwrap(), text);

                visit::Visit::$root(&mut donors, Box::leak(Box::new(tree.clone())));
                visit::VisitMut::$root_mut(&mut Grafts(&donors.0, rng), &mut tree);
                let (printed, reprinted) = (print(&tree), reprint(text, &tree));
                assert_eq!(
                    printed.is_ok(),
                    reprinted.is_ok(),
                    "{text}\n{printed:?}\n{reprinted:?}"
                );
                for text in printed.iter().chain(&reprinted) {
                    assert_eq!(parse(text).unwrap(), tree, "{text}");
                }
                (tried, written) = (tried + 1, written + usize::from(printed.is_ok()));
            }
            assert!(tried >= 40 && 100 * written >= $percent * tried, "{written} of {tried}");
        }
    };
}

// Not every tree has a text. In Lua and in a template, parentheses are a node of their own, and a
// query's `Filter` must be an `Any`. In C, a name that is moved may become a typedef name.
example!(lua: visit_chunk visit_chunk_mut, Exp visit_exp visit_exp_mut, 60);
example!(template: visit_body visit_body_mut, Expr visit_expr visit_expr_mut, 60);
example!(#[ignore = "takes half a minute"] c: visit_translation_unit visit_translation_unit_mut, Binary visit_binary visit_binary_mut, 30);
example!(pl0: visit_program visit_program_mut, Statement visit_statement visit_statement_mut, 100);
example!(sql: visit_statement visit_statement_mut, Expr visit_expr visit_expr_mut, 100);
example!(query: visit_query visit_query_mut, Filter visit_filter visit_filter_mut, 40);
example!(indent: visit_file visit_file_mut, Entry visit_entry visit_entry_mut, 100);
example!(refactor: visit_file visit_file_mut, Expr visit_expr visit_expr_mut, 100);
