//! A list that is spelled out as its first item and the rest, where one `Vec` is wanted.

use super::Mode;
use super::derive::Deriver;
use crate::grammar::{AlternativeId, Term, TermKind};
use crate::syntax::UserType;
use crate::syntax::ast::AtLeast;

impl Deriver<'_> {
    /// `T+ % ","` for `T ("," T)*`, if that yields `wanted`. Also for `T T*`, and with `","?` last.
    pub fn as_one_list(&self, id: AlternativeId, wanted: &UserType) -> Option<String> {
        let (grammar, alternative) = (self.grammar, &self.grammar.alternatives[id]);
        let [first, more, last @ ..] = &alternative.elements[..] else { return None };
        let (item, TermKind::List(more)) = (&first.term, &more.term.kind) else { return None };
        let parameter = |term: &Term| {
            Some(grammar.instance(alternative.rule)?.parameters[term.parameter?].text.clone())
        };
        let ty = parameter(item)
            .unwrap_or_else(|| self.text_of(&self.shapes.type_of(item, Mode::Action)));
        let is_wanted = [format!("Vec<{ty}>"), format!("Vec<{ty}<'src>>")].contains(&wanted.text);
        (is_wanted && more.at_least == AtLeast::Zero && more.separator.is_none()).then_some(())?;

        // What cannot be shown as it is written, or cannot take a `+`, gets no advice.
        let show = |term: &Term| match term.kind {
            _ if term.parameter.is_some() => parameter(term),
            TermKind::Terminal(_) => Some(grammar.show_term(term)),
            TermKind::Rule(rule) if grammar.named(rule).is_some() && term.arguments.is_empty() => {
                Some(grammar.show_term(term))
            }
            _ => None,
        };
        let item = show(item)?;
        if last.is_empty() && show(&more.item).as_ref() == Some(&item) {
            return Some(format!("{item}+"));
        }
        let TermKind::Rule(group) = more.item.kind else { return None };
        let ([only], None) = (&grammar.rules[group].alternatives[..], grammar.named(group)) else {
            return None;
        };
        let [separator, again] = &grammar.alternatives[*only].elements[..] else { return None };
        let separator = show(&separator.term)?;
        let is_separator = |term: &Term| match &term.kind {
            TermKind::Optional(inner) => show(inner).as_ref() == Some(&separator),
            _ => false,
        };
        let sign = match last {
            [] => "%",
            [last] if is_separator(&last.term) => "%%",
            _ => return None,
        };
        (show(&again.term)? == item).then(|| format!("{item}+ {sign} {separator}"))
    }
}
