//! The two sides of a conflict, each with input that takes it.

use crate::analysis::Conflict;
use crate::bnf::ProductionRef;
use crate::explain::Explainer;
use crate::explain::example::Evidence;
use crate::explain::walk::Sentence;
use crate::grammar::TerminalId;
use crate::report::{Diagnostic, padded, width};

/// How many tokens of an example are shown.
const MOST_TOKENS: usize = 24;

impl Explainer<'_> {
    pub(super) fn add_example(
        &self,
        error: &mut Diagnostic,
        conflict: &Conflict,
        sides: [ProductionRef; 2],
        evidence: Option<&Evidence>,
    ) -> Option<()> {
        let (next, examples) = match &conflict.overlap {
            Some(overlap) => {
                let tokens = self.upcoming(&overlap.tokens);
                error.line(match overlap.is_endless {
                    true => format!("both fit `{tokens}`, and no number of tokens would part them"),
                    false => format!("both fit `{tokens}`"),
                });
                (tokens, self.overlapping(conflict, &overlap.tokens)?)
            }
            None => (self.upcoming(&[evidence?.token]), self.example(conflict, evidence?)?),
        };
        let is_shared = examples[0].input == examples[1].input;
        error.line(match is_shared {
            true => format!(
                "input:  {}",
                format!("{} • {next}", self.tail(&examples[0].input)).trim_start()
            ),
            false => {
                "they do so after different input, but a rule does not know its caller:".into()
            }
        });
        let choices = sides.map(|production| format!("as {}:", self.choice(production)));
        let widest = width(&choices[0]).max(width(&choices[1]));
        for (choice, Sentence { input, own, rest, .. }) in choices.iter().zip(&examples) {
            let input = self.tail(if is_shared { &[] } else { input });
            let example =
                format!("{input} • {} {}", self.in_brackets(&self.head(own)), self.head(rest));
            error.line(format!("    {}  {}", padded(choice, widest), example.trim()));
        }
        Some(())
    }

    pub(super) fn quote_sentence(&self, tokens: &[TerminalId]) -> String {
        match tokens {
            [] => "the empty input".into(),
            _ => format!("`{}`", self.words(tokens)),
        }
    }

    fn upcoming(&self, tokens: &[TerminalId]) -> String {
        match tokens.strip_suffix(&[TerminalId::END]) {
            Some(before) => format!("{} (end of input)", self.words(before)).trim_start().into(),
            None => self.words(tokens),
        }
    }

    fn head(&self, tokens: &[TerminalId]) -> String {
        match tokens.split_at_checked(MOST_TOKENS) {
            Some((head, [_, ..])) => self.words(head) + " ...",
            _ => self.words(tokens),
        }
    }

    fn tail(&self, tokens: &[TerminalId]) -> String {
        let cut = tokens.len().saturating_sub(MOST_TOKENS);
        format!("{}{}", if cut > 0 { "... " } else { "" }, self.words(&tokens[cut..]))
    }
}
