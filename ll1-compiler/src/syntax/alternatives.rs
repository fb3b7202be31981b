//! The right-hand side of a rule, in plain BNF or with EBNF's operators.

use super::ast::{
    AtLeast, Level, List, Name, Notation, Outcome, Trailing, WrittenAlternative, WrittenTerm,
    WrittenTermKind,
};
use super::attributes::AttributeTarget;
use super::foreign::LONE_EPSILONS;
use super::name_attributes::with_scopes;
use super::{Cursor, Rust};
use crate::report::Lint;
use crate::source::{Kind, Loc};

const EPSILONS: [&str; 5] = ["ε", "ϵ", "𝜀", "𝜖", "epsilon"];

impl Cursor<'_> {
    /// In plain BNF, `=> {` starts an action only in a rule with a type.
    pub fn alternatives(&mut self, is_typed: bool) -> Vec<WrittenAlternative> {
        let mut alternatives = vec![self.alternative(is_typed)];
        while self.eat("|") {
            alternatives.push(self.alternative(is_typed));
        }
        alternatives
    }

    fn alternative(&mut self, is_typed: bool) -> WrittenAlternative {
        let lead = self.at;
        let mut attributes = self.attributes();
        let passed_on = self.passed_on(&mut attributes, AttributeTarget::Alternative);
        let mut pending = attributes.take_for_symbol();
        let scope_leads = pending.iter().any(|attribute| attribute.name == "scope");
        let (docs, lints) = (attributes.docs.clone(), attributes.lints.clone());
        let operator = self.operator(attributes);
        let start = self.at;
        let is_lambda = self.name_at(start).is_some_and(|name| LONE_EPSILONS.contains(&name));
        let is_empty_text = matches!(self.kind(start), Some(Kind::Quoted(text)) if text.is_empty());
        if (is_lambda || is_empty_text) && self.ends_alternative(start + 1)
            || is_empty_text && self.is(start + 1, "=>")
        {
            self.at += 1;
        }
        let (mut elements, mut epsilon) = (Vec::new(), None);
        while !self.ends_alternative(self.at) && !self.starts_outcome(is_typed) {
            if self.name_at(self.at).is_some_and(|name| EPSILONS.contains(&name)) {
                epsilon = self.eat_name();
            } else if self.after_attribute(self.at).is_some() {
                pending.extend(self.attributes_before_symbol());
            } else {
                let attributes = self.symbol_attributes(std::mem::take(&mut pending));
                let (label, term) = match self.notation {
                    Notation::Plain => (None, self.plain_symbol()),
                    Notation::Extended => (self.label(), self.term()),
                };
                elements.extend(term.map(|term| (label, WrittenTerm { attributes, ..term })));
            }
        }
        self.refuse_dangling(&pending);
        if let Some(Name { text, loc }) = epsilon.filter(|_| !elements.is_empty()) {
            let message = format!("`{text}` beside other symbols has no effect: is a `|` missing?");
            let warning = self.report.warn(Lint::ForeignNotation, loc, message);
            warning.help(format!(
                "write `|` between alternatives, even on separate lines, or remove `{text}`"
            ));
        }
        let loc = Loc::of(if self.at == start { lead..lead } else { start..self.at });
        let (outcome, check) = self.outcome_and_check();
        if !self.ends_alternative(self.at) {
            self.expected("`|` or `;`");
            self.at = self.find(|index| self.is(index, "|"));
        }
        self.allow(&lints, lead..self.at);
        let (elements, scopes) = with_scopes(elements, scope_leads);
        WrittenAlternative { docs, passed_on, operator, elements, scopes, outcome, check, loc }
    }

    fn ends_alternative(&self, index: usize) -> bool {
        index >= self.end
            || self.is(index, "|")
                && (self.notation == Notation::Extended || self.end_of_run(index) == index + 1)
    }

    fn starts_outcome(&self, is_typed: bool) -> bool {
        let names_variant = || {
            let name = self.name_at(self.at + 2).filter(|_| self.ends_alternative(self.at + 3));
            name.is_some_and(|name| {
                name.starts_with(char::is_uppercase) && !self.rule_names.contains(name)
            })
        };
        self.is(self.at, "=>")
            && (self.notation == Notation::Extended
                || is_typed && self.action_at(self.at).is_some()
                || names_variant())
    }

    fn outcome_and_check(&mut self) -> (Outcome, Option<Rust>) {
        let (first, between) = (self.outcome(), self.at);
        match (first, self.outcome()) {
            (only, Outcome::Unnamed) => (only, None),
            (Outcome::Variant(name), Outcome::FallibleAction(check))
            | (Outcome::FallibleAction(check), Outcome::Variant(name)) => {
                (Outcome::Variant(name), Some(check))
            }
            (first, _) => {
                let message = "an alternative makes one variant or has one action";
                let error = self.report.error(Loc::of(between..self.at), message);
                error.help("only a check can stand beside a variant: `=> Name =>? { ... }`");
                (first, None)
            }
        }
    }

    fn outcome(&mut self) -> Outcome {
        if !self.is(self.at, "=>") {
            return Outcome::Unnamed;
        }
        let Some(braces) = self.action_at(self.at) else {
            self.at += 2;
            let name = self.eat_name();
            let name = name.filter(|_| self.ends_alternative(self.at) || self.is(self.at, "=>"));
            if name.is_none() {
                self.expected("a variant's name, or an action in braces")
                    .help("an action reads `=> { ... }`");
                self.at = self.find(|index| self.is(index, "|"));
            }
            return name.map_or(Outcome::Unnamed, Outcome::Variant);
        };
        let outcome =
            if self.is(self.at + 2, "?") { Outcome::FallibleAction } else { Outcome::Action };
        self.at = braces.end;
        self.code(braces).map_or(Outcome::Unnamed, outcome)
    }

    /// The index after the touching punctuation at `index`. `;` and `<name>` stand alone.
    fn end_of_run(&self, index: usize) -> usize {
        let joins = |at: usize| {
            matches!(self.kind(at), Some(Kind::Punct(c)) if *c != ';')
                && self.after_attribute(at).is_none()
                && !(self.angled && self.angle_name(at).is_some())
        };
        let mut end = index + 1;
        while joins(end - 1) && self.source.words[end - 1].touches_next && joins(end) {
            end += 1;
        }
        end
    }

    /// A name, a quoted terminal, or anything else as the terminal that it spells.
    pub fn symbol(&mut self) -> Option<WrittenTerm> {
        let start = self.at;
        self.at += 1;
        let kind = match (self.kind(start)?, self.angle_name(start).filter(|_| self.angled)) {
            (_, Some((name, after))) => {
                self.at = after;
                WrittenTermKind::Angled(name)
            }
            (Kind::Name(_), _) => {
                let (name, after) = self.rule_name(start)?;
                self.at = after;
                WrittenTermKind::Name(name)
            }
            (Kind::Quoted(text), _) => WrittenTermKind::Quoted(text.clone()),
            (Kind::Number(text), _) => WrittenTermKind::Bare(text.clone()),
            (Kind::Open(c) | Kind::Close(c), _) => WrittenTermKind::Bare(c.to_string()),
            (Kind::Punct(_), _) => {
                self.at = self.end_of_run(start);
                let character = |index| match self.kind(index) {
                    Some(Kind::Punct(c)) => Some(*c),
                    _ => None,
                };
                WrittenTermKind::Bare((start..self.at).filter_map(character).collect())
            }
            (Kind::Arrow, _) => WrittenTermKind::Bare("->".into()),
            (Kind::Bad | Kind::Doc(_), _) => return None,
        };
        Some(WrittenTerm::new(kind, Loc::of(start..self.at)))
    }

    fn plain_symbol(&mut self) -> Option<WrittenTerm> {
        let term = self.symbol()?;
        if let WrittenTermKind::Bare(text) = &term.kind
            && !text.contains("||")
            && text.trim_matches('|').contains('|')
        {
            let error = self.report.error(term.loc, format!("`{text}` is read as one terminal"));
            let alternatives = text.replace('|', " | ");
            error.help(format!(
                "write `{alternatives}` for alternatives, or quote it under `#![bnf]`"
            ));
        }
        Some(term)
    }

    fn label(&mut self) -> Option<Name> {
        self.is(self.at + 1, ":").then_some(())?;
        let label = self.eat_name()?;
        self.at += 1;
        Some(label)
    }

    pub fn term(&mut self) -> Option<WrittenTerm> {
        let start = self.at;
        let item = self.primary()?;
        let at_least = [("*", AtLeast::Zero), ("+", AtLeast::One)]
            .into_iter()
            .find(|(sign, _)| self.is(self.at, sign));
        let kind = if let Some((sign, at_least)) = at_least {
            self.refuse_spaced_operator(sign);
            self.at += 1;
            let separator = self.separator();
            WrittenTermKind::List(Box::new(List { item, at_least, separator }))
        } else if self.eat("?") {
            WrittenTermKind::Optional(Box::new(item))
        } else {
            if self.is(self.at, "%")
                && matches!(self.kind(self.at + 1), Some(Kind::Quoted(_) | Kind::Punct('%')))
            {
                let error =
                    self.report.error(Loc::at(self.at), "a separator needs a list before it");
                error.help("write `Item* % \",\"` or `Item+ % \",\"`");
                self.separator();
            }
            return Some(item);
        };
        let loc = Loc::of(start..self.at);
        if ["?", "*", "+"].iter().any(|sign| self.is(self.at, sign)) {
            let error =
                self.report.error(Loc::at(self.at), "a symbol takes one of `?`, `*` and `+`");
            error.help(match &kind {
                WrittenTermKind::List(list) if list.separator.is_some() => {
                    "for a separator that repeats, write `Item* % (Separator+)`; \
                     for an optional one, `(Item Separator?)*`"
                }
                _ => "put the inner one in parentheses, or quote this if it is a terminal",
            });
            self.at = self.end_of_run(self.at);
            self.separator();
        }
        Some(WrittenTerm::new(kind, loc))
    }

    /// `E -> + T`, among quoted terminals, is caught by having nothing to repeat. `E + T` is not,
    /// and would silently be a list, so a sign with space on both sides is taken for that slip.
    fn refuse_spaced_operator(&mut self, sign: &str) {
        let goes_on = matches!(self.kind(self.at + 1), Some(Kind::Name(_)));
        if goes_on && self.source.is_spaced(self.at - 1) && self.source.is_spaced(self.at) {
            let error = self
                .report
                .error(Loc::at(self.at), format!("`{sign}` stands between two symbols, unquoted"));
            error.help(format!(
                "write `\"{sign}\"` for the terminal; \
                 to repeat the symbol before it, remove the space"
            ));
        }
    }

    fn separator(&mut self) -> Option<(WrittenTerm, Trailing)> {
        let trailing = match self.eat("%%") {
            true => Trailing::Allowed,
            false => self.eat("%").then_some(Trailing::Forbidden)?,
        };
        Some((self.primary()?, trailing))
    }

    /// A symbol or a group, with its level if it has one.
    fn primary(&mut self) -> Option<WrittenTerm> {
        let start = self.at;
        let mut term = self.symbol_or_group()?;
        let sign = self.at;
        if self.is(sign, "@") && matches!(self.kind(sign + 1), Some(Kind::Number(_))) {
            self.at += 1;
            let value = self.within(sign + 2, Cursor::level);
            term.level = value.map(|value| Level { value, loc: Loc::of(sign..self.at) });
            term.loc = Loc::of(start..self.at);
        }
        Some(term)
    }

    fn symbol_or_group(&mut self) -> Option<WrittenTerm> {
        let start = self.at;
        if self.ends_alternative(start) || self.is(start, "=>") {
            self.expected("a symbol");
            return None;
        }
        if self.refuse_macro_call() {
            return None;
        }
        if let Some(after) = self.after_group(start, '(') {
            self.at += 1;
            let alternatives = self.within(after - 1, |cursor| cursor.alternatives(false));
            self.at = after;
            return Some(WrittenTerm::new(
                WrittenTermKind::Group(alternatives),
                Loc::of(start..after),
            ));
        }
        let term = self.symbol()?;
        let term = self.applied(term)?;
        if let WrittenTermKind::Bare(text) = &term.kind
            && !self.refuse_foreign_symbol(text, start)
        {
            let why = "because this grammar quotes its terminals or declares tokens";
            let other_meaning = match text.as_str() {
                "[" => " for the terminal, or `( ... )?` for something optional",
                "{" => " for the terminal, `( ... )*` to repeat, or `=> { ... }` for an action",
                "(" => " for the terminal, or close the group with `)`",
                "/" => " for the terminal, or `|` between alternatives",
                "~" => " for the terminal; symbols follow each other with no mark between",
                "@" => " for the terminal, or a number after it for a level, as in `Expr@3`",
                _ => "",
            };
            let error = self.report.error(term.loc, format!("`{text}` needs quotes, {why}"));
            error.help(format!("write `{text:?}`{other_meaning}"));
            self.at = self.at.max(self.after(start));
        }
        Some(term)
    }
}
