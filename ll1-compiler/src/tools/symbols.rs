//! The rules and tokens of a grammar, with every place that names them.
//!
//! They are read from the grammar as written, so a grammar with errors has them too.

use std::collections::HashMap;

use ll1_grammar::TerminalSet;

use crate::analysed::Analysed;
use crate::bnf::{self, NonterminalId};
use crate::editor::mentions;
use crate::grammar::{Grammar, TerminalId};
use crate::source::{Kind, Loc, Location, Source};
use crate::syntax::ast::{Document, ExternSymbol, Name, TokenDeclaration};

/// A rule or a token.
#[derive(Clone, Debug)]
pub struct Symbol {
    /// Its name, without the brackets of `<name>`.
    pub name: String,
    /// Whether it is a rule or a token.
    pub kind: SymbolKind,
    /// Its doc comment, by lines.
    pub docs: Vec<String>,
    /// The sets of a rule, or the pattern of a token, by lines.
    pub facts: Vec<String>,
    /// Its name in each statement that defines it. There is at least one.
    pub definitions: Vec<Location>,
    /// Its name everywhere else.
    pub uses: Vec<Location>,
}

/// What a [`Symbol`] stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// A rule, perhaps with parameters.
    Rule,
    /// A named terminal.
    Token,
}

/// Of a rule with parameters, the sets of this many instances are given.
const MOST_INSTANCES: usize = 4;

pub fn of(analysed: &Analysed, source: &Source) -> Vec<Symbol> {
    let document = &analysed.document;
    let mut table = SymbolTable { source, symbols: Vec::new(), by_name: HashMap::new() };
    for (token, pattern) in tokens(document) {
        let head = format!("token {}", token.name.text);
        let fact = pattern.map_or(head.clone(), |pattern| format!("{head} = {}", pattern.text));
        table.define(&token.name, SymbolKind::Token, &token.docs, vec![fact]);
    }
    let mut sets = sets(analysed);
    for rule in &document.rules {
        let facts = sets.remove(&rule.name.loc).unwrap_or_default();
        table.define(&rule.name, SymbolKind::Rule, &rule.attributes.docs, facts);
    }
    mentions(document).into_iter().for_each(|loc| table.mention(loc));
    table.symbols
}

struct SymbolTable<'a> {
    source: &'a Source,
    symbols: Vec<Symbol>,
    by_name: HashMap<String, usize>,
}

impl SymbolTable<'_> {
    fn define(&mut self, name: &Name, kind: SymbolKind, docs: &[String], facts: Vec<String>) {
        let Some((name, location)) = self.name_at(name.loc) else { return };
        let index = *self.by_name.entry(name.clone()).or_insert(self.symbols.len());
        if index == self.symbols.len() {
            let (docs, facts, definitions, uses) = Default::default();
            self.symbols.push(Symbol { name, kind, docs, facts, definitions, uses });
        }
        let symbol = &mut self.symbols[index];
        symbol.docs.extend_from_slice(docs);
        symbol.facts.extend(facts);
        symbol.definitions.push(location);
    }

    fn mention(&mut self, loc: Loc) {
        if let Some((name, location)) = self.name_at(loc)
            && let Some(&index) = self.by_name.get(&name)
            && !self.symbols[index].definitions.contains(&location)
        {
            self.symbols[index].uses.push(location);
        }
    }

    /// The name that is all of `loc`, or all inside its `<` and `>`, where it may be several words.
    fn name_at(&self, loc: Loc) -> Option<(String, Location)> {
        let is_angled = self.source.words.get(loc.first as usize)?.kind == Kind::Punct('<');
        let inner = match is_angled {
            true => loc.first as usize + 1..loc.last as usize,
            false => loc.range(),
        };
        let parts = self.source.words.get(inner.clone())?.iter().map(|word| {
            let space = if word.touches_next { "" } else { " " };
            match &word.kind {
                Kind::Name(text) | Kind::Number(text) => Some(format!("{text}{space}")),
                Kind::Punct(sign) => Some(format!("{sign}{space}")),
                _ => None,
            }
        });
        let name = parts.collect::<Option<String>>()?.trim_end().to_string();
        (!name.is_empty()).then(|| (name, self.source.location(Loc::of(inner))))
    }
}

/// Every declared token, with its pattern if it has one.
fn tokens(document: &Document) -> impl Iterator<Item = (&TokenDeclaration, Option<&Name>)> {
    let lexed = document.patterns.iter();
    let lexed = lexed.filter_map(|it| Some((it.token.as_ref()?, Some(&it.pattern))));
    let entries = document.externs.iter().flat_map(|block| &block.entries);
    let external = entries.filter_map(|(symbol, _)| match symbol {
        ExternSymbol::Token(token) => Some(token),
        ExternSymbol::Literal(_) => None,
    });
    let of_layout = document.layout.iter().flat_map(|layout| &layout.tokens);
    lexed.chain(external.chain(of_layout).map(|token| (token, None)))
}

/// The lines with FIRST and FOLLOW, by the place of each rule's name.
fn sets(
    Analysed { grammar, written, written_sets: sets, .. }: &Analysed,
) -> HashMap<Loc, Vec<String>> {
    let mut all: HashMap<Loc, Vec<String>> = HashMap::new();
    for (rule, named) in grammar.named_rules() {
        let id = NonterminalId::from(rule);
        let lines = all.entry(grammar.rules[rule].loc).or_default();
        if lines.len() < 2 * MOST_INSTANCES {
            let is_nullable = sets.is_nullable(bnf::Symbol::Rule(id));
            let first = show(grammar, &sets.first[id], is_nullable);
            let follow = show(grammar, &sets.whole_follow(written, id), false);
            lines.push(format!("FIRST({}) = {first}", named.name));
            lines.push(format!("FOLLOW({}) = {follow}", named.name));
        }
    }
    all
}

/// A set as `GRAMMAR.first` displays it.
fn show(grammar: &Grammar, set: &TerminalSet, has_epsilon: bool) -> String {
    let written = set.iter().filter(|&id| id >= TerminalId::FIRST_WRITTEN);
    let mut members = Vec::from_iter(written.map(|id| format!(" {}", grammar.terminal_name(id))));
    members.extend(set.contains(TerminalId::END).then(|| " $".into()));
    members.extend(has_epsilon.then(|| " ε".into()));
    format!("{{{} }}", members.join(","))
}
