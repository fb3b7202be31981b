//! Shows the two sides of a conflict, each with an input that takes it. A `•` marks the decision,
//! and brackets mark what the side reads.

use super::Describer;
use super::obstacles::add_obstacle;
use crate::analysis::Conflict;
use crate::bnf::ProductionRef;
use crate::explain::examples::{Deriver, Sentence, Witness, overlapping};
use crate::grammar::TerminalId;
use crate::report::{Diagnostic, padded, width};

/// How many tokens of each part of an example are shown.
const MOST_TOKENS: usize = 24;

pub fn add_examples(
    describer: &Describer,
    deriver: &Deriver,
    error: &mut Diagnostic,
    conflict: &Conflict,
    sides: [ProductionRef; 2],
    witness: Option<&Witness>,
) {
    let upcoming = |tokens: &[TerminalId]| match tokens.strip_suffix(&[TerminalId::END]) {
        Some(before) => format!("{} (end of input)", describer.words(before)).trim_start().into(),
        None => describer.words(tokens),
    };
    let head = |tokens: &[TerminalId]| match tokens.split_at_checked(MOST_TOKENS) {
        Some((head, [_, ..])) => describer.words(head) + " ...",
        _ => describer.words(tokens),
    };
    let tail = |tokens: &[TerminalId]| {
        let cut = tokens.len().saturating_sub(MOST_TOKENS);
        format!("{}{}", if cut > 0 { "... " } else { "" }, describer.words(&tokens[cut..]))
    };
    let (next, examples) = match (&conflict.overlap, witness) {
        (Some(overlap), _) => {
            let tokens = upcoming(&overlap.tokens);
            error.line(match overlap.is_endless {
                true => format!("both fit `{tokens}`, and no number of tokens would part them"),
                false => format!("both fit `{tokens}`"),
            });
            overlap.obstacle.iter().for_each(|it| add_obstacle(describer, error, it));
            (tokens, overlapping(deriver, conflict, &overlap.tokens))
        }
        (None, Some(witness)) => (upcoming(&[witness.token]), witness.sentences(deriver)),
        (None, None) => return,
    };
    let Some(examples) = examples else { return };
    let is_shared = examples[0].input == examples[1].input;
    error.line(match is_shared {
        true => {
            format!("input:  {}", format!("{} • {next}", tail(&examples[0].input)).trim_start())
        }
        false => "they do so after different input, but a rule does not know its caller:".into(),
    });
    let choices = sides.map(|production| format!("as {}:", describer.choice(production)));
    let widest = width(&choices[0]).max(width(&choices[1]));
    for (choice, Sentence { input, own, rest, .. }) in choices.iter().zip(&examples) {
        let input = tail(if is_shared { &[] } else { input });
        let example = format!("{input} • {} {}", describer.in_brackets(&head(own)), head(rest));
        error.line(format!("    {}  {}", padded(choice, widest), example.trim()));
    }
}
