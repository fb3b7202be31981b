use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::columns::{spaced, write_columns};
use super::{Derivation, Production, Symbol};
use crate::engine::{Engine, Event, Events, Job, Log};
use crate::escape::Excerpt;
use crate::tables::TerminalId;
use crate::{Error, Errors, Terminal};

/// How much of a long stack or input one displayed row has.
const MOST_SHOWN: usize = 16;

/// The moves of the table-driven parser on one input. It displays as the textbook's table of
/// stack, input and action, with the top of the stack on the left.
///
/// ```
/// ll1::grammar!("S -> ( S ) | x");
///
/// assert_eq!(GRAMMAR.trace("(x)").to_string(), "  \
///   stack    input  action
///     S $  ( x ) $  1: S -> ( S )
/// ( S ) $  ( x ) $  match (
///   S ) $    x ) $  2: S -> x
///   x ) $    x ) $  match x
///     ) $      ) $  match )
///       $        $  accept");
/// ```
#[derive(Clone)]
pub struct Trace {
    job: Job,
    actions: Vec<Action>,
    /// The text of each token, then `$`.
    input: Vec<String>,
    errors: Errors,
}

/// One move of the parser.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Action {
    /// Replaces the rule on top of the stack with a production.
    Apply(Production),
    /// Matches the next token with the terminal on top of the stack.
    Match(Terminal),
    /// Reports an error. The moves that follow recover from it.
    Error(Error),
    /// Matches a token that a repair made up.
    Insert(Terminal),
    /// Drops the next token.
    Skip,
    /// Gives up the symbol on top of the stack.
    Pop(Symbol),
    /// Reaches the end of the stack and the input together.
    Accept,
}

/// One row of a [`Trace`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TraceStep<'a> {
    /// The stack before the move, top first.
    pub stack: Vec<Symbol>,
    /// The text of each token that is still to be read, escaped and shortened, then `$`.
    pub input: &'a [String],
    /// The move.
    pub action: &'a Action,
}

impl Trace {
    pub(crate) fn new(mut engine: Engine) -> Self {
        let (job, run) = (engine.job, engine.recover(Log::ON));
        let errors = Errors::finish(run.errors, engine.tokens.text);
        let terminal = |id| job.tables.terminal(id);
        let (mut unreported, mut read) = (errors.iter().cloned(), 0);
        let to_action = |event| match event {
            Event::Expand { production, .. } => {
                Some(Action::Apply(Production::new(job.tables, production)))
            }
            Event::Match(index) => {
                read = index + 1;
                Some(match engine.tokens.get(index).0 {
                    TerminalId::END => Action::Accept,
                    kind => Action::Match(terminal(kind)),
                })
            }
            Event::Skip(index) => {
                read = index + 1;
                Some(Action::Skip)
            }
            Event::Insert(kind) => Some(Action::Insert(terminal(kind))),
            Event::PopToken(kind) => Some(Action::Pop(Symbol::Terminal(terminal(kind)))),
            Event::PopRule(rule) => Some(Action::Pop(Symbol::Rule(job.tables.bnf[rule].name))),
            Event::Error => unreported.next().map(Action::Error),
            Event::Reduce { .. } | Event::CloseRegion => None,
        };
        let actions = Events::new(&job, &run.steps).filter_map(to_action).collect();
        // After a last error the engine stops, and the rest of the input need not be lexed.
        let mut input = Vec::new();
        for index in 0..=read + MOST_SHOWN {
            let (kind, span) = engine.tokens.get(index);
            input.push(match engine.tokens.slice(span) {
                Some(text) if !text.trim().is_empty() => Excerpt(text).to_string(),
                _ => Symbol::Terminal(terminal(kind)).to_string(),
            });
            if kind == TerminalId::END {
                break;
            }
        }
        Self { job, actions, input, errors }
    }

    /// The moves, in order.
    pub fn actions(&self) -> &[Action] {
        &self.actions
    }

    /// Each move, with the stack and the input before it.
    pub fn steps(&self) -> impl Iterator<Item = TraceStep<'_>> {
        self.steps_with_stack(usize::MAX)
    }

    /// The productions applied, in order.
    pub fn productions(&self) -> impl Iterator<Item = Production> {
        self.actions.iter().filter_map(|action| match action {
            Action::Apply(production) => Some(*production),
            _ => None,
        })
    }

    /// The errors met on the way.
    pub fn errors(&self) -> &Errors {
        &self.errors
    }

    /// The leftmost derivation, if the input has no errors.
    pub fn leftmost(&self) -> Option<Derivation> {
        (self.errors.is_empty()).then(|| Derivation::leftmost(self.productions().collect()))
    }

    /// The rightmost derivation, if the input has no errors.
    pub fn rightmost(&self) -> Option<Derivation> {
        self.leftmost().map(Derivation::into_rightmost)
    }

    fn steps_with_stack(&self, most: usize) -> impl Iterator<Item = TraceStep<'_>> {
        let tables = self.job.tables;
        let end = Symbol::Terminal(tables.terminal(TerminalId::END));
        let mut stack = vec![end, Symbol::Rule(tables.bnf[self.job.start].name)];
        let mut input = &self.input[..];
        self.actions.iter().map(move |action| {
            let top_first = stack.iter().rev().take(most).copied().collect();
            let step = TraceStep { stack: top_first, input, action };
            if !matches!(action, Action::Error(_) | Action::Skip) {
                stack.pop();
            }
            match action {
                Action::Apply(production) => stack.extend(production.symbols().rev()),
                Action::Match(_) | Action::Skip => input = input.get(1..).unwrap_or(&[]),
                _ => {}
            }
            step
        })
    }
}

impl fmt::Display for Action {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Action::Apply(production) => write!(f, "{}: {production}", production.number()),
            Action::Match(terminal) => write!(f, "match {}", Symbol::Terminal(*terminal)),
            Action::Error(error) => write!(f, "error: {error}"),
            Action::Insert(terminal) => write!(f, "insert {}", Symbol::Terminal(*terminal)),
            Action::Skip => f.write_str("skip"),
            Action::Pop(symbol) => write!(f, "pop {symbol}"),
            Action::Accept => f.write_str("accept"),
        }
    }
}

impl fmt::Display for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn shortened(items: &[impl fmt::Display]) -> String {
            let more = if items.len() > MOST_SHOWN { " ..." } else { "" };
            format!("{}{more}", spaced(items.iter().take(MOST_SHOWN)))
        }
        let mut rows = vec![vec!["stack".into(), "input".into(), "action".into()]];
        rows.extend(self.steps_with_stack(MOST_SHOWN + 1).map(|step| {
            vec![shortened(&step.stack), shortened(step.input), step.action.to_string()]
        }));
        write_columns(f, &rows, 2)
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.actions).finish()
    }
}
