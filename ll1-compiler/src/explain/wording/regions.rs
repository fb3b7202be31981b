//! The errors of `#[skip(T)]` and `#[keep(T)]` that only the whole grammar shows.

use std::collections::HashSet;

use super::Describer;
use crate::analysed::Analysed;
use crate::regions::{Fault, GapPlace};
use crate::report::{Diagnostic, Report};
use crate::source::{Loc, Source};

pub fn report_region_faults(analysed: &Analysed, source: &Source, report: &mut Report) {
    let (describer, mut seen) = (&Describer::new(analysed, source), HashSet::new());
    // One cause shows after each token that can end a rule, and in each copy of that rule.
    let is_new = |fault: &&Fault| match **fault {
        Fault::Undecided { token, region, .. } => seen.insert((token, Some(region))),
        Fault::Swallowed { token, .. } => seen.insert((token, None)),
        Fault::CannotMatch { .. } | Fault::TooLarge => true,
    };
    let faults = analysed.table.region_faults.iter().filter(is_new);
    report.errors.extend(faults.map(|fault| error(describer, fault)));
}

fn error(describer: &Describer, fault: &Fault) -> Diagnostic {
    let Describer { grammar, bnf, .. } = describer;
    let mut error;
    match *fault {
        Fault::CannotMatch { rule, token, needed, region } => {
            let (rule, name) = (describer.rule(rule), &grammar.terminals[token].spelled);
            let message = format!("{rule} cannot match without `{name}`, which is skipped there");
            error = Diagnostic::new(needed, message);
            error.help(format!("write `#[keep({name})]` before the part that needs it"));
            error.also(region, format!("this skips `{name}`"));
        }
        Fault::Undecided { gap, token, region } => {
            let ((place, loc), name) =
                (describe(describer, gap), &grammar.terminals[token].spelled);
            error = Diagnostic::new(region, format!("conflict over `{name}` in the gap {place}"));
            error.line("whether it is skipped there depends on whether this region comes next");
            error.line("but the parser must skip it, or not, to see the token that tells");
            error
                .help("let the region begin after a token of its own, or put it around the choice");
            error.also(loc, "the gap is here");
        }
        Fault::Swallowed { gap, token } => {
            let ((place, loc), name) =
                (describe(describer, gap), &grammar.terminals[token].spelled);
            let message = format!("`{name}` is skipped {place}, where the rules have it next");
            error = Diagnostic::new(loc, message);
            error.line("a region also covers the gaps before and after it");
            error.help(format!(
                "end the region before its last token, or write `#[keep({name})]` before that `{name}`"
            ));
        }
        Fault::TooLarge => {
            let region = bnf.rules.values().find_map(|rule| rule.region.as_ref());
            let message = "the regions combine in too many ways to work out".to_string();
            error = Diagnostic::new(region.expect("only a region makes copies").loc, message);
            error.help("skip and keep several tokens together, as in `#[skip(A, B)]`");
        }
    }
    error
}

fn describe(describer: &Describer, gap: GapPlace) -> (String, Loc) {
    match gap {
        GapPlace::BeforeStart(rule) => {
            (format!("at the start of {}", describer.owner(rule)), describer.bnf.rules[rule].loc)
        }
        GapPlace::After(site) => {
            let loc = describer.bnf.step(site).loc().expect("a gap comes after a token");
            (
                format!(
                    "after {} in {}",
                    describer.symbol_at(site),
                    describer.owner(site.production.rule)
                ),
                loc,
            )
        }
    }
}
