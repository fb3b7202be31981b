//! Works out what each rule and alternative yields.

use std::collections::HashMap;

use proc_macro2::Ident;

use super::{Build, Mode, Node, NodeId, NodeKind, Shapes, Storage, Ty, layout, names, sharing};
use crate::grammar::{AlternativeId, Grammar, RuleId, RuleKind, Term, TermKind, TerminalKind};
use crate::index::IdVec;
use crate::report::Report;
use crate::source::{Loc, Source};
use crate::syntax::UserType;
use crate::syntax::ast::Outcome;

/// The standard library implements its traits for tuples up to this size.
const LARGEST_TUPLE: usize = 12;

/// What the macro itself defines beside the nodes.
const OWN_NAMES: [&str; 2] = ["ParserOptions", "GRAMMAR"];

pub(super) struct Deriver<'a> {
    pub grammar: &'a Grammar,
    pub source: &'a Source,
    pub report: &'a mut Report,
    pub shapes: Shapes,
    pub homes: IdVec<RuleId, RuleId>,
    by_name: HashMap<String, NodeId>,
}

pub fn shapes(grammar: &Grammar, source: &Source, report: &mut Report) -> Shapes {
    let shapes = Shapes {
        nodes: Default::default(),
        leaves: Default::default(),
        rules: grammar.rules.map(|_| Ty::Span),
        terminals: grammar.terminals.map(|_| Ty::Span),
        builds: grammar.alternatives.map(|_| Build::Forward(None)),
        modes: grammar.alternatives.map(|_| Mode::Node),
        storage: grammar.settings.arena.map_or(Storage::Owned, |_| Storage::Arena),
    };
    let homes = sharing::homes(grammar, report);
    let mut deriver = Deriver { grammar, source, report, shapes, homes, by_name: HashMap::new() };
    deriver.type_terminals();
    for (rule, named) in grammar.named_rules() {
        deriver.shapes.rules[rule] = match &named.ty {
            Some(ty) => deriver.leaf(ty),
            None if deriver.homes[rule] != rule => continue,
            None => Ty::Node(deriver.node(
                rule,
                names::upper_camel(&named.name),
                grammar.rules[rule].loc,
            )),
        };
    }
    for (rule, _) in grammar.named_rules() {
        let home = deriver.homes[rule];
        if let (true, &Ty::Node(node)) = (home != rule, &deriver.shapes.rules[home]) {
            deriver.shapes.nodes[node].rules.push(rule);
            deriver.shapes.rules[rule] = Ty::Node(node);
        }
    }
    for (rule, named) in grammar.named_rules() {
        for (id, alternative) in grammar.alternatives_of(rule) {
            let acts = named.ty.is_some() || alternative.action().is_some();
            deriver.type_groups(id, if acts { Mode::Action } else { Mode::Node });
            if alternative.action().is_some() {
                deriver.shapes.builds[id] = Build::Action;
                for label in alternative.elements.iter().flat_map(|element| &element.label) {
                    deriver.identifier(&label.text, label.loc);
                }
            } else if let Some(ty) = &named.ty {
                deriver.shapes.builds[id] = deriver.forward(id, ty);
            }
        }
    }
    for node in deriver.shapes.nodes.ids() {
        deriver.add_variants(node);
    }
    sharing::check_attributes(grammar, &deriver.shapes, deriver.report);
    layout::settle(&mut deriver.shapes);
    deriver.shapes
}

impl Deriver<'_> {
    fn type_terminals(&mut self) {
        for (id, terminal) in self.grammar.terminals.iter() {
            let TerminalKind::Token(token) = &terminal.kind else { continue };
            self.shapes.terminals[id] = match &token.ty {
                Some(ty) => self.leaf(ty),
                None if self.grammar.external().is_some() => Ty::Span,
                None => Ty::Token(id),
            };
        }
    }

    fn leaf(&mut self, ty: &UserType) -> Ty {
        Ty::User(self.shapes.leaves.push(ty.clone()))
    }

    /// A name as an identifier, or a stand-in after saying why it cannot be one.
    pub fn identifier(&mut self, name: &str, loc: Loc) -> Ident {
        if names::is_identifier(name) {
            return names::identifier(name, self.source.span(loc));
        }
        self.report
            .error(loc, format!("`{name}` cannot be a name in Rust"))
            .help("choose another name");
        Ident::new(&format!("Unnamed{}", self.report.errors.len()), self.source.span(loc))
    }

    fn node(&mut self, rule: RuleId, mut name: String, loc: Loc) -> NodeId {
        let grammar = self.grammar;
        let earlier = self.by_name.get(&name).copied();
        if let Some(node) = earlier {
            let other = self.shapes.nodes[node].rules[0];
            if grammar.named(other).is_none() && self.homes[other] == self.homes[rule] {
                self.shapes.nodes[node].rules.push(rule);
                return node;
            }
            let error =
                self.report.error(loc, format!("this would make a second type named `{name}`"));
            error
                .help("rename the rule, or label the group")
                .also(grammar.rules[other].loc, "this makes the first");
        } else if OWN_NAMES.contains(&name.as_str()) {
            self.report
                .error(loc, format!("ll1 defines `{name}` itself"))
                .help("choose another name");
        }
        if earlier.is_some() || OWN_NAMES.contains(&name.as_str()) {
            name = format!("Unnamed{}", self.report.errors.len());
        }
        let node = Node {
            name: self.identifier(&name, loc),
            rules: vec![rule],
            kind: NodeKind::Enum,
            variants: Vec::new(),
            is_boxed: grammar.named(rule).is_some_and(|rule| rule.attributes.boxed.is_some()),
            borrows: false,
            is_recursive: false,
            chains_without_spans: false,
            has_pointers: false,
        };
        let id = self.shapes.nodes.push(node);
        self.by_name.insert(name, id);
        id
    }

    /// Sets the mode of an alternative, and types the groups in it, innermost first.
    fn type_groups(&mut self, id: AlternativeId, mode: Mode) {
        let grammar = self.grammar;
        self.shapes.modes[id] = mode;
        for element in &grammar.alternatives[id].elements {
            match element.is_dropped {
                true => self.drop_groups(&element.term),
                false => self.type_groups_in(&element.term, mode),
            }
        }
    }

    fn type_groups_in(&mut self, term: &Term, mode: Mode) {
        let grammar = self.grammar;
        for term in term.symbols() {
            let TermKind::Rule(group) = term.kind else { continue };
            let RuleKind::Group { label, .. } = &grammar.rules[group].kind else { continue };
            self.shapes.rules[group] = match grammar.rules[group].alternatives[..] {
                [only] if self.is_plain_sequence(only) && !self.joins_a_choice(only) => {
                    self.type_groups(only, mode);
                    self.sequence(only)
                }
                ref several => {
                    several.iter().for_each(|&inner| self.type_groups(inner, Mode::Node));
                    let (part, loc) = label
                        .as_ref()
                        .map_or(("Choice", term.loc), |label| (&label.text, label.loc));
                    let home = names::upper_camel(grammar.name(self.homes[group]));
                    Ty::Node(self.node(group, home + &names::upper_camel(part), loc))
                }
            };
        }
    }

    /// A group after `_:` yields `()`, so that it makes no type.
    fn drop_groups(&mut self, term: &Term) {
        let grammar = self.grammar;
        for term in term.symbols() {
            let TermKind::Rule(group) = term.kind else { continue };
            if grammar.named(group).is_none() {
                self.shapes.rules[group] = Ty::Tuple(Vec::new());
                for (id, alternative) in grammar.alternatives_of(group) {
                    self.shapes.builds[id] = Build::Group(Vec::new());
                    alternative.elements.iter().for_each(|inner| self.drop_groups(&inner.term));
                }
            }
        }
    }

    fn is_plain_sequence(&self, id: AlternativeId) -> bool {
        let alternative = &self.grammar.alternatives[id];
        !alternative.has_labels() && !matches!(alternative.outcome, Outcome::Variant(_))
    }

    /// Whether this is all of a group like `op:("^")`, in a rule that also has `op:("+" | "-")`.
    fn joins_a_choice(&self, id: AlternativeId) -> bool {
        let grammar = self.grammar;
        let label_of = |rule: RuleId| match &grammar.rules[rule].kind {
            RuleKind::Group { label, .. } => Some((self.homes[rule], &label.as_ref()?.text)),
            RuleKind::Named(_) => None,
        };
        let alternative = &grammar.alternatives[id];
        let label = label_of(alternative.rule);
        let is_choice = |rule| grammar.rules[rule].alternatives.len() > 1;
        matches!(&alternative.elements[..], [only] if grammar.is_literal(&only.term))
            && label.is_some()
            && grammar.rules.ids().any(|rule| is_choice(rule) && label_of(rule) == label)
    }

    /// Of the elements that are kept, those that are not literals, or all if there are no others.
    fn valued(&self, id: AlternativeId) -> Vec<usize> {
        let elements = &self.grammar.alternatives[id].elements;
        let all = (0..elements.len()).filter(|&at| !elements[at].is_dropped);
        let valued: Vec<usize> =
            all.clone().filter(|&at| !self.grammar.is_literal(&elements[at].term)).collect();
        if valued.is_empty() { all.collect() } else { valued }
    }

    fn sequence(&mut self, id: AlternativeId) -> Ty {
        let (types, mut kept) = (self.shapes.element_types(self.grammar, id), self.valued(id));
        let loc = self.grammar.rules[self.grammar.alternatives[id].rule].loc;
        if kept.len() > LARGEST_TUPLE {
            let message = format!(
                "this group makes a tuple of {} values, and the limit is {LARGEST_TUPLE}",
                kept.len()
            );
            self.report.error(loc, message).help("label its symbols, or make it a rule");
            kept.truncate(LARGEST_TUPLE);
        }
        let ty = match kept[..] {
            [] if types.is_empty() => {
                self.report
                    .error(loc, "this group is empty")
                    .help("for the brackets themselves, write `\"(\" \")\"`");
                Ty::Span
            }
            [only] => types[only].clone(),
            _ => Ty::Tuple(kept.iter().map(|&at| types[at].clone()).collect()),
        };
        self.shapes.builds[id] = Build::Group(kept);
        ty
    }

    /// How an alternative without an action yields the type of its rule.
    fn forward(&mut self, id: AlternativeId, wanted: &UserType) -> Build {
        let (types, valued) = (self.shapes.element_types(self.grammar, id), self.valued(id));
        let alternative = &self.grammar.alternatives[id];
        let is_wanted = |&at: &usize| match types[at] {
            Ty::User(leaf) => self.shapes.leaves[leaf].text == wanted.text,
            _ => false,
        };
        let is_literal = |at: usize| self.grammar.is_literal(&alternative.elements[at].term);
        match (&valued[..], &valued.iter().copied().filter(is_wanted).collect::<Vec<_>>()[..]) {
            _ if wanted.text == "()" => return Build::Forward(None),
            (_, &[only]) => return Build::Forward(Some(only)),
            (&[only], _) if !is_literal(only) || wanted.text.ends_with("Span") => {
                return Build::Forward(Some(only));
            }
            _ if matches!(alternative.outcome, Outcome::Variant(_)) => {}
            _ => {
                let (rule, ty) = (self.grammar.name(alternative.rule), &wanted.text);
                let error = self.report.error(
                    alternative.loc,
                    format!("this alternative needs an action to yield the `{ty}` of `{rule}`"),
                );
                error.help(
                    "add `=> { ... }`; only an alternative with one value of that type \
                     can do without",
                );
            }
        }
        Build::Forward(None)
    }
}
