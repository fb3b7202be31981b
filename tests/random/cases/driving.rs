//! The properties of `prefix`, `each` and `sentences`.

use std::collections::BTreeSet;

use ll1::{DEFAULT_MAX_DEPTH, ErrorKind};

use super::model::Grammar;
use super::subject::{Log, Subject};
use super::watchdog;

const SENTENCES: usize = 100;

pub fn a_prefix_is_a_parse(grammar: &Grammar, subject: &Subject, text: &str) {
    let parse = |text: &str| (subject.parse)(&mut Log::new(), text, DEFAULT_MAX_DEPTH);
    let (whole, prefix) = (parse(text), (subject.prefix)(text));
    if let Ok(tree) = &whole {
        let all = Ok((tree.clone(), text.trim_end().len()));
        assert_eq!(prefix, all, "the prefix of {text:?}");
        if grammar.is_proved() {
            assert_eq!(
                (subject.prefix)(&format!("{text}@")),
                all,
                "the prefix of {text:?} and `@`"
            );
        }
    }
    match prefix {
        Ok((_, end)) if grammar.is_proved() && grammar.soft.is_none() => {
            assert_eq!(parse(&text[..end]).err(), None, "the prefix of {text:?} alone");
        }
        Err(error) if !grammar.uses(|ways| ways.backtrack) => {
            let same =
                whole.is_err_and(|it| (it.kind(), it.span()) == (error.kind(), error.span()));
            assert!(same, "the prefix of {text:?} has an error of its own: {error}");
        }
        _ => {}
    }
}

pub fn each_is_one_prefix_after_another(subject: &Subject, text: &str) {
    let (mut offset, mut count) = (0, 0);
    while let Ok((_, end @ 1..)) = (subject.prefix)(&text[offset..]) {
        (offset, count) = (offset + end, count + 1);
    }
    let (rest, matches) = (text[offset..].trim_start(), (subject.each)(text));
    assert_eq!(matches.iter().flatten().count(), count, "the matches of {text:?}");
    assert_eq!(matches.len() - count, usize::from(!rest.is_empty()), "the errors of {text:?}");
    if let Some(Err(error)) = matches.last() {
        let is_placed = error.span().start >= text.len() - rest.len();
        let is_named = error.kind() != ErrorKind::InvalidToken || !error.expected().is_empty();
        assert!(is_placed && is_named, "the last match of {text:?}: {error}");
    }
}

/// Whatever production one of the `accepted` texts uses, some sentence does.
pub fn sentences_parse_and_leave_nothing_out(subject: &Subject, accepted: &[String]) {
    let used = |text: &String| {
        Vec::from_iter(subject.grammar.trace(text).productions().map(|it| it.number()))
    };
    let mut unused: BTreeSet<usize> = accepted.iter().flat_map(used).collect();
    let mut sentences = subject.grammar.sentences(1).size(12);
    for _ in 0..if accepted.is_empty() { 0 } else { SENTENCES } {
        watchdog::now_reading("the next sentence");
        let text = sentences.next().unwrap();
        assert_eq!(
            (subject.parse)(&mut Log::new(), &text, DEFAULT_MAX_DEPTH).err(),
            None,
            "{text}"
        );
        used(&text).iter().for_each(|number| _ = unused.remove(number));
    }
    assert!(unused.is_empty(), "no sentence uses {unused:?} of\n{}", subject.grammar);
}
