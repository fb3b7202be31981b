//! A compiled grammar with its types erased, and the types that its text names.
//!
//! For the scratch program this file is compiled as a crate of its own.

use std::cell::RefCell;
use std::fmt;
use std::ops::Range;

use ll1::inspect::{CursorContext, SyntaxTree, TerminalSet, Trace};
use ll1::{Error, Errors, Recovered, Recovery, Sentences, Span};

/// The rule and the span of each action that has run.
pub type Log = Vec<(usize, Span)>;

/// A typed tree is given as `Debug` prints it, and a `usize` argument after the text of `parse` and
/// `check` is the depth limit.
pub struct Subject {
    pub parse: fn(&mut Log, &str, usize) -> Result<String, Error>,
    pub recover: fn(&mut Log, &str, Recovery) -> Recovered<String>,
    pub prefix: fn(&str) -> Result<(String, usize), Error>,
    pub each: fn(&str) -> Vec<Result<(), Error>>,
    pub check: fn(&str, usize, Recovery) -> Errors,
    pub trace: fn(&str, Recovery) -> Trace,
    pub syntax_tree: fn(&str, Recovery) -> SyntaxTree<'_>,
    pub expected_at: fn(&str, usize, Recovery) -> TerminalSet,
    pub context_at: fn(&str, usize) -> CursorContext,
    pub sentences: fn() -> Sentences,
    /// `None` with extern tokens.
    pub in_range: Option<InRange>,
    /// A grammar with extern tokens has none.
    pub writer: Option<Writer>,
}

pub struct Writer {
    pub format: fn(&str) -> Result<String, Errors>,
    /// Parses a valid text and writes its tree. Given two numbers, it first puts a copy of the one
    /// node in the place of the other, where the tree allows that.
    pub write: fn(&'static str, Option<[usize; 2]>) -> Written,
}

pub struct Written {
    pub tree: String,
    pub printed: Result<String, Error>,
    pub reprinted: Result<String, Error>,
}

thread_local! {
    /// The text whose tree is being written.
    pub static TEXT: RefCell<&'static str> = const { RefCell::new("") };
}

/// The `#[print]` function of each rule with actions. Its value ends with its span in the text.
pub fn source(value: &Shown) -> String {
    let span = value.0.rsplit_once("span: ").unwrap().1.trim_end_matches(" }");
    let (start, end) = span.split_once("..").unwrap();
    TEXT.with_borrow(|text| text[start.parse().unwrap()..end.parse().unwrap()].into())
}

/// What `parse` and `syntax_tree` make of a part of a text.
pub type InRange = fn(&str, Range<usize>) -> (Result<String, Error>, SyntaxTree<'_>);

/// What a rule with actions yields. It is `Copy`, so that an arena can hold it.
#[derive(Clone, Copy, PartialEq)]
pub struct Shown(pub &'static str);

impl fmt::Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

/// The type of `extern token`.
#[derive(Clone)]
pub enum Word<'src> {
    Short(&'src str),
    Long(&'src str),
}

/// The lexer of `extern token`, which splits the text at white space.
pub fn words(text: &str) -> Vec<(Result<Word<'_>, &'static str>, Range<usize>)> {
    let token = |word| {
        let start = str::as_ptr(word).addr() - text.as_ptr().addr();
        let token = match word.len() {
            1 => Ok(Word::Short(word)),
            _ if word.starts_with(['a', 'b']) => Ok(Word::Long(word)),
            _ => Err("no such word"),
        };
        (token, start..start + word.len())
    };
    text.split_whitespace().map(token).collect()
}

/// Erases the grammar that is in scope. The brackets hold its arena and its lexer, if it has them.
#[macro_export]
macro_rules! erase {
    ([$($arena:expr)?], [$($lex:path)?], $writer:expr) => {
        subject::Subject {
            parse: |log, text, depth| {
                let parser = parser().max_depth(depth);
                parser.parse($($arena,)? log, $($lex)? (text)).map(|tree| format!("{tree:?}"))
            },
            recover: |log, text, recovery| {
                match parser().recovery(recovery).recover($($arena,)? log, $($lex)? (text)) {
                    ll1::Recovered { tree, errors } => {
                        ll1::Recovered { tree: tree.map(|tree| format!("{tree:?}")), errors }
                    }
                }
            },
            prefix: |text| {
                parser().prefix($($arena,)? &mut Vec::new(), $($lex)? (text))
                    .map(|(tree, end)| (format!("{tree:?}"), end))
            },
            each: |text| {
                parser().each($($arena,)? &mut Vec::new(), $($lex)? (text))
                    .map(|it| it.map(drop)).collect()
            },
            check: |text, depth, recovery| {
                GRAMMAR.max_depth(depth).recovery(recovery).check(text $(, $lex(text))?)
            },
            trace: |text, recovery| GRAMMAR.recovery(recovery).trace(text $(, $lex(text))?),
            syntax_tree: |text, recovery| {
                GRAMMAR.recovery(recovery).syntax_tree(text $(, $lex(text))?)
            },
            expected_at: |text, offset, recovery| {
                GRAMMAR.recovery(recovery).expected_at(text, $($lex(text),)? offset)
            },
            context_at: |text, offset| GRAMMAR.context_at(text, $($lex(text),)? offset),
            sentences: || GRAMMAR.sentences(1),
            in_range: subject::erase!(in_range [$($arena)?], [$($lex)?]),
            writer: $writer,
        }
    };
    (in_range [$($arena:expr)?], [$lex:path]) => { None };
    (in_range [$($arena:expr)?], []) => {
        Some(|text, range| {
            let parsed = parser().range(range.clone()).parse($($arena,)? &mut Vec::new(), text)
                .map(|tree| format!("{tree:?}"));
            (parsed, GRAMMAR.range(range).syntax_tree(text))
        })
    };
}

/// The [`Writer`] of the grammar that is in scope. The second brackets name a type and its visitor
/// methods. A type may or may not have a lifetime, so its nodes are held in closures.
#[macro_export]
macro_rules! writer {
    ([$($arena:expr)?], [$($node:ident $visit:ident $visit_mut:ident)?]) => {
        subject::Writer {
            format: |text| GRAMMAR.format(text),
            write: |text, graft| {
                subject::TEXT.set(text);
                let read = || parse($(Box::leak(Box::new($arena)),)? &mut Vec::new(), text).unwrap();
                let mut tree = read();
                $(
                    struct Donors(Vec<Box<dyn Fn(&mut $node)>>);
                    impl visit::Visit<'static> for Donors {
                        fn $visit(&mut self, node: &'static $node) {
                            self.0.push(Box::new(move |place| *place = node.clone()));
                            visit::$visit(self, node);
                        }
                    }
                    struct Graft<'a>(usize, &'a dyn Fn(&mut $node));
                    impl visit::VisitMut for Graft<'_> {
                        fn $visit_mut(&mut self, node: &mut $node) {
                            self.0 = self.0.wrapping_sub(1);
                            if self.0 == 0 { self.1(node) } else { visit::$visit_mut(self, node) }
                        }
                    }
                    let mut donors = Donors(Vec::new());
                    visit::Visit::visit_r0(&mut donors, Box::leak(Box::new(read())));
                    if let (Some([from, to]), count @ 1..) = (graft, donors.0.len()) {
                        let mut graft = Graft(1 + to % count, &donors.0[from % count]);
                        visit::VisitMut::visit_r0_mut(&mut graft, &mut tree);
                    }
                )?
                let (printed, reprinted) = (print(&tree), reprint(text, &tree));
                subject::Written { tree: format!("{tree:?}"), printed, reprinted }
            },
        }
    };
}
