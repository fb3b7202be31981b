//! Looks names up. An undefined one becomes a terminal of its own, so it causes no conflicts.

mod expand;

use std::collections::{HashMap, HashSet};

use super::templates::Templates;
use super::terminals::Terminals;
use super::{
    Alternative, AlternativeId, Element, Grammar, Instance, Named, Region, Rule, RuleId, RuleKind,
    Switch, Term, TermKind,
};
use crate::index::IdVec;
use crate::report::{Lint, MOST_ERRORS, Report, nearest, readable};
use crate::source::Loc;
use crate::syntax::ast::{
    Document, List, Name, Notation, Outcome, RegionAttribute, Treatment, WrittenAlternative,
    WrittenRule, WrittenTerm, WrittenTermKind,
};
use crate::syntax::foreign::advice_on_name;
use expand::Expansion;

pub fn resolve(mut document: Document, report: &mut Report) -> Grammar {
    let templates = &Templates::among(&mut document.rules, report);
    let mut resolver = Resolver {
        terminals: Terminals::declared_in(&document, report),
        report,
        notation: document.style.notation,
        rules: IdVec::default(),
        rule_names: Vec::new(),
        by_name: HashMap::new(),
        reported: HashSet::new(),
        alternatives: IdVec::default(),
        templates,
        expansion: Expansion::default(),
    };
    let ids: Vec<_> = document.rules.iter().map(|rule| resolver.declare(rule)).collect();
    for (rule, id) in document.rules.into_iter().zip(ids) {
        resolver.add_alternatives(id, id, rule.alternatives);
    }
    resolver.expand();
    resolver.find_lone_checks();
    let Resolver { mut terminals, rules, alternatives, .. } = resolver;
    let lexicon = terminals.lexicon(document.patterns, document.externs, report);
    let layout = document.layout.and_then(|layout| terminals.layout(&layout, report));
    let splits = document.splits.into_iter();
    let splits = splits.filter_map(|split| terminals.split(split, &lexicon, report)).collect();
    document.softs.iter().for_each(|soft| terminals.soften(soft, report));
    let mut grammar = Grammar {
        settings: document.settings,
        style: document.style,
        terminals: terminals.all,
        rules,
        alternatives,
        lexicon,
        layout,
        splits,
        skips_nothing: document.skips_nothing,
    };
    expand::finish(&mut grammar);
    grammar
}

struct Resolver<'a> {
    report: &'a mut Report,
    notation: Notation,
    terminals: Terminals,
    rules: IdVec<RuleId, Rule>,
    rule_names: Vec<String>,
    by_name: HashMap<String, RuleId>,
    /// The words that have had their message. One is enough, however often they are used.
    reported: HashSet<String>,
    alternatives: IdVec<AlternativeId, Alternative>,
    templates: &'a Templates,
    expansion: Expansion,
}

impl Resolver<'_> {
    fn declare(&mut self, rule: &WrittenRule) -> RuleId {
        let name = &rule.name.text;
        if let Some(&id) = self.by_name.get(name) {
            self.merge(id, rule);
            return id;
        }
        let id = self.add_rule(rule, None);
        self.rule_names.push(name.clone());
        self.by_name.insert(name.clone(), id);
        id
    }

    fn add_rule(&mut self, rule: &WrittenRule, instance: Option<Instance>) -> RuleId {
        let Name { text: name, loc } = rule.name.clone();
        if let Some(token) = self.terminals.declaration(&name) {
            let error = self.report.error(loc, format!("`{name}` is both a rule and a token"));
            error.also(token.name.loc, "the token is declared here");
        }
        let (ty, attributes) = (rule.ty.clone(), rule.attributes.clone());
        let kind = RuleKind::Named(Named { name, ty, attributes, instance });
        self.rules.push(Rule { kind, alternatives: Vec::new(), loc })
    }

    /// The `=>?` of a rule's only alternative is a check, where nothing else could make its value.
    fn find_lone_checks(&mut self) {
        let named = self.rules.values().filter_map(|rule| match &rule.kind {
            RuleKind::Named(named) => Some((named, &rule.alternatives[..])),
            RuleKind::Group { .. } => None,
        });
        let targets = named.clone().flat_map(|(rule, _)| &rule.attributes.into);
        let shared: HashSet<_> = targets.map(|name| &name.text).collect();
        for (rule, alternatives) in named {
            if let (None, None, &[only]) = (&rule.ty, &rule.attributes.into, alternatives)
                && !shared.contains(&rule.name)
                && let Outcome::FallibleAction(code) = &self.alternatives[only].outcome
            {
                self.alternatives[only].check = Some(code.clone());
                self.alternatives[only].outcome = Outcome::Unnamed;
            }
        }
    }

    /// Several statements for one rule add up.
    fn merge(&mut self, id: RuleId, more: &WrittenRule) {
        let RuleKind::Named(rule) = &mut self.rules[id].kind else { return };
        if let (Some(first), Some(second)) = (&rule.ty, &more.ty)
            && first.text != second.text
        {
            let error =
                self.report.error(second.loc, format!("`{}` is given two types", rule.name));
            error.also(first.loc, "this is the first");
        }
        let (attributes, added) = (&mut rule.attributes, more.attributes.clone());
        rule.ty = rule.ty.take().or(more.ty.clone());
        attributes.docs.extend(added.docs);
        attributes.ways_out = attributes.ways_out.or(added.ways_out);
        attributes.display = attributes.display.take().or(added.display);
        attributes.start = attributes.start.or(added.start);
        attributes.recover = attributes.recover.take().or(added.recover);
        attributes.boxed = attributes.boxed.or(added.boxed);
        attributes.scope = attributes.scope.or(added.scope);
        attributes.into = attributes.into.take().or(added.into);
        attributes.print = attributes.print.take().or(added.print);
        attributes.passed_on.add(added.passed_on);
    }

    fn add_alternatives(
        &mut self,
        rule: RuleId,
        owner: RuleId,
        alternatives: Vec<WrittenAlternative>,
    ) {
        for WrittenAlternative {
            docs,
            passed_on,
            operator,
            elements,
            scopes,
            outcome,
            check,
            loc,
        } in alternatives
        {
            let element = |(label, mut term): (Option<Name>, WrittenTerm)| {
                let attributes = std::mem::take(&mut term.attributes);
                let is_dropped = label.as_ref().is_some_and(|label| label.text == "_");
                let label = label.filter(|_| !is_dropped);
                let term = self.term(term, owner, label.as_ref());
                let region = self.region(attributes.regions, owner);
                Element {
                    term,
                    label,
                    is_dropped,
                    region,
                    hints: attributes.hints,
                    name: attributes.name,
                }
            };
            let elements: Vec<_> = elements.into_iter().map(element).collect();
            let id = self.alternatives.push(Alternative {
                rule,
                docs,
                passed_on,
                operator,
                elements,
                scopes,
                outcome,
                check,
                loc,
            });
            self.rules[rule].alternatives.push(id);
        }
    }

    fn region(&mut self, attributes: Vec<RegionAttribute>, owner: RuleId) -> Option<Region> {
        let (loc, mut switch) = (attributes.first()?.loc, Switch::default());
        for RegionAttribute { treatment, tokens, .. } in attributes {
            for token in tokens {
                let Term { kind, loc, .. } = self.term(token, owner, None);
                match (kind, treatment) {
                    (TermKind::Terminal(terminal), Treatment::Skip) => {
                        switch.skips.insert(terminal)
                    }
                    (TermKind::Terminal(terminal), Treatment::Keep) => {
                        switch.keeps.insert(terminal)
                    }
                    _ => {
                        let error = self.report.error(loc, "a rule cannot be skipped or kept");
                        error.help("name a token or a quoted terminal");
                    }
                }
            }
        }
        Some(Region { switch, loc })
    }

    fn term(&mut self, term: WrittenTerm, owner: RuleId, label: Option<&Name>) -> Term {
        if let Some(argument) = self.argument_for(&term) {
            return argument;
        }
        let (loc, mut arguments) = (term.loc, Vec::new());
        let kind = match term.kind {
            WrittenTermKind::Applied(name, written) => {
                arguments = written.into_iter().map(|it| self.argument(it, owner, label)).collect();
                self.apply(&name, &arguments, loc, owner)
            }
            WrittenTermKind::Name(name) if self.templates.index(&name).is_some() => {
                self.apply(&Name { text: name, loc }, &[], loc, owner)
            }
            WrittenTermKind::Name(name) => self.symbol(&name, loc, self.notation),
            WrittenTermKind::Angled(name) => self.symbol(&name, loc, Notation::Extended),
            WrittenTermKind::Bare(text) => self.unquoted(&text, loc),
            WrittenTermKind::Quoted(text) => self.literal(&text, format!("{text:?}"), loc),
            WrittenTermKind::Optional(inner) => {
                TermKind::Optional(Box::new(self.term(*inner, owner, label)))
            }
            WrittenTermKind::List(list) => TermKind::List(Box::new(List {
                item: self.term(list.item, owner, label),
                at_least: list.at_least,
                separator: list
                    .separator
                    .map(|(term, trailing)| (self.term(term, owner, None), trailing)),
            })),
            WrittenTermKind::Group(alternatives) => {
                let kind = RuleKind::Group { owner, label: label.cloned() };
                let group = self.rules.push(Rule { kind, alternatives: Vec::new(), loc });
                self.add_alternatives(group, owner, alternatives);
                TermKind::Rule(group)
            }
        };
        Term { kind, parameter: None, arguments, level: term.level, loc }
    }

    fn literal(&mut self, text: &str, spelled: String, loc: Loc) -> TermKind {
        if text.is_empty() {
            let error = self.report.error(loc, "a terminal cannot be empty");
            error.help("an empty alternative is written as nothing at all, or as `epsilon`");
            return TermKind::Terminal(self.terminals.unknown(&spelled, loc));
        }
        TermKind::Terminal(self.terminals.literal(text, spelled, loc))
    }

    fn symbol(&mut self, name: &str, loc: Loc, notation: Notation) -> TermKind {
        if let Some(&rule) = self.by_name.get(name) {
            return TermKind::Rule(rule);
        }
        if let Some(token) = self.terminals.token(name) {
            return TermKind::Terminal(token);
        }
        match self.split_into_rules(name) {
            None if notation == Notation::Plain => return self.unquoted(name, loc),
            _ if !self.reported.insert(name.into()) => {}
            Some(parts) => {
                let message = format!("`{name}` is not a rule, but rule names run together");
                self.report.error(loc, message).help(format!("write `{}`", parts.join(" ")));
            }
            None => self.undefined(name, loc),
        }
        TermKind::Terminal(self.terminals.unknown(name, loc))
    }

    /// A book writes `aSb` for three symbols. Here it is one, which is seldom what was meant.
    fn unquoted(&mut self, word: &str, loc: Loc) -> TermKind {
        let mut symbols: Vec<String> = Vec::new();
        for c in word.chars() {
            match symbols.last_mut() {
                Some(last) if c == '\'' => last.push(c),
                _ => symbols.push(c.into()),
            }
        }
        let is_capital = |symbol: &&String| symbol.starts_with(char::is_uppercase);
        let capitals: Vec<_> = symbols.iter().filter(is_capital).collect();
        let has_syllable = word.split(|c: char| !c.is_lowercase()).any(|run| run.len() > 2);
        let is_capitalised = word.starts_with(char::is_uppercase) && symbols.len() > 2;
        if capitals.len() > usize::from(is_capitalised)
            && !has_syllable
            && capitals.iter().all(|capital| self.by_name.contains_key(*capital))
            && self.reported.insert(word.into())
        {
            let advice = format!("for separate symbols, write `{}`", symbols.join(" "));
            self.report.warn(
                Lint::ForeignNotation,
                loc,
                format!("`{word}` is read as one terminal; {advice}"),
            );
        }
        self.literal(word, readable(word), loc)
    }

    fn undefined(&mut self, name: &str, loc: Loc) {
        let known = self.rule_names.iter().map(String::as_str).chain(self.terminals.names());
        let known = known.chain(self.templates.all.iter().map(|it| it.name().text.as_str()));
        let known = known.chain(self.expansion.parameters.iter().map(|it| it.text.as_str()));
        let will_show = self.report.errors.len() < MOST_ERRORS;
        let help = match (advice_on_name(name), will_show.then(|| nearest(name, known)).flatten()) {
            (Some(advice), _) => advice.into(),
            (None, Some(near)) => format!("did you mean `{near}`?"),
            (None, None) => {
                format!("add a rule or a `token` for it, or write `\"{name}\"` for that very text")
            }
        };
        self.report.error(loc, format!("there is no rule or token named `{name}`")).help(help);
    }

    /// `TE'` as `T` and `E'`.
    fn split_into_rules(&self, name: &str) -> Option<Vec<String>> {
        const LONGEST: usize = 40;
        (name.len() <= LONGEST).then_some(())?;
        let mut splits: Vec<Option<Vec<String>>> = vec![Some(Vec::new())];
        for end in 1..=name.len() {
            splits.push((0..end).find_map(|start| {
                let part = name.get(start..end).filter(|part| self.by_name.contains_key(*part))?;
                Some([splits[start].clone()?, vec![part.into()]].concat())
            }));
        }
        splits.pop()?
    }
}
