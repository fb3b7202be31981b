//! What the passes after `resolve` need to know of instances, which are plain rules to them.

use std::collections::HashMap;

use super::{Grammar, Instance, RuleId};
use crate::report::{Diagnostic, Lint, Report};

/// How many uses an error points at, on the way out from an instance.
const MOST_USES: usize = 3;

impl Grammar {
    /// The instance that `rule` is, or stands in.
    pub fn instance(&self, rule: RuleId) -> Option<&Instance> {
        self.named(self.owner(rule))?.instance.as_ref()
    }

    /// The name of the rule's owner, without arguments.
    pub fn stem(&self, rule: RuleId) -> &str {
        self.instance(rule).map_or(self.name(rule), |instance| &instance.template)
    }

    /// Makes an error in an instance point at its use too.
    pub fn point_at_use(&self, mut rule: RuleId, error: &mut Diagnostic) {
        for _ in 0..MOST_USES {
            let Some(&Instance { used_at: (loc, user), .. }) = self.instance(rule) else { return };
            error.also(loc, format!("`{}` is used here", self.name(rule)));
            rule = user;
        }
    }

    /// Says once what was found in each instance. An attribute is needed if any instance needs it.
    pub fn merge_diagnostics(&self, report: &mut Report) {
        let mut instances = HashMap::new();
        for (_, rule) in self.named_rules().filter(|(_, rule)| rule.instance.is_some()) {
            let ways_out = rule.attributes.ways_out;
            let flags = [ways_out.greedy, ways_out.rewrite, ways_out.backtrack];
            let others = [
                ways_out.lookahead.map(|it| it.loc),
                rule.attributes.recover.as_ref().map(|it| it.loc),
            ];
            for loc in flags.into_iter().chain(others).flatten() {
                *instances.entry(loc).or_insert(0) += 1;
            }
        }
        // Of the warnings on one attribute, only the one from the last instance can pass.
        report.warnings.retain(|warning| match instances.get_mut(&warning.loc) {
            Some(left) if warning.lint == Some(Lint::NeedlessAttribute) => {
                *left -= 1;
                *left == 0
            }
            _ => true,
        });
        for diagnostics in [&mut report.errors, &mut report.warnings] {
            let mut seen = std::collections::HashSet::new();
            diagnostics.retain(|it| seen.insert((it.loc, it.message.clone())));
        }
    }
}
