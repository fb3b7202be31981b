//! Reads `#[...]`, `#![...]` and doc comments, and knows where each attribute belongs.

use std::ops::Range;

use super::Cursor;
use super::ast::{Name, Settings};
use super::passed_on::Derived;
use crate::report::{Allowance, Lint, nearest};
use crate::source::{Documented, Kind, Loc};

const REPEATABLE: [&str; 4] = ["derive", "sample", "skip", "keep"];

/// The names that ll1 came to know after it had begun to pass unknown attributes on. In a grammar
/// with a foreign derive they may be that derive's, so there they are ll1's only in `#[ll1(...)]`.
/// A name counts once it is also among the [`names`](AttributeTarget::names) of some target.
const SHARED_NAMES: [&str; 8] =
    ["skip", "keep", "format", "print", "scope", "defines", "refers", "binder"];

pub struct Attribute {
    pub name: String,
    /// Whether it stands in `#[ll1(...)]`, and so is never passed on.
    pub is_qualified: bool,
    /// What stands in its brackets.
    pub words: Range<usize>,
    /// What stands in its parentheses.
    pub arguments: Option<Range<usize>>,
    pub loc: Loc,
}

#[derive(Default)]
pub struct Attributes {
    pub docs: Vec<String>,
    /// What `#[allow(...)]` names. It can stand wherever attributes can.
    pub lints: Vec<Lint>,
    pub list: Vec<Attribute>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AttributeTarget {
    Grammar,
    Rule,
    Alternative,
    Symbol,
    Token,
    Skip,
    ExternToken,
    ExternBlock,
    Other,
}

impl AttributeTarget {
    const WITH_ATTRIBUTES: [Self; 7] = [
        Self::Rule,
        Self::Alternative,
        Self::Symbol,
        Self::Token,
        Self::Skip,
        Self::ExternBlock,
        Self::Grammar,
    ];

    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Grammar => &[
                "bnf",
                "ignore_case",
                "contextual",
                "derive",
                "state",
                "arena",
                "greedy",
                "rewrite",
                "lookahead",
                "backtrack",
                "format",
                "print",
            ],
            Self::Rule => &[
                "greedy",
                "rewrite",
                "lookahead",
                "backtrack",
                "start",
                "recover",
                "name",
                "into",
                "boxed",
                "scope",
                "print",
            ],
            Self::Alternative => &["left", "right", "nonassoc", "prefix", "postfix"],
            Self::Symbol => &["skip", "keep", "format", "scope", "defines", "binder", "refers"],
            Self::Token => &["name", "sample", "raw", "print"],
            Self::Skip => &["raw"],
            Self::ExternToken => &["name", "sample"],
            Self::ExternBlock => &["error"],
            Self::Other => &[],
        }
    }

    fn place(self) -> &'static str {
        match self {
            Self::Grammar => "at the top of the grammar, as `#![...]`",
            Self::Rule => "before a rule's name, as `#[...]`",
            Self::Alternative => "at the start of an alternative, after `->` or `|`",
            Self::Symbol => "inside an alternative, before a symbol, a list or a group",
            Self::Token => "before a `token` with a pattern",
            Self::Skip => "before a `skip`",
            Self::ExternBlock => "before `extern token`",
            Self::ExternToken | Self::Other => "",
        }
    }
}

impl Cursor<'_> {
    /// The index after the attribute or doc comment at `index`.
    pub fn after_attribute(&self, index: usize) -> Option<usize> {
        if let Kind::Doc(_) = self.kind(index)? {
            return Some(index + 1);
        }
        self.is(index, "#").then_some(())?;
        self.after_group(index + 1 + usize::from(self.is(index + 1, "!")), '[')
    }

    pub fn attributes(&mut self) -> Attributes {
        let mut attributes = Attributes::default();
        loop {
            attributes.docs.extend(self.source.docs_before(self.at, Documented::NextItem));
            let Some(after) = self.after_attribute(self.at) else { return attributes };
            if self.is(self.at + 1, "!") {
                let message = "`#![...]` must come before every rule and declaration";
                self.report.error(Loc::of(self.at..after), message);
            } else {
                self.attribute(after, &mut attributes);
            }
            self.at = after;
        }
    }

    /// Silences `lints` in `scope`.
    pub fn allow(&mut self, lints: &[Lint], scope: Range<usize>) {
        let scope = Loc::of(scope);
        self.report.allowances.extend(lints.iter().map(|&lint| Allowance { lint, scope }));
    }

    /// Whether an `allow` is for the types, as `allow(clippy::large_enum_variant)` is.
    fn names_rusts_lint(&self, attribute: &Attribute) -> bool {
        let first = attribute.arguments.as_ref().and_then(|range| self.name_at(range.start));
        first.is_some_and(|name| nearest(name, Lint::ALL.map(Lint::name)).is_none())
    }

    fn lints(&mut self) -> Option<Vec<Lint>> {
        let mut lints = Vec::new();
        while lints.is_empty() || !self.is_done() {
            let Name { text, loc } = self.need(Cursor::eat_name, "the name of a warning")?;
            let Some(lint) = Lint::ALL.into_iter().find(|lint| lint.name() == text) else {
                let error = self.report.error(loc, format!("there is no warning named `{text}`"));
                error.help(choices(&text, &Lint::ALL.map(Lint::name)));
                return None;
            };
            lints.push(lint);
            self.need(|cursor| (cursor.eat(",") || cursor.is_done()).then_some(()), "`,` or `)`")?;
        }
        Some(lints)
    }

    fn attribute(&mut self, after: usize, attributes: &mut Attributes) {
        let loc = Loc::of(self.at..after);
        if let Some(Kind::Doc(doc)) = self.kind(self.at) {
            return attributes.docs.push(doc.clone());
        }
        self.at += if self.is(self.at + 1, "!") { 3 } else { 2 };
        self.within(after - 1, |cursor| {
            let is_qualified = cursor.name_at(cursor.at) == Some("ll1")
                && cursor.after_group(cursor.at + 1, '(') == Some(cursor.end);
            match is_qualified {
                true => cursor.qualified_attributes(attributes),
                false => _ = cursor.attribute_content(loc, false, attributes),
            }
        });
    }

    /// Reads `ll1(first, second(...))`.
    fn qualified_attributes(&mut self, attributes: &mut Attributes) {
        self.at += 2;
        self.within(self.end - 1, |cursor| {
            loop {
                let end = cursor.find(|index| cursor.is(index, ","));
                let loc = Loc::of(cursor.at..end);
                cursor.within(end, |cursor| cursor.attribute_content(loc, true, attributes));
                if !cursor.eat(",") || cursor.is_done() {
                    break;
                }
            }
        });
    }

    /// Reads a name and its arguments, which are all that is left to read.
    fn attribute_content(
        &mut self,
        loc: Loc,
        is_qualified: bool,
        attributes: &mut Attributes,
    ) -> Option<()> {
        let words = self.at..self.end;
        let name = self.need(Cursor::eat_name, "the name of an attribute")?.text;
        if name == "doc" && self.eat("=") {
            attributes.docs.push(self.need(Cursor::eat_quoted, "a string")?.text);
            return Some(());
        }
        let arguments = self.after_group(self.at, '(').map(|end| self.at + 1..end - 1);
        self.at = arguments.as_ref().map_or(self.at, |arguments| arguments.end + 1);
        if is_qualified || self.is_ll1s(&name) {
            let what = if is_qualified { "`(...)`, `,` or `)`" } else { "`(...)` or `]`" };
            self.need(|cursor| cursor.is_done().then_some(()), what)?;
        }
        let attribute = Attribute { name, is_qualified, words, arguments, loc };
        if attribute.name == "allow" && (is_qualified || !self.names_rusts_lint(&attribute)) {
            attributes.lints.extend(self.arguments(&attribute, "unused", Cursor::lints)?);
        } else {
            attributes.list.push(attribute);
        }
        Some(())
    }

    /// Whether an attribute of this name is ll1's in this grammar, outside `#[ll1(...)]`.
    pub fn is_ll1s(&self, name: &str) -> bool {
        AttributeTarget::WITH_ATTRIBUTES.iter().any(|target| target.names().contains(&name))
            && !(self.derived == Derived::Foreign && SHARED_NAMES.contains(&name))
    }

    /// The attributes that belong on `target`, after reporting the others.
    pub fn allowed(&mut self, attributes: Attributes, target: AttributeTarget) -> Vec<Attribute> {
        let mut allowed: Vec<Attribute> = Vec::new();
        for attribute in attributes.list {
            let name = attribute.name.as_str();
            let homes =
                AttributeTarget::WITH_ATTRIBUTES.iter().filter(|home| home.names().contains(&name));
            let homes: Vec<_> = homes.map(|home| home.place()).collect();
            if !REPEATABLE.contains(&name) && allowed.iter().any(|earlier| earlier.name == name) {
                self.report.error(attribute.loc, format!("`{name}` is given twice"));
            } else if target.names().contains(&name) {
                allowed.push(attribute);
            } else if name == "allow" {
                let error = self.report.error(attribute.loc, "this is no warning of ll1's");
                error.help(choices(name, &Lint::ALL.map(Lint::name)));
            } else if !homes.is_empty() {
                let error =
                    self.report.error(attribute.loc, format!("`{name}` does not belong here"));
                error.help(format!("write it {}", homes.join(", or ")));
            } else {
                let error = self.report.error(attribute.loc, format!("unknown attribute `{name}`"));
                error.help(choices(name, &[target.names(), &["allow"]].concat()));
            }
        }
        allowed
    }

    pub fn inner_attributes(&mut self, settings: &mut Settings) {
        let (start, mut attributes) = (self.at, Attributes::default());
        loop {
            attributes.docs.extend(self.source.docs_before(self.at, Documented::Grammar));
            let inner = self.after_attribute(self.at).filter(|_| self.is(self.at + 1, "!"));
            let Some(after) = inner else { break };
            self.attribute(after, &mut attributes);
            self.at = after;
        }
        self.allow(&attributes.lints, start..self.end);
        self.grammar_attributes(attributes, settings);
    }

    pub fn arguments<T>(
        &mut self,
        attribute: &Attribute,
        example: &str,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        let Some(range) = attribute.arguments.clone() else {
            let name = &attribute.name;
            let error = self.report.error(attribute.loc, format!("`{name}` needs an argument"));
            error.help(format!("write it as `{name}({example})`"));
            return None;
        };
        let resume = std::mem::replace(&mut self.at, range.start);
        let value = self.within(range.end, read);
        self.at = resume;
        value
    }
}

pub fn choices(unknown: &str, known: &[&str]) -> String {
    match nearest(unknown, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => {
            let names: Vec<_> = known.iter().map(|name| format!("`{name}`")).collect();
            format!("here it can be {}", names.join(", "))
        }
    }
}
