//! The rules that have parameters, and whether their instances come to an end.
//!
//! In `G<T> -> T G<(T T)>?` the parameter of `G` flows to itself, and grows on the way. Instances
//! are endless just if such a flow lies on a cycle.

use std::collections::{HashMap, HashSet};

use crate::graph::{Components, Graph};
use crate::index::id;
use crate::report::Report;
use crate::source::Loc;
use crate::syntax::ast::{Name, WrittenRule, WrittenTerm, WrittenTermKind};

id!(ParameterId);

pub struct Template {
    /// They add up, as for any rule.
    pub statements: Vec<WrittenRule>,
    first_parameter: usize,
}

#[derive(Default)]
pub struct Templates {
    pub all: Vec<Template>,
    by_name: HashMap<String, usize>,
    /// The uses that would make instances without end.
    pub endless: HashSet<Loc>,
}

impl Template {
    pub fn name(&self) -> &Name {
        &self.statements[0].name
    }

    pub fn parameters(&self) -> &[Name] {
        &self.statements[0].parameters
    }

    /// `Pair<K, V>`
    pub fn head(&self) -> String {
        let names: Vec<_> = self.parameters().iter().map(|name| name.text.as_str()).collect();
        format!("{}<{}>", self.name().text, names.join(", "))
    }
}

impl Templates {
    /// Takes them out of `rules`.
    pub fn among(rules: &mut Vec<WrittenRule>, report: &mut Report) -> Self {
        let (mut templates, mut parameters) = (Self::default(), 0);
        let first = rules.first().map(|rule| rule.name.loc);
        for rule in rules.extract_if(.., |rule| !rule.parameters.is_empty()) {
            check_start(&rule, first, report);
            let index = *templates.by_name.entry(rule.name.text.clone()).or_insert_with(|| {
                templates.all.push(Template { statements: vec![], first_parameter: parameters });
                parameters += rule.parameters.len();
                templates.all.len() - 1
            });
            let template = &mut templates.all[index];
            let texts =
                |rule: &WrittenRule| rule.parameters.iter().map(|it| it.text.clone()).collect();
            let own: Vec<String> = texts(&rule);
            match template.statements.first() {
                Some(earlier) if texts(earlier) != own => disagree(&rule, template, report),
                _ => template.statements.push(rule),
            }
        }
        for rule in rules {
            if let Some(index) = templates.index(&rule.name.text) {
                disagree(rule, &templates.all[index], report);
            }
        }
        templates.find_endless(parameters, report);
        templates
    }

    pub fn index(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    fn find_endless(&mut self, parameters: usize, report: &mut Report) {
        let mut flows: Graph<ParameterId> = (0..parameters).map(|_| Vec::new()).collect();
        let mut growing = Vec::new();
        for template in &self.all {
            let alternatives = template.statements.iter().flat_map(|rule| &rule.alternatives);
            for term in alternatives.flat_map(|it| &it.elements).flat_map(|(_, it)| within(it)) {
                let WrittenTermKind::Applied(name, arguments) = &term.kind else { continue };
                let Some(callee) = self.index(&name.text).map(|index| &self.all[index]) else {
                    continue;
                };
                for (at, argument) in arguments.iter().take(callee.parameters().len()).enumerate() {
                    for own in mentioned(argument, template.parameters()) {
                        let [from, to] =
                            [template.first_parameter + own, callee.first_parameter + at]
                                .map(|index| ParameterId(index as u32));
                        flows[from].push(to);
                        if !matches!(argument.kind, WrittenTermKind::Name(_)) {
                            growing.push((from, to, term.loc, template, own));
                        }
                    }
                }
            }
        }
        let cycles = Components::of(&flows);
        for (from, to, loc, template, own) in growing {
            if cycles.together(from, to) && self.endless.insert(loc) {
                let (head, name) = (template.head(), &template.parameters()[own].text);
                report
                    .error(loc, format!("the instances of `{head}` never end"))
                    .line(format!("through this use, each needs another with a larger `{name}`"))
                    .help(format!("pass `{name}` on as it is, or pass something without it"));
            }
        }
    }
}

fn check_start(rule: &WrittenRule, first: Option<Loc>, report: &mut Report) {
    let (name, is_first) = (&rule.name.text, first == Some(rule.name.loc));
    if let Some(loc) = rule.attributes.start.or(first.filter(|_| is_first)) {
        let error =
            report.error(loc, format!("parsing cannot start at `{name}`: it has parameters"));
        error.help(match is_first {
            true => "parsing starts at the first rule, so put one without parameters before it",
            false => "mark a rule that gives it its arguments",
        });
    }
}

fn disagree(rule: &WrittenRule, template: &Template, report: &mut Report) {
    let message = format!("`{}` has other parameters here", rule.name.text);
    let error = report.error(rule.name.loc, message);
    error.help(format!("each statement for it must start with `{}`", template.head()));
}

/// The positions of the `parameters` that stand anywhere in `term`.
pub fn mentioned(term: &WrittenTerm, parameters: &[Name]) -> Vec<usize> {
    let terms = within(term);
    let is_there = |&at: &usize| {
        let wanted = &parameters[at].text;
        terms.iter().any(|term| matches!(&term.kind, WrittenTermKind::Name(name) if name == wanted))
    };
    (0..parameters.len()).filter(is_there).collect()
}

/// `term`, and every term inside it.
pub fn within(term: &WrittenTerm) -> Vec<&WrittenTerm> {
    let (mut terms, mut next) = (vec![term], 0);
    while let Some(&term) = terms.get(next) {
        terms.extend(term.attributes.regions.iter().flat_map(|region| &region.tokens));
        match &term.kind {
            WrittenTermKind::Applied(_, arguments) => terms.extend(arguments),
            WrittenTermKind::Group(all) => {
                terms.extend(all.iter().flat_map(|it| &it.elements).map(|it| &it.1))
            }
            WrittenTermKind::Optional(inner) => terms.push(inner),
            WrittenTermKind::List(list) => {
                terms.extend([&list.item].into_iter().chain(list.separator.iter().map(|it| &it.0)));
            }
            _ => {}
        }
        next += 1;
    }
    terms
}
