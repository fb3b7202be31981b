//! The grammar's source as a plain tree: without locations and Rust code, and with the name that each
//! alternative has in the typed tree.

use std::collections::HashMap;

use ll1_grammar::syntax::{Alternative, Document, Origin, Pattern, Rule, Term, Token};

use crate::analysed::Analysed;
use crate::shape::NodeKind;
use crate::source::Loc;
use crate::syntax::ast::{self, AtLeast, ExternSymbol, Name, Trailing, WrittenTermKind};

/// The name of the variant that the alternative at each place makes.
struct Variants(HashMap<Loc, String>);

pub fn of(Analysed { document, grammar, shapes, .. }: &Analysed) -> Document {
    let enums = shapes.nodes.values().filter(|node| node.kind == NodeKind::Enum);
    let variants = enums.flat_map(|node| &node.variants).flat_map(|variant| {
        let places = variant.alternatives.iter().map(|&id| grammar.alternatives[id].loc);
        places.map(|loc| (loc, variant.name.to_string()))
    });
    let variants = Variants(variants.collect());
    let rules = document.rules.iter().map(|rule| Rule {
        name: rule.name.text.clone(),
        docs: docs(&rule.attributes.docs),
        parameters: texts(&rule.parameters),
        alternatives: variants.alternatives(&rule.alternatives),
    });
    Document {
        docs: docs(&document.settings.docs),
        ignores_case: document.settings.ignore_case.is_some(),
        rules: rules.collect(),
        tokens: tokens(document),
        skips: document.patterns.iter().filter(|it| it.token.is_none()).map(pattern).collect(),
    }
}

fn tokens(document: &ast::Document) -> Vec<Token> {
    let patterns = document.patterns.iter();
    let patterns =
        patterns.filter_map(|it| Some((it.token.as_ref()?, Origin::Pattern(pattern(it)))));
    let entries = document.externs.iter().flat_map(|block| &block.entries);
    let externs = entries.filter_map(|(symbol, _)| match symbol {
        ExternSymbol::Token(token) => Some((token, Origin::Extern)),
        ExternSymbol::Literal(_) => None,
    });
    let layout = document.layout.iter().flat_map(|layout| &layout.tokens);
    let layout = layout.zip([Origin::Newline, Origin::Indent, Origin::Dedent]);
    // A token with `if refers` is shown with the pattern that it shares.
    let splits = document.splits.iter().filter_map(|split| {
        let (_, origin) = patterns.clone().find(|(base, _)| base.name.text == split.base.text)?;
        Some((&split.token, origin))
    });
    let tokens =
        patterns.clone().chain(splits).chain(externs).chain(layout).map(|(token, origin)| {
            let softs = document.softs.iter().filter(|soft| soft.token.text == token.name.text);
            Token {
                name: token.name.text.clone(),
                docs: docs(&token.docs),
                display: token.display.clone(),
                origin,
                samples: texts(&token.samples),
                soft_keywords: softs.flat_map(|soft| texts(&soft.keywords)).collect(),
            }
        });
    tokens.collect()
}

fn pattern(declaration: &ast::PatternDeclaration) -> Pattern {
    Pattern { regex: declaration.pattern.text.clone(), is_scanned: declaration.scan.is_some() }
}

fn texts(names: &[Name]) -> Vec<String> {
    names.iter().map(|name| name.text.clone()).collect()
}

fn docs(lines: &[String]) -> String {
    let lines: Vec<_> = lines.iter().map(|line| line.strip_prefix(' ').unwrap_or(line)).collect();
    lines.join("\n").trim().into()
}

impl Variants {
    fn alternatives(&self, all: &[ast::WrittenAlternative]) -> Vec<Alternative> {
        let element = |(label, term): &(Option<Name>, ast::WrittenTerm)| {
            (label.as_ref().map(|label| label.text.clone()), self.term(term))
        };
        let all = all.iter().map(|alternative| Alternative {
            docs: docs(&alternative.docs),
            operator: alternative.operator.map(|it| (it.fixity.name().into(), it.level.into())),
            elements: alternative.elements.iter().map(element).collect(),
            variant: self.0.get(&alternative.loc).cloned(),
        });
        all.collect()
    }

    fn term(&self, term: &ast::WrittenTerm) -> Term {
        let name = |name: &str, arguments: &[ast::WrittenTerm]| Term::Name {
            name: name.into(),
            level: term.level.map(|level| level.value.into()),
            arguments: arguments.iter().map(|argument| self.term(argument)).collect(),
        };
        match &term.kind {
            WrittenTermKind::Name(text) | WrittenTermKind::Angled(text) => name(text, &[]),
            WrittenTermKind::Applied(rule, arguments) => name(&rule.text, arguments),
            WrittenTermKind::Quoted(text) | WrittenTermKind::Bare(text) => {
                Term::Literal(text.clone())
            }
            WrittenTermKind::Group(alternatives) => Term::Group(self.alternatives(alternatives)),
            WrittenTermKind::Optional(inner) => Term::Optional(self.term(inner).into()),
            WrittenTermKind::List(list) => {
                let items = Term::List {
                    item: self.term(&list.item).into(),
                    separator: list.separator.as_ref().map(|(it, _)| self.term(it).into()),
                    may_trail: matches!(list.separator, Some((_, Trailing::Allowed))),
                };
                if list.at_least == AtLeast::One { items } else { Term::Optional(items.into()) }
            }
        }
    }
}
