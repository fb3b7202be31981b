//! A typed tree without its types: one list of values, in which each value comes before its parts.
//!
//! Generated code fills the list through a [`Describer`]. Only `Describer` and what it takes are
//! public, and only for that code.

#![allow(missing_docs)]

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::{Debug, Display};
use core::marker::PhantomData;
use core::mem;
use core::ops::{Index, Range};

use ll1_grammar::ebnf::{Constructor, Symbol};
use ll1_grammar::{RuleId, TerminalId};
use ll1_runtime::{Span, Token};

#[derive(Default)]
pub struct Values {
    values: Vec<Value>,
    spellings: Vec<Spelling>,
    /// The texts of all the spellings.
    text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct ValueId(pub usize);

#[derive(Clone)]
pub(super) struct Value {
    pub kind: ValueKind,
    /// It is empty if the value has none, or was made by hand.
    pub span: Span,
    /// The indices of its spellings if it is a text, and otherwise of its parts.
    parts: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ValueKind {
    /// The span of a literal.
    Mark,
    /// A token, or a value of the user's type.
    Text,
    Node(Constructor),
    /// A list, an option or a tuple.
    Sequence,
}

/// The text of a value if it is written as this symbol. A token without a type can be any.
struct Spelling {
    symbol: Option<Symbol>,
    text: Range<usize>,
}

impl Values {
    pub(super) const ROOT: ValueId = ValueId(0);

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    pub(super) fn parts(
        &self,
        id: ValueId,
    ) -> impl ExactSizeIterator<Item = ValueId> + Clone + use<> {
        if self[id].kind == ValueKind::Text { 0..0 } else { self[id].parts.clone() }.map(ValueId)
    }

    pub(super) fn part(&self, id: ValueId, index: usize) -> ValueId {
        ValueId(self[id].parts.start + index)
    }

    pub(super) fn all_spellings(
        &self,
        id: ValueId,
    ) -> impl Iterator<Item = (Option<Symbol>, &str)> + Clone {
        let own = if self[id].kind == ValueKind::Text { self[id].parts.clone() } else { 0..0 };
        self.spellings[own].iter().map(|it| (it.symbol, &self.text[it.text.clone()]))
    }

    /// The texts that a value can have as `symbol`, the best first.
    pub(super) fn spellings(
        &self,
        id: ValueId,
        symbol: Symbol,
    ) -> impl Iterator<Item = &str> + Clone {
        let fits =
            move |own: Option<Symbol>| own.map_or(symbol.terminal().is_some(), |it| it == symbol);
        self.all_spellings(id).filter(move |(own, _)| fits(*own)).map(|(_, text)| text)
    }

    /// Whether a value equals one of another tree, spans aside.
    pub(super) fn equals(&self, id: ValueId, other: &Self, other_id: ValueId) -> bool {
        let mut pending = vec![(id, other_id)];
        while let Some((own, theirs)) = pending.pop() {
            if (self[own].kind, self[own].parts.len())
                != (other[theirs].kind, other[theirs].parts.len())
                || !self.all_spellings(own).eq(other.all_spellings(theirs))
            {
                return false;
            }
            pending.extend(self.parts(own).zip(other.parts(theirs)));
        }
        true
    }
}

impl Index<ValueId> for Values {
    type Output = Value;

    fn index(&self, id: ValueId) -> &Value {
        &self.values[id.0]
    }
}

/// A reference to a node of any of a grammar's types.
pub trait Describe: Sized {
    fn describe(self, describer: &mut Describer<Self>);
}

/// Each call describes the next value. The parts of a node, a tuple or a list come right after it.
pub struct Describer<N> {
    values: Values,
    /// The places that are still to be filled, the next one last.
    vacant: Vec<Range<usize>>,
    /// The nodes that are still to be described, each with its place.
    deferred: Vec<(usize, N)>,
    /// The place of the text that spellings are added to.
    last_text: usize,
}

const VACANT: Value = Value { kind: ValueKind::Mark, span: Span::new(0, 0), parts: 0..0 };

impl<N: Describe> Describer<N> {
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        let values = Values { values: vec![VACANT], ..Values::default() };
        Self {
            values,
            vacant: Vec::from_iter(core::iter::once(0..1)),
            deferred: Vec::new(),
            last_text: 0,
        }
    }

    pub fn finish(&mut self) -> Values {
        while let Some((place, node)) = self.deferred.pop() {
            self.vacant.push(place..place + 1);
            node.describe(self);
        }
        mem::take(&mut self.values)
    }

    pub fn child(&mut self, node: N) {
        let place = self.next_place();
        self.deferred.push((place, node));
    }

    pub fn node(&mut self, node: u32, variant: u32, span: Span, fields: usize) {
        self.add(ValueKind::Node(Constructor { node, variant }), span, fields);
    }

    pub fn tuple(&mut self, parts: usize) {
        self.add(ValueKind::Sequence, Span::default(), parts);
    }

    pub fn items<'a, T>(&mut self, items: &'a [T]) -> &'a [T] {
        self.tuple(items.len());
        items
    }

    pub fn mark(&mut self, span: &Span) {
        self.add(ValueKind::Mark, *span, 0);
    }

    pub fn token(&mut self, token: &Token) {
        self.text(token.span());
        self.spell(None, token.text());
    }

    /// Starts a value of the user's type. Its spellings follow.
    pub fn text(&mut self, span: Span) {
        let next = self.values.spellings.len();
        self.last_text = self.next_place();
        self.values.values[self.last_text] =
            Value { kind: ValueKind::Text, span, parts: next..next };
    }

    pub fn as_token(&mut self, terminal: u32, text: String) {
        self.spell(Some(Symbol::Terminal(TerminalId(terminal))), &text);
    }

    pub fn as_float(&mut self, terminal: u32, number: &(impl Display + Debug)) {
        let plain = number.to_string();
        let with_point = if plain.contains('.') { plain.clone() } else { format!("{plain}.0") };
        for text in [plain, with_point, format!("{number:?}")] {
            self.as_token(terminal, text);
        }
    }

    pub fn as_rule(&mut self, rule: u32, text: String) {
        self.spell(Some(Symbol::Rule(RuleId(rule), None)), &text);
    }

    fn spell(&mut self, symbol: Option<Symbol>, text: &str) {
        let Values { values, spellings, text: all } = &mut self.values;
        spellings.push(Spelling { symbol, text: all.len()..all.len() + text.len() });
        all.push_str(text);
        values[self.last_text].parts.end = spellings.len();
    }

    fn add(&mut self, kind: ValueKind, span: Span, count: usize) {
        let (place, values) = (self.next_place(), &mut self.values.values);
        let parts = values.len()..values.len() + count;
        values.resize(parts.end, VACANT);
        self.vacant.extend(Some(parts.clone()).filter(|parts| !parts.is_empty()));
        values[place] = Value { kind, span, parts };
    }

    fn next_place(&mut self) -> usize {
        let places = self.vacant.last_mut().expect("no more values are described than announced");
        places.start += 1;
        let place = places.start - 1;
        self.vacant.pop_if(|places| places.start == places.end);
        place
    }
}

pub fn displayed(value: &impl Display) -> String {
    value.to_string()
}

pub fn printed<T>(value: &T, function: impl FnOnce(&T) -> String) -> String {
    function(value)
}

/// `Scratch::<T>::state()` is a state for a parse that nobody else sees. It is the inherent function
/// if `T` has a default, and that of [`NoDefault`] if not.
pub struct Scratch<T: ?Sized>(PhantomData<T>);

impl<T: Default> Scratch<T> {
    pub fn state() -> Option<Box<T>> {
        Some(Box::default())
    }
}

pub trait NoDefault<T: ?Sized> {
    fn state() -> Option<Box<T>> {
        None
    }
}

impl<T: ?Sized> NoDefault<T> for Scratch<T> {}
