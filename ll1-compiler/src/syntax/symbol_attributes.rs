//! Reads the attributes that stand before a symbol, a list or a group.
//!
//! At the start of an alternative they are mixed with the alternative's own, and are told from those
//! by their names.

use super::Cursor;
use super::ast::{RegionAttribute, SymbolAttributes, Treatment, WrittenTerm};
use super::attributes::{Attribute, AttributeTarget, Attributes};
use crate::source::{Kind, Loc};

impl Attributes {
    /// Takes out those that belong to the symbol after them.
    pub fn take_for_symbol(&mut self) -> Vec<Attribute> {
        let names = AttributeTarget::Symbol.names();
        self.list.extract_if(.., |it| names.contains(&it.name.as_str())).collect()
    }
}

impl Cursor<'_> {
    /// Reads the attributes in the middle of an alternative, and reports those of any other kind.
    pub fn attributes_before_symbol(&mut self) -> Vec<Attribute> {
        let (start, mut attributes) = (self.at, self.attributes());
        let own = attributes.take_for_symbol();
        let has_docs = (start..self.at).any(|at| matches!(self.kind(at), Some(Kind::Doc(_))));
        if own.is_empty() || has_docs || !attributes.list.is_empty() || !attributes.lints.is_empty()
        {
            let loc = attributes.list.first().map_or(Loc::of(start..self.at), |it| it.loc);
            let message = "an attribute or doc comment goes at the start of its alternative";
            let names: Vec<_> =
                AttributeTarget::Symbol.names().iter().map(|it| format!("`{it}`")).collect();
            self.report
                .error(loc, message)
                .help(format!("only these stand before a symbol: {}", names.join(", ")));
        }
        own
    }

    pub fn symbol_attributes(&mut self, list: Vec<Attribute>) -> SymbolAttributes {
        let attributes = Attributes { list, ..Attributes::default() };
        let mut symbol = SymbolAttributes::default();
        for attribute in self.allowed(attributes, AttributeTarget::Symbol) {
            match attribute.name.as_str() {
                "format" => symbol.hints = self.format_hints(&attribute).unwrap_or_default(),
                "scope" => symbol.scope = self.flag(&attribute),
                "defines" | "binder" | "refers" => {
                    self.name_attribute(&attribute, &mut symbol.name)
                }
                "skip" => symbol.regions.extend(self.region(&attribute, Treatment::Skip)),
                _ => symbol.regions.extend(self.region(&attribute, Treatment::Keep)),
            }
        }
        symbol
    }

    /// Reports attributes that no symbol follows.
    pub fn refuse_dangling(&mut self, attributes: &[Attribute]) {
        if let Some(Attribute { name, loc, .. }) = attributes.first() {
            let error = self.report.error(*loc, format!("`{name}` needs a symbol after it"));
            error.help("it goes before the symbol, list or group that it is for");
        }
    }

    fn region(&mut self, attribute: &Attribute, treatment: Treatment) -> Option<RegionAttribute> {
        let tokens = self.arguments(attribute, "Newline", |cursor| {
            let mut tokens = Vec::new();
            while tokens.is_empty() || !cursor.is_done() {
                tokens.push(cursor.need(Cursor::name_or_literal, "a token or a quoted terminal")?);
                cursor.need(|it| (it.eat(",") || it.is_done()).then_some(()), "`,` or `)`")?;
            }
            Some(tokens)
        })?;
        Some(RegionAttribute { treatment, tokens, loc: attribute.loc })
    }

    fn name_or_literal(&mut self) -> Option<WrittenTerm> {
        matches!(self.kind(self.at)?, Kind::Name(_) | Kind::Quoted(_)).then(|| self.symbol())?
    }
}
