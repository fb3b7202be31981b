//! The properties of `prefix`, `each`, `range` and `sentences`.

use std::collections::BTreeSet;

use ll1::{ErrorKind, Recovery, Span};

use super::{Case, Event, Run, essence, watchdog};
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
            // By context, a soft keyword is a name if a word goes on after it, and else the keyword.
            (Ok((_, end)), _)
                if self.grammar.lexicon.lexer == Lexer::Contextual
                    && self.grammar.lexicon.soft != 0
                    && text[end..].starts_with(|c: char| c.is_alphanumeric() || c == '_') => {}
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
        // And a region at the end of one match also covers the gap before the next.
        // A later match knows the types that an earlier one has defined.
        let lexicon = &self.grammar.lexicon;
        if lexicon.has_layout || self.grammar.has_regions() || lexicon.has_types {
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

    /// A text between two others reads as it does alone, but for the offsets.
    pub(super) fn a_range_is_a_text(&self, Run { text, parsed, .. }: &Run) {
        const BEFORE: &str = "(\" é\n";
        let Some(in_range) = self.subject.in_range else { return };
        let (whole, start) = (format!("{BEFORE}{text}a)\""), BEFORE.len());
        let (own, tree) = in_range(&whole, start..start + text.len());
        let back = |span: Span| Span::new(span.start - start, span.end - start);
        let own = own.as_ref().map(|tree| moved_back(tree, start));
        let own = own.map_err(|error| (error.kind(), back(error.span()), error.expected()));
        assert_eq!(own, parsed.as_ref().cloned().map_err(essence), "in a range");
        let alone = (self.subject.syntax_tree)(text, Recovery::Repair);
        let nodes = Vec::from_iter(tree.nodes().map(|node| (node.kind(), back(node.span()))));
        assert_eq!(nodes, Vec::from_iter(alone.nodes().map(|node| (node.kind(), node.span()))));
        let repairs =
            Vec::from_iter(tree.errors().iter().map(|it| it.repair().map(|it| back(it.span()))));
        assert_eq!(
            repairs,
            Vec::from_iter(alone.errors().iter().map(|it| it.repair().map(|it| it.span())))
        );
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
        // And one that needs a type is reached only after a definition, which comes by chance.
        let lexicon = &self.grammar.lexicon;
        let may_miss = lexicon.lexer == Lexer::Contextual || lexicon.has_types;
        assert!(may_miss || unused.is_empty(), "no sentence uses {unused:?}");
    }
}

/// A tree as `Debug` prints it, with each span this many bytes earlier.
fn moved_back(tree: &str, distance: usize) -> String {
    let mut is_in_text = false;
    let parts = tree.split_inclusive([' ', '(', ')', '[', ']', ',']).map(|part| {
        let span = part.trim_end_matches([' ', ')', ']', ',']);
        let bounds = span.split_once("..").filter(|_| !is_in_text);
        is_in_text ^= (part.matches('"').count() - part.matches("\\\"").count()) % 2 == 1;
        match bounds.map(|(start, end)| (start.parse::<usize>(), end.parse::<usize>())) {
            Some((Ok(start), Ok(end))) => {
                format!("{}..{}{}", start - distance, end - distance, &part[span.len()..])
            }
            _ => part.into(),
        }
    });
    parts.collect()
}
