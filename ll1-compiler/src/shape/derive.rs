//! Works out what each rule and alternative yields.

use std::collections::{HashMap, HashSet};

use proc_macro2::Ident;

use super::{
    Build, LeafId, Mode, Node, NodeId, NodeKind, Shapes, Storage, Ty, hiding, layout, names,
    sharing,
};
use crate::grammar::{AlternativeId, Grammar, RuleId, Terminal, TerminalId, TerminalKind};
use crate::index::IdVec;
use crate::report::{MOST_ERRORS, Report, nearest};
use crate::source::{Loc, Source};
use crate::syntax::UserType;
use crate::syntax::ast::Outcome;

/// What the macro itself defines beside the nodes.
const OWN_NAMES: [&str; 2] = ["ParserOptions", "GRAMMAR"];

pub(super) struct Deriver<'a> {
    pub grammar: &'a Grammar,
    pub source: &'a Source,
    pub report: &'a mut Report,
    pub shapes: Shapes,
    pub homes: IdVec<RuleId, RuleId>,
    pub typed_groups: HashSet<RuleId>,
    pub instance_leaves: Vec<(RuleId, LeafId)>,
    /// A node for each instance.
    by_name: HashMap<String, Vec<NodeId>>,
}

pub fn shapes(grammar: &Grammar, source: &Source, report: &mut Report) -> Shapes {
    let shapes = Shapes {
        nodes: Default::default(),
        leaves: Default::default(),
        leaf_arguments: Default::default(),
        rules: grammar.rules.map(|_| Ty::Span),
        terminals: grammar.terminals.map(|_| Ty::Span),
        builds: grammar.alternatives.map(|_| Build::Forward(None)),
        modes: grammar.alternatives.map(|_| Mode::Node),
        storage: grammar.settings.arena.map_or(Storage::Owned, |_| Storage::Arena),
    };
    let homes = sharing::homes(grammar, report);
    let mut deriver = Deriver {
        grammar,
        source,
        report,
        shapes,
        homes,
        typed_groups: HashSet::new(),
        instance_leaves: Vec::new(),
        by_name: HashMap::new(),
    };
    deriver.type_terminals();
    for (rule, named) in grammar.named_rules() {
        deriver.shapes.rules[rule] = match &named.ty {
            Some(ty) => {
                let leaf = deriver.leaf(ty);
                deriver.instance_leaves.extend(named.instance.as_ref().map(|_| (rule, leaf)));
                Ty::User(leaf)
            }
            None if deriver.homes[rule] != rule => continue,
            None => Ty::Node(deriver.node(
                rule,
                names::upper_camel(grammar.stem(rule)),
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
        }
    }
    deriver.add_arguments();
    for (rule, named) in grammar.named_rules() {
        for (id, alternative) in grammar.alternatives_of(rule) {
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
    deriver.find_held_parameters();
    sharing::check_attributes(grammar, &deriver.shapes, deriver.report);
    layout::settle(&mut deriver.shapes);
    hiding::check(grammar, &mut deriver.shapes, deriver.report);
    deriver.shapes
}

impl Deriver<'_> {
    fn is_own_name(&self, name: &str) -> bool {
        OWN_NAMES.contains(&name) || name == "ParserWithNames" && !self.grammar.splits.is_empty()
    }

    fn type_terminals(&mut self) {
        for (id, terminal) in self.grammar.terminals.iter() {
            let TerminalKind::Token(token) = &terminal.kind else { continue };
            self.shapes.terminals[id] = match &token.ty {
                Some(ty) => Ty::User(self.leaf(ty)),
                None if self.grammar.external().is_some() => Ty::Span,
                None => Ty::Token(id),
            };
        }
        // A misspelt token keeps its type, and with it the lifetimes of the nodes around it.
        let grammar = self.grammar;
        let tokens = || grammar.terminals.iter().filter(|(id, _)| grammar.token(*id).is_some());
        let unknown =
            grammar.terminals.iter().filter(|(_, it)| matches!(it.kind, TerminalKind::Unknown));
        for (id, Terminal { spelled, .. }) in
            unknown.filter(|(id, _)| *id >= TerminalId::FIRST_WRITTEN).take(MOST_ERRORS)
        {
            let near = nearest(spelled, tokens().map(|(_, token)| token.spelled.as_str()));
            let is_meant = |name: &str| near.map_or(name.starts_with(spelled), |near| near == name);
            if let Some((token, _)) = tokens().find(|(_, token)| is_meant(&token.spelled)) {
                self.shapes.terminals[id] = self.shapes.terminals[token].clone();
            }
        }
    }

    fn leaf(&mut self, ty: &UserType) -> LeafId {
        self.shapes.leaf_arguments.push(Vec::new());
        self.shapes.leaves.push(ty.clone())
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

    pub fn node(&mut self, rule: RuleId, mut name: String, loc: Loc) -> NodeId {
        let grammar = self.grammar;
        let namesakes = self.by_name.get(&name).cloned().unwrap_or_default();
        let first_rule = |node: NodeId| self.shapes.nodes[node].rules[0];
        let is_joined = |&&node: &&NodeId| {
            let other = first_rule(node);
            grammar.named(other).is_none() && self.homes[other] == self.homes[rule]
        };
        if let Some(&node) = namesakes.iter().find(is_joined) {
            self.shapes.nodes[node].rules.push(rule);
            return node;
        }
        let template = |rule| grammar.instance(self.homes[rule]).map(|it| &it.template);
        let definition = namesakes.first().copied().filter(|&first| {
            template(rule).is_some() && template(first_rule(first)) == template(rule)
        });
        let earlier = namesakes.first().filter(|_| definition.is_none());
        if let Some(&node) = earlier {
            let other = first_rule(node);
            let error =
                self.report.error(loc, format!("this would make a second type named `{name}`"));
            error
                .help("rename the rule, or label the group")
                .also(grammar.rules[other].loc, "this makes the first");
        } else if self.is_own_name(&name) {
            self.report
                .error(loc, format!("ll1 defines `{name}` itself"))
                .help("choose another name");
        }
        if earlier.is_some() || self.is_own_name(&name) {
            name = format!("Unnamed{}", self.report.errors.len());
        }
        let node = Node {
            name: self.identifier(&name, loc),
            rules: vec![rule],
            definition: definition.unwrap_or(NodeId(self.shapes.nodes.len() as u32)),
            arguments: Vec::new(),
            kind: NodeKind::Enum,
            variants: Vec::new(),
            is_boxed: grammar.named(rule).is_some_and(|rule| rule.attributes.boxed.is_some()),
            borrows: false,
            has_bounds: false,
            is_recursive: false,
            tells_edges: false,
        };
        let id = self.shapes.nodes.push(node);
        self.by_name.entry(name).or_default().push(id);
        id
    }

    /// How an alternative without an action yields the type of its rule.
    fn forward(&mut self, id: AlternativeId, wanted: &UserType) -> Build {
        let (types, valued) = (self.shapes.element_types(self.grammar, id), self.valued(id));
        let alternative = &self.grammar.alternatives[id];
        let parameter = self.type_parameter(alternative.rule);
        let is_wanted = |&at: &usize| match (&types[at], &self.shapes.rules[alternative.rule]) {
            _ if alternative.elements[at].term.parameter.is_some() && parameter.is_some() => {
                alternative.elements[at].term.parameter == parameter
            }
            (Ty::User(own), Ty::User(leaf)) => {
                self.shapes.leaves[*own].text == self.shapes.leaves[*leaf].text
            }
            (own, wanted) => {
                own == wanted && !self.grammar.is_literal(&alternative.elements[at].term)
            }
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
                let (rule, ty) = (self.grammar.stem(alternative.rule), &wanted.text);
                let list = self.as_one_list(id, wanted);
                let error = self.report.error(
                    alternative.loc,
                    format!("this alternative needs an action to yield the `{ty}` of `{rule}`"),
                );
                error.help(match list {
                    Some(list) => format!("write it as one list, which needs none: `{list}`"),
                    None => "add `=> { ... }`; only an alternative with one value of that type \
                             can do without"
                        .into(),
                });
            }
        }
        Build::Forward(None)
    }
}
