//! Looks up the kinds and labels that the attributes of one alternative mention.

use std::ops::Range;

use ll1_grammar::naming::{KindId, Marks, NameRole, Visibility};

use crate::grammar::{Alternative, Element, Grammar, TermKind};
use crate::report::{Report, did_you_mean};
use crate::syntax::ast::{Name, NameAttribute, NameUse, Visible};

/// The words that some `#[defines]` uses, in the order of their first use.
pub struct Kinds(pub Vec<String>);

impl Kinds {
    pub fn of(grammar: &Grammar) -> Self {
        let mut kinds = Vec::new();
        for element in grammar.alternatives.values().flat_map(|it| &it.elements) {
            if let Some(NameUse::Defines(kind, _)) = element.name_use()
                && !kinds.contains(&kind.text)
            {
                kinds.push(kind.text.clone());
            }
        }
        Self(kinds)
    }

    pub fn find(&self, kind: &Name, report: &mut Report) -> Option<KindId> {
        let Name { text, loc } = kind;
        let index = self.0.iter().position(|known| known == text);
        if index.is_none() {
            let near = did_you_mean(text, self.0.iter().map(String::as_str));
            report.error(*loc, format!("nothing defines a name of the kind `{text}`")).help(
                near.unwrap_or_else(|| format!("mark its definitions with `#[defines({text})]`")),
            );
        }
        index.map(|index| KindId(index as u32))
    }
}

/// The marks of an alternative. An attribute with a mistake is reported, and has no effect.
pub fn marks_of(
    grammar: &Grammar,
    kinds: &Kinds,
    alternative: &Alternative,
    report: &mut Report,
) -> Marks {
    let count = alternative.elements.len();
    let is_scope = grammar.named(alternative.rule).is_some_and(|it| it.attributes.scope.is_some());
    let whole = (is_scope && count > 0).then_some(0..count);
    let mut scopes: Vec<_> = whole.into_iter().chain(alternative.scopes.clone()).collect();
    scopes.dedup();
    let role = |(position, element): (usize, &Element)| {
        let attribute = element.name.as_ref()?;
        match &attribute.name_use {
            NameUse::Defines(kind, visible) => {
                let visibility = visibility(alternative, &scopes, position, visible, report)?;
                Some(NameRole::Defines(kinds.find(kind, report)?, visibility))
            }
            NameUse::Binder => need_token(element, attribute, report).map(|()| NameRole::Binder),
            NameUse::Refers(wanted) => {
                need_token(element, attribute, report)?;
                let wanted = wanted.iter().filter_map(|kind| kinds.find(kind, report));
                Some(NameRole::Refers(wanted.collect()))
            }
        }
    };
    let roles = alternative.elements.iter().enumerate().map(role).collect();
    Marks { scopes: scopes.iter().map(|it| it.start as u32..it.end as u32).collect(), roles }
}

fn need_token(element: &Element, attribute: &NameAttribute, report: &mut Report) -> Option<()> {
    let is_token = matches!(element.term.symbols()[0].kind, TermKind::Terminal(_));
    if !is_token {
        let name = if let NameUse::Binder = attribute.name_use { "binder" } else { "refers" };
        let error = report.error(attribute.loc, format!("`{name}` goes on a token"));
        error.help("move it into the rule or group, before the token that is the name");
    }
    is_token.then_some(())
}

fn visibility(
    alternative: &Alternative,
    scopes: &[Range<usize>],
    position: usize,
    visible: &Visible,
    report: &mut Report,
) -> Option<Visibility> {
    let Name { text, loc } = match visible {
        Visible::FromToken => return Some(Visibility::FromToken),
        Visible::Hoisted => return Some(Visibility::Hoisted),
        Visible::After => return Some(Visibility::FromBoundary(position as u32 + 1)),
        Visible::From(label) => label,
    };
    let labels = alternative.elements.iter().map(|it| it.label.as_ref().map(|it| &*it.text));
    let later = labels.clone().skip(position + 1);
    let boundary = match (later.clone().position(|it| it == Some(text)), text == "end") {
        (Some(distance), false) => position + 1 + distance,
        (None, true) => alternative.elements.len(),
        (Some(_), true) => {
            let error = report.error(*loc, "`end` could be the label or the alternative's end");
            error.help("give the symbol another label");
            return None;
        }
        (None, false) => {
            let message = format!("no later symbol of this alternative has the label `{text}`");
            report.error(*loc, message).help(
                did_you_mean(text, later.flatten())
                    .unwrap_or_else(|| "`from` takes such a label, or `end`".into()),
            );
            return None;
        }
    };
    if scopes.iter().any(|scope| scope.contains(&position) && scope.end < boundary) {
        let error = report.error(*loc, "this definition's scope ends before it becomes visible");
        error.help("widen the `#[scope]`, or name an earlier symbol");
        return None;
    }
    Some(Visibility::FromBoundary(boundary as u32))
}
