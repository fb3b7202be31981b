//! Checks the patterns and settles how they combine, so that logos has nothing left to refuse.

mod automaton;
mod overlaps;
mod pattern;
mod shortcuts;
pub mod straight;

use regex_syntax::hir::Hir;

use crate::grammar::{Grammar, Lexicon, TerminalId};
use crate::index::IdVec;
use crate::report::{Report, readable};
use crate::source::Loc;
use crate::syntax::Rust;
use automaton::Automaton;
pub use overlaps::{Overlaps, Swallowed};
pub use shortcuts::Shortcut;

/// With no `skip` at all. One character at a time, so that any token with white space in it wins.
const DEFAULT_SKIP: &str = r"[ \t\r\n\x0B\x0C]";

pub struct Lexer {
    /// On a tie the earlier wins.
    pub rules: Vec<LexRule>,
    /// For each byte, what it means alone.
    pub shortcuts: Vec<Option<Shortcut>>,
    /// A short text for each terminal, for examples.
    pub samples: IdVec<TerminalId, String>,
    /// For a keyword, the pattern's token that it would otherwise be.
    pub also_matches: IdVec<TerminalId, Option<TerminalId>>,
}

pub struct LexRule {
    /// `None` for a `skip`.
    pub token: Option<TerminalId>,
    pub regex: String,
    pub scan: Option<Rust>,
    /// The punctuation that every match of a pattern starts with.
    pub opener: Option<String>,
    origin: Origin,
    pub hir: Hir,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Literal,
    Pattern(Loc),
    DefaultSkip,
}

pub fn analyse(grammar: &Grammar, report: &mut Report) -> Lexer {
    let mut lexer = Lexer {
        rules: rules(grammar, report),
        shortcuts: Vec::new(),
        samples: grammar.terminals.ids().map(|id| grammar.terminal_name(id)).collect(),
        also_matches: grammar.terminals.map(|_| None),
    };
    lexer.shortcuts = shortcuts::for_each_byte(&lexer.rules);
    if let Some(first) = lexer.patterns().next().map(|(_, loc)| loc)
        && let Err(culprit) = lexer.explore(grammar, report)
    {
        let error = report.error(
            culprit.unwrap_or(first),
            match culprit {
                Some(_) => "this pattern needs too large a lexer",
                None => "the patterns together need too large a lexer",
            },
        );
        error.help("use `+` or `*` for a long counted repetition, or a `scan` function");
        if culprit.is_none() {
            error.help(r"a Unicode class such as `\w` is large; `[A-Za-z0-9_]` is small");
        }
    }
    lexer
}

fn rules(grammar: &Grammar, report: &mut Report) -> Vec<LexRule> {
    let Lexicon::Patterns(patterns) = &grammar.lexicon else {
        return Vec::new();
    };
    let mut rules = Vec::new();
    let mut add = |token, regex: String, scan, origin| match (pattern::parse(&regex), origin) {
        (Ok(hir), _) => {
            let opener = pattern::opener(&hir).filter(|_| origin != Origin::Literal);
            let regex = pattern::for_logos(&regex);
            rules.push(LexRule { token, regex, scan, opener, origin, hir });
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
            add(Some(id), regex_of(text), None, Origin::Literal);
        }
    }
    for pattern in patterns {
        let (regex, origin) = (pattern.regex.text.clone(), Origin::Pattern(pattern.regex.loc));
        add(pattern.token, regex, pattern.scan.clone(), origin);
    }
    if patterns.iter().all(|pattern| pattern.token.is_some()) {
        add(None, DEFAULT_SKIP.into(), None, Origin::DefaultSkip);
    }
    rules
}

impl Lexer {
    /// The tokens that match nothing but white space.
    pub fn blank_tokens(&self) -> Vec<TerminalId> {
        let is_blank = |rule: &&LexRule| rule.scan.is_none() && pattern::is_white_space(&rule.hir);
        self.rules.iter().filter(is_blank).filter_map(|rule| rule.token).collect()
    }

    fn patterns(&self) -> impl Iterator<Item = (usize, Loc)> + use<> {
        let written = |(index, rule): (usize, &LexRule)| match rule.origin {
            Origin::Pattern(loc) => Some((index, loc)),
            Origin::Literal | Origin::DefaultSkip => None,
        };
        self.rules.iter().enumerate().filter_map(written).collect::<Vec<_>>().into_iter()
    }

    /// Finds samples, reserved words and hidden patterns, or else the pattern that is too large.
    fn explore(&mut self, grammar: &Grammar, report: &mut Report) -> Result<(), Option<Loc>> {
        let too_large =
            |(index, _): &(usize, Loc)| Automaton::new(&self.rules[*index..=*index]).is_none();
        let mut automaton = Automaton::new(&self.rules)
            .ok_or_else(|| self.patterns().find(too_large).map(|(_, loc)| loc))?;
        let mut alone = Vec::new();
        for (index, loc) in self.patterns() {
            alone.push(automaton.sample_alone(index).ok_or(Some(loc))?);
        }
        let wanted: Vec<usize> = self.patterns().map(|(index, _)| index).collect();
        let winning = automaton.winning_samples(&wanted).ok_or(None)?;
        for (((index, loc), winning), alone) in self.patterns().zip(winning).zip(alone) {
            match (winning, self.rules[index].token) {
                (Some(sample), Some(token)) => self.samples[token] = readable(&sample),
                (Some(_), None) => {}
                (None, _) => {
                    let winners = automaton.matches(&alone).ok_or(None)?;
                    self.report_hidden(grammar, loc, winners.first().copied(), &alone, report);
                }
            }
        }
        for id in grammar.terminals.ids() {
            if let Some(word) =
                grammar.literal(id).filter(|text| text.starts_with(char::is_alphabetic))
            {
                let matches = automaton.matches(word).ok_or(None)?;
                let mut rules = matches.iter().map(|&index| &self.rules[index]);
                self.also_matches[id] =
                    rules.find(|rule| rule.origin != Origin::Literal).and_then(|rule| rule.token);
            }
        }
        Ok(())
    }

    fn report_hidden(
        &self,
        grammar: &Grammar,
        loc: Loc,
        winner: Option<usize>,
        sample: &str,
        report: &mut Report,
    ) {
        let error =
            report.error(loc, "this pattern can never match: all that it matches goes to others");
        let Some(winner) = winner.map(|index| &self.rules[index]) else { return };
        let fate = match winner.token.map(|token| &grammar.terminals[token].spelled) {
            Some(spelled) => format!("read as `{spelled}`"),
            None => "skipped".into(),
        };
        error.line(format!("for example, `{}` is {fate}", readable(sample)));
        match winner.origin {
            Origin::Pattern(other) => error
                .help("of two matches of one length the earlier pattern wins, so move this one up")
                .also(other, "this earlier pattern hides it"),
            _ => error.help("a quoted terminal wins over a pattern, so use the one or the other"),
        };
    }
}
