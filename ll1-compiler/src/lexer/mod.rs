//! Checks the literals and patterns, and plans the lexer.
//!
//! The plan has the three tiers that the runtime's `Lexer` describes: [`shortcuts`] finds the bytes
//! that are tokens by themselves, [`inline`] and [`logos`] decide what becomes generated code, and an
//! automaton for each pattern serves as the fallback that is always right.

mod alphabet;
mod automaton;
mod delimiters;
mod hidden;
pub mod inline;
pub mod logos;
mod overlaps;
mod overruns;
mod pattern;
mod rivals;
mod samples;
mod shortcuts;

use ll1_grammar::text::is_in_word;
use ll1_grammar::{Alphabet, Dfa, NEEDS_LEXER, TerminalSet};
use regex_syntax::hir::Hir;

use crate::grammar::{Grammar, Lexicon, Pattern, TerminalId};
use crate::index::IdVec;
use crate::report::{Report, readable};
use crate::source::Loc;
use crate::syntax::Rust;
use automaton::Automaton;
pub use delimiters::{delimiters, first_ascii};
pub use hidden::report_hidden;
pub use overlaps::{Overlaps, Swallowed};
pub use overruns::{Overrun, overruns};
pub use pattern::first_characters;
pub use rivals::Rivals;

/// With no `skip` at all. One character at a time, so that any token with white space in it wins.
const DEFAULT_SKIP: &str = r"[ \t\r\n\x0B\x0C]";

pub struct Lexer {
    /// The ordinary lexer, which reads alike everywhere. On a tie the earlier wins.
    pub rules: Vec<LexRule>,
    /// The `#[raw]` patterns, which are no part of it.
    pub raw: Vec<LexRule>,
    /// `None` if what can come never matters.
    pub rivals: Option<Rivals>,
    /// The tokens with which `layout` ends a line and a block.
    line_ends: Option<[TerminalId; 2]>,
    /// For each byte, the indices of the ordinary rules that can start with it.
    pub starters: Vec<Vec<usize>>,
    pub byte_kinds: [u8; 256],
    /// The literals that must not end inside a word.
    pub whole_words: TerminalSet,
    /// The automaton of each of [`all_rules`](Self::all_rules) that is not compared as plain text.
    pub dfas: Vec<Option<Dfa>>,
    pub alphabet: Alphabet,
    /// A short text for each terminal, for examples.
    pub samples: IdVec<TerminalId, String>,
    /// For a literal, the pattern's token that it would otherwise be.
    pub also_matches: IdVec<TerminalId, Option<TerminalId>>,
}

#[derive(Clone)]
pub struct LexRule {
    /// `None` for a `skip`.
    pub token: Option<TerminalId>,
    pub regex: String,
    pub scan: Option<Rust>,
    /// The punctuation that every match of a pattern starts with.
    pub opener: Option<String>,
    pub is_raw: bool,
    origin: Origin,
    pub hir: Hir,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Literal,
    Pattern(Loc),
    DefaultSkip,
}

pub fn analyse(grammar: &Grammar, report: &mut Report) -> Lexer {
    analyse_with(grammar, &|pattern| pattern.regex.text.clone(), report)
}

/// The lexer that the grammar would have if each of its patterns were written as `regex` gives it.
pub fn analyse_with(
    grammar: &Grammar,
    regex: &dyn Fn(&Pattern) -> String,
    report: &mut Report,
) -> Lexer {
    let (raw, rules): (_, Vec<_>) =
        rules(grammar, regex, report).into_iter().partition(|rule| rule.is_raw);
    let ends_in_word =
        |&id: &TerminalId| grammar.literal(id).is_some_and(|it| it.ends_with(is_in_word));
    let literals = grammar.terminals.ids().filter(|_| grammar.settings.contextual.is_some());
    let mut lexer = Lexer {
        starters: starters(&rules),
        rules,
        raw,
        rivals: None,
        line_ends: grammar.layout.as_ref().map(|layout| [layout.newline, layout.dedent]),
        byte_kinds: [NEEDS_LEXER; 256],
        whole_words: literals.filter(ends_in_word).collect(),
        dfas: Vec::new(),
        alphabet: Alphabet::default(),
        samples: grammar.terminals.ids().map(|id| grammar.terminal_name(id)).collect(),
        also_matches: grammar.terminals.map(|_| None),
    };
    lexer.byte_kinds = shortcuts::byte_kinds(grammar, &lexer);
    lexer.rivals = grammar.settings.contextual.and_then(|_| Rivals::of(grammar, &lexer));
    let first = grammar.patterns().first().map(|pattern| pattern.regex.loc);
    let explored = if first.is_some() { lexer.explore(grammar, report) } else { Ok(()) };
    if let Err(culprit) = explored.and_then(|()| lexer.build_dfas(grammar)) {
        let error = report.error(
            culprit.or(first).unwrap_or_default(),
            match culprit {
                Some(_) => "this pattern needs too large a lexer",
                None => "the patterns together need too large a lexer",
            },
        );
        error.help("use `+` or `*` for a long counted repetition, or a `scan` function");
    }
    samples::check(grammar, &lexer, report);
    lexer
}

fn rules(
    grammar: &Grammar,
    regex: &dyn Fn(&Pattern) -> String,
    report: &mut Report,
) -> Vec<LexRule> {
    let Lexicon::Patterns(patterns) = &grammar.lexicon else {
        return Vec::new();
    };
    let mut rules = Vec::new();
    let mut add =
        |token, regex: String, scan, is_raw, origin| match (pattern::parse(&regex), origin) {
            (Ok(hir), _) => {
                let opener = pattern::opener(&hir).filter(|_| origin != Origin::Literal);
                rules.push(LexRule { token, regex, scan, opener, is_raw, origin, hir });
            }
            (Err(message), Origin::Pattern(loc)) => _ = report.error(loc, message),
            (Err(_), Origin::Literal | Origin::DefaultSkip) => {}
        };
    let regex_of = match grammar.settings.ignore_case {
        Some(_) => pattern::in_any_case,
        None => regex_syntax::escape,
    };
    for id in grammar.terminals.ids() {
        if let Some(text) = grammar.literal(id) {
            add(Some(id), regex_of(text), None, false, Origin::Literal);
        }
    }
    for pattern in patterns {
        let (regex, origin) = (regex(pattern), Origin::Pattern(pattern.regex.loc));
        add(pattern.token, regex, pattern.scan.clone(), pattern.raw.is_some(), origin);
    }
    let has_skip = patterns.iter().any(|pattern| pattern.token.is_none() && pattern.raw.is_none());
    if !has_skip && grammar.skips_nothing.is_none() {
        add(None, DEFAULT_SKIP.into(), None, false, Origin::DefaultSkip);
    }
    if grammar.settings.contextual.is_some() {
        rules.sort_by_key(LexRule::rank);
    }
    rules
}

impl LexRule {
    /// What becomes of a text that it wins.
    fn fate(&self, grammar: &Grammar) -> String {
        match self.token.map(|token| &grammar.terminals[token].spelled) {
            Some(spelled) => format!("read as `{spelled}`"),
            None => "skipped".into(),
        }
    }

    /// Under `#![contextual]` the lowest wins a tie: literals, then tokens, then skips.
    fn rank(&self) -> (bool, Origin) {
        (self.token.is_none(), self.origin)
    }

    fn loc(&self) -> Option<Loc> {
        match self.origin {
            Origin::Pattern(loc) => Some(loc),
            Origin::Literal | Origin::DefaultSkip => None,
        }
    }
}

/// For each byte, the indices of the rules that can start with it.
fn starters<'a>(rules: impl IntoIterator<Item = &'a LexRule>) -> Vec<Vec<usize>> {
    let first_byte = |c: char| usize::from(c.encode_utf8(&mut [0; 4]).as_bytes()[0]);
    let mut starters = vec![Vec::new(); 256];
    for (index, rule) in rules.into_iter().enumerate() {
        for range in first_characters(&rule.hir).iter() {
            for list in &mut starters[first_byte(range.start())..=first_byte(range.end())] {
                list.extend((list.last() != Some(&index)).then_some(index));
            }
        }
    }
    starters
}

/// The written patterns among `rules`, with their indices.
fn patterns(rules: &[LexRule]) -> Vec<(usize, Loc)> {
    rules.iter().enumerate().filter_map(|(index, rule)| Some((index, rule.loc()?))).collect()
}

impl Lexer {
    /// The ordinary rules and then the raw ones.
    pub fn all_rules(&self) -> impl Iterator<Item = &LexRule> {
        self.rules.iter().chain(&self.raw)
    }

    /// The kind that the lexer gives for one of `all_rules`. Skips are numbered after the terminals.
    pub fn kind(&self, index: usize) -> TerminalId {
        let rule = self.rules.get(index).unwrap_or_else(|| &self.raw[index - self.rules.len()]);
        rule.token.unwrap_or(TerminalId((self.samples.len() + index) as u32))
    }

    /// Whether a skip takes a run of white space with line breaks in it.
    fn skips_across_lines(&self) -> bool {
        let crosses = |rule: &&LexRule| {
            let mut first = pattern::first_characters(&rule.hir).ranges().to_vec().into_iter();
            first.any(|range| (range.start()..=range.end()).contains(&'\n'))
                && rule.hir.properties().maximum_len().is_none()
        };
        self.rules.iter().filter(|rule| rule.token.is_none()).any(|rule| crosses(&rule))
    }

    /// The tokens that match nothing but white space.
    pub fn blank_tokens(&self) -> Vec<TerminalId> {
        let is_blank = |rule: &&LexRule| rule.scan.is_none() && pattern::is_white_space(&rule.hir);
        let written = self.rules.iter().filter(is_blank).filter_map(|rule| rule.token);
        written.chain(self.line_ends.into_iter().flatten()).collect()
    }

    /// Builds the automata that run without generated code, or else finds the pattern that is too large.
    fn build_dfas(&mut self, grammar: &Grammar) -> Result<(), Option<Loc>> {
        let is_plain_text = |rule: &LexRule| {
            let literal = rule.token.and_then(|id| grammar.literal(id));
            literal.is_some_and(|text| text.is_ascii() || grammar.settings.ignore_case.is_none())
        };
        let mut automaton =
            Automaton::new(self.all_rules().filter(|it| !is_plain_text(it))).ok_or(None)?;
        let mut numbers = 0..;
        let dfas = self.all_rules().map(|rule| match is_plain_text(rule) {
            true => Ok(None),
            false => numbers.next().and_then(|it| automaton.dfa(it)).map(Some).ok_or(rule.loc()),
        });
        self.dfas = dfas.collect::<Result<_, _>>()?;
        self.alphabet = automaton.alphabet.classes;
        Ok(())
    }

    /// Finds samples, reserved words and hidden patterns, or else the pattern that is too large.
    fn explore(&mut self, grammar: &Grammar, report: &mut Report) -> Result<(), Option<Loc>> {
        for rule in &self.raw {
            let automaton = Automaton::new(std::slice::from_ref(rule));
            let sample = automaton.and_then(|mut it| it.sample_alone(0)).ok_or(rule.loc())?;
            rule.token.into_iter().for_each(|token| self.samples[token] = readable(&sample));
        }
        let patterns = patterns(&self.rules);
        let too_large =
            |(index, _): &&(usize, Loc)| Automaton::new(&self.rules[*index..=*index]).is_none();
        let mut automaton = Automaton::new(&self.rules)
            .ok_or_else(|| patterns.iter().find(too_large).map(|&(_, loc)| loc))?;
        let mut alone = Vec::new();
        for &(index, loc) in &patterns {
            alone.push(automaton.sample_alone(index).ok_or(Some(loc))?);
        }
        let wanted: Vec<_> = patterns.iter().map(|&(index, _)| index).collect();
        let winning = automaton.winning_samples(&wanted).ok_or(None)?;
        for ((&(index, loc), winning), alone) in patterns.iter().zip(winning).zip(alone) {
            // By context, it is hidden only by what can come in the same place.
            let winning = winning.or(grammar.settings.contextual.map(|_| alone.clone()));
            match (winning, self.rules[index].token) {
                (Some(sample), Some(token)) => self.samples[token] = readable(&sample),
                (Some(_), None) => {}
                (None, _) => {
                    let winner = automaton.matches(&alone).ok_or(None)?.first().copied();
                    let message =
                        "this pattern can never match: all that it matches goes to others";
                    let winner = winner.map(|index| &self.rules[index]);
                    hidden::explain(report.error(loc, message), grammar, winner, &alone);
                }
            }
        }
        for id in grammar.terminals.ids() {
            if let Some(word) = grammar.literal(id) {
                let matches = automaton.matches(word).ok_or(None)?;
                let mut rules = matches.iter().map(|&index| &self.rules[index]);
                self.also_matches[id] =
                    rules.find(|rule| rule.origin != Origin::Literal).and_then(|rule| rule.token);
            }
        }
        Ok(())
    }
}
