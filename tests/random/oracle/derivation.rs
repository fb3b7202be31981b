//! How a sentence comes from the grammar as written, and what the parser must make of that.

use std::ops::Range;

use crate::grammar::notation::fields;
use crate::grammar::terminal::Token;
use crate::grammar::{Alternative, Grammar, Lexer, Term};

#[derive(Clone)]
pub enum Derivation<'g> {
    /// The index of a token.
    Token(usize),
    Rule(usize, Match<'g>),
    Optional(Option<Box<Self>>),
    List(Vec<Self>),
    Group(Match<'g>),
}

#[derive(Clone)]
pub struct Match<'g> {
    pub alternative: &'g Alternative,
    pub parts: Vec<Derivation<'g>>,
    pub tokens: Range<usize>,
}

/// The rule and the tokens of each node of a lossless tree, in postorder.
pub type Nodes = Vec<(usize, Range<usize>)>;

pub struct Outcome {
    /// As `Debug` prints it, less the names of types.
    pub tree: String,
    pub nodes: Nodes,
}

impl Outcome {
    pub fn of(derivation: &Derivation, grammar: &Grammar, text: &str, tokens: &[Token]) -> Self {
        let mut printer = Printer { grammar, text, tokens, rule: 0, nodes: Nodes::new() };
        Self { tree: printer.value(derivation, Holder::Action), nodes: printer.nodes }
    }
}

/// The span of some of the `tokens`. What matched nothing stands at the end of the token before it.
pub fn span(tokens: &[Token], some: &Range<usize>) -> Range<usize> {
    let end = tokens[..some.end].last().map_or(0, |(_, span)| span.end);
    tokens[some.clone()].first().map_or(end, |(_, span)| span.start)..end
}

/// Takes out the names that the macro chose: `R0F1 { f0: V2(0..1) }` is ` { f0: V2(0..1) }`.
pub fn without_types(tree: &str) -> String {
    let is_ours = |word: &str| ["V", "Some", "None"].iter().any(|name| word.starts_with(name));
    let words = tree.split_inclusive(|c: char| !c.is_alphanumeric()).map(|word| {
        let is_chosen = word.starts_with(char::is_uppercase) && !is_ours(word);
        word.trim_start_matches(|c: char| is_chosen && c.is_alphanumeric())
    });
    words.collect()
}

/// What a value goes into. A node keeps a span with each value of the user's type.
#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Node,
    Action,
}

struct Printer<'a> {
    grammar: &'a Grammar,
    text: &'a str,
    tokens: &'a [Token],
    /// The innermost rule around what is being printed.
    rule: usize,
    nodes: Nodes,
}

impl Printer<'_> {
    fn value(&mut self, derivation: &Derivation, holder: Holder) -> String {
        match derivation {
            Derivation::Token(index) => {
                let (terminal, span) = &self.tokens[*index];
                let text = &self.text[span.clone()];
                match (self.grammar.lexicon.lexer, holder) {
                    _ if terminal.is_literal() => format!("{span:?}"),
                    (Lexer::Extern, Holder::Action) => format!("{text:?}"),
                    _ => format!("{text:?} @ {span:?}"),
                }
            }
            Derivation::Rule(rule, found) => {
                let acts = self.grammar.rules[*rule].acts;
                let outer = std::mem::replace(&mut self.rule, *rule);
                let value = self.node(found, if acts { Holder::Action } else { Holder::Node });
                self.rule = outer;
                self.nodes.push((*rule, found.tokens.clone()));
                if !acts || holder == Holder::Action {
                    return value;
                }
                format!("{value} @ {:?}", span(self.tokens, &found.tokens))
            }
            Derivation::Optional(Some(inner)) => format!("Some({})", self.value(inner, holder)),
            Derivation::Optional(None) => "None".into(),
            Derivation::List(items) => format!("[{}]", self.values(items, holder).join(", ")),
            Derivation::Group(found @ Match { alternative, .. }) => {
                if alternative.variant.is_some() || alternative.has_labels() {
                    return self.node(found, Holder::Node);
                }
                let rule = &self.grammar.rules[self.rule];
                let is_literal = |term: &Term| term.is_literal() && !rule.is_parameter(term);
                let keeps_all = alternative.terms().all(is_literal);
                let values = alternative.terms().zip(self.values(&found.parts, holder));
                let kept = values.filter(|(term, _)| keeps_all || !is_literal(term));
                match &kept.map(|(_, value)| value).collect::<Vec<_>>()[..] {
                    [only] => only.clone(),
                    several => format!("({})", several.join(", ")),
                }
            }
        }
    }

    fn values(&mut self, parts: &[Derivation], holder: Holder) -> Vec<String> {
        parts.iter().map(|part| self.value(part, holder)).collect()
    }

    fn node(&mut self, Match { alternative, parts, tokens }: &Match, holder: Holder) -> String {
        let name = alternative.variant.map_or(String::new(), |number| format!("V{number}"));
        let values = self.values(parts, holder);
        if alternative.has_labels() || holder == Holder::Action {
            let fields = fields(alternative, |index, _| values[index].clone());
            format!("{name} {{ {fields}span: {:?} }}", span(self.tokens, tokens))
        } else if values.is_empty() {
            name
        } else {
            format!("{name}({})", values.join(", "))
        }
    }
}
