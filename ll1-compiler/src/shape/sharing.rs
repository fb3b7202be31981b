//! `#[into(Rule)]`: rules that share one type. And the attributes that need a rule to make one.

use std::collections::HashMap;

use super::{Build, Shapes, Ty};
use crate::grammar::{Grammar, RuleId};
use crate::index::IdVec;
use crate::report::{Report, nearest};
use crate::syntax::ast::Name;

/// For each rule, the named rule whose type it shares. That is its owner unless `#[into]` says so.
pub fn homes(grammar: &Grammar, report: &mut Report) -> IdVec<RuleId, RuleId> {
    let by_name: HashMap<&str, RuleId> =
        grammar.named_rules().map(|(id, rule)| (rule.name.as_str(), id)).collect();
    let mut homes: IdVec<RuleId, RuleId> = grammar.rules.ids().collect();
    for (id, rule) in grammar.named_rules() {
        let Some(Name { text: name, loc }) = &rule.attributes.into else { continue };
        let target = by_name.get(name.as_str()).and_then(|&it| Some((it, grammar.named(it)?)));
        let (message, help) = match target {
            _ if rule.ty.is_some() => (
                format!(
                    "`{}` has a type of yours, so it has no variants for `{name}`",
                    grammar.stem(id)
                ),
                "remove the type, or `#[into]`".into(),
            ),
            None if grammar.named_rules().any(|(other, _)| grammar.stem(other) == name) => (
                format!("`{name}` has parameters, so no rule can go into it"),
                "name a rule without parameters".into(),
            ),
            None => (
                format!("there is no rule named `{name}`"),
                match nearest(name, grammar.named_rules().map(|(_, rule)| rule.name.as_str())) {
                    Some(near) => format!("did you mean `{near}`?"),
                    None => "name the rule whose enum is to get these alternatives".into(),
                },
            ),
            Some((target, _)) if target == id => {
                (format!("`{name}` has its own type already"), "remove `#[into]` here".into())
            }
            Some((_, target)) if target.ty.is_some() => (
                format!("`{name}` has a type of yours, so it cannot get variants"),
                format!("give `{}` that type too, with actions", grammar.stem(id)),
            ),
            Some((target, named)) => match &named.attributes.into {
                Some(further) => (
                    format!("`{name}` makes no type, since it goes into `{}`", further.text),
                    "name the rule that makes the type".into(),
                ),
                None => {
                    homes[id] = target;
                    continue;
                }
            },
        };
        report.error(*loc, message).help(help);
    }
    grammar.rules.ids().map(|id| homes[grammar.owner(id)]).collect()
}

/// Reports each attribute that is meant for a type or a variant, where none is made.
pub fn check_attributes(grammar: &Grammar, shapes: &Shapes, report: &mut Report) {
    for (id, rule) in grammar.named_rules() {
        let attributes = &rule.attributes;
        let help = match (&shapes.rules[id], &attributes.into) {
            _ if rule.ty.is_some() => "its type is yours, and is used as it is written".into(),
            (Ty::Node(node), Some(into)) if shapes.nodes[*node].rules[0] != id => {
                format!("put it on `{}`", into.text)
            }
            _ => continue,
        };
        if let Some(loc) = attributes.boxed.or(attributes.passed_on.loc()) {
            let message =
                format!("this attribute is for a type, but `{}` makes none", grammar.stem(id));
            report.error(loc, message).help(help);
        }
    }
    for (id, alternative) in grammar.alternatives.iter() {
        if let Some(loc) = alternative.passed_on.loc()
            && !matches!(shapes.builds[id], Build::Variant(..))
        {
            report.error(loc, "this attribute is for a variant, but the alternative makes none");
        } else if let Some(derive) = alternative.passed_on.derives.first() {
            let error = report.error(derive.path.loc, "a variant cannot have a derive");
            error.help("write it before the rule's name");
        }
    }
}
