//! A candidate repair: a change to one token of the input, which may be followed by more inserted
//! tokens. To try one, the engine lays it over the input as an [`Edit`], so no text is copied.

use alloc::rc::Rc;
use alloc::string::String;
use alloc::vec::Vec;

use ll1_engine::{Amendment, Cursor, Edit, Engine, Lexeme, Opening, Reindentation, State};
use ll1_grammar::TerminalId;
use ll1_runtime::Span;

use super::layout::{after_line_break, amend, is_layout};
use super::window::Site;

#[derive(Clone)]
pub(super) enum Change {
    /// A token of this kind comes before the token.
    Insert(TerminalId),
    Delete,
    Replace(TerminalId),
    /// The token ends early, with this text, and is then of this kind. A comment has no kind.
    Close(Option<TerminalId>, String),
    /// The token is raw text that ends early, and needs no closer to do so.
    Shorten(TerminalId),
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
    /// The tokens that are inserted after the change, to finish its line.
    pub appended: Vec<TerminalId>,
    /// Whether the line break after the change is passed over, because the whole line is deleted or
    /// the appended tokens end it themselves.
    pub takes_line_break: bool,
    /// The opener whose closer the repair supplies.
    pub opening: Option<Opening>,
}

impl Change {
    /// The token that the parser gets in place of the one found, or before it.
    pub fn kind(&self) -> Option<TerminalId> {
        match *self {
            Change::Insert(kind)
            | Change::Replace(kind)
            | Change::Shorten(kind)
            | Change::Respell(kind, _) => Some(kind),
            Change::Close(kind, _) | Change::Reindent(Reindentation { opener: kind, .. }) => kind,
            Change::Delete => None,
        }
    }
}

impl Candidate {
    pub fn new(base: &Rc<State>, state: &State, found: Lexeme, change: Change) -> Self {
        let opening = change.kind().and_then(|kind| state.nesting.waiting_for(kind));
        let (base, at, last) = (base.clone(), state.at, state.last);
        Self {
            base,
            at,
            found,
            last,
            change,
            appended: Vec::new(),
            takes_line_break: false,
            opening,
        }
    }

    pub fn at(site: &Site, found: Lexeme, change: Change) -> Self {
        Self::new(&site.base, &site.state, found, change)
    }

    pub fn is_insertion(&self) -> bool {
        matches!(self.change, Change::Insert(_))
    }

    /// Whether it replaces the start of a literal with all of it.
    pub fn is_completion(&self, engine: &Engine) -> bool {
        let Change::Replace(kind) = self.change else { return false };
        let texts = engine.job.tables.terminal(kind).literal().zip(engine.slice(self.found.span));
        texts.is_some_and(|(literal, typed)| !typed.is_empty() && literal.starts_with(typed))
    }

    /// The tokens that the parser gets in place of the one found, or before it.
    pub fn inserted(&self) -> impl Iterator<Item = TerminalId> {
        self.change.kind().into_iter().chain(self.appended.iter().copied())
    }

    pub fn edit(&self, engine: &mut Engine) -> Edit {
        let (at, inserted) = (self.at, Vec::from_iter(self.inserted()));
        let mut resume = match self.change {
            Change::Insert(_) => inserted.iter().fold(at, |at, _| at.after_empty()),
            Change::Reindent(Reindentation { resume, .. }) => return Edit { at, inserted, resume },
            _ => amend(engine.tokens, self.found.next, Amendment::Deleted(at), self.found.kind),
        };
        for &kind in &inserted {
            // Appended lines close every block that they open, so the lexer need not know of them.
            if !(self.takes_line_break && is_layout(engine, kind)) {
                resume = amend(engine.tokens, resume, Amendment::Inserted, kind);
            }
        }
        if self.takes_line_break {
            resume = after_line_break(engine, resume).unwrap_or(resume);
        }
        Edit { at, inserted, resume }
    }
}
