//! What the later passes ask of a grammar.

use super::{
    Alternative, AlternativeId, Element, Extern, Grammar, Lexicon, Named, Pattern, RuleId,
    RuleKind, Term, TermKind, TerminalId, TerminalKind,
};
use crate::index::IdVec;
use crate::syntax::Rust;
use crate::syntax::ast::{NameUse, Operator, Outcome, TokenDeclaration};

impl Grammar {
    pub fn named_rules(&self) -> impl Iterator<Item = (RuleId, &Named)> {
        self.rules.ids().map_while(|id| Some((id, self.named(id)?)))
    }

    pub fn named(&self, rule: RuleId) -> Option<&Named> {
        match &self.rules[rule].kind {
            RuleKind::Named(named) => Some(named),
            RuleKind::Group { .. } => None,
        }
    }

    /// The named rule that `rule` is, or stands in.
    pub fn owner(&self, rule: RuleId) -> RuleId {
        match self.rules[rule].kind {
            RuleKind::Named(_) => rule,
            RuleKind::Group { owner, .. } => owner,
        }
    }

    /// The name of the rule's owner.
    pub fn name(&self, rule: RuleId) -> &str {
        self.named(self.owner(rule)).map_or("", |named| &named.name)
    }

    /// The first rule, and those marked `#[start]`.
    pub fn starts(&self) -> impl Iterator<Item = RuleId> {
        let is_start = |(id, rule): &(RuleId, &Named)| id.0 == 0 || rule.attributes.start.is_some();
        self.named_rules().filter(is_start).map(|(id, _)| id)
    }

    pub fn alternatives_of(
        &self,
        rule: RuleId,
    ) -> impl Iterator<Item = (AlternativeId, &Alternative)> {
        self.rules[rule].alternatives.iter().map(|&id| (id, &self.alternatives[id]))
    }

    pub fn levels(&self) -> IdVec<AlternativeId, Option<Operator>> {
        self.alternatives.map(|alternative| alternative.operator)
    }

    pub fn literal(&self, terminal: TerminalId) -> Option<&str> {
        match &self.terminals[terminal].kind {
            TerminalKind::Literal(text) => Some(text),
            _ => None,
        }
    }

    pub fn token(&self, terminal: TerminalId) -> Option<&TokenDeclaration> {
        match &self.terminals[terminal].kind {
            TerminalKind::Token(token) => Some(token),
            _ => None,
        }
    }

    /// Whether a token can be read as `wanted`: as itself, or as the name that it is soft for.
    pub fn passes_as(&self, token: TerminalId, wanted: TerminalId) -> bool {
        token == wanted || self.terminals[token].soft_as == Some(wanted)
    }

    /// Whether the alternative's first symbol is a group, `?` or list that starts with its rule.
    pub fn hides_first_operand(&self, alternative: &Alternative) -> bool {
        let mut pending: Vec<_> = alternative.elements.iter().take(1).map(|it| &it.term).collect();
        while let Some(term) = pending.pop() {
            match term.symbols()[0].kind {
                TermKind::Rule(rule) if rule == alternative.rule => {
                    return !alternative.operands().0;
                }
                TermKind::Rule(group) if self.named(group).is_none() => {
                    let firsts = self.alternatives_of(group).filter_map(|it| it.1.elements.first());
                    pending.extend(firsts.map(|element| &element.term));
                }
                _ => {}
            }
        }
        false
    }

    /// What to do with an assignment that was written as an operator of `rule`.
    pub fn layering_help(&self, rule: RuleId) -> String {
        format!(
            "an assignment is no operator, since its target is not any `{0}`; move it to a rule \
             above `{0}`:\n    #[rewrite] Assignment -> Target \"=\" Assignment | {0} ;\n\
             and write `Target` with the rules below `{0}`, those for names, fields and calls",
            self.name(rule)
        )
    }

    /// A parameter never is, so that all instances have one shape.
    pub fn is_literal(&self, term: &Term) -> bool {
        term.parameter.is_none()
            && matches!(term.kind, TermKind::Terminal(terminal) if self.literal(terminal).is_some())
    }

    pub fn patterns(&self) -> &[Pattern] {
        match &self.lexicon {
            Lexicon::Patterns(patterns) => patterns,
            Lexicon::Extern(_) => &[],
        }
    }

    pub fn external(&self) -> Option<&Extern> {
        match &self.lexicon {
            Lexicon::Extern(external) => Some(external),
            Lexicon::Patterns(_) => None,
        }
    }
}

impl Alternative {
    pub fn has_labels(&self) -> bool {
        self.elements.iter().any(|element| element.label.is_some())
    }

    pub fn action(&self) -> Option<&Rust> {
        match &self.outcome {
            Outcome::Action(code) | Outcome::FallibleAction(code) => Some(code),
            Outcome::Unnamed | Outcome::Variant(_) => None,
        }
    }

    /// Its action or its check.
    pub fn code(&self) -> Option<&Rust> {
        self.action().or(self.check.as_ref())
    }

    /// Whether it starts with its own rule, and whether it ends with it, with more besides.
    pub fn operands(&self) -> (bool, bool) {
        let is_own = |element: &Element| match element.term.kind {
            TermKind::Rule(rule) => rule == self.rule,
            _ => false,
        };
        match &self.elements[..] {
            [first, .., last] => (is_own(first), is_own(last)),
            _ => (false, false),
        }
    }
}

impl Element {
    pub fn name_use(&self) -> Option<&NameUse> {
        self.name.as_ref().map(|attribute| &attribute.name_use)
    }
}

impl Term {
    /// The terminals and rules in it. It does not look inside groups.
    pub fn symbols(&self) -> Vec<&Term> {
        match &self.kind {
            TermKind::Terminal(_) | TermKind::Rule(_) => vec![self],
            TermKind::Optional(inner) => vec![inner],
            TermKind::List(list) => {
                let separator = list.separator.as_ref().map(|(separator, _)| separator);
                [&list.item].into_iter().chain(separator).collect()
            }
        }
    }
}
