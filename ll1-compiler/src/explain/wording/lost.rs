//! The warning that a soft keyword cannot be a name where the grammar lets it.

use crate::explain::Explainer;
use crate::explain::lost::{LostName, Mark, Refusal};
use crate::report::{Lint, Report, listed};
use crate::source::Loc;

impl Explainer<'_> {
    /// Gives the `#[lookahead]`s that it has called too small.
    pub fn warn_of_lost_names(&self, report: &mut Report) -> Vec<Loc> {
        let (grammar, mut too_small) = (self.grammar, Vec::new());
        for LostName { refusal, cure, still_refused } in self.lost_names(report) {
            let Refusal { sentence, keyword, has, needs: Mark { rule, .. } } = refusal;
            let name = grammar.terminals[keyword].soft_as.unwrap_or(keyword);
            let message = format!(
                "`{}` takes {} for the keyword where it is meant as {}, so the parser refuses {}",
                grammar.stem(rule),
                grammar.quote(keyword),
                grammar.quote(name),
                self.quote_sentence(&sentence.tokens()),
            );
            let warning = report.warn(Lint::LostName, grammar.rules[rule].loc, message);
            let mut steps = Vec::new();
            for Mark { rule, tokens } in cure {
                let own = grammar.named(rule).and_then(|it| it.attributes.ways_out.lookahead);
                too_small.extend(own.map(|it| it.loc));
                let rule = grammar.stem(rule);
                steps.push(match own {
                    Some(_) => format!("write `lookahead({tokens})` on `{rule}`"),
                    None => format!("mark `{rule}` with `#[lookahead({tokens})]`"),
                });
            }
            too_small.extend(has.map(|it| it.loc));
            let steps = listed(steps, "and");
            warning.help(match has {
                Some(has) => format!("{} tokens are too few; {steps}", has.tokens),
                None => format!("to decide by the tokens after it, {steps}"),
            });
            if let Some(sentence) = still_refused {
                let sentence = self.quote_sentence(&sentence.tokens());
                warning.line(format!("the parser will still refuse {sentence}"));
            }
        }
        too_small
    }
}
