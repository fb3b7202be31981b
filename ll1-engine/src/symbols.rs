//! The symbol table by which tokens are classified, for the generated functions and the engine alike.
//!
//! The engine often goes back to an earlier state, and tries several repairs from there. So the table
//! has versions, which form a tree: each is its parent with one more effect. Only one version is laid
//! out for lookups at a time. To reach another, the table undoes effects back to the common ancestor
//! and redoes those on the other side. A parse that only goes forward never does either.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::panic::{RefUnwindSafe, UnwindSafe};

use ll1_grammar::TerminalId;
use ll1_grammar::classes::{Classes, Effect, Version};
use ll1_grammar::naming::{KindId, comparable};

use crate::Predefined;

/// A symbol table. It is a trait so that a program without classified tokens links none of it.
pub trait Symbols: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Adds a name from outside the text to every version. It must come before all effects.
    fn predefine(&mut self, kind: KindId, name: &str);

    fn predefined(&self) -> &[Predefined];

    /// The version after an effect. `name` is the text of the last nameable token, or is empty.
    fn apply(&mut self, version: Version, effect: Effect, name: &str) -> Version;

    /// The terminal of a token with this text, which was last taken to be a `terminal`.
    fn classify(&mut self, version: Version, terminal: TerminalId, name: &str) -> TerminalId;

    /// Every name that has been defined in any version.
    fn names(&self) -> &[String];
}

pub fn new(classes: &'static Classes) -> Box<dyn Symbols> {
    let root =
        Node { parent: Version(0), height: 0, change: (Effect::End, None), last_child: None };
    Box::new(History {
        classes,
        ids: BTreeMap::new(),
        names: Vec::new(),
        predefined: Vec::new(),
        nodes: vec![root],
        trail: Vec::new(),
        table: Table { scopes: vec![Vec::new()], ..Table::default() },
    })
}

/// An index into `History::names`.
#[derive(Clone, Copy, PartialEq)]
struct NameId(usize);

struct History {
    classes: &'static Classes,
    ids: BTreeMap<String, NameId>,
    names: Vec<String>,
    predefined: Vec<Predefined>,
    nodes: Vec<Node>,
    /// The versions from the root to the one that `table` holds, and how to undo each.
    trail: Vec<(Version, Undo)>,
    table: Table,
}

struct Node {
    parent: Version,
    height: usize,
    change: (Effect, Option<NameId>),
    /// When a stretch is parsed again, this lets it come to the same versions.
    last_child: Option<Version>,
}

impl History {
    fn intern(&mut self, name: &str) -> NameId {
        let key = comparable(name, self.classes.ignores_case);
        self.ids.get(&*key).copied().unwrap_or_else(|| {
            let id = NameId(self.names.len());
            self.ids.insert(Cow::into_owned(key), id);
            self.names.push(name.into());
            self.table.stacks.push(self.classes.kinds.iter().map(|_| Vec::new()).collect());
            id
        })
    }

    fn is_on_trail(&self, version: Version) -> bool {
        let index = self.nodes[version.0].height.checked_sub(1);
        index.is_none_or(|index| self.trail.get(index).is_some_and(|it| it.0 == version))
    }

    fn switch_to(&mut self, mut version: Version) {
        let mut to_redo = Vec::new();
        while !self.is_on_trail(version) {
            to_redo.push(version);
            version = self.nodes[version.0].parent;
        }
        for (_, undo) in self.trail.drain(self.nodes[version.0].height..).rev() {
            self.table.undo(undo);
        }
        for version in to_redo.into_iter().rev() {
            self.trail.push((version, self.table.apply(self.nodes[version.0].change)));
        }
    }
}

impl Symbols for History {
    fn predefine(&mut self, kind: KindId, name: &str) {
        self.predefined.push((kind, name.into()));
        let name = self.intern(name);
        self.table.show(name, kind, 0);
    }

    fn predefined(&self) -> &[Predefined] {
        &self.predefined
    }

    fn apply(&mut self, parent: Version, effect: Effect, name: &str) -> Version {
        let is_named = matches!(effect, Effect::Define(_) | Effect::Bind) && !name.is_empty();
        let change = (effect, is_named.then(|| self.intern(name)));
        let Node { height, last_child, .. } = self.nodes[parent.0];
        last_child.filter(|child| self.nodes[child.0].change == change).unwrap_or_else(|| {
            let child = Version(self.nodes.len());
            self.nodes.push(Node { parent, height: height + 1, change, last_child: None });
            self.nodes[parent.0].last_child = Some(child);
            child
        })
    }

    fn classify(&mut self, version: Version, terminal: TerminalId, name: &str) -> TerminalId {
        let (classes, base) = (self.classes, self.classes.base(terminal));
        let mut splits = classes.splits.iter().filter(|split| split.base == base).peekable();
        let known =
            splits.peek().and_then(|_| self.ids.get(&*comparable(name, classes.ignores_case)));
        let Some(&NameId(name)) = known else { return base };
        self.switch_to(version);
        let nearest = |&(kind, is_wanted): &(KindId, bool)| {
            Some((self.table.stacks[name][kind.0 as usize].last()?, is_wanted))
        };
        let found =
            splits.find(|it| it.kinds.iter().filter_map(nearest).max().is_some_and(|it| it.1));
        found.map_or(base, |split| split.terminal)
    }

    fn names(&self) -> &[String] {
        &self.names
    }
}

/// One version, laid out for lookups.
#[derive(Default)]
struct Table {
    /// For each name and kind, its visible definitions, the nearest last.
    stacks: Vec<Vec<Vec<Entry>>>,
    /// What each open scope defines. The first is the whole text.
    scopes: Vec<Vec<(NameId, KindId)>>,
    /// The open `#[defines]`, and those that have ended and wait to be shown.
    open: Vec<Definer>,
    waiting: Vec<Definer>,
    shown: usize,
}

/// A greater entry is nearer: it is in a deeper scope, or else became visible later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    depth: usize,
    order: usize,
}

struct Definer {
    kind: Option<KindId>,
    depth: usize,
    /// Its binders so far, if they wait.
    names: Option<Vec<NameId>>,
}

enum Undo {
    Nothing,
    OpenScope,
    CloseScope(Vec<(NameId, KindId, Entry)>),
    /// One name was shown in the scope at this depth.
    Shown(usize),
    Begin,
    Held,
    EndWaiting,
    End(Box<Definer>),
    Show(usize, Box<Definer>),
}

impl Table {
    /// Recovery can give up a part of a production, so an effect may lack its counterpart. It then
    /// does nothing.
    fn apply(&mut self, change: (Effect, Option<NameId>)) -> Undo {
        self.try_to_apply(change).unwrap_or(Undo::Nothing)
    }

    fn try_to_apply(&mut self, (effect, name): (Effect, Option<NameId>)) -> Option<Undo> {
        let depth = self.scopes.len() - 1;
        let mut begin = |kind, names| {
            self.open.push(Definer { kind, depth, names });
            Undo::Begin
        };
        Some(match effect {
            Effect::Begin(kind) => begin(Some(kind), None),
            Effect::BeginWaiting(kind) => begin(Some(kind), Some(Vec::new())),
            Effect::BeginIgnored => begin(None, None),
            Effect::OpenScope => {
                self.scopes.push(Vec::new());
                Undo::OpenScope
            }
            Effect::CloseScope => {
                let defined = self.scopes.pop_if(|_| depth > 0)?.into_iter().rev();
                let hide = |(name, kind)| Some((name, kind, self.stack(name, kind).pop()?));
                Undo::CloseScope(defined.filter_map(hide).collect())
            }
            Effect::Define(kind) => Undo::Shown(self.show(name?, kind, depth)),
            Effect::Bind => match self.open.last_mut()? {
                Definer { names: Some(names), .. } => {
                    names.push(name?);
                    Undo::Held
                }
                &mut Definer { kind, depth, .. } => Undo::Shown(self.show(name?, kind?, depth)),
            },
            Effect::End => match self.open.pop()? {
                definer @ Definer { names: None, .. } => Undo::End(definer.into()),
                definer => {
                    self.waiting.push(definer);
                    Undo::EndWaiting
                }
            },
            Effect::Show(later) => {
                let index = self.waiting.len().checked_sub(later as usize + 1)?;
                let definer = self.waiting.remove(index);
                for (&name, kind) in definer.names.iter().flatten().zip(definer.kind.iter().cycle())
                {
                    self.show(name, *kind, definer.depth);
                }
                Undo::Show(index, definer.into())
            }
        })
    }

    fn undo(&mut self, undo: Undo) {
        match undo {
            Undo::Nothing => {}
            Undo::OpenScope => _ = self.scopes.pop(),
            Undo::CloseScope(hidden) => {
                let restore = |(name, kind, entry)| {
                    self.stack(name, kind).push(entry);
                    (name, kind)
                };
                let defined = hidden.into_iter().rev().map(restore).collect();
                self.scopes.push(defined);
            }
            Undo::Shown(depth) => self.hide_last(depth),
            Undo::Begin => _ = self.open.pop(),
            Undo::Held => _ = self.open.last_mut().and_then(|it| it.names.as_mut()?.pop()),
            Undo::EndWaiting => self.open.extend(self.waiting.pop()),
            Undo::End(definer) => self.open.push(*definer),
            Undo::Show(index, definer) => {
                definer.names.iter().flatten().for_each(|_| self.hide_last(definer.depth));
                self.waiting.insert(index, *definer);
            }
        }
    }

    fn stack(&mut self, name: NameId, kind: KindId) -> &mut Vec<Entry> {
        &mut self.stacks[name.0][kind.0 as usize]
    }

    /// Defines a name in the scope at `depth`, which need not be the innermost, and gives that depth.
    fn show(&mut self, name: NameId, kind: KindId, depth: usize) -> usize {
        self.shown += 1;
        let entry = Entry { depth: depth.min(self.scopes.len() - 1), order: self.shown };
        self.scopes[entry.depth].push((name, kind));
        let stack = self.stack(name, kind);
        stack.insert(stack.partition_point(|other| *other < entry), entry);
        entry.depth
    }

    fn hide_last(&mut self, depth: usize) {
        let depth = depth.min(self.scopes.len() - 1);
        let (name, kind) = self.scopes[depth].pop().expect("only what was shown is hidden");
        let stack = self.stack(name, kind);
        stack.remove(stack.partition_point(|entry| entry.depth <= depth) - 1);
    }
}
