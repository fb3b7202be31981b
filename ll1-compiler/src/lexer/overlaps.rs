//! Texts on which the longest match is not what the grammar's author had in mind.

use regex_syntax::hir::ClassUnicode;

use super::automaton::Automaton;
use super::pattern::first_characters;
use super::{LexRule, Lexer, Origin};
use crate::grammar::TerminalId;
use crate::loc::Loc;

const COMMENT_OPENERS: [&str; 5] = ["//", "#", "--", ";", "%"];

pub struct Overlaps<'a> {
    lexer: &'a Lexer,
    /// Most grammars raise no question that needs it.
    automaton: Option<Automaton>,
}

/// A skip that takes the white space with which a token starts.
pub struct Swallowed {
    pub skip: Loc,
    pub token: TerminalId,
    /// The skip matches `lead` and `blank` together.
    pub lead: String,
    pub blank: String,
}

impl<'a> Overlaps<'a> {
    pub fn of(lexer: &'a Lexer) -> Self {
        Self { lexer, automaton: None }
    }

    /// A letter that `next` can start with and that no terminal takes as a part of `literal`.
    pub fn splitting_letter(&mut self, literal: &str, next: TerminalId) -> Option<char> {
        let is_next = |rule: &&LexRule| rule.token == Some(next) && rule.origin != Origin::Literal;
        let first = first_characters(&self.lexer.rules.iter().find(is_next)?.hir);
        let mut letters = ['x'].into_iter().chain('a'..='z').chain('A'..='Z');
        let letter = letters.find(|&letter| has(&first, letter))?;
        self.automaton()?.matches(&format!("{literal}{letter}"))?.is_empty().then_some(letter)
    }

    /// `newline` is the token that `layout` makes of a line break.
    pub fn swallowed(&mut self, newline: Option<TerminalId>) -> Vec<Swallowed> {
        let line_break = newline.and_then(|token| self.swallowing_text(token, "\n"));
        (0..self.lexer.rules.len())
            .filter_map(|index| self.swallowing(index))
            .chain(line_break)
            .collect()
    }

    fn swallowing(&mut self, index: usize) -> Option<Swallowed> {
        let rules = &self.lexer.rules;
        let (token, first) = (rules[index].token?, first_characters(&rules[index].hir));
        " \t\r\n".chars().any(|c| has(&first, c)).then_some(())?;
        let sample = self.automaton()?.sample_alone(index)?;
        self.swallowing_text(token, &sample)
    }

    fn swallowing_text(&mut self, token: TerminalId, sample: &str) -> Option<Swallowed> {
        let (rules, automaton) = (&self.lexer.rules, self.automaton()?);
        let is_own = |at: usize| rules[at].token == Some(token);
        let blank = &sample[..sample.len() - sample.trim_start().len()];
        let skips = rules.iter().filter(|rule| rule.token.is_none());
        let openers = skips.filter_map(|skip| skip.opener.as_deref()).chain(COMMENT_OPENERS);
        // A backslash before a line break is meant to take it. A comment with text in it is not.
        let comments = openers.map(|opener| format!("{opener} x")).filter(|_| blank.contains('\n'));
        let leads = [" ", "\t", "\r", blank].map(String::from).into_iter().chain(comments);
        leads.filter(|_| !blank.is_empty()).find_map(|lead| {
            let matches = automaton.matches_before(&format!("{lead}{blank}"), Some(b'x'))?;
            let winner = matches.into_iter().find(|&at| is_own(at) || rules[at].token.is_none())?;
            let Origin::Pattern(skip) = rules[winner].origin else { return None };
            let token_is_longer = sample != blank
                && automaton.matches(&format!("{lead}{sample}"))?.into_iter().any(is_own);
            (!is_own(winner) && !token_is_longer).then(|| Swallowed {
                skip,
                token,
                lead,
                blank: blank.into(),
            })
        })
    }

    fn automaton(&mut self) -> Option<&mut Automaton> {
        if self.automaton.is_none() {
            self.automaton = Automaton::new(&self.lexer.rules);
        }
        self.automaton.as_mut()
    }
}

fn has(class: &ClassUnicode, c: char) -> bool {
    class.iter().any(|range| (range.start()..=range.end()).contains(&c))
}
