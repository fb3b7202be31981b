//! What each of ll1's own attributes says of the thing that it stands on.

use super::ast::{
    Fixity, Lookahead, Name, Operator, Recover, RuleAttributes, Settings, TokenDeclaration, WaysOut,
};
use super::attributes::{Attribute, AttributeTarget, Attributes};
use super::{Cursor, UserType};
use crate::source::{Kind, Loc};

impl Cursor<'_> {
    pub fn grammar_attributes(&mut self, mut attributes: Attributes, settings: &mut Settings) {
        settings.docs = std::mem::take(&mut attributes.docs);
        settings.passed_on = self.passed_on(&mut attributes, AttributeTarget::Grammar);
        for attribute in self.allowed(attributes, AttributeTarget::Grammar) {
            match attribute.name.as_str() {
                "bnf" => settings.bnf = self.flag(&attribute),
                "ignore_case" => settings.ignore_case = self.flag(&attribute),
                "contextual" => settings.contextual = self.flag(&attribute),
                "arena" => settings.arena = self.flag(&attribute),
                "format" => settings.format = self.format_style(&attribute),
                "print" => settings.print = self.flag(&attribute),
                "state" => settings.state = self.type_argument(&attribute),
                "derive" => {
                    let derives = self.arguments(&attribute, "Debug, Clone", Cursor::derives);
                    settings.derives.get_or_insert_default().extend(derives.into_iter().flatten());
                }
                _ => self.way_out(&attribute, &mut settings.ways_out),
            }
        }
    }

    pub fn rule_attributes(&mut self, mut attributes: Attributes) -> RuleAttributes {
        let docs = std::mem::take(&mut attributes.docs);
        let passed_on = self.passed_on(&mut attributes, AttributeTarget::Rule);
        let mut rule = RuleAttributes { docs, passed_on, ..RuleAttributes::default() };
        for attribute in self.allowed(attributes, AttributeTarget::Rule) {
            match attribute.name.as_str() {
                "start" => rule.start = self.flag(&attribute),
                "scope" => rule.scope = self.flag(&attribute),
                "boxed" => rule.boxed = self.flag(&attribute),
                "print" => rule.print = self.print_function(&attribute),
                "into" => {
                    rule.into = self.arguments(&attribute, "Expr", |cursor| {
                        let name = cursor.need(Cursor::eat_name, "the name of a rule")?;
                        cursor.need(|cursor| cursor.is_done().then_some(name), "`)`")
                    });
                }
                "name" => rule.display = self.text(&attribute, "an expression").map(|it| it.text),
                "recover" => {
                    let value = attribute.arguments.filter(|range| !range.is_empty());
                    let value = value.and_then(|range| self.code(range));
                    rule.recover = Some(Recover { loc: attribute.loc, value });
                }
                _ => self.way_out(&attribute, &mut rule.ways_out),
            }
        }
        rule
    }

    pub fn operator(&mut self, attributes: Attributes) -> Option<Operator> {
        let allowed = self.allowed(attributes, AttributeTarget::Alternative);
        if let [_, second, ..] = &allowed[..] {
            self.report.error(second.loc, "an alternative has one precedence attribute at most");
        }
        let attribute = allowed.first()?;
        let fixity = Fixity::ALL.into_iter().find(|fixity| fixity.name() == attribute.name)?;
        let level = self.arguments(attribute, "1", Cursor::level)?;
        Some(Operator { fixity, level, loc: attribute.loc })
    }

    /// The number that is all of what is being read.
    fn number(&mut self) -> Option<u16> {
        match self.kind(self.at)? {
            Kind::Number(digits) if self.at + 1 == self.end => digits.parse().ok(),
            _ => None,
        }
    }

    pub fn level(&mut self) -> Option<u16> {
        self.need(Cursor::number, "a level from 0 to 65535")
    }

    /// Gives `token` its attributes, and returns the place of `#[raw]`, which is its pattern's.
    pub fn token_attributes(
        &mut self,
        mut attributes: Attributes,
        target: AttributeTarget,
        token: &mut TokenDeclaration,
    ) -> Option<Loc> {
        token.docs = std::mem::take(&mut attributes.docs);
        let mut raw = None;
        for attribute in self.allowed(attributes, target) {
            match attribute.name.as_str() {
                "name" => token.display = self.text(&attribute, "a number").map(|it| it.text),
                "sample" => token.samples.extend(self.text(&attribute, "text")),
                "print" => token.print = self.print_function(&attribute).map(Box::new),
                _ => raw = self.flag(&attribute),
            }
        }
        raw
    }

    /// The place of `#[raw]`.
    pub fn skip_attributes(&mut self, attributes: Attributes) -> Option<Loc> {
        let raw = self.allowed(attributes, AttributeTarget::Skip).pop()?;
        self.flag(&raw)
    }

    fn text(&mut self, attribute: &Attribute, example: &str) -> Option<Name> {
        self.arguments(attribute, &format!("{example:?}"), |cursor| {
            let text = cursor.need(Cursor::eat_quoted, "a string")?;
            cursor.need(|cursor| cursor.is_done().then_some(text), "`)`")
        })
    }

    fn lookahead(&mut self, attribute: &Attribute) -> Option<Lookahead> {
        let (least, most) = Lookahead::TOKENS.into_inner();
        let count = |cursor: &mut Cursor| {
            u8::try_from(cursor.number()?).ok().filter(|count| Lookahead::TOKENS.contains(count))
        };
        let what = format!("a number of tokens from {least} to {most}");
        self.arguments(attribute, "2", |cursor| {
            let comma = cursor.find(|index| cursor.is(index, ","));
            let tokens = cursor.within(comma, |cursor| cursor.need(count, &what))?;
            let brackets = cursor.eat(",") && !cursor.is_done();
            if brackets {
                cursor.need(|cursor| cursor.eat_keyword("brackets").then_some(()), "`brackets`")?;
                cursor.eat(",");
                cursor.need(|cursor| cursor.is_done().then_some(()), "`)`")?;
            }
            Some(Lookahead { tokens, brackets, loc: attribute.loc })
        })
    }

    pub fn type_argument(&mut self, attribute: &Attribute) -> Option<UserType> {
        self.arguments(attribute, "Type", |cursor| cursor.user_type(cursor.end))
    }

    fn way_out(&mut self, attribute: &Attribute, ways_out: &mut WaysOut) {
        let slot = match attribute.name.as_str() {
            "greedy" => &mut ways_out.greedy,
            "rewrite" => &mut ways_out.rewrite,
            "lookahead" => return ways_out.lookahead = self.lookahead(attribute),
            _ => &mut ways_out.backtrack,
        };
        *slot = self.flag(attribute);
    }

    pub fn flag(&mut self, attribute: &Attribute) -> Option<Loc> {
        if attribute.arguments.is_some() {
            self.report.error(attribute.loc, format!("`{}` takes no arguments", attribute.name));
        }
        Some(attribute.loc)
    }
}
