//! Earley's recogniser, which takes any grammar. It lexes each token by exactly what can come.
//!
//! What the gap before a token skips is found for each way to that token. It starts as what is skipped
//! around the last token, and each region that begins on the way changes it.
//!
//! Each item has the names that its own derivation has defined, and by those it classifies the token that
//! it reads. So no token is classified ahead of time, as it is by a parser that must choose.

use std::collections::BTreeSet;

use fastrand::Rng;

use super::lexer::{Cursor, Lexeme, Source};
use super::names::Names;
use super::plain::{Plain, Symbol};
use super::writer::write_with_names;
use crate::grammar::Grammar;
use crate::grammar::terminal::{END, NAME, NAMES, Set, TYPE, Terminal};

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
    /// first token that no sentence has there. A name of either class is a `Name`.
    pub steps: Vec<(Lexeme, Set)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Item {
    rule: usize,
    production: usize,
    dot: usize,
    origin: usize,
    /// The names at its origin and at its dot. They are leaked, so that an item is `Copy`.
    names_before: &'static Names,
    names: &'static Names,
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
        Symbol::Rule(_) | Symbol::Effect(_) => None,
    })
}

/// The terminals that a token can be, and its text if a name's class is to be checked.
pub type Reading<'t> = (Set, Option<&'t str>);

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

    /// The items that can read a token, once they have.
    fn scan(&self, (terminals, text): Reading) -> Vec<Item> {
        let matching = wanted(self.columns.last().unwrap()).filter(|it| it.0.is_in(terminals));
        let allowed = matching.filter(|(terminal, item)| item.names.allow(*terminal, text));
        allowed.map(|(_, item)| item.advanced()).collect()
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
                    let later = self.after(chart.clone(), unspelt(tokens));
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
            let classes =
                |it: Terminal| if it == NAME { NAME.bit() | TYPE.bit() } else { it.bit() };
            let reading = (lexeme.terminal.map_or(0, classes), Some(&text[lexeme.span.clone()]));
            let ways = chart.scan(reading).len();
            verdict.steps.push((lexeme, expected));
            if ways == 0 || reading.0 == END.bit() {
                let is_ambiguous = chart.is_ambiguous || ways > 1;
                return Verdict { accepts: ways > 0, is_ambiguous, ..verdict };
            }
            chart = self.after(chart, [reading]);
        }
    }

    /// Spells the terminals, each name so that it has its class if a text for that can be found.
    /// It passes over a terminal that cannot come, so this works on most of a damaged sentence too.
    pub fn write(&self, terminals: &[Terminal], rng: &mut Rng) -> String {
        let (lexicon, mut chart, mut names) = (&self.grammar.lexicon, self.start(), Vec::new());
        for terminal in terminals.iter().filter(|_| lexicon.has_types) {
            let fits = |&name: &&str| !chart.scan((terminal.bit(), Some(name))).is_empty();
            let name = rng.choice(Vec::from_iter(NAMES.iter().copied().filter(fits)));
            names.push(name.filter(|_| terminal.is_name()));
            chart = self.after(chart, name.map(|name| (terminal.bit(), Some(name))));
        }
        write_with_names(lexicon, terminals, &names, rng)
    }

    /// Whether there is a sentence that has one terminal of each reading in turn.
    pub fn accepts<'t>(&self, tokens: impl IntoIterator<Item = Reading<'t>>) -> bool {
        END.is_in(self.after(self.start(), tokens).expected())
    }

    pub fn finds_ambiguity(&self, sentence: &[Terminal]) -> bool {
        self.after(self.start(), unspelt(sentence)).is_ambiguous
    }

    /// What is skipped before each token of a sentence, and after the last.
    pub fn gaps(&self, sentence: &[Terminal]) -> Vec<Set> {
        let mut chart = self.start();
        let mut gaps = vec![self.skipped(&chart)];
        for terminal in sentence {
            chart = self.after(chart, [(terminal.bit(), None)]);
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
            [Symbol::Effect(_), ref rest @ ..] => return self.pass(rest, skipped, open, gaps),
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
        self.close(self.predicted(0, 0, Names::NONE).collect(), None, &mut chart);
        chart
    }

    fn after<'t>(&self, mut chart: Chart, tokens: impl IntoIterator<Item = Reading<'t>>) -> Chart {
        for reading @ (_, text) in tokens {
            self.close(chart.scan(reading), text, &mut chart);
        }
        chart
    }

    fn predicted(
        &self,
        rule: usize,
        origin: usize,
        names: &'static Names,
    ) -> impl Iterator<Item = Item> {
        let item =
            move |production| Item { rule, production, dot: 0, origin, names_before: names, names };
        (0..self.plain.rules[rule].len()).map(item)
    }

    /// Predicts and completes. A rule that can be empty is also stepped over when it is predicted.
    /// `text` is that of the token just read.
    fn close(&self, mut pending: Vec<Item>, text: Option<&str>, chart: &mut Chart) {
        let (mut seen, mut predicted) = (BTreeSet::new(), BTreeSet::new());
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
                let callers = callers.filter(|(_, caller)| caller.names == item.names_before);
                pending.extend(callers.map(|(_, it)| Item { names: item.names, ..it.advanced() }));
                continue;
            };
            if let Symbol::Effect(effect) = symbol {
                let names = Box::leak(Box::new(item.names.clone().after(effect, text)));
                pending.push(Item { names, ..item.advanced() });
                continue;
            }
            waiting.push((symbol, item));
            let Symbol::Rule(rule) = symbol else { continue };
            pending.extend(self.nullable[rule].then(|| item.advanced()));
            if predicted.insert((rule, item.names)) {
                pending.extend(self.predicted(rule, chart.columns.len(), item.names));
            }
        }
        chart.columns.push(waiting);
    }
}

fn unspelt(terminals: &[Terminal]) -> impl Iterator<Item = Reading<'static>> {
    terminals.iter().map(|terminal| (terminal.bit(), None))
}
