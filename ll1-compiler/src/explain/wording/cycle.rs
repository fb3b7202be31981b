//! The error for a left recursion: the cycle of calls, and what to do about it.

use super::Describer;
use super::brackets::add_ambiguity;
use super::help::add_help;
use crate::bnf::{Provenance, Role, Site, symbols};
use crate::explain::advice::Advice;
use crate::explain::examples::Ambiguity;
use crate::grammar::Alternative;
use crate::report::Diagnostic;

/// How many steps of a long cycle are spelled out.
const MOST_STEPS: usize = 6;

pub fn error(
    describer: &Describer,
    cycle: &[Site],
    ambiguity: Option<&Ambiguity>,
    advice: Option<Advice>,
) -> Diagnostic {
    let Describer { grammar, bnf, .. } = describer;
    let name = grammar.name(bnf.owner(cycle[0].production.rule));
    let written: Vec<_> =
        cycle.iter().filter(|&&it| alternative(describer, it).is_some()).collect();
    let first = written.first().copied().unwrap_or(&cycle[0]).production;
    let message =
        format!("`{name}` is left recursive: it can call itself before it has read a token");
    let mut error = Diagnostic::new(describer.loc(first), message);

    let rules = cycle.iter().map(|site| &bnf.rules[site.production.rule]);
    let mut names: Vec<_> = rules.filter(|it| it.role == Role::Named).map(|it| &*it.text).collect();
    if names.len() > 2 * MOST_STEPS {
        names.splice(MOST_STEPS..names.len() - MOST_STEPS, ["..."]);
    }
    error.line(format!("cycle:  {} -> {name}", names.join(" -> ")));
    for (index, &&site) in written.iter().enumerate().take(MOST_STEPS) {
        let (caller, callee) = (describer.choice(site.production), describer.symbol_at(site));
        let step = format!("{caller} can start with {callee}");
        error.line(format!("    {}", describer.cite(&step, site, &[bnf.before(site)])));
        if index > 0 {
            error.also(describer.loc(site.production), format!("a part of that cycle: {step}"));
        }
    }
    ambiguity.inspect(|ambiguity| add_ambiguity(describer, &mut error, ambiguity));
    match advice {
        Some(advice) => add_help(describer, &mut error, &advice, None),
        None => _ = error.help(manual_fix(describer, cycle)),
    }
    error
}

/// The alternative that a site lies in, unless it lies in a generated production.
fn alternative<'a>(describer: &Describer<'a>, site: Site) -> Option<&'a Alternative> {
    match describer.bnf.production(site.production).provenance {
        Provenance::Alternative(id) => Some(&describer.grammar.alternatives[id]),
        _ => None,
    }
}

/// What the user can do where no attribute removes the recursion.
fn manual_fix(describer: &Describer, cycle: &[Site]) -> String {
    let Describer { grammar, bnf, table, .. } = describer;
    let (rule, name) = (cycle[0].production.rule, describer.owner(cycle[0].production.rule));
    let has_levels = cycle.iter().any(|it| bnf.rules[it.production.rule].role == Role::Operand);
    let is_assignment = |it: &Alternative| it.operands() == (false, true) && it.operator.is_some();
    let is_alone =
        |&site: &Site| symbols(bnf.before(site)).chain(symbols(bnf.after(site))).next().is_none();
    if has_levels && cycle.iter().filter_map(|&it| alternative(describer, it)).any(is_assignment) {
        grammar.layering_help(bnf.owner(rule))
    } else if cycle.iter().all(is_alone) {
        format!(
            "{name} can be just {name} again, which adds nothing; delete an alternative of the cycle"
        )
    } else if cycle.iter().all(|&site| table.sets.all_nullable(bnf.after(site))) {
        format!(
            "{name} can be just {name} again, since all else in the cycle can be empty; \
             make the cycle read at least one token"
        )
    } else if let Some(hiding) = cycle.iter().find_map(|&site| symbols(bnf.before(site)).next()) {
        format!(
            "make {} read at least one token; if it must be able to be empty, \
             add an alternative without it",
            describer.symbol(hiding)
        )
    } else if has_levels {
        format!(
            "write the construct in {name} itself, \
             as an alternative marked `#[postfix(n)]` or `#[left(n)]`"
        )
    } else {
        "write the repetition as a loop: `A -> A x | y` is `A -> y x*`".into()
    }
}
