//! A left recursion: its cycle, and what to do about it.

use crate::analysis::LeftEdge;
use crate::bnf::{Provenance, Role, Site};
use crate::explain::Explainer;
use crate::explain::ambiguity::Ambiguity;
use crate::explain::fix::Advice;
use crate::report::Report;

/// How many steps of a long cycle are spelled out.
const MOST_STEPS: usize = 6;

impl Explainer<'_> {
    pub(super) fn report_cycle(
        &self,
        cycle: &[LeftEdge],
        ambiguity: Option<&Ambiguity>,
        advice: Option<Advice>,
        report: &mut Report,
    ) {
        let rule = cycle[0].from.rule;
        let name = self.owner_name(rule);
        let is_written = |edge: &&LeftEdge| {
            matches!(self.bnf.production(edge.from).provenance, Provenance::Alternative(_))
        };
        let written: Vec<_> = cycle.iter().filter(is_written).collect();
        let first = written.first().map_or(cycle[0].from, |edge| edge.from);
        let message =
            format!("`{name}` is left recursive: it can call itself before it has read a token");
        let error = report.error(self.loc(self.bnf, first), message);

        let rules = cycle.iter().map(|edge| &self.bnf.rules[edge.from.rule]);
        let mut names: Vec<_> =
            rules.filter(|rule| rule.role == Role::Named).map(|rule| rule.text.as_str()).collect();
        if names.len() > 2 * MOST_STEPS {
            names.splice(MOST_STEPS..names.len() - MOST_STEPS, ["..."]);
        }
        error.line(format!("cycle:  {} -> {name}", names.join(" -> ")));
        for (index, edge) in written.iter().enumerate().take(MOST_STEPS) {
            let site = Site { production: edge.from, position: edge.position };
            let step =
                format!("{} can start with {}", self.choice(edge.from), self.show_symbol(site));
            error.line(format!("    {}", self.link(&step, site, self.before(site).iter())));
            if index > 0 {
                error.also(self.loc(self.bnf, edge.from), format!("a part of that cycle: {step}"));
            }
        }

        if let Some(ambiguity) = ambiguity {
            self.add_ambiguity(error, ambiguity);
        }
        let mut before_calls =
            cycle.iter().flat_map(|edge| &self.bnf.production(edge.from).steps[..edge.position]);
        let hiding = before_calls.find(|step| step.symbol().is_some()).map(|step| self.show(step));
        let reads_nothing = cycle.iter().all(|edge| {
            self.sets.all_nullable(&self.bnf.production(edge.from).steps[edge.position + 1..])
        });
        let has_levels =
            cycle.iter().any(|edge| self.bnf.rules[edge.from.rule].role == Role::Operand);
        let is_assignment = |edge: &&LeftEdge| {
            let Provenance::Alternative(id) = self.bnf.production(edge.from).provenance else {
                return false;
            };
            let alternative = &self.grammar.alternatives[id];
            alternative.operands() == (false, true) && alternative.operator.is_some()
        };
        let advice = match (advice, hiding) {
            (Some(advice), _) => return self.add_help(error, &advice, None),
            _ if has_levels && written.iter().any(is_assignment) => {
                self.grammar.layering_help(self.bnf.rules[rule].owner)
            }
            _ if reads_nothing => format!(
                "`{name}` can be just `{name}` again, which adds nothing; \
                 delete an alternative of the cycle"
            ),
            (_, Some(hiding)) => format!(
                "make {hiding} read at least one token; if it must be able to be empty, \
                 add an alternative without it"
            ),
            _ if has_levels => format!(
                "write the construct in `{name}` itself, \
                 as an alternative marked `#[postfix(n)]` or `#[left(n)]`"
            ),
            _ => "write the repetition as a loop: `A -> A x | y` is `A -> y x*`".into(),
        };
        error.help(advice);
    }
}
