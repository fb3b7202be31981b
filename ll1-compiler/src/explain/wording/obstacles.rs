//! Says why lookahead has left a conflict, where that is not just the number of tokens.

use super::Describer;
use crate::analysis::{Imbalance, Obstacle, Piece};
use crate::grammar::TerminalId;
use crate::report::Diagnostic;

pub fn add_obstacle(describer: &Describer, error: &mut Diagnostic, obstacle: &Obstacle) {
    match *obstacle {
        Obstacle::SameGroups(ref pieces) => {
            let shown = pieces.iter().map(|&Piece { token, closer }| match closer {
                Some(closer) => [token, closer].map(|it| describer.words(&[it])).join(" … "),
                None if token == TerminalId::END => "(end of input)".into(),
                None => describer.words(&[token]),
            });
            let shown = shown.collect::<Vec<_>>().join(" ");
            error.line(format!("with each group as one token, both fit `{shown}`"));
        }
        Obstacle::Gap(token) => {
            let name = &describer.grammar.terminals[token].spelled;
            error.line(format!(
                "they disagree on whether `{name}` is skipped next, so no more tokens can be read"
            ));
        }
        Obstacle::Unbalanced(opener, imbalance) => {
            let claim =
                format!("`brackets` cannot find the closer of {}", describer.grammar.quote(opener));
            let Imbalance::Uneven(production) = imbalance else {
                error.line(format!("{claim}, because the grammar may leave it open"));
                return;
            };
            let choice = describer.choice(production);
            error.line(format!("{claim} by counting, because {choice} does not balance them"));
            error.also(describer.loc(production), "the brackets are not balanced here");
        }
    }
}
