//! What a predictive parser has still to read: the rest of each open production.
//!
//! In `(1 •` the textbook's grammar has the frames `T'`, `E'`, `)`, `T'`, `E'` and `$`, newest first.
//! The first two can be empty, so exactly `*`, `+` and `)` can come.

use alloc::vec;
use alloc::vec::Vec;

use crate::classes::{Effect, NameState};
use crate::{
    Bnf, ChainCheckId, Decision, Gap, Item, Level, Min, ProductionId, RuleId, Tables, TerminalId,
};

/// The frames, oldest first. An exhausted frame is removed at once, so a rule that calls itself last
/// does not make the stack grow. Beside them is the gap after the last token that was popped,
/// and the state of the symbol table.
#[derive(Clone, Default, PartialEq)]
pub struct Stack(pub Vec<Frame>, Gap, NameState);

/// The unread items of one production.
#[derive(Clone, Copy, PartialEq)]
pub struct Frame {
    pub items: &'static [Item],
    /// The loosest operator that the production's rule may take.
    pub min: Level,
    /// How many levels of nesting are open around it.
    pub depth: u32,
}

/// An item, with what it inherits from its frame.
#[derive(Clone, Copy)]
pub enum Goal {
    Token(TerminalId),
    Call(Call),
    Unchained(ChainCheckId),
    Effect(Effect),
}

#[derive(Clone, Copy)]
pub struct Call {
    pub rule: RuleId,
    pub min: Level,
    pub depth: u32,
}

impl Frame {
    #[inline]
    pub(crate) fn goal(&self, item: Item) -> Goal {
        let (rule, min, depth) = match item {
            Item::Token(terminal, _) => return Goal::Token(terminal),
            Item::Unchained(check) => return Goal::Unchained(check),
            Item::Effect(effect) => return Goal::Effect(effect),
            Item::Call(rule, min) => (rule, min, self.depth),
            Item::Nest(rule, min) => (rule, min, self.depth.saturating_add(1)),
        };
        let min = if let Min::At(level) = min { level } else { self.min };
        Goal::Call(Call { rule, min, depth })
    }

    /// Whether the terminal can come next, or `None` if that depends on the frames below.
    #[inline(always)]
    pub(crate) fn expects(&self, tables: &Tables, terminal: TerminalId) -> Option<bool> {
        self.expects_among(self.items, tables, terminal)
    }

    /// The same, if the frame had these items.
    #[inline(always)]
    fn expects_among(&self, items: &[Item], tables: &Tables, terminal: TerminalId) -> Option<bool> {
        for &item in items {
            match self.goal(item) {
                Goal::Token(wanted) => return Some(wanted == terminal),
                Goal::Call(call) if can_start(tables, call, terminal) => return Some(true),
                Goal::Call(call) if tables.bnf[call.rule].empty.is_none() => return Some(false),
                Goal::Unchained(check) if refuses(tables, check, terminal) => return Some(false),
                Goal::Call(_) | Goal::Unchained(_) | Goal::Effect(_) => {}
            }
        }
        None
    }
}

impl Stack {
    /// The stack before any input: the start rule, then the end of input.
    pub fn of(tables: &'static Tables, start: RuleId) -> Self {
        let frame = |items| Frame { items, min: Level::LOWEST, depth: 0 };
        let end = frame(&[Item::Token(TerminalId::END, Gap::PLAIN)]);
        let gap = tables.regions.as_ref().map_or(Gap::PLAIN, |regions| regions.before(start));
        Self(vec![end, frame(tables.bnf.start(start))], gap, NameState::default())
    }

    /// The gap before the next token.
    #[inline]
    pub fn gap(&self) -> Gap {
        self.1
    }

    #[inline]
    pub fn set_gap(&mut self, gap: Gap) {
        self.1 = gap;
    }

    #[inline]
    pub fn names(&self) -> NameState {
        self.2
    }

    #[inline]
    pub fn names_mut(&mut self) -> &mut NameState {
        &mut self.2
    }

    /// Whether such a token is trivia before the next one.
    #[inline]
    pub fn skips(&self, tables: &Tables, token: TerminalId) -> bool {
        let expects = |terminal| self.expects(tables, terminal);
        tables.regions.as_ref().is_some_and(|regions| regions.skips(self.1, token, expects))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn frames(&self) -> &[Frame] {
        &self.0
    }

    /// Everything that is still to be read, the next goal first.
    pub fn goals(&self) -> impl Iterator<Item = Goal> {
        self.0.iter().rev().flat_map(|frame| frame.items.iter().map(|&item| frame.goal(item)))
    }

    #[inline]
    pub fn push(&mut self, items: &'static [Item], call: Call) {
        self.push_frame(Frame { items, min: call.min, depth: call.depth });
    }

    #[inline]
    fn push_frame(&mut self, frame: Frame) {
        if !frame.items.is_empty() {
            self.0.push(frame);
        }
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Goal> {
        let frame = self.0.last_mut()?;
        let (&item, rest) = frame.items.split_first()?;
        let goal = frame.goal(item);
        frame.items = rest;
        if rest.is_empty() {
            self.0.pop();
        }
        if let Item::Token(_, gap) = item {
            self.1 = gap;
        }
        Some(goal)
    }

    /// Expands rules for as long as the LL(1) table alone decides, and shows `expanded` each production.
    /// It gives `true` once it has matched the terminal, and stops before any other kind of step.
    ///
    /// Most tokens need nothing else. The top frame stays in registers here, so this loop takes
    /// fewer instructions than [`pop`](Self::pop) and [`push`](Self::push) would.
    #[inline]
    pub fn follow_table(
        &mut self,
        bnf: &'static Bnf,
        terminal: TerminalId,
        max_depth: usize,
        mut expanded: impl FnMut(ProductionId),
    ) -> bool {
        let Some(mut top) = self.0.pop() else { return false };
        let is_matched = loop {
            let Some((&item, rest)) = top.items.split_first() else {
                let Some(below) = self.0.pop() else { return false };
                top = below;
                continue;
            };
            let call = match (item, top.goal(item)) {
                (Item::Token(wanted, gap), _) if wanted == terminal => {
                    (top.items, self.1) = (rest, gap);
                    break true;
                }
                (_, Goal::Call(call)) if call.depth as usize <= max_depth => call,
                _ => break false,
            };
            let rule = &bnf[call.rule];
            let Decision::Take(index) = *rule.decision.on(terminal).at_level(call.min) else {
                break false;
            };
            let production = rule.production(index);
            expanded(production);
            top.items = rest;
            if let items @ [_, ..] = &bnf[production].items[..] {
                self.push_frame(top);
                top = Frame { items, min: call.min, depth: call.depth };
            }
        };
        self.push_frame(top);
        is_matched
    }

    /// Whether the terminal can come next, as itself. Below the oldest frame comes the end of input.
    pub fn expects(&self, tables: &Tables, terminal: TerminalId) -> bool {
        let mut frames = self.0.iter().rev();
        let answer = frames.find_map(|frame| frame.expects(tables, terminal));
        answer.unwrap_or(terminal == TerminalId::END)
    }
}

#[inline(always)]
fn can_start(tables: &Tables, call: Call, terminal: TerminalId) -> bool {
    tables.bnf[call.rule].first.contains(terminal)
        && (call.min == Level::LOWEST || can_start_at_level(tables, call, terminal))
}

/// The test for a call that excludes some operators. It recurses, so it is kept out of `can_start`,
/// which can then be inlined.
#[inline(never)]
fn can_start_at_level(tables: &Tables, call: Call, terminal: TerminalId) -> bool {
    // After an empty operand an operator comes first, and its level counts too.
    let frame = Frame { items: &[], min: call.min, depth: call.depth };
    tables.bnf.productions_of(call.rule).any(|(_, it)| {
        (it.level >= call.min && it.first.contains(terminal))
            && frame.expects_among(&it.items, tables, terminal) == Some(true)
    })
}

fn refuses(tables: &Tables, check: ChainCheckId, terminal: TerminalId) -> bool {
    matches!(tables[check].decision.on(terminal), Decision::Fail)
}
