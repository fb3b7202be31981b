//! Completion in the terms of the grammar as written: not only that a `Name` can come, but that it
//! would be the `target` of a `Stmt::Goto`.

use alloc::vec::Vec;

use ll1_engine::{Arrival, Engine};
use ll1_grammar::ebnf::Ebnf;
use ll1_runtime::Terminal;

use super::completion::terminals_at;
use super::sites::SiteFinder;

/// What can come at a cursor, from [`Grammar::context_at`](crate::Grammar::context_at).
///
/// ```
/// ll1::grammar! {
///     token Name = r"[a-z]+";
///     Stmt -> "goto" target:Name | "let" variable:Name ;
/// }
///
/// let context = GRAMMAR.context_at("goto ", 5);
/// let [name] = context.candidates() else { unreachable!() };
/// assert_eq!((name.rule(), name.variant(), name.label()), ("Stmt", Some("Goto"), Some("target")));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CursorContext {
    candidates: Vec<Candidate>,
    is_in_comment: bool,
}

/// A terminal that can come at a cursor, with one place in the grammar where it would stand.
///
/// ```
/// ll1::grammar! { Command -> "turn" side:"left" | "stop" ; }
///
/// let candidate = GRAMMAR.context_at("turn ", 5).candidates()[0];
/// assert_eq!(candidate.terminal().literal(), Some("left"));
/// assert_eq!((candidate.variant(), candidate.label()), (Some("Turn"), Some("side")));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Candidate {
    terminal: Terminal,
    rule: &'static str,
    variant: Option<&'static str>,
    label: Option<&'static str>,
}

impl CursorContext {
    pub(crate) fn new(candidates: Vec<Candidate>, is_in_comment: bool) -> Self {
        Self { candidates, is_in_comment }
    }

    /// The terminals that can come, in the grammar's order. One that could stand in several places
    /// comes once for each. The end of input stands in no rule, and is left out.
    pub fn candidates(&self) -> &[Candidate] {
        &self.candidates
    }

    /// Whether the cursor is in a comment. The candidates are then what can come after it.
    pub fn is_in_comment(&self) -> bool {
        self.is_in_comment
    }
}

impl Candidate {
    /// The terminal.
    pub fn terminal(&self) -> Terminal {
        self.terminal
    }

    /// The rule whose child it would be in the lossless tree.
    pub fn rule(&self) -> &'static str {
        self.rule
    }

    /// The variant that the match of that rule would make, if its type is a generated enum.
    pub fn variant(&self) -> Option<&'static str> {
        self.variant
    }

    /// The label of the field that would hold it.
    pub fn label(&self) -> Option<&'static str> {
        self.label
    }
}

pub(crate) fn candidates_at(
    engine: &mut Engine,
    ebnf: &'static Ebnf,
    offset: usize,
) -> Vec<Candidate> {
    let (tables, mut memory) = (engine.job.tables, engine.new_memory());
    let mut finder = SiteFinder::new(&tables.bnf, ebnf);
    let mut observer = |arrival: Arrival| match arrival {
        Arrival::Forget => finder.forget(),
        Arrival::With(stack) => finder.add(stack),
    };
    let mut observed = Engine::new(engine.job, (engine.text, engine.tokens), &mut memory);
    observed.observer = Some(&mut observer);
    let expected = terminals_at(&mut observed, offset);

    let mut candidates = Vec::new();
    for (terminal, sites) in finder.sites(&expected) {
        let alternative = sites.last().expect("a token lies in a rule").alternative;
        let candidate = Candidate {
            terminal: tables.terminal(terminal),
            rule: &tables.bnf[alternative.rule].name,
            variant: ebnf[alternative].variant.as_deref(),
            label: ebnf.label(sites),
        };
        if !candidates.contains(&candidate) {
            candidates.push(candidate);
        }
    }
    candidates
}
