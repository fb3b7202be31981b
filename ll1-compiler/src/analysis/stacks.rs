//! What a parser has still to read, when nothing is known of who called the rule.
//!
//! With `S -> A "x" | "y" A "z"` and `A -> "a" "b"`, the stack of `A`'s production is `a b ↑A`,
//! where `↑A` means "leave `A`, to any caller". After `a b` it can move on `x` or on `z`, to `↑S`.
//! Stacks are interned, so two that are equal will take the same input for ever.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use ll1_grammar::Gap;

use super::LeftCorners;
use crate::bnf::{Bnf, Min, NonterminalId, ProductionRef, Role, Site, Step, Symbol};
use crate::grammar::TerminalId;
use crate::index::{IdVec, id};

/// The steps that all the lookahead of one grammar may take: this many, and more for each
/// production. The macro runs unoptimised, and giving up must not take long.
const SPARE_WORK: usize = 300_000;
const WORK_FOR_A_PRODUCTION: usize = 500;

id!(StackId);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stack {
    /// A symbol, the gap after it if it is a token, and the rest.
    On(Symbol, Gap, StackId),
    Leave(NonterminalId),
    /// Below the end of input.
    Done,
}

/// Why the lookahead of a rule is not known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Halt {
    /// It runs into a left recursion, which is an error of its own.
    LeftRecursion,
    TooLarge,
}

/// One way to read a token.
pub struct Transition {
    pub token: TerminalId,
    /// The gap after it.
    pub gap: Gap,
    pub rest: StackId,
    /// Whether the token lies beyond the rule at the bottom of the stack.
    pub has_left: bool,
}

pub struct Stacks<'a> {
    pub bnf: &'a Bnf,
    pub corners: &'a LeftCorners,
    stacks: IdVec<StackId, Stack>,
    ids: HashMap<Stack, StackId>,
    moves: HashMap<StackId, Rc<[Transition]>>,
    /// What can come after each rule. It is empty until a rule is first left.
    callers: IdVec<NonterminalId, Vec<StackId>>,
    /// For a rule that only ever ends one other rule, that rule. To leave either is the same.
    ends: IdVec<NonterminalId, Option<NonterminalId>>,
    work_left: usize,
}

impl<'a> Stacks<'a> {
    pub fn new(bnf: &'a Bnf, corners: &'a LeftCorners) -> Self {
        Self {
            bnf,
            corners,
            stacks: IdVec::default(),
            ids: HashMap::new(),
            moves: HashMap::new(),
            callers: IdVec::default(),
            ends: only_ends(bnf),
            work_left: SPARE_WORK + WORK_FOR_A_PRODUCTION * bnf.productions().count(),
        }
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Halt> {
        let left = self.work_left.checked_sub(work);
        self.work_left = left.unwrap_or(0);
        left.map(drop).ok_or(Halt::TooLarge)
    }

    /// The stack that only leaves `rule`.
    pub fn leaving(&mut self, rule: NonterminalId) -> StackId {
        let outermost = std::iter::successors(Some(rule), |&inner| self.ends[inner]).last();
        self.intern(Stack::Leave(outermost.unwrap_or(rule)))
    }

    /// Levels are ignored: they settle which loop takes an operator, but not whether one does.
    pub fn moves(&mut self, start: StackId) -> Result<Rc<[Transition]>, Halt> {
        if let Some(known) = self.moves.get(&start) {
            return Ok(known.clone());
        }
        let (mut moves, mut seen, mut pending) = (Vec::new(), HashSet::new(), vec![(start, false)]);
        while let Some((stack, has_left)) = pending.pop() {
            self.spend(1)?;
            if !seen.insert((stack, has_left)) {
                continue;
            }
            match self.stacks[stack] {
                Stack::On(Symbol::Terminal(token), gap, rest) => {
                    moves.push(Transition { token, gap, rest, has_left });
                }
                Stack::On(Symbol::Rule(rule), ..) if self.corners.components.is_cyclic(rule) => {
                    return Err(Halt::LeftRecursion);
                }
                Stack::On(Symbol::Rule(rule), _, rest) => {
                    for (at, production) in self.bnf.productions_of(rule) {
                        self.spend(production.steps.len())?;
                        pending.push((self.push(at, rest), has_left));
                    }
                }
                Stack::Leave(rule) => {
                    pending.extend(self.callers(rule).iter().map(|&caller| (caller, true)));
                }
                Stack::Done => {}
            }
        }
        Ok(self.moves.entry(start).or_insert(moves.into()).clone())
    }

    pub fn get(&self, stack: StackId) -> Stack {
        self.stacks[stack]
    }

    pub fn callers(&mut self, rule: NonterminalId) -> &[StackId] {
        if self.callers.len() == 0 {
            let bnf = self.bnf;
            self.callers = bnf.rules.map(|_| Vec::new());
            let done = self.intern(Stack::Done);
            let end = self.intern(Stack::On(Symbol::Terminal(TerminalId::END), Gap::PLAIN, done));
            bnf.starts.iter().for_each(|&start| self.callers[start].push(end));
            for (at, production) in bnf.productions() {
                let mut rest = self.leaving(at.rule);
                for (position, step) in production.steps.iter().enumerate().rev() {
                    if let Step::Call(call) = step {
                        // An operand's own loop stands for every loop of operators around it.
                        let after = match call.min {
                            Min::Operand { operators, .. } => self.leaving(operators),
                            Min::Any | Min::Inherited => rest,
                        };
                        self.callers[call.rule].push(after);
                    }
                    rest = self.push_step(Site { production: at, position }, rest);
                }
            }
        }
        &self.callers[rule]
    }

    /// The stack that reads a production, and then `rest`.
    pub fn push(&mut self, production: ProductionRef, rest: StackId) -> StackId {
        let positions = 0..self.bnf.production(production).steps.len();
        positions
            .rfold(rest, |stack, position| self.push_step(Site { production, position }, stack))
    }

    fn push_step(&mut self, site: Site, stack: StackId) -> StackId {
        let Some(symbol) = self.bnf.step(site).symbol() else { return stack };
        // Two loops of operators in a row take what one does.
        let is_repeated = matches!(
            (symbol, self.stacks[stack]),
            (Symbol::Rule(rule), Stack::On(top, ..))
                if top == symbol && self.bnf.rules[rule].role == Role::Operators
        );
        if is_repeated {
            stack
        } else {
            self.intern(Stack::On(symbol, self.bnf.gaps.after(site), stack))
        }
    }

    fn intern(&mut self, stack: Stack) -> StackId {
        *self.ids.entry(stack).or_insert_with(|| self.stacks.push(stack))
    }
}

fn only_ends(bnf: &Bnf) -> IdVec<NonterminalId, Option<NonterminalId>> {
    let mut all = bnf.rules.map(|_| Vec::new());
    bnf.starts.iter().for_each(|&start| all[start].push(None));
    for (at, production) in bnf.productions() {
        let last = production.steps.iter().rposition(|step| step.symbol().is_some());
        for (position, step) in production.steps.iter().enumerate() {
            let Some(call) = step.as_call() else { continue };
            let ended = match call.min {
                Min::Operand { .. } => None,
                Min::Any | Min::Inherited => (Some(position) == last).then_some(at.rule),
            };
            all[call.rule].extend((ended != Some(call.rule)).then_some(ended));
        }
    }
    all.map(|ended| *ended.first().filter(|first| ended.iter().all(|it| it == *first))?)
}
