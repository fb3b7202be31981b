//! Walks a lossless tree in preorder, and lists what the grammar's marks make of its tokens.
//!
//! The walk keeps one [`Match`] for each open rule or group. Before each child it passes the
//! boundaries of that match up to the child's element, which is where scopes open and close, and where
//! waiting definitions become visible. So an element that matched nothing still has its effect.

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use ll1_grammar::ebnf::{Alternative, Repeat, Slot};
use ll1_grammar::naming::{KindId, Marks, NameRole, Naming, Visibility};
use ll1_runtime::Span;

use crate::inspect::syntax_tree::Kind;
use crate::inspect::{SyntaxKind, SyntaxNode, SyntaxTree};

#[derive(Default)]
pub(super) struct Outline<'tree, 'src> {
    /// The whole text comes first.
    pub scopes: Vec<Scope>,
    pub definitions: Vec<Defined<'tree, 'src>>,
    pub references: Vec<Reference<'tree, 'src>>,
    pub events: Vec<Event>,
}

pub(super) struct Scope {
    pub span: Span,
    /// The offsets at which a newly typed name would lie inside it. They take in the white space
    /// around it, on each side where no literal of its own delimits it.
    pub cursors: Range<usize>,
    pub depth: usize,
    pub hoisted: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct Defined<'tree, 'src> {
    pub node: SyntaxNode<'tree, 'src>,
    pub declaration: SyntaxNode<'tree, 'src>,
    pub kind: KindId,
    pub scope: usize,
    is_hoisted: bool,
    /// The offset and the index of its [`Event::Show`].
    shown: (usize, usize),
}

pub(super) struct Reference<'tree, 'src> {
    pub node: SyntaxNode<'tree, 'src>,
    pub kinds: &'static [KindId],
}

/// Each number is an index into the outline's list of such things.
pub(super) enum Event {
    Open(usize),
    Close,
    /// A definition becomes visible. A hoisted one already is, and now becomes the nearest.
    Show(usize),
    Refer(usize),
}

impl Defined<'_, '_> {
    /// If it is visible at this offset in its scope, a number that is greater the nearer it is.
    pub fn nearness_at(&self, offset: usize) -> Option<isize> {
        let (from, event) = (self.shown.0, self.shown.1 as isize);
        if from <= offset { Some(event) } else { self.is_hoisted.then_some(-event) }
    }
}

/// An open rule or group.
struct Match<'tree, 'src> {
    /// The node itself, or for a group the rule around it.
    rule: SyntaxNode<'tree, 'src>,
    /// The preorder index after its last descendant.
    end: usize,
    /// `None` if recovery gave the match up before its alternative was known.
    written: Option<(&'static Alternative, &'static Marks)>,
    /// The next boundary to pass.
    boundary: u32,
    /// The definitions that wait for a boundary of this match.
    waiting: Vec<(u32, usize)>,
    /// The `#[defines]` that the binders in here belong to.
    definer: Option<Definer>,
}

#[derive(Clone, Copy)]
struct Definer {
    kind: KindId,
    visibility: Visibility,
    scope: usize,
    /// The index among the open matches of the one in which it is written.
    owner: usize,
}

#[derive(Default)]
struct Walk<'tree, 'src> {
    outline: Outline<'tree, 'src>,
    matches: Vec<Match<'tree, 'src>>,
    open_scopes: Vec<usize>,
    /// The scopes that have opened since the last token.
    unstarted: Vec<usize>,
    /// The scopes that have closed since the last token, and reach up to the next one.
    unended: Vec<usize>,
    last_end: usize,
    /// Whether the last thing passed is a literal that nothing optional follows.
    is_delimited: bool,
}

impl<'tree, 'src> Outline<'tree, 'src> {
    pub fn of(tree: &'tree SyntaxTree<'src>, naming: &'static Naming) -> Self {
        let mut walk = Walk::default();
        walk.open_scope();
        walk.unstarted.clear();
        walk.outline.scopes[0].span = tree.root().span();
        for node in tree.nodes_and_groups() {
            walk.leave_matches(node.preorder());
            walk.visit(node, naming);
        }
        walk.leave_matches(usize::MAX);
        walk.outline
    }
}

impl<'tree, 'src> Walk<'tree, 'src> {
    fn visit(&mut self, node: SyntaxNode<'tree, 'src>, naming: &'static Naming) {
        let role = node.slot().and_then(|slot| self.enter_element(slot));
        let own = match role {
            Some(&NameRole::Defines(kind, visibility)) => {
                let scope = *self.open_scopes.last().expect("the whole text is a scope");
                Some(Definer { kind, visibility, scope, owner: self.matches.len() - 1 })
            }
            _ => None,
        };
        let definer = own.or(self.matches.last().and_then(|it| it.definer));
        match node.node_kind() {
            kind @ (Kind::Rule(_) | Kind::Group) => {
                let around = self.matches.last().filter(|_| kind == Kind::Group);
                let alternative = node.alternative();
                self.matches.push(Match {
                    rule: around.map_or(node, |it| it.rule),
                    end: node.preorder() + node.size(),
                    written: alternative
                        .and_then(|id| Some((&node.ebnf()[id], naming.marks_of(id)?))),
                    boundary: 0,
                    waiting: Vec::new(),
                    definer,
                });
            }
            Kind::Token(_) => {
                self.pass_token(node);
                match (role, definer) {
                    (Some(NameRole::Refers(kinds)), _) => {
                        self.outline.events.push(Event::Refer(self.outline.references.len()));
                        self.outline.references.push(Reference { node, kinds });
                    }
                    (Some(_), Some(definer)) => self.define(node, definer),
                    _ => {}
                }
            }
            Kind::MissingToken(_) | Kind::MissingRule(_) => self.is_delimited = false,
            Kind::Trivia | Kind::Error => {}
        }
    }

    /// Moves the innermost match on to the element in `slot`, and gives that element's role.
    fn enter_element(&mut self, slot: Slot) -> Option<&'static NameRole> {
        self.pass_boundaries(slot.position);
        let (_, marks) = self.matches.last()?.written?;
        marks.roles.get(slot.position as usize)?.as_ref().filter(|_| !slot.is_separator)
    }

    /// Ends the matches that the node with this preorder index is no part of.
    fn leave_matches(&mut self, index: usize) {
        while self.matches.last().is_some_and(|it| it.end <= index) {
            self.pass_boundaries(u32::MAX);
            self.matches.pop();
        }
    }

    /// Passes the boundaries of the innermost match up to `last`, and that one too.
    fn pass_boundaries(&mut self, last: u32) {
        let Some(Match { written: Some((alternative, marks)), boundary, waiting, .. }) =
            self.matches.last_mut()
        else {
            return;
        };
        let (elements, scopes) = (&alternative.elements, &marks.scopes);
        let boundaries = *boundary..last.min(elements.len() as u32) + 1;
        *boundary = boundaries.end.max(*boundary);
        let mut waiting = mem::take(waiting);
        let varies = |position: Option<u32>| {
            let element = position.and_then(|position| elements.get(position as usize));
            element.is_some_and(|it| it.repeat != Repeat::Once)
        };
        for boundary in boundaries {
            self.is_delimited &= !varies(boundary.checked_sub(1));
            for (_, definition) in waiting.extract_if(.., |it| it.0 <= boundary) {
                self.show(definition);
            }
            scopes.iter().filter(|it| it.end == boundary).for_each(|_| self.close_scope());
            scopes.iter().filter(|it| it.start == boundary).for_each(|_| self.open_scope());
            if varies(Some(boundary)) {
                // More could be typed before the first token of these scopes.
                for &scope in self.unstarted.iter().rev() {
                    let start = &mut self.outline.scopes[scope].cursors.start;
                    if mem::replace(start, self.last_end) == self.last_end {
                        break;
                    }
                }
            }
        }
        self.matches.last_mut().expect("it was there above").waiting = waiting;
    }

    fn pass_token(&mut self, node: SyntaxNode) {
        let span = node.span();
        self.is_delimited = matches!(node.kind(), SyntaxKind::Token(it) if it.literal().is_some());
        for scope in self.unstarted.drain(..) {
            let scope = &mut self.outline.scopes[scope];
            scope.span = span;
            scope.cursors.start = scope.cursors.start.min(span.start + self.is_delimited as usize);
        }
        for scope in self.unended.drain(..) {
            self.outline.scopes[scope].cursors.end = span.start.max(self.last_end + 1);
        }
        self.last_end = span.end;
    }

    fn open_scope(&mut self) {
        let (index, depth) = (self.outline.scopes.len(), self.open_scopes.len());
        let start = if depth == 0 { 0 } else { usize::MAX };
        let (span, cursors) = (Span::new(self.last_end, self.last_end), start..usize::MAX);
        self.outline.scopes.push(Scope { span, cursors, depth, hoisted: Vec::new() });
        self.outline.events.push(Event::Open(index));
        self.open_scopes.push(index);
        self.unstarted.push(index);
    }

    fn close_scope(&mut self) {
        let index = self.open_scopes.pop().expect("the scopes of an alternative nest");
        self.outline.events.push(Event::Close);
        if self.unstarted.pop().is_some() {
            // It has no token, and so no definition that could be asked for.
            return;
        }
        let scope = &mut self.outline.scopes[index];
        scope.span.end = self.last_end;
        match self.is_delimited {
            true => scope.cursors.end = self.last_end,
            false => self.unended.push(index),
        }
    }

    fn define(&mut self, node: SyntaxNode<'tree, 'src>, definer: Definer) {
        let Definer { kind, visibility, scope, owner } = definer;
        let (index, owner) = (self.outline.definitions.len(), &mut self.matches[owner]);
        let (declaration, is_hoisted) = (owner.rule, visibility == Visibility::Hoisted);
        let shown = (usize::MAX, 0);
        self.outline.definitions.push(Defined {
            node,
            declaration,
            kind,
            scope,
            is_hoisted,
            shown,
        });
        self.outline.scopes[scope].hoisted.extend(is_hoisted.then_some(index));
        match visibility {
            Visibility::FromBoundary(boundary) => owner.waiting.push((boundary, index)),
            Visibility::FromToken | Visibility::Hoisted => self.show(index),
        }
    }

    fn show(&mut self, definition: usize) {
        // A cursor that touches the last token is still in that token, unless that is a literal.
        let from = self.last_end + usize::from(!self.is_delimited);
        self.outline.definitions[definition].shown = (from, self.outline.events.len());
        self.outline.events.push(Event::Show(definition));
    }
}
