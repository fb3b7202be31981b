//! Earley's recogniser, which takes any grammar. It lexes each token by exactly what can come.
//!
//! What the gap before a token skips is found for each way to that token. It starts as what is skipped
//! around the last token, and each region that begins on the way changes it.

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
    /// Whether the ways through some gap differ in what they skip, or one wants a token that it skips.
    pub has_disputed_gap: bool,
    pub has_skipped: bool,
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
    /// The items that have just read a token, or the first item of all.
    scanned: Vec<Item>,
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
            let (expected, gaps) = (chart.expected(), self.gap(&chart));
            let skipped = self.skipped(&chart);
            verdict.has_disputed_gap |=
                gaps.len() > 1 || gaps.iter().any(|gap| gap & expected != 0);
            let context = |tokens: &[Terminal]| match tokens {
                [] => expected | skipped,
                _ => {
                    let later = self.after(chart.clone(), tokens.iter().map(|it| it.bit()));
                    later.expected() | self.skipped(&later)
                }
            };
            let mut lexeme = source.read(&mut cursor, &context);
            while lexeme.terminal.is_some_and(|terminal| terminal.is_in(skipped)) {
                (lexeme, verdict.has_skipped) = (source.read(&mut cursor, &context), true);
            }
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

    /// What is skipped before each token of a sentence, and after the last.
    pub fn gaps(&self, sentence: &[Terminal]) -> Vec<Set> {
        let mut chart = self.start();
        let mut gaps = vec![self.skipped(&chart)];
        for terminal in sentence {
            chart = self.after(chart, [terminal.bit()]);
            gaps.push(self.skipped(&chart));
        }
        gaps
    }

    /// What the lexer passes over before the next token.
    fn skipped(&self, chart: &Chart) -> Set {
        let is_raw = Terminal::members(chart.expected()).any(|terminal| terminal.entry().is_raw);
        self.gap(chart).first().copied().filter(|_| !is_raw).unwrap_or(0)
    }

    /// What each way skips in the gap before the next token.
    fn gap(&self, chart: &Chart) -> BTreeSet<Set> {
        let (mut gaps, mut seen) = (BTreeSet::new(), BTreeSet::new());
        let scanned = chart.scanned.iter().filter(|_| !self.plain.regions.is_empty());
        let mut pending =
            Vec::from_iter(scanned.map(|&item| (item, self.plain.skipped[item.rule])));
        while let Some(way @ (item, skipped)) = pending.pop() {
            if seen.insert(way) {
                let rest = &self.plain.rules[item.rule][item.production][item.dot..];
                for skipped in self.pass(rest, skipped, &mut Vec::new(), &mut gaps) {
                    let callers = chart.columns[item.origin].iter();
                    let callers = callers.filter(|(symbol, _)| *symbol == Symbol::Rule(item.rule));
                    pending.extend(callers.map(|(_, caller)| (caller.advanced(), skipped)));
                }
            }
        }
        gaps
    }

    /// Adds to `gaps` what is skipped on each way to a first token of the symbols, and gives what is
    /// skipped on each way past them without a token. It does not enter an `open` rule again.
    fn pass(
        &self,
        symbols: &[Symbol],
        skipped: Set,
        open: &mut Vec<usize>,
        gaps: &mut BTreeSet<Set>,
    ) -> BTreeSet<Set> {
        let (rule, rest) = match *symbols {
            [] => return [skipped].into(),
            [Symbol::Rule(rule), ref rest @ ..] if !open.contains(&rule) => (rule, rest),
            [first, ..] => {
                gaps.extend(matches!(first, Symbol::Token(_)).then_some(skipped));
                return BTreeSet::new();
            }
        };
        let inside = self.plain.regions.get(&rule).map_or(skipped, |region| region.apply(skipped));
        open.push(rule);
        let productions = self.plain.rules[rule].iter();
        let after =
            BTreeSet::from_iter(productions.flat_map(|it| self.pass(it, inside, open, gaps)));
        open.pop();
        after.into_iter().flat_map(|skipped| self.pass(rest, skipped, open, gaps)).collect()
    }

    fn start(&self) -> Chart {
        let mut chart = Chart { columns: Vec::new(), scanned: Vec::new(), is_ambiguous: false };
        let first = Item { rule: 0, production: 0, dot: 0, origin: 0 };
        self.close(Vec::from_iter((!self.plain.rules[0].is_empty()).then_some(first)), &mut chart);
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
        chart.scanned = pending.clone();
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
