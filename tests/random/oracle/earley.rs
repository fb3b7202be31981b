//! Earley's recogniser, which takes any grammar. It lexes each token by exactly what can come.

use std::collections::BTreeSet;

use super::lexer::{Cursor, Lexeme, Source};
use super::plain::{Plain, Symbol};
use crate::grammar::Grammar;
use crate::grammar::terminal::{END, NAME, Set, Terminal};

pub struct Recogniser<'g> {
    grammar: &'g Grammar,
    plain: Plain,
    nullable: Vec<bool>,
}

#[derive(Default)]
pub struct Verdict {
    pub accepts: bool,
    /// Whether a part of the input was matched in two ways, which shows the grammar to be ambiguous.
    pub is_ambiguous: bool,
    /// Whether a soft keyword was taken as the keyword where a name could have come too.
    pub passed_over_a_name: bool,
    /// Each token as it was read, with what could come there. The last is the end of input, or the
    /// first token that no sentence has there.
    pub steps: Vec<(Lexeme, Set)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    rule: usize,
    production: usize,
    dot: usize,
    origin: usize,
}

impl Item {
    fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

/// The items at one index that wait for a symbol.
type Waiting = Vec<(Symbol, Item)>;

fn wanted(waiting: &Waiting) -> impl Iterator<Item = (Terminal, Item)> {
    waiting.iter().filter_map(|&(symbol, item)| match symbol {
        Symbol::Token(terminal) => Some((terminal, item)),
        Symbol::Rule(_) => None,
    })
}

/// The items that wait at each index so far.
#[derive(Clone)]
struct Chart {
    columns: Vec<Waiting>,
    is_ambiguous: bool,
}

impl Chart {
    fn expected(&self) -> Set {
        wanted(self.columns.last().unwrap()).fold(0, |set, (terminal, _)| set | terminal.bit())
    }
}

impl<'g> Recogniser<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        let plain = Plain::new(grammar);
        Self { grammar, nullable: plain.deriving(false), plain }
    }

    /// Reads a text, with a soft keyword as the keyword wherever that can come.
    pub fn read(&self, text: &str) -> Verdict {
        let source = Source { lexicon: &self.grammar.lexicon, text };
        let (mut chart, mut cursor, mut verdict) =
            (self.start(), Cursor::default(), Verdict::default());
        loop {
            let expected = chart.expected();
            let mut lexeme = source.read(&mut cursor, &|tokens| match tokens {
                [] => expected,
                _ => self.after(chart.clone(), tokens.iter().map(|it| it.bit())).expected(),
            });
            if let Some(keyword) = lexeme.terminal.filter(|it| it.is_in(source.lexicon.soft))
                && NAME.is_in(expected)
            {
                verdict.passed_over_a_name |= keyword.is_in(expected);
                lexeme.terminal = Some(if keyword.is_in(expected) { keyword } else { NAME });
            }
            let taken = lexeme.terminal.filter(|terminal| terminal.is_in(expected));
            verdict.steps.push((lexeme, expected));
            let Some(terminal) = taken.filter(|&terminal| terminal != END) else {
                let (accepts, is_ambiguous) = (taken.is_some(), chart.is_ambiguous);
                return Verdict { accepts, is_ambiguous, ..verdict };
            };
            chart = self.after(chart, [terminal.bit()]);
        }
    }

    /// Whether there is a sentence that has one terminal of each set in turn.
    pub fn accepts(&self, tokens: impl IntoIterator<Item = Set>) -> bool {
        END.is_in(self.after(self.start(), tokens).expected())
    }

    pub fn finds_ambiguity(&self, sentence: &[Terminal]) -> bool {
        self.after(self.start(), sentence.iter().map(|terminal| terminal.bit())).is_ambiguous
    }

    fn start(&self) -> Chart {
        let mut chart = Chart { columns: Vec::new(), is_ambiguous: false };
        self.close(vec![Item { rule: 0, production: 0, dot: 0, origin: 0 }], &mut chart);
        chart
    }

    fn after(&self, mut chart: Chart, tokens: impl IntoIterator<Item = Set>) -> Chart {
        for readings in tokens {
            let matching = wanted(chart.columns.last().unwrap()).filter(|it| it.0.is_in(readings));
            self.close(matching.map(|(_, item)| item.advanced()).collect(), &mut chart);
        }
        chart
    }

    /// Predicts and completes. A rule that can be empty is also stepped over when it is predicted.
    fn close(&self, mut pending: Vec<Item>, chart: &mut Chart) {
        let (mut seen, mut predicted) = (BTreeSet::new(), vec![false; self.nullable.len()]);
        let mut waiting = Waiting::new();
        while let Some(item) = pending.pop() {
            if !seen.insert(item) {
                chart.is_ambiguous = true;
                continue;
            }
            let Some(&symbol) = self.plain.rules[item.rule][item.production].get(item.dot) else {
                let callers = chart.columns.get(item.origin).into_iter().flatten();
                let callers = callers.filter(|(symbol, _)| *symbol == Symbol::Rule(item.rule));
                pending.extend(callers.map(|(_, caller)| caller.advanced()));
                continue;
            };
            waiting.push((symbol, item));
            let Symbol::Rule(rule) = symbol else { continue };
            pending.extend(self.nullable[rule].then(|| item.advanced()));
            if !std::mem::replace(&mut predicted[rule], true) {
                let origin = chart.columns.len();
                let fresh = |production| Item { rule, production, dot: 0, origin };
                pending.extend((0..self.plain.rules[rule].len()).map(fresh));
            }
        }
        chart.columns.push(waiting);
    }
}
