//! Finds where each statement starts and ends, and which notation the grammar is in.

use std::ops::Range;

use super::ast::{Document, Name, Notation, RuleAttributes, Settings, Style, WaysOut, WrittenRule};
use super::attributes::AttributeTarget;
use super::declarations::Declaration;
use super::{Cursor, UserType};
use crate::report::Lint;
use crate::source::{Inclusion, Kind, Loc};

/// A rule whose alternatives are not yet read. Only all the rules together say what `;` means.
struct Outline {
    name: Name,
    parameters: Vec<Name>,
    ty: Option<UserType>,
    attributes: RuleAttributes,
    body: Range<usize>,
}

/// A rule's type is found by looking ahead for its arrow, but no further than this.
const LONGEST_HEAD: usize = 100;

impl Cursor<'_> {
    /// Whether the grammar quotes a terminal or declares a token.
    pub fn quotes_or_declares(&self) -> bool {
        let (mut index, mut in_rules) = (self.at, false);
        while index < self.end {
            in_rules |= self.after_arrow(index).is_some();
            let declaration = self.declaration_at(index);
            index = match (self.kind(index), declaration) {
                _ if self.source.inclusion_at(index).is_some() => index + 2,
                (Some(Kind::Quoted(text)), _) if !text.is_empty() => return true,
                (_, Some(Declaration::Skip | Declaration::SkipNone)) => index + 2,
                (_, Some(Declaration::Layout)) if in_rules => index + 1,
                (_, Some(_)) if self.may_start_statement(index) => return true,
                _ if self.is(index, "=>") => {
                    self.action_at(index).map_or(index + 2, |code| code.end)
                }
                _ => self.after_attribute(index).unwrap_or(index + 1),
            };
        }
        false
    }

    /// The braces of the action whose `=>` is at `index`.
    pub fn action_at(&self, index: usize) -> Option<Range<usize>> {
        let open = index + 2 + usize::from(self.is(index + 2, "?"));
        Some(open..self.after_group(open, '{')?)
    }

    pub fn statements(&mut self, document: &mut Document) {
        let (outlines, by_lines) = self.outlines(document, WaysOut::default());
        document.style = Style { notation: self.notation, angled: self.angled, by_lines };
        self.rule_names = outlines.iter().map(|rule| rule.name.text.clone()).collect();
        let with_parameters = outlines.iter().filter(|rule| !rule.parameters.is_empty());
        self.with_parameters = with_parameters.map(|rule| rule.name.text.clone()).collect();
        for Outline { name, parameters, ty, attributes, body } in outlines {
            self.at = body.start;
            let is_typed = ty.is_some();
            let alternatives = self.within(body.end, |cursor| cursor.alternatives(is_typed));
            document.rules.push(WrittenRule { name, parameters, ty, attributes, alternatives });
        }
    }

    /// Reads the statements of one file and of those that it includes, and says whether its own
    /// rules end by lines. Those rules also get the `ways_out`.
    fn outlines(&mut self, document: &mut Document, ways_out: WaysOut) -> (Vec<Outline>, bool) {
        let (mut included, mut outlines) = (Vec::new(), Vec::new());
        while !self.is_done() {
            self.at = self.after_number(self.at).unwrap_or(self.at);
            if self.refuse_foreign_statement() {
                continue;
            }
            let (start, attributes) = (self.at, self.attributes());
            let lints = attributes.lints.clone();
            if let Some(inclusion) = self.source.inclusion_at(self.at) {
                self.allowed(attributes, AttributeTarget::Other);
                included.extend(self.included_file(inclusion, document));
                self.allow(&lints, start..self.at);
                continue;
            }
            if self.refuse_late_include() {
                continue;
            }
            if let Some(kind) = self.declaration_at(self.at) {
                self.declaration(kind, attributes, document);
                self.allow(&lints, start..self.at);
                continue;
            }
            let mut attributes = self.rule_attributes(attributes);
            attributes.ways_out = attributes.ways_out.or(ways_out);
            let head = self.head();
            let body = self.at..self.end_of_body();
            self.at = body.end;
            self.allow(&lints, start..self.at);
            outlines.extend(head.map(|(name, parameters, ty)| Outline {
                name,
                parameters,
                ty,
                attributes,
                body,
            }));
        }
        let by_lines = self.ends_rules_by_lines(&outlines);
        if !by_lines {
            self.strip_semicolons(&mut outlines);
        }
        included.extend(outlines);
        (included, by_lines)
    }

    /// Reads an `include` statement and the file after it.
    fn included_file(&mut self, inclusion: &Inclusion, document: &mut Document) -> Vec<Outline> {
        let Inclusion { statement, words } = inclusion;
        if !self.ends_in_semicolon(statement) && !self.may_end_without_semicolon(statement.end) {
            self.missing_semicolon(statement.end, "this `include`");
        }
        self.at = words.start;
        if words.is_empty() {
            return Vec::new();
        }
        // What this grammar does not need, another that includes the file may.
        self.allow(&[Lint::Unused, Lint::NeedlessAttribute], words.clone());
        self.within(words.end, |cursor| {
            let mut settings = Settings::default();
            cursor.inner_attributes(&mut settings);
            cursor.check_settings(&settings, &document.settings);
            cursor.outlines(document, settings.ways_out).0
        })
    }

    /// Reads `Name ->`, or `Name<Parameters>: Type ->` with either or both.
    fn head(&mut self) -> Option<(Name, Vec<Name>, Option<UserType>)> {
        let start = self.at;
        let Some((text, after)) = self.rule_name(start) else {
            let follows_rule = self.is(start, "|") && self.is(start.saturating_sub(1), ";");
            let error = self.expected("a rule, or `token`, `skip`, `soft` or `extern token`");
            if follows_rule {
                error.help("remove the `;` before this: it ends the rule");
            }
            return None;
        };
        let name = Name { text, loc: Loc::of(start..after) };
        let mut ty = None;
        self.at = after;
        let parameters = self.parameters()?;
        if let Some(arrow) = self.arrow_after_type(self.at) {
            self.at += 1;
            ty = self.user_type(arrow);
            self.at = arrow;
        }
        if let Some(body) = self.after_arrow(self.at) {
            self.at = body;
        } else if let Some(wrong) = self.wrong_arrow(self.at) {
            let loc = Loc::of(self.at..self.at + wrong.len());
            let error =
                self.report.error(loc, format!("a rule has `->` after its name, not `{wrong}`"));
            error.help(format!("write `{} -> ...`", name.text));
            self.at += wrong.len();
        } else {
            let error = self.expected(&format!("`->` after `{}`", name.text));
            if name.text == "token" {
                error.help("a token is declared as `token Name = r\"...\";`");
            }
            return None;
        }
        Some((name, parameters, ty))
    }

    fn wrong_arrow(&self, index: usize) -> Option<&'static str> {
        [":=", "=>", "<-", "=", ":"].into_iter().find(|wrong| self.is(index, wrong))
    }

    /// The index of the arrow, if `: Type ->` starts at `colon`.
    pub fn arrow_after_type(&self, colon: usize) -> Option<usize> {
        (self.is(colon, ":") && self.after_arrow(colon).is_none()).then_some(())?;
        let (mut index, mut arrow) = (colon + 1, None);
        while index < self.end.min(colon + LONGEST_HEAD) && !self.is(index, ";") {
            if self.after_arrow(index).is_some()
                && self.parses_as::<syn::Type>(colon + 1..index).is_some()
            {
                arrow = Some(index);
                // After `fn(u8)`, it may be the type's own arrow.
                if self.kind(index - 1) != Some(&Kind::Close(')')) {
                    break;
                }
            }
            index = self.after(index);
        }
        arrow
    }

    pub fn may_start_statement(&self, index: usize) -> bool {
        let Some(before) = index.checked_sub(1) else { return true };
        self.source.words.get(index).is_some_and(|word| word.starts_line)
            || matches!(self.kind(before), Some(Kind::Punct(';') | Kind::Close(']' | '}')))
    }

    pub fn starts_statement(&self, index: usize) -> bool {
        let mut first = index;
        while let Some(after) = self.after_attribute(first) {
            first = after;
        }
        if self.source.inclusion_at(first).is_some() {
            return true;
        }
        let after_break = self.may_start_statement(index);
        if let Some(declaration) = self.declaration_at(first) {
            let is_extended = self.notation == Notation::Extended;
            return match declaration {
                Declaration::Token => after_break || is_extended,
                // A line of a rule may start with a terminal or a rule of this name.
                Declaration::Layout => after_break && is_extended && !self.defines_layout,
                Declaration::SkipNone => after_break && is_extended && !self.defines_skip,
                _ => after_break,
            };
        }
        let is_mode = self.notation == Notation::Extended && self.is_mode(first);
        if after_break && (is_mode || self.after_number(first).is_some()) {
            return true;
        }
        let Some((name, after)) = self.rule_name(first) else {
            return false;
        };
        // In plain BNF `; x = ...` may be three terminals, but `; X = ...` is a slip.
        let is_misspelt = || {
            self.notation == Notation::Plain
                && !self.is(index.saturating_sub(1), "|")
                && name.starts_with(char::is_uppercase)
                && self.wrong_arrow(after).is_some()
        };
        self.after_arrow(after).is_some()
            || after_break && self.starts_parameters(after)
            || after_break && (self.arrow_after_type(after).is_some() || is_misspelt())
    }

    /// The index after the rule's last word, which may be a `;`.
    fn end_of_body(&self) -> usize {
        let mut index = self.at;
        while index < self.end && !self.starts_statement(index) {
            if self.notation == Notation::Extended && self.is(index, ";") {
                return index + 1;
            }
            let action = self.is(index, "=>").then(|| self.action_at(index)).flatten();
            index =
                action.map(|code| code.end).or(self.after_attribute(index)).unwrap_or(index + 1);
        }
        index
    }

    /// In plain BNF text, `;` ends rules only if it ends every one. Otherwise it is a terminal.
    fn ends_rules_by_lines(&self, outlines: &[Outline]) -> bool {
        self.notation == Notation::Plain
            && outlines.iter().all(|rule| self.may_end_without_semicolon(rule.body.end))
            && !outlines.iter().all(|rule| self.ends_in_semicolon(&rule.body))
    }

    fn ends_in_semicolon(&self, body: &Range<usize>) -> bool {
        !body.is_empty() && self.is(body.end - 1, ";")
    }

    fn strip_semicolons(&mut self, outlines: &mut [Outline]) {
        for Outline { name, body, .. } in outlines {
            if self.ends_in_semicolon(body) {
                body.end -= 1;
            } else if self.notation == Notation::Plain || !self.may_end_without_semicolon(body.end)
            {
                self.missing_semicolon(body.end, &format!("the rule `{}`", name.text));
            }
        }
    }
}
