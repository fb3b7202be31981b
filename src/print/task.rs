//! The steps in which a plan is made.

use core::ops::Range;

use ll1_grammar::TerminalId;
use ll1_grammar::ebnf::{Ebnf, Site, Symbol};

use super::original::Original;
use super::plan::{Choice, Edge};
use super::routes::{Bounds, Routes};
use super::values::{ValueId, Values};
use crate::format::{Breaks, Language, PartKind};

/// What every plan for one tree is made from.
#[derive(Clone, Copy)]
pub(super) struct Job<'a> {
    pub language: &'a Language,
    pub ebnf: &'static Ebnf,
    pub values: &'a Values,
    pub routes: &'a Routes<'a>,
    pub breaks: &'a Breaks,
    pub original: Option<&'a Original<'a>>,
}

pub(super) enum Task<'a> {
    Place(Placing),
    /// Writes a symbol whose value the tree does not keep.
    Fill(Symbol, Choice),
    /// Copies a part of the old text to this site.
    Copy(usize, Option<Site>, Option<ValueId>),
    Open(PartKind, Option<Site>, Option<ValueId>),
    Word(TerminalId, &'a str),
    /// Asks for a dropped break after the last word, even if the grammar can do without.
    Break,
    Close,
    /// Starts a stretch of words, which the next `End` that is not another's applies to.
    Begin,
    End(Ending),
}

#[derive(Clone, Copy)]
pub(super) struct Placing {
    pub value: ValueId,
    pub symbol: Symbol,
    pub site: Option<Site>,
    pub bounds: Bounds,
    /// The part of the old text that stood here.
    pub place: Option<usize>,
}

pub(super) enum Ending {
    /// The stretch gets these edges.
    Edges(Edge, Edge),
    /// The same, but for a side on which the stretch has an item of a list.
    OuterEdges(Edge, Edge),
    /// The stretch has come from elsewhere.
    Moved,
    Fork(Choice, Range<usize>),
}
