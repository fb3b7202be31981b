//! Reads `#[defines]`, `#[binder]`, `#[refers]` and `if refers`, and lays out the scopes of an alternative.

use std::ops::Range;

use super::Cursor;
use super::ast::{
    Name, NameAttribute, NameUse, Outcome, SplitDeclaration, TokenDeclaration, Visible,
    WrittenAlternative, WrittenTerm, WrittenTermKind,
};
use super::attributes::Attribute;
use crate::source::Loc;

type Element = (Option<Name>, WrittenTerm);

impl Cursor<'_> {
    /// Reads one of the three into `slot`, which has room for only one.
    pub fn name_attribute(&mut self, attribute: &Attribute, slot: &mut Option<NameAttribute>) {
        if let Some(first) = slot {
            let message = "a symbol takes only one of `defines`, `binder` and `refers`";
            self.report.error(attribute.loc, message).also(first.loc, "this is the first");
            return;
        }
        let name_use = match attribute.name.as_str() {
            "defines" => self.arguments(attribute, "variable", Cursor::definition),
            "refers" => self.arguments(attribute, "variable", Cursor::kinds),
            _ => self.flag(attribute).map(|_| NameUse::Binder),
        };
        *slot = name_use.map(|name_use| NameAttribute { name_use, loc: attribute.loc });
    }

    /// Reads `Name if refers(type, not variable)`, which stands where a token's pattern would.
    pub fn split(&mut self, token: TokenDeclaration, raw: Option<Loc>) -> Option<SplitDeclaration> {
        let base = self.eat_name()?;
        self.at += 1;
        let own = [token.ty.as_ref().map(|it| it.loc), token.samples.first().map(|it| it.loc), raw];
        if let Some(loc) = own.into_iter().flatten().next() {
            let message =
                format!("`{}` has the type and the pattern of `{}`", token.name.text, base.text);
            self.report.error(loc, message).help(format!("move this to `{}`", base.text));
        }
        let opened =
            |it: &mut Self| it.eat_keyword("refers").then(|| it.after_group(it.at, '('))?;
        let after = self.need(opened, "`refers(kind, not other_kind)`")?;
        self.at += 1;
        let kinds = self.within(after - 1, |cursor| {
            let mut kinds = Vec::new();
            while kinds.is_empty() || !cursor.is_done() {
                let is_wanted =
                    cursor.name_at(cursor.at + 1).is_none() || !cursor.eat_keyword("not");
                kinds.push((cursor.kind_of_name()?, is_wanted));
                cursor.end_of_argument()?;
            }
            Some(kinds)
        });
        self.at = after;
        let kinds = kinds?;
        if kinds.iter().all(|(_, is_wanted)| !is_wanted) {
            let message = format!("no token can be a `{}`", token.name.text);
            self.report.error(kinds[0].0.loc, message).help("list a kind without `not`");
        }
        Some(SplitDeclaration { token, base, kinds })
    }

    fn kind_of_name(&mut self) -> Option<Name> {
        self.need(Cursor::eat_name, "a kind of name, such as `variable`")
    }

    fn end_of_argument(&mut self) -> Option<()> {
        self.need(|cursor| (cursor.eat(",") || cursor.is_done()).then_some(()), "`,` or `)`")
    }

    fn kinds(&mut self) -> Option<NameUse> {
        let mut kinds = Vec::new();
        while kinds.is_empty() || !self.is_done() {
            kinds.push(self.kind_of_name()?);
            self.end_of_argument()?;
        }
        Some(NameUse::Refers(kinds))
    }

    fn definition(&mut self) -> Option<NameUse> {
        let kind = self.kind_of_name()?;
        self.end_of_argument()?;
        let visible = if self.is_done() {
            Visible::FromToken
        } else if self.eat_keyword("after") {
            Visible::After
        } else if self.eat_keyword("hoisted") {
            Visible::Hoisted
        } else {
            let from = |it: &mut Self| (it.eat_keyword("from") && it.eat("=")).then_some(());
            self.need(from, "`after`, `hoisted`, `from = label` or `from = end`")?;
            Visible::From(self.need(Cursor::eat_name, "a label or `end`")?)
        };
        self.eat(",");
        self.need(|cursor| cursor.is_done().then_some(()), "`)`")?;
        Some(NameUse::Defines(kind, visible))
    }
}

/// Finds the scopes among the `elements`, outermost first. Parentheses that only mark off a scope
/// are dissolved, so that they change no type or label.
///
/// `leads` says that the first element's `#[scope]` stood at the start of the alternative. It then
/// covers the whole alternative, unless such parentheses follow it.
pub fn with_scopes(elements: Vec<Element>, leads: bool) -> (Vec<Element>, Vec<Range<usize>>) {
    let (mut flat, mut scopes, mut is_whole) = (Vec::new(), Vec::new(), false);
    for (position, (label, mut term)) in elements.into_iter().enumerate() {
        let (start, is_scope) = (flat.len(), term.attributes.scope.take().is_some());
        match only_alternative(&mut term).filter(|_| is_scope && label.is_none()) {
            Some(inner) => {
                flat.append(&mut inner.elements);
                scopes.push(start..flat.len());
                scopes.extend(inner.scopes.iter().map(|it| start + it.start..start + it.end));
            }
            None => {
                flat.push((label, term));
                match position == 0 && leads {
                    true => is_whole = is_scope,
                    false => scopes.extend(is_scope.then_some(start..start + 1)),
                }
            }
        }
    }
    scopes.splice(..0, is_whole.then_some(0..flat.len()));
    scopes.retain(|scope| !scope.is_empty());
    (flat, scopes)
}

/// What stands in a pair of parentheses that has no other purpose than to hold it.
fn only_alternative(term: &mut WrittenTerm) -> Option<&mut WrittenAlternative> {
    let WrittenTermKind::Group(alternatives) = &mut term.kind else { return None };
    let [only] = &mut alternatives[..] else { return None };
    let is_plain = term.level.is_none()
        && term.attributes.regions.is_empty()
        && term.attributes.name.is_none()
        && only.operator.is_none()
        && only.passed_on.loc().is_none()
        && matches!(only.outcome, Outcome::Unnamed);
    is_plain.then_some(only)
}
