//! Turns the attributes that advice names into edits of the grammar's text.

use crate::report::{Placement, Suggestion, listed};
use crate::source::{Kind, Loc, Location, Source};

/// Edits that carry out the advice of a diagnostic.
#[derive(Clone, Debug)]
pub struct QuickFix {
    /// What it does, in a few words.
    pub title: String,
    /// Each place with its new text. Insertions at one place go in this order.
    pub edits: Vec<(Location, String)>,
}

impl QuickFix {
    pub(super) fn new(Suggestion(attributes): &Suggestion, source: &Source) -> Self {
        let names = attributes.iter().map(|(at, content)| format!("`{}`", written(*at, content)));
        Self {
            title: format!("Add {}", listed(names, "and")),
            edits: attributes.iter().map(|(at, content)| edit(*at, content, source)).collect(),
        }
    }
}

fn written(placement: Placement, content: &str) -> String {
    match placement {
        Placement::Before { .. } => format!("#[{content}]"),
        Placement::Top { .. } => format!("#![{content}]"),
    }
}

fn edit(placement: Placement, content: &str, source: &Source) -> (Location, String) {
    let is = |index: u32, sign| {
        source.words.get(index as usize).is_some_and(|word| word.kind == Kind::Punct(sign))
    };
    let (item, replaces, space) = match placement {
        // A rule inherits the `#![lookahead]` of an included file, which must stay for the others.
        Placement::Before { item, replaces } => {
            (item, replaces.filter(|old| !is(old.first + 1, '!')), " ")
        }
        Placement::Top { replaces } => (Loc::at(0), replaces, "\n"),
    };
    match replaces {
        Some(old) if is(old.first, '#') => (source.location(old), written(placement, content)),
        // This one stands inside `#[ll1(...)]`.
        Some(old) => (source.location(old), content.into()),
        None => {
            let item = source.location(item);
            (Location { end: item.start, ..item }, written(placement, content) + space)
        }
    }
}
