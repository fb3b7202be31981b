//! Holds the generated functions and the table-driven engine to the model.

use std::collections::BTreeSet;
use std::ops::Range;

use fastrand::Rng;
use ll1::inspect::SyntaxKind;

use super::grammar::{END, Grammar, Symbol};
use super::lexicon::{NOISE, TRIVIA};
use super::model::{Reading, name, read, ways};

const TEXTS: usize = 150;

/// The tokens that the actions have seen.
#[derive(Default)]
pub struct Seen(Vec<(&'static str, Range<usize>)>);

impl Seen {
    pub fn note(&mut self, name: &'static str, value: impl Spans) {
        self.0.extend(value.spans().into_iter().map(|span| (name, span.range())));
    }
}

pub trait Spans {
    fn spans(self) -> Vec<ll1::Span>;
}

impl Spans for ll1::Span {
    fn spans(self) -> Vec<ll1::Span> {
        vec![self]
    }
}

impl Spans for ll1::Token<'_> {
    fn spans(self) -> Vec<ll1::Span> {
        vec![self.span()]
    }
}

impl<T: Spans> Spans for Option<T> {
    fn spans(self) -> Vec<ll1::Span> {
        Vec::from_iter(self).spans()
    }
}

impl<T: Spans> Spans for Vec<T> {
    fn spans(self) -> Vec<ll1::Span> {
        self.into_iter().flat_map(T::spans).collect()
    }
}

pub type Subject = (u64, ll1::Grammar, fn(&mut Seen, &str) -> Result<(), ll1::Error>);

pub fn all(subjects: &[Subject]) {
    let (mut valid, mut invalid) = (0, 0);
    for subject in subjects {
        let (grammar, mut random) = (Grammar::of(subject.0), Rng::with_seed(subject.0));
        for _ in 0..TEXTS {
            let text = text(&grammar, &mut random);
            let reading = read(&grammar, &text);
            *if reading.fault.is_some() { &mut invalid } else { &mut valid } += 1;
            compare(subject, &text, reading, &format!("{text:?} in {}", grammar.notation));
        }
    }
    println!("{} grammars, {valid} valid texts, {invalid} invalid", subjects.len());
    assert!(valid.min(invalid) * 5 > valid + invalid, "{valid} valid texts, {invalid} invalid");
}

fn compare(
    (_, engine, parse): &Subject,
    text: &str,
    Reading { tokens, fault }: Reading,
    case: &str,
) {
    let (tree, mut seen) = (engine.syntax_tree(text), Seen::default());
    let parsed = parse(&mut seen, text);
    assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text, "{case}");
    if let Some(fault) = fault {
        for error in [parsed.as_ref().err(), tree.errors().first()] {
            let error = error.unwrap_or_else(|| panic!("no error for {case}"));
            let expected: BTreeSet<_> = error.expected().iter().map(|it| it.name()).collect();
            assert_eq!((error.span().start, &expected), (fault.start, &fault.expected), "{case}");
            assert!(fault.end.is_none_or(|end| end == error.span().end), "{error}: {case}");
        }
        return;
    }
    assert!(parsed.is_ok() && tree.errors().is_empty(), "{parsed:?}: {case}");
    let named = |(terminal, span): &(Symbol, Range<usize>)| (name(*terminal), span.clone());
    let leaves = tree.leaves().filter_map(|leaf| match leaf.kind() {
        SyntaxKind::Token(terminal) => Some((terminal.name(), leaf.span().range())),
        _ => None,
    });
    assert_eq!(Vec::from_iter(leaves), Vec::from_iter(tokens.iter().map(named)), "{case}");
    seen.0.sort_by_key(|(_, span)| span.start);
    let visible = tokens.iter().filter(|(terminal, _)| matches!(terminal, Symbol::Terminal(_)));
    assert_eq!(seen.0, Vec::from_iter(visible.map(named)), "{case}");
}

/// A walk through the grammar, in which tokens may run together, with a stray character now and then.
fn text(grammar: &Grammar, random: &mut Rng) -> String {
    let (mut stack, mut text) = (vec![Symbol::Rule(0)], String::new());
    for _ in 0..16 {
        let (terminal, after) = random.choice(ways(grammar, stack)).unwrap();
        text += random.choice(TRIVIA).filter(|_| random.bool()).unwrap_or("");
        text += random.choice(NOISE).filter(|_| random.u8(..30) == 0).unwrap_or("");
        if name(terminal) == END {
            break;
        }
        let entry = grammar.lexicon.iter().find(|it| it.name == name(terminal)).unwrap();
        text += random.choice(entry.samples).unwrap_or(&entry.name);
        stack = after;
    }
    text
}
