//! What can come, in words: "`;`, an operator or `,`".

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use ll1_grammar::{Escaped, Goal, Phrase, Tables, TerminalId};

use super::Failure;

const MOST_SHOWN: usize = 60;

/// The expected terminals in the grammar's order. If a phrase stands for some of them, then what is
/// required comes before what is optional.
pub(super) fn in_words(tables: &'static Tables, failure: &Failure) -> String {
    let is_required = |goal: &Goal| match goal {
        Goal::Token(_) => true,
        Goal::Call(call) => tables.bnf[call.rule].empty.is_none(),
        Goal::Unchained(_) | Goal::Effect(_) => false,
    };
    let (stack, expected) = (&failure.state.stack, &failure.expected);
    let required = stack.goals().find(is_required);
    let must_come = |id| match required {
        Some(Goal::Token(wanted)) => id == wanted && id != TerminalId::END,
        Some(Goal::Call(call)) => tables.bnf[call.rule].first.contains(id),
        _ => false,
    };

    // The phrase that stands for each terminal, if one does.
    let mut phrases: Vec<Option<&Phrase>> = vec![None; tables.terminals.len()];
    for phrase in &tables.phrases {
        let next = stack.goals().take_while(|goal| !is_required(goal)).chain(required);
        let mut rules = next.filter_map(|it| if let Goal::Call(it) = it { Some(it) } else { None });
        let all = || phrase.first.iter();
        let fits = match phrase.is_operator {
            true => all().filter(|&id| expected.contains(id)).count() > 1,
            false => all().all(|id| expected.contains(id)),
        };
        if fits && rules.any(|call| phrase.rules.contains(&call.rule)) {
            let is_listed = |id| matches!(required, Some(Goal::Token(wanted)) if wanted == id);
            for id in all().filter(|&id| !is_listed(id)) {
                phrases[id.0 as usize].get_or_insert(phrase);
            }
        }
    }

    if phrases.iter().all(Option::is_none) {
        return OneOf(&tables.terminals_in(expected)).to_string();
    }
    let mut words = Vec::new();
    for is_early in [true, false] {
        for id in tables.terminal_ids().filter(|&id| expected.contains(id)) {
            let word = match phrases[id.0 as usize] {
                Some(phrase) => Escaped(&phrase.text).to_string(),
                None => tables.terminal(id).to_string(),
            };
            if is_early == must_come(id) && !words.contains(&word) {
                words.push(word);
            }
        }
    }
    OneOf(&words).to_string()
}

/// "`a`, `b` or `c`".
struct OneOf<'a, T>(&'a [T]);

impl<T: fmt::Display> fmt::Display for OneOf<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, word) in self.0.iter().enumerate() {
            f.write_str(match (index, self.0.len() - index) {
                (0, _) => "",
                (_, 1) => " or ",
                (MOST_SHOWN, left) => return write!(f, " or one of {left} more"),
                _ => ", ",
            })?;
            word.fmt(f)?;
        }
        Ok(())
    }
}
