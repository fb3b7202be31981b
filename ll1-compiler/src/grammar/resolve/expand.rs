//! Makes a plain rule of each instance of a rule with parameters.
//!
//! `S -> Two<(A B)> ; Two<T> -> T T ;` becomes `S -> I ; I -> G G ; G -> A B ;`, where the group
//! `G` belongs to `S`, since that is where it is written, and `I` is named `Two<(A B)>`.

use std::collections::HashMap;

use super::Resolver;
use crate::grammar::templates::mentioned;
use crate::grammar::{Grammar, Instance, RuleId, RuleKind, Term, TermKind, TerminalId};
use crate::index::IdVec;
use crate::report::Lint;
use crate::source::Loc;
use crate::syntax::ast::{
    Name, Outcome, PassedOn, WrittenAlternative, WrittenTerm, WrittenTermKind,
};

/// Instances that do come to an end can still double, in number or in size, with each rule.
const MOST_INSTANCES: usize = 1_000;
const MOST_SYMBOLS_IN_ARGUMENTS: usize = 200;

#[derive(Default)]
pub struct Expansion {
    /// Those of the instance that is being read.
    pub parameters: Vec<Name>,
    arguments: Vec<Term>,
    /// Each with the index of its template.
    instances: Vec<(RuleId, usize)>,
    by_arguments: HashMap<(usize, Vec<Key>), RuleId>,
    /// A group that is an argument, by its place and the arguments that it mentions.
    groups: HashMap<(Loc, Vec<Key>), Term>,
    is_too_large: bool,
}

/// What tells one argument from another: its symbol and its level.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Terminal(TerminalId),
    Rule(RuleId, Option<u16>),
}

fn key(argument: &Term) -> Key {
    match argument.kind {
        TermKind::Rule(rule) => Key::Rule(rule, argument.level.map(|level| level.value)),
        TermKind::Terminal(terminal) => Key::Terminal(terminal),
        TermKind::Optional(_) | TermKind::List(_) => key(argument.symbols()[0]),
    }
}

impl Resolver<'_> {
    /// Reads the alternatives of each instance, which may ask for more.
    pub(super) fn expand(&mut self) {
        let mut next = 0;
        while let Some(&(id, template)) = self.expansion.instances.get(next) {
            let template = &self.templates.all[template];
            self.expansion.parameters = template.parameters().to_vec();
            self.expansion.arguments = self.arguments_of(id).to_vec();
            for statement in &template.statements {
                self.add_alternatives(id, id, statement.alternatives.clone());
            }
            next += 1;
        }
        for (index, template) in self.templates.all.iter().enumerate() {
            if self.expansion.instances.iter().all(|&(_, used)| used != index) {
                let message = format!("no rule uses `{}`", template.head());
                self.report.warn(Lint::Unused, template.name().loc, message);
            }
        }
    }

    fn arguments_of(&self, rule: RuleId) -> &[Term] {
        match &self.rules[rule].kind {
            RuleKind::Named(named) => named.instance.as_ref().map_or(&[], |it| &it.arguments),
            RuleKind::Group { .. } => &[],
        }
    }

    /// What stands for `term`, if that is a parameter.
    pub(super) fn argument_for(&self, term: &WrittenTerm) -> Option<Term> {
        let WrittenTermKind::Name(name) = &term.kind else { return None };
        let at = self.expansion.parameters.iter().position(|it| it.text == *name)?;
        let Term { kind, level, .. } = self.expansion.arguments[at].clone();
        let (level, arguments) = (term.level.or(level), Vec::new());
        Some(Term { kind, parameter: Some(at), arguments, level, loc: term.loc })
    }

    /// An argument is a terminal or a rule, so that it can take a `?` or a `*` of its own.
    pub(super) fn argument(
        &mut self,
        mut term: WrittenTerm,
        owner: RuleId,
        label: Option<&Name>,
    ) -> Term {
        let loc = term.loc;
        match term.kind {
            WrittenTermKind::Group(_) => {}
            WrittenTermKind::Optional(_) | WrittenTermKind::List(_) => term = grouped(term),
            _ => return self.term(term, owner, label),
        }
        let mentioned = mentioned(&term, &self.expansion.parameters).into_iter();
        let identity = (loc, mentioned.map(|at| key(&self.expansion.arguments[at])).collect());
        if let Some(group) = self.expansion.groups.get(&identity) {
            return group.clone();
        }
        let group = self.term(term, owner, label);
        self.expansion.groups.insert(identity, group.clone());
        group
    }

    /// The instance for `name<arguments>`, or a terminal of its own after an error.
    pub(super) fn apply(
        &mut self,
        name: &Name,
        arguments: &[Term],
        loc: Loc,
        user: RuleId,
    ) -> TermKind {
        let (text, templates) = (&name.text, self.templates);
        let is_parameter = self.expansion.parameters.iter().any(|it| it.text == *text);
        match templates.index(text).filter(|_| !is_parameter) {
            Some(index) if templates.all[index].parameters().len() != arguments.len() => {
                let (template, given) = (&templates.all[index], arguments.len());
                let count = match template.parameters().len() {
                    1 => "1 argument".into(),
                    count => format!("{count} arguments"),
                };
                let message = format!("`{}` takes {count}, but has {given} here", template.head());
                self.report
                    .error(loc, message)
                    .help("an argument is a symbol, a literal or a group");
            }
            Some(_) if templates.endless.contains(&loc) => {}
            Some(index) => {
                if let Some(id) = self.instance(index, arguments, (loc, user)) {
                    return TermKind::Rule(id);
                }
            }
            None if is_parameter => {
                let error =
                    self.report.error(loc, format!("the parameter `{text}` takes no arguments"));
                error.help("pass it a whole instance, with its arguments");
            }
            None if self.by_name.contains_key(text) || self.terminals.token(text).is_some() => {
                let error = self.report.error(loc, format!("`{text}` takes no arguments"));
                error.help(format!(
                    "a rule that does starts `{text}<T> ->`; the terminal is `\"<\"`"
                ));
            }
            None => self.undefined(text, name.loc),
        }
        TermKind::Terminal(self.terminals.unknown(text, loc))
    }

    fn instance(
        &mut self,
        index: usize,
        arguments: &[Term],
        used_at: (Loc, RuleId),
    ) -> Option<RuleId> {
        let identity = (index, arguments.iter().map(key).collect());
        if let Some(&id) = self.expansion.by_arguments.get(&identity) {
            return Some(id);
        }
        (!self.expansion.is_too_large).then_some(())?;
        let template = &self.templates.all[index];
        let limit = if self.expansion.instances.len() == MOST_INSTANCES {
            Some(format!("there are too many instances: the limit is {MOST_INSTANCES}"))
        } else {
            (self.size(arguments.iter().collect()) > MOST_SYMBOLS_IN_ARGUMENTS).then(|| {
                format!("these arguments grow too large: the limit is {MOST_SYMBOLS_IN_ARGUMENTS} symbols")
            })
        };
        if let Some(message) = limit {
            self.report.error(used_at.0, message).help("make an argument a rule of its own");
            self.expansion.is_too_large = true;
            return None;
        }
        let instance = Instance {
            template: template.name().text.clone(),
            parameters: template.parameters().to_vec(),
            arguments: arguments.to_vec(),
            used_at,
        };
        let id = self.add_rule(&template.statements[0], Some(instance));
        template.statements[1..].iter().for_each(|more| self.merge(id, more));
        self.expansion.instances.push((id, index));
        self.expansion.by_arguments.insert(identity, id);
        Some(id)
    }

    /// How many symbols it takes to write them out.
    fn size(&self, terms: Vec<&Term>) -> usize {
        let mut size = 0;
        for symbol in terms.into_iter().flat_map(Term::symbols) {
            size += 1;
            let TermKind::Rule(rule) = symbol.kind else { continue };
            let mut inside: Vec<_> = self.arguments_of(rule).iter().collect();
            if let RuleKind::Group { .. } = self.rules[rule].kind {
                let alternatives = self.rules[rule].alternatives.iter();
                let elements = alternatives.flat_map(|&id| &self.alternatives[id].elements);
                inside.extend(elements.map(|element| &element.term));
            }
            size += self.size(inside);
        }
        size
    }
}

fn grouped(term: WrittenTerm) -> WrittenTerm {
    let loc = term.loc;
    let only = WrittenAlternative {
        docs: Vec::new(),
        passed_on: PassedOn::default(),
        operator: None,
        elements: vec![(None, term)],
        scopes: Vec::new(),
        outcome: Outcome::Unnamed,
        check: None,
        loc,
    };
    WrittenTerm::new(WrittenTermKind::Group(vec![only]), loc)
}

/// Moves the instances in front of the groups, and gives them their names.
pub fn finish(grammar: &mut Grammar) {
    let mut rules: Vec<_> =
        grammar.rules.ids().zip(std::mem::take(&mut grammar.rules).into_values()).collect();
    rules.sort_by_key(|(_, rule)| matches!(rule.kind, RuleKind::Group { .. }));
    let mut moved: IdVec<RuleId, RuleId> = rules.iter().map(|(old, _)| *old).collect();
    rules.into_iter().for_each(|(old, rule)| moved[old] = grammar.rules.push(rule));
    for rule in grammar.rules.values_mut() {
        match &mut rule.kind {
            RuleKind::Group { owner, .. } => *owner = moved[*owner],
            RuleKind::Named(named) => {
                let Some(Instance { arguments, used_at: (_, user), .. }) = &mut named.instance
                else {
                    continue;
                };
                *user = moved[*user];
                arguments.iter_mut().for_each(|term| renumber(term, &moved));
            }
        }
    }
    for alternative in grammar.alternatives.values_mut() {
        alternative.rule = moved[alternative.rule];
        alternative.elements.iter_mut().for_each(|element| renumber(&mut element.term, &moved));
    }
    for id in grammar.rules.ids() {
        let Some(instance) = grammar.named(id).and_then(|it| it.instance.as_ref()) else {
            continue;
        };
        let shown: Vec<_> = instance.arguments.iter().map(|it| grammar.show_term(it)).collect();
        if let RuleKind::Named(named) = &mut grammar.rules[id].kind {
            named.name += &format!("<{}>", shown.join(", "));
        }
    }
}

fn renumber(term: &mut Term, moved: &IdVec<RuleId, RuleId>) {
    term.arguments.iter_mut().for_each(|argument| renumber(argument, moved));
    match &mut term.kind {
        TermKind::Terminal(_) => {}
        TermKind::Rule(rule) => *rule = moved[*rule],
        TermKind::Optional(inner) => renumber(inner, moved),
        TermKind::List(list) => {
            renumber(&mut list.item, moved);
            list.separator.iter_mut().for_each(|(separator, _)| renumber(separator, moved));
        }
    }
}
