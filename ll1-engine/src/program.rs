//! What the engine is asked to run.

use ll1_grammar::{RuleId, Tables};
use ll1_runtime::internal::{Embedded, Options};

use crate::{Cursor, Methods, Place};

/// The static from which generated code reaches its grammar's tables.
pub struct Program {
    pub tables: Embedded<Tables>,
    pub methods: Methods,
}

/// Which grammar to run, from which rule, and how.
#[derive(Clone, Copy)]
pub struct Job {
    pub tables: &'static Tables,
    pub methods: &'static Methods,
    pub start: RuleId,
    pub options: Options,
    pub extent: Extent,
    /// Where the start rule begins. The tokens before it may be gone.
    pub origin: Cursor,
    /// Where a prefix is known to end. Trial parses see the end of input there.
    pub end: Place,
}

/// How much of the input the start rule is to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    Whole,
    /// As much as the rule takes, whatever comes after that.
    Prefix,
    /// A prefix that is one match of many.
    Each,
}

impl Program {
    /// The job of reading a whole input.
    #[inline]
    pub fn job(&'static self, start: RuleId, options: Options) -> Job {
        let (tables, methods) = (self.tables.get(), &self.methods);
        let (origin, end) = (Cursor::at(0), Place::PAST_THE_END);
        Job { tables, methods, start, options, extent: Extent::Whole, origin, end }
    }
}
