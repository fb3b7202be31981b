//! Replays the events of an outline with a symbol table, to find the definition of each reference.

use alloc::borrow::Cow;
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use ll1_grammar::naming::KindId;

use super::outline::{Event, Outline};
use crate::inspect::SyntaxNode;

/// For each reference, the index of its definition. Names are the same if their `key` is.
pub(super) fn targets<'tree, 'src, 'key>(
    outline: &Outline<'tree, 'src>,
    key: impl Fn(SyntaxNode<'tree, 'src>) -> Cow<'key, str>,
) -> Vec<Option<usize>> {
    let mut table = Table { stacks: BTreeMap::new(), scopes: Vec::new(), shown: 0 };
    let mut targets = vec![None; outline.references.len()];
    let show = |table: &mut Table<'key>, index: usize| {
        let it = &outline.definitions[index];
        table.show((key(it.node), it.kind), outline.scopes[it.scope].depth, index);
    };
    for event in &outline.events {
        match *event {
            Event::Open(scope) => {
                table.scopes.push(Vec::new());
                // Before any of their tokens, the first of several hoisted namesakes is the nearest.
                let hoisted = outline.scopes[scope].hoisted.iter().rev();
                hoisted.for_each(|&index| show(&mut table, index));
            }
            Event::Close => table.close(),
            Event::Show(index) => show(&mut table, index),
            Event::Refer(index) => {
                let reference = &outline.references[index];
                targets[index] = table.nearest(key(reference.node), reference.kinds);
            }
        }
    }
    targets
}

type Key<'key> = (Cow<'key, str>, KindId);

struct Table<'key> {
    /// The visible definitions of each name and kind, the nearest last.
    stacks: BTreeMap<Key<'key>, Vec<Entry>>,
    /// What each open scope has added to the stacks.
    scopes: Vec<Vec<Key<'key>>>,
    shown: usize,
}

/// A greater entry is nearer: it is in a deeper scope, or else became visible later.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    depth: usize,
    order: usize,
    definition: usize,
}

impl<'key> Table<'key> {
    /// The scope at `depth` need not be the innermost: a binder may lie in a scope of its own.
    fn show(&mut self, key: Key<'key>, depth: usize, definition: usize) {
        self.shown += 1;
        self.scopes[depth].push(key.clone());
        let stack = self.stacks.entry(key).or_default();
        let at = stack.partition_point(|entry| entry.depth <= depth);
        stack.insert(at, Entry { depth, order: self.shown, definition });
    }

    fn close(&mut self) {
        for key in self.scopes.pop().expect("each scope that closes has opened") {
            self.stacks.get_mut(&key).expect("the scope has added to this stack").pop();
        }
    }

    fn nearest(&self, name: Cow<'key, str>, kinds: &[KindId]) -> Option<usize> {
        let tops = kinds.iter().filter_map(|&kind| self.stacks.get(&(name.clone(), kind))?.last());
        tops.max().map(|entry| entry.definition)
    }
}
