//! The warning that the parser refuses a soft keyword as a name where the grammar allows it.

use super::Describer;
use crate::analysed::Analysed;
use crate::explain::lost_names::{LookaheadFix, LostName, Refusal, lost_names};
use crate::report::{Lint, Report, listed};
use crate::source::{Loc, Source};

/// Returns the places of the `#[lookahead]` attributes that it has called too small.
pub fn warn_of_lost_names(analysed: &Analysed, source: &Source, report: &mut Report) -> Vec<Loc> {
    let (grammar, describer) = (&analysed.grammar, Describer::new(analysed, source));
    let mut too_small = Vec::new();
    for LostName { refusal, fixes, still_refused } in lost_names(analysed, report) {
        let Refusal { sentence, keyword, has, needs } = refusal;
        let message = format!(
            "`{}` takes {} for the keyword where it is meant as {}, so the parser refuses {}",
            grammar.stem(needs.rule),
            grammar.quote(keyword),
            grammar.quote(grammar.terminals[keyword].soft_as.expect("the keyword is soft")),
            describer.sentence(&sentence.tokens()),
        );
        let warning = report.warn(Lint::LostName, grammar.rules[needs.rule].loc, message);
        let mut steps = Vec::new();
        for LookaheadFix { rule, tokens } in fixes {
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
            let sentence = describer.sentence(&sentence.tokens());
            warning.line(format!("the parser will still refuse {sentence}"));
        }
    }
    too_small
}
