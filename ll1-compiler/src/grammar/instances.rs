//! What the passes after `resolve` need to know of instances, which are plain rules to them.

use std::collections::HashSet;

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

    /// Says once what was found in each instance.
    pub fn merge_diagnostics(&self, report: &mut Report) {
        if self.named_rules().all(|(_, rule)| rule.instance.is_none()) {
            return;
        }
        let (mut errors, mut warnings) = (HashSet::new(), HashSet::new());
        report.errors.retain(|error| errors.insert((error.loc, error.message.clone())));
        report.warnings.retain(|it| warnings.insert((it.loc, it.lint.map(Lint::name))));
    }
}
