//! The properties of `prefix`, `each` and `sentences`.

use std::collections::BTreeSet;

use ll1::{ErrorKind, Recovery};

use super::{Case, Event, Run, watchdog};
use crate::grammar::Lexer;
use crate::grammar::terminal::END;

const SENTENCES: usize = 100;

impl Case<'_> {
    pub(super) fn a_prefix_is_a_parse(&self, Run { text, parsed, .. }: &Run) {
        let prefix = (self.subject.prefix)(text);
        if let Ok(tree) = parsed {
            let end = self.lossless(text).0.last().map_or(0, |(_, span)| span.end);
            let all = Ok((tree.clone(), end));
            assert_eq!(prefix, all, "the prefix of a sentence");
            if self.grammar.is_proved() && self.grammar.lexicon.is_free_form() {
                assert_eq!((self.subject.prefix)(&format!("{text} @")), all, "before ` @`");
            }
        }
        match (prefix, parsed) {
            (Ok((tree, end)), _) => {
                assert_eq!(self.parse(&text[..end]), Ok(tree), "the prefix of {end} bytes, alone");
                Event::ShorterPrefix.note_if(parsed.is_err());
            }
            (Err(own), Err(error)) if !self.grammar.uses(|ways| ways.backtrack) => {
                let is_same = (own.kind(), own.span()) == (error.kind(), error.span());
                assert!(is_same, "the prefix has the error {own}, and `parse` has {error}");
            }
            (Err(_), _) => {}
        }
    }

    pub(super) fn each_is_one_prefix_after_another(&self, text: &str) {
        let matches = (self.subject.each)(text);
        let count = matches.iter().flatten().count();
        assert!(matches[..count].iter().all(Result::is_ok) && matches.len() <= count + 1);
        // Under `layout` the rest of a text, taken alone, has other tokens.
        if self.grammar.lexicon.has_layout {
            return;
        }
        let (mut offset, mut prefixes) = (0, 0);
        while let Ok((_, end @ 1..)) = (self.subject.prefix)(&text[offset..]) {
            (offset, prefixes) = (offset + end, prefixes + 1);
        }
        assert_eq!(count, prefixes, "the number of matches");
        let rest = &self.recogniser.read(&text[offset..]).steps[0].0;
        let is_over = rest.terminal == Some(END);
        assert_eq!(matches.len() == count, is_over, "whether all was matched: {matches:?}");
        if let Some(Err(error)) = matches.last() {
            let is_placed = error.span().start >= offset + rest.span.start;
            let is_named = error.kind() != ErrorKind::InvalidToken || !error.expected().is_empty();
            assert!(is_placed && is_named, "the last match: {error}");
        }
    }

    /// Whatever production one of the valid `texts` uses, some sentence does.
    pub(super) fn sentences_parse_and_leave_nothing_out(&self, texts: &BTreeSet<String>) {
        let used = |text: &String| {
            let trace = (self.subject.trace)(text, Recovery::Repair);
            Vec::from_iter(trace.productions().map(|it| it.to_string()))
        };
        let valid = texts.iter().filter(|text| self.parse(text).is_ok());
        let mut unused: BTreeSet<_> = valid.flat_map(used).collect();
        if unused.is_empty() {
            return;
        }
        for text in (self.subject.sentences)().size(12).take(SENTENCES) {
            watchdog::now_reading(&format!("the sentence after {text:?}"));
            assert_eq!(self.parse(&text).err(), None, "{text:?}");
            used(&text).iter().for_each(|production| _ = unused.remove(production));
        }
        // By context, some productions are read only from rare spellings of their tokens.
        let may_miss = self.grammar.lexicon.lexer == Lexer::Contextual;
        assert!(may_miss || unused.is_empty(), "no sentence uses {unused:?}");
    }
}
