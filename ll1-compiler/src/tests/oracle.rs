//! The textbook's definitions, computed naively, with no code of the analysis.

use std::collections::{BTreeMap, BTreeSet};

use quote::quote;

use crate::grammar::{self, Grammar, Term, TermKind};
use crate::index::Id;
use crate::report::Report;
use crate::source::Source;
use crate::syntax;
use crate::syntax::ast::{AtLeast, Trailing};

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Letter(char),
    Rule(usize),
}

/// A grammar whose terminals are letters. Rule 0 is the start.
pub struct Oracle {
    /// The grammar's own alternatives keep their numbers.
    productions: Vec<(usize, Vec<Symbol>)>,
    rules: usize,
}

/// A rule, and where its match starts and ends.
type Phrase = (usize, usize, usize);

/// The phrases of one sentence, each with its number of trees, counted up to two.
pub struct Chart<'a> {
    oracle: &'a Oracle,
    sentence: Vec<char>,
    counts: BTreeMap<Phrase, usize>,
}

impl Oracle {
    pub fn of_text(text: &str) -> Self {
        let report = &mut Report::default();
        let source = Source::of_tokens(quote!(#text), report);
        Self::of(&grammar::resolve(syntax::parse(&source, report), report))
    }

    pub fn of(grammar: &Grammar) -> Self {
        let own = grammar.alternatives.values().map(|written| (written.rule.index(), Vec::new()));
        let mut oracle = Self { productions: own.collect(), rules: grammar.rules.len() };
        for (id, alternative) in grammar.alternatives.iter() {
            let terms = alternative.elements.iter().map(|element| &element.term);
            let body = terms.map(|term| oracle.symbol(grammar, term)).collect();
            oracle.productions[id.index()].1 = body;
        }
        oracle
    }

    fn symbol(&mut self, grammar: &Grammar, term: &Term) -> Symbol {
        let list = match &term.kind {
            TermKind::Terminal(id) => return Symbol::Letter(letter(&grammar.terminal_name(*id))),
            TermKind::Rule(id) => return Symbol::Rule(id.index()),
            TermKind::Optional(inner) => {
                let inner = self.symbol(grammar, inner);
                return self.rule(&[&[inner], &[]]);
            }
            TermKind::List(list) => list,
        };
        let item = self.symbol(grammar, &list.item);
        let separator = list.separator.as_ref();
        let separator = separator.map(|(term, trailing)| (self.symbol(grammar, term), trailing));
        let (more, after) = (Symbol::Rule(self.rules), Symbol::Rule(self.rules + 1));
        match separator {
            None => self.rule(&[&[item, more], &[]]),
            Some((separator, Trailing::Forbidden)) => self.rule(&[&[separator, item, more], &[]]),
            Some((separator, Trailing::Allowed)) => {
                self.rule(&[&[separator, after], &[]]);
                self.rule(&[&[item, more], &[]])
            }
        };
        match list.at_least {
            AtLeast::One => self.rule(&[&[item, more]]),
            AtLeast::Zero => self.rule(&[&[item, more], &[]]),
        }
    }

    fn rule(&mut self, bodies: &[&[Symbol]]) -> Symbol {
        self.productions.extend(bodies.iter().map(|body| (self.rules, body.to_vec())));
        self.rules += 1;
        Symbol::Rule(self.rules - 1)
    }

    /// The least sets, one for each rule, to which `grow` adds nothing.
    fn fixed_point<T: Ord + Clone>(
        &self,
        grow: impl Fn(&mut [BTreeSet<T>], usize, &[Symbol]),
    ) -> Vec<BTreeSet<T>> {
        let mut sets = vec![BTreeSet::new(); self.rules];
        loop {
            let before = sets.clone();
            self.productions.iter().for_each(|(rule, body)| grow(&mut sets, *rule, body));
            if sets == before {
                return sets;
            }
        }
    }

    /// Whether no cell of the table for `k` tokens holds two productions. Every rule must derive
    /// something.
    pub fn is_strong_ll(&self, k: usize) -> bool {
        let firsts = self.fixed_point(|firsts, rule, body| {
            let first = first_of(k, firsts, body, &BTreeSet::from([String::new()]));
            firsts[rule].extend(first);
        });
        // A rule that cannot be reached keeps an empty FOLLOW set, and has no row.
        let follows = self.fixed_point(|follows, rule, body| {
            follows[0].insert(String::new());
            for (at, symbol) in body.iter().enumerate() {
                if let Symbol::Rule(called) = symbol {
                    let next = first_of(k, &firsts, &body[at + 1..], &follows[rule]);
                    follows[*called].extend(next);
                }
            }
        });
        let mut cells = BTreeSet::new();
        self.productions.iter().all(|(rule, body)| {
            let lookaheads = first_of(k, &firsts, body, &follows[*rule]);
            lookaheads.into_iter().all(|next| cells.insert((rule, next)))
        })
    }

    pub fn is_productive(&self) -> bool {
        let marks = self.fixed_point(|marks, rule, body| {
            let ends = |symbol: &_| !matches!(symbol, Symbol::Rule(r) if marks[*r].is_empty());
            if body.iter().all(ends) {
                marks[rule].insert(());
            }
        });
        marks.iter().all(|mark| !mark.is_empty())
    }

    /// Every sentence of at most `longest` letters, with its length.
    pub fn language(&self, longest: usize) -> BTreeSet<(usize, String)> {
        let mut languages = self.fixed_point(|languages, rule, body| {
            let append = |heads: BTreeSet<(usize, String)>, symbol: &Symbol| {
                let tails = match symbol {
                    Symbol::Letter(c) => &BTreeSet::from([(1, c.to_string())]),
                    Symbol::Rule(called) => &languages[*called],
                };
                let joined = heads.iter().flat_map(|(len, head)| {
                    let fitting = tails.iter().take_while(move |(more, _)| len + more <= longest);
                    fitting.map(move |(more, tail)| (len + more, format!("{head}{tail}")))
                });
                joined.collect()
            };
            let sentences = body.iter().fold(BTreeSet::from([(0, String::new())]), append);
            languages[rule].extend(sentences);
        });
        languages.swap_remove(0)
    }

    pub fn chart(&self, sentence: &str) -> Chart<'_> {
        let sentence: Vec<char> = sentence.split_whitespace().map(letter).collect();
        let len = sentence.len();
        let mut chart = Chart { oracle: self, sentence, counts: BTreeMap::new() };
        for width in 0..=len {
            (0..=len - width).for_each(|start| chart.count_trees(start, start + width));
        }
        chart
    }
}

impl Chart<'_> {
    pub fn trees(&self) -> usize {
        self.ways(&[Symbol::Rule(0)], 0, self.sentence.len())
    }

    /// Whether some tree of the sentence applies `production` to exactly `start..end`.
    pub fn applies(&self, production: usize, start: usize, end: usize) -> bool {
        let mut pending = vec![(0, 0, self.sentence.len())];
        let mut used = BTreeSet::new();
        while let Some(phrase @ (rule, from, to)) = pending.pop() {
            if !used.insert(phrase) {
                continue;
            }
            for (_, body) in self.oracle.productions.iter().filter(|(own, _)| *own == rule) {
                for (at, symbol) in body.iter().enumerate() {
                    let fits = |&&(called, i, j): &&Phrase| {
                        (Symbol::Rule(called) == *symbol && from <= i && j <= to)
                            && self.ways(&body[..at], from, i) * self.ways(&body[at + 1..], j, to)
                                > 0
                    };
                    pending.extend(self.counts.keys().filter(fits));
                }
            }
        }
        let (rule, body) = &self.oracle.productions[production];
        used.contains(&(*rule, start, end)) && self.ways(body, start, end) > 0
    }

    fn count_trees(&mut self, start: usize, end: usize) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            let mut totals = vec![0; self.oracle.rules];
            for (rule, body) in &self.oracle.productions {
                totals[*rule] = (totals[*rule] + self.ways(body, start, end)).min(2);
            }
            for (rule, total) in totals.into_iter().enumerate().filter(|(_, total)| *total > 0) {
                has_grown |= self.counts.insert((rule, start, end), total) != Some(total);
            }
        }
    }

    fn ways(&self, form: &[Symbol], start: usize, end: usize) -> usize {
        match form {
            [] => usize::from(start == end),
            [Symbol::Letter(c), rest @ ..] if start < end && self.sentence[start] == *c => {
                self.ways(rest, start + 1, end)
            }
            [Symbol::Letter(_), ..] => 0,
            [Symbol::Rule(rule), rest @ ..] => {
                let heads = self.counts.range((*rule, start, start)..=(*rule, start, end));
                heads.map(|(&(_, _, cut), count)| count * self.ways(rest, cut, end)).sum()
            }
        }
    }
}

fn letter(word: &str) -> char {
    word.parse().unwrap_or_else(|_| panic!("`{word}` is not a terminal of the grammar"))
}

/// The first `k` letters of what `form` and then one of `tails` can be. Fewer end the input.
fn first_of(
    k: usize,
    firsts: &[BTreeSet<String>],
    form: &[Symbol],
    tails: &BTreeSet<String>,
) -> BTreeSet<String> {
    form.iter().rev().fold(tails.clone(), |tails, symbol| {
        let heads = match symbol {
            Symbol::Letter(c) => &BTreeSet::from([c.to_string()]),
            Symbol::Rule(rule) => &firsts[*rule],
        };
        let mut joined = BTreeSet::new();
        for head in heads {
            let tails = tails.iter().take(if head.len() == k { 1 } else { usize::MAX });
            joined.extend(
                tails.map(|tail| format!("{head}{}", &tail[..tail.len().min(k - head.len())])),
            );
        }
        joined
    })
}
