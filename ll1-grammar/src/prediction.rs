//! What can come several tokens ahead of a parser, on its real stack.
//!
//! A [`Stack`] tells exactly what can come next. To tell what can come after that, before the parser
//! has chosen its productions, all choices must be followed at once. As in ANTLR, each stack that is
//! still possible is called a configuration. Configurations share their lower frames with each other
//! and with the real stack, so starting a prediction copies nothing.

use alloc::vec::Vec;
use core::{iter, mem};

use crate::{Call, Frame, Gap, Goal, Item, Level, Stack, Tables, TerminalId};

pub struct Prediction<'a> {
    tables: &'static Tables,
    base: &'a [Frame],
    /// The frames that are not on the real stack. Equal ones are stored once.
    pushed: Vec<Node>,
    configurations: Vec<Configuration>,
    /// The gap before the next token. The configurations of one decision agree on it.
    gap: Gap,
}

/// A frame, and the frame below it.
#[derive(Clone, Copy, PartialEq)]
struct Node {
    below: Link,
    frame: Frame,
}

#[derive(Clone, Copy, PartialEq)]
enum Link {
    /// The top one of this many frames of the real stack.
    Base(usize),
    Pushed(usize),
}

#[derive(Clone, Copy, PartialEq)]
struct Configuration {
    /// One bit for each token so far, the latest lowest. It is set for a soft keyword that was read
    /// as a name. The lowest number is the reading that takes keywords as keywords soonest.
    names: u32,
    top: Node,
}

impl<'a> Prediction<'a> {
    /// Starts before the next token of a parser that has `stack` still to read.
    pub fn new(tables: &'static Tables, stack: &'a Stack) -> Self {
        let frame = Frame { items: &[], min: Level::LOWEST, depth: 0 };
        let top = Node { below: Link::Base(stack.0.len()), frame };
        let configurations = Vec::from([Configuration { names: 0, top }]);
        Self { tables, base: &stack.0, pushed: Vec::new(), configurations, gap: stack.gap() }
    }

    /// Starts before a `call`, after which the parser has `callers` to read.
    pub fn of_call(tables: &'static Tables, call: Call, callers: &'a Stack) -> Self {
        let mut this = Self::new(tables, callers);
        let after = this.configurations[0];
        let productions =
            tables.bnf.productions_of(call.rule).filter(|(_, it)| it.level >= call.min);
        this.configurations =
            productions.map(|(_, it)| this.call(after, &it.items, call)).collect();
        this
    }

    /// A copy that can be advanced without changing this one.
    pub fn fork(&self) -> Self {
        Self { pushed: self.pushed.clone(), configurations: self.configurations.clone(), ..*self }
    }

    /// Whether the terminal can come next in some configuration.
    pub fn expects(&self, terminal: TerminalId) -> bool {
        self.configurations.iter().any(|configuration| {
            let mut nodes = iter::successors(Some(configuration.top), |it| self.node(it.below));
            let answer = nodes.find_map(|node| node.frame.expects(self.tables, terminal));
            answer.unwrap_or(terminal == TerminalId::END)
        })
    }

    /// Whether such a token is trivia before the next one.
    pub fn skips(&self, token: TerminalId) -> bool {
        let expects = |terminal| self.expects(terminal);
        self.tables.regions.as_ref().is_some_and(|regions| regions.skips(self.gap, token, expects))
    }

    /// Reads one token, and keeps the configurations that can take it.
    pub fn advance(&mut self, found: TerminalId) {
        let (tables, mut pending) = (self.tables, mem::take(&mut self.configurations));
        let mut expanded = Vec::new();
        while let Some(mut next) = pending.pop() {
            let item = self.pop(&mut next.top);
            match item.map(|item| next.top.frame.goal(item)) {
                Some(Goal::Token(wanted)) if tables.passes_as(found, wanted) => {
                    if let Some(Item::Token(_, gap)) = item {
                        self.gap = gap;
                    }
                    self.keep(next, found != wanted);
                }
                None if found == TerminalId::END => self.keep(next, false),
                Some(Goal::Token(_)) | None => {}
                Some(Goal::Unchained(_) | Goal::Effect(_)) => pending.push(next),
                Some(Goal::Call(call)) => {
                    for (_, production) in tables.bnf.productions_of(call.rule) {
                        if production.level >= call.min && tables.is_in(found, &production.first) {
                            let inner = self.call(next, &production.items, call);
                            // In an ambiguous grammar, many choices lead to one configuration.
                            if !expanded.contains(&inner) {
                                expanded.push(inner);
                                pending.push(inner);
                            }
                        }
                    }
                    pending.extend(tables.bnf[call.rule].empty.map(|_| next));
                }
            }
        }
    }

    /// Which of the tokens so far are soft keywords that are read as names, with one bit for each
    /// token and the latest lowest: those that every reading takes so, and those that the best does.
    /// It is `None` if no configuration has taken all the tokens.
    pub fn names(&self) -> Option<[u32; 2]> {
        let readings = || self.configurations.iter().map(|it| it.names);
        Some([readings().reduce(|all, names| all & names)?, readings().min()?])
    }

    /// Whether later tokens could still change [`names`](Self::names).
    pub fn has_several_readings(&self) -> bool {
        self.configurations.windows(2).any(|pair| pair[0].names != pair[1].names)
    }

    fn keep(&mut self, mut configuration: Configuration, as_name: bool) {
        configuration.names = configuration.names << 1 | u32::from(as_name);
        if !self.configurations.contains(&configuration) {
            self.configurations.push(configuration);
        }
    }

    fn node(&self, link: Link) -> Option<Node> {
        match link {
            Link::Base(height) => {
                let index = height.checked_sub(1)?;
                Some(Node { below: Link::Base(index), frame: self.base[index] })
            }
            Link::Pushed(index) => Some(self.pushed[index]),
        }
    }

    fn pop(&self, top: &mut Node) -> Option<Item> {
        loop {
            if let Some((&item, rest)) = top.frame.items.split_first() {
                top.frame.items = rest;
                return Some(item);
            }
            *top = self.node(top.below)?;
        }
    }

    /// The configuration that reads `items`, and then continues as `after`.
    fn call(&mut self, after: Configuration, items: &'static [Item], call: Call) -> Configuration {
        let below = match after.top.frame.items {
            [] => after.top.below,
            _ => Link::Pushed(self.pushed.iter().position(|it| *it == after.top).unwrap_or_else(
                || {
                    self.pushed.push(after.top);
                    self.pushed.len() - 1
                },
            )),
        };
        let frame = Frame { items, min: call.min, depth: call.depth };
        Configuration { top: Node { below, frame }, ..after }
    }
}
