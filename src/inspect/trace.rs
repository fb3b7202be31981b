//! The moves of the table-driven parser, each with its stack and the input that is left.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::{Derivation, Production, Symbol};
use crate::errors::Errors;
use crate::recovery::{Event, Log, recover};
use ll1_engine::{Context, Cursor, Engine, Job, Lexeme};
use ll1_grammar::columns::{columns, spaced};
use ll1_grammar::{Excerpt, TerminalId};
use ll1_runtime::{Error, Terminal};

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
///
/// ```
/// use ll1::inspect::Action::{Accept, Apply, Error, Insert, Match};
/// ll1::grammar!("S -> ( x )");
///
/// let trace = GRAMMAR.trace("(x");
/// assert!(matches!(trace.actions(), [Apply(_), Match(_), Match(_), Error(_), Insert(_), Accept]));
/// ```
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
///
/// ```
/// ll1::grammar!("S -> a b");
///
/// let trace = GRAMMAR.trace("a b");
/// let step = trace.steps().nth(2).unwrap();
/// assert_eq!(step.stack[0].to_string(), "b");
/// assert_eq!(step.input, ["b", "$"]);
/// assert_eq!(step.action.to_string(), "match b");
/// ```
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
    pub(crate) fn new(engine: &mut Engine) -> Self {
        let (job, found) = (engine.job, recover(engine, Log::ON));
        let errors = Errors::finish(found.errors, engine.text);
        let terminal = |id| job.tables.terminal(id);
        let mut unreported = errors.iter().cloned();
        let mut to_action = |event| match event {
            Event::Expand(id) => Some(Action::Apply(Production::new(job.tables, id))),
            Event::Match(Lexeme { kind: TerminalId::END, .. }) => Some(Action::Accept),
            Event::Match(lexeme) => Some(Action::Match(terminal(lexeme.kind))),
            Event::Skip(_) => Some(Action::Skip),
            Event::Insert(kind) => Some(Action::Insert(terminal(kind))),
            Event::PopToken(kind) => Some(Action::Pop(Symbol::Terminal(terminal(kind)))),
            Event::PopRule(rule) => Some(Action::Pop(Symbol::Rule(&job.tables.bnf[rule].name))),
            Event::Error => unreported.next().map(Action::Error),
            Event::Reduce(_) | Event::CloseRegion => None,
        };
        let mut actions = Vec::new();
        found.log.replay(&job, |event| actions.extend(to_action(event)));
        // After a last error the engine stops, and the rest of the input need not be lexed.
        let mut lexemes = found.log.lexemes().to_vec();
        for _ in 0..=MOST_SHOWN {
            let at = match lexemes.last() {
                Some(Lexeme { kind: TerminalId::END, .. }) => break,
                last => last.map_or(Cursor::default(), |last| last.next),
            };
            lexemes.push(engine.read_in(at, Context::Anything));
        }
        let show = |lexeme: &Lexeme| match engine.slice(lexeme.span) {
            Some(text) if !text.trim().is_empty() => Excerpt(text).to_string(),
            _ => Symbol::Terminal(terminal(lexeme.kind)).to_string(),
        };
        let input = lexemes.iter().map(show).collect();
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
        let mut stack = vec![end, Symbol::Rule(&tables.bnf[self.job.start].name)];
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
        f.write_str(&columns(&rows, 2))
    }
}

impl fmt::Debug for Trace {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(&self.actions).finish()
    }
}
