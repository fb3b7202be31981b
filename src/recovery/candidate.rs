//! A candidate repair: a change to one token of the input, which may be followed by more inserted
//! tokens. To try one, the engine lays it over the input as an [`Edit`], so no text is copied.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use ll1_engine::{Amendment, Cursor, Edit, Lexeme, Opening, Reindentation, State, Tokens};
use ll1_grammar::TerminalId;
use ll1_runtime::Span;

use super::layout::amend;
use super::window::Site;

#[derive(Clone)]
pub(super) enum Change {
    /// A token of this kind comes before the token.
    Insert(TerminalId),
    Delete,
    Replace(TerminalId),
    /// The token ends early, with this text, and is then of this kind. A comment has no kind.
    Close(Option<TerminalId>, String),
    /// The token is malformed, and is read as this kind. The text is its right spelling, if known.
    Respell(TerminalId, Option<String>),
    /// The token is the indentation of a line, and is read as another.
    Reindent(Reindentation),
}

#[derive(Clone)]
pub(super) struct Candidate {
    /// Where to parse again from: before every decision that looked at the token.
    pub base: Rc<State>,
    pub at: Cursor,
    /// The token at the cursor, or the part of the text that the change takes for one.
    pub found: Lexeme,
    /// The token before it.
    pub last: Span,
    pub change: Change,
    /// The opener whose closer the repair supplies.
    pub opening: Option<Opening>,
}

impl Change {
    /// The token that the parser gets in place of the one found, or before it.
    pub fn kind(&self) -> Option<TerminalId> {
        match *self {
            Change::Insert(kind) | Change::Replace(kind) | Change::Respell(kind, _) => Some(kind),
            Change::Close(kind, _) | Change::Reindent(Reindentation { opener: kind, .. }) => kind,
            Change::Delete => None,
        }
    }
}

impl Candidate {
    pub fn new(base: &Rc<State>, state: &State, found: Lexeme, change: Change) -> Self {
        let opening = change.kind().and_then(|kind| state.nesting.waiting_for(kind));
        Self { base: base.clone(), at: state.at, found, last: state.last, change, opening }
    }

    pub fn at(site: &Site, found: Lexeme, change: Change) -> Self {
        Self::new(&site.base, &site.state, found, change)
    }

    pub fn is_insertion(&self) -> bool {
        matches!(self.change, Change::Insert(_))
    }

    pub fn edit(&self, tokens: &mut dyn Tokens) -> Edit {
        let (at, inserted) = (self.at, Vec::from_iter(self.change.kind()));
        let mut resume = match self.change {
            Change::Insert(_) => inserted.iter().fold(at, |at, _| at.after_empty()),
            Change::Reindent(Reindentation { resume, .. }) => return Edit { at, inserted, resume },
            _ => amend(tokens, self.found.next, Amendment::Deleted(at), self.found.kind),
        };
        for &kind in &inserted {
            resume = amend(tokens, resume, Amendment::Inserted, kind);
        }
        Edit { at, inserted, resume }
    }
}
