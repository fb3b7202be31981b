//! Advice as data, so that an editor can carry it out.

#![cfg_attr(not(feature = "tools"), expect(dead_code, reason = "only `tools` reads suggestions"))]

use crate::loc::Loc;

/// Attributes to add together. Each is written without its `#[` and `]`.
pub struct Suggestion(pub Vec<(Placement, String)>);

/// Where an attribute goes. `replaces` is an attribute of the same kind that is there already.
#[derive(Clone, Copy)]
pub enum Placement {
    /// Before the name of a rule, or before an alternative.
    Before { item: Loc, replaces: Option<Loc> },
    /// At the top of the grammar, as an inner attribute.
    Top { replaces: Option<Loc> },
}
