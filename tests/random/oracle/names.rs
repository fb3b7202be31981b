//! The rules of `docs/names.md`: what one derivation has defined so far, and so what a name is there.

use crate::grammar::Alternative;
use crate::grammar::names::{NameKind, Role};
use crate::grammar::terminal::{NAME, TYPE, Terminal};

/// What happens to the names between two tokens of a derivation.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    OpenScope,
    CloseScope,
    /// An element with `#[defines]` begins. Its index is given if its names must wait for `Show`.
    Begin(NameKind, Option<usize>),
    /// The token just read is a name of the innermost such element.
    Bind,
    End,
    /// The names of the element with this index become visible.
    Show(usize),
}

/// The effects before the element at `index`, or after the last one.
pub fn effects_before(alternative: &Alternative, index: usize) -> Vec<Effect> {
    let definition = |at: usize| match alternative.elements.get(at)?.role? {
        Role::Defines(kind, from) => Some((kind, from)),
        Role::Binder | Role::Refers => None,
    };
    let is_due = |&at: &usize| definition(at).is_some_and(|(_, from)| from == Some(index));
    let scope = alternative.scope.as_ref();
    let mut effects =
        Vec::from_iter(index.checked_sub(1).and_then(definition).map(|_| Effect::End));
    effects.extend((0..index).filter(is_due).map(Effect::Show));
    effects.extend(scope.filter(|it| it.end == index).map(|_| Effect::CloseScope));
    effects.extend(scope.filter(|it| it.start == index).map(|_| Effect::OpenScope));
    effects
        .extend(definition(index).map(|(kind, from)| Effect::Begin(kind, from.and(Some(index)))));
    effects
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Names {
    /// How many scopes are open.
    depth: usize,
    /// In the order in which they became visible.
    visible: Vec<Definition>,
    open: Vec<Definition>,
    waiting: Vec<Definition>,
}

/// An element with `#[defines]`, and the names that have been read in it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Definition {
    kind: NameKind,
    depth: usize,
    waits_as: Option<usize>,
    names: Vec<String>,
}

impl Names {
    pub const NONE: &Self =
        &Self { depth: 0, visible: Vec::new(), open: Vec::new(), waiting: Vec::new() };

    /// Whether `terminal` can have this text here. Any will do if the text is not known.
    pub fn allow(&self, terminal: Terminal, text: Option<&str>) -> bool {
        let Some(text) = text.filter(|_| terminal.is_name()) else { return true };
        let listed = self.visible.iter().filter(|it| it.kind != NameKind::Label);
        let same = listed.filter(|it| it.names.iter().any(|name| name == text));
        let nearest = same.max_by_key(|it| it.depth);
        terminal == if nearest.is_some_and(|it| it.kind == NameKind::Ty) { TYPE } else { NAME }
    }

    /// `text` is that of the token just read.
    pub fn after(mut self, effect: Effect, text: Option<&str>) -> Self {
        match effect {
            Effect::OpenScope => self.depth += 1,
            Effect::CloseScope => {
                self.depth -= 1;
                self.visible.retain(|it| it.depth <= self.depth);
            }
            Effect::Begin(kind, waits_as) => {
                self.open.push(Definition { kind, depth: self.depth, waits_as, names: Vec::new() });
            }
            Effect::Bind => match self.open.last_mut().zip(text) {
                Some((open, text)) if open.waits_as.is_some() => open.names.push(text.into()),
                Some((open, text)) => {
                    self.visible.push(Definition { names: vec![text.into()], ..*open });
                }
                None => {}
            },
            Effect::End => self.waiting.extend(self.open.pop().filter(|it| it.waits_as.is_some())),
            Effect::Show(index) => {
                let at = self.waiting.iter().rposition(|it| it.waits_as == Some(index));
                let shown = self.waiting.remove(at.expect("an element ends before it is shown"));
                self.visible.extend((!shown.names.is_empty()).then_some(shown));
            }
        }
        self
    }
}
