//! The `<T>` after a rule's name, and the `<Arg>` where it is used.

use super::ast::{Name, Notation, WrittenTerm, WrittenTermKind};
use super::{Cursor, MOST_NESTING};
use crate::source::Loc;

impl Cursor<'_> {
    /// The names in the `<A, B>` at `open`, and the index after it.
    fn parameters_at(&self, open: usize) -> Option<(Vec<Name>, usize)> {
        (self.is(open, "<") && !self.angled).then_some(())?;
        let (mut names, mut at) = (Vec::new(), open + 1);
        while names.is_empty() || !self.is(at, ">") {
            names.push(Name { text: self.name_at(at)?.into(), loc: Loc::at(at) });
            (self.is(at + 1, ",") || self.is(at + 1, ">")).then_some(())?;
            at += 1 + usize::from(self.is(at + 1, ","));
        }
        Some((names, at + 1))
    }

    /// Whether the rest of the head of a rule with parameters starts at `open`.
    pub fn starts_parameters(&self, open: usize) -> bool {
        let is_terminal = self.notation == Notation::Plain && self.source.is_spaced(open - 1);
        self.parameters_at(open).is_some_and(|(_, after)| {
            !is_terminal && self.after_arrow(after).or(self.arrow_after_type(after)).is_some()
        })
    }

    pub fn parameters(&mut self) -> Option<Vec<Name>> {
        let open = self.at;
        if !self.is(open, "<") || self.is(open, "<-") || self.angled {
            return Some(Vec::new());
        }
        let Some((names, after)) = self.parameters_at(open) else {
            let message = "the parameters of a rule are names, with commas between them";
            self.report.error(Loc::at(open), message).help("write `Pair<Key, Value> -> ...`");
            return None;
        };
        if self.notation == Notation::Plain {
            let error = self.report.error(Loc::of(open..after), "plain BNF has no parameters");
            error.help("quote the terminals, as in `\"+\"`, and leave out `#![bnf]`");
        }
        for (index, Name { text, loc }) in names.iter().enumerate() {
            if names[..index].iter().any(|earlier| earlier.text == *text) {
                self.report.error(*loc, format!("two parameters are named `{text}`"));
            }
        }
        self.at = after;
        Some(names)
    }

    /// `term` with the arguments that follow it, if any do. `a < b` is a terminal without quotes.
    pub fn applied(&mut self, term: WrittenTerm) -> Option<WrittenTerm> {
        let WrittenTermKind::Name(text) = &term.kind else { return Some(term) };
        let is_meant = self.with_parameters.contains(text) || !self.source.is_spaced(self.at - 1);
        if self.angled || !is_meant || !self.eat("<") {
            return Some(term);
        }
        let open = self.at - 1;
        self.open_arguments += 1;
        let arguments = self.arguments_of_rule();
        self.open_arguments -= 1;
        let Some(arguments) = arguments else {
            let Some(after) = self.after_arguments(open) else {
                self.at = self.find(|index| self.is(index, "|"));
                return None;
            };
            // The name stands in for it, so that a `*` after the `>` has its symbol.
            self.at = after;
            return Some(term);
        };
        let kind = WrittenTermKind::Applied(Name { text: text.clone(), loc: term.loc }, arguments);
        Some(WrittenTerm::new(kind, Loc::of(term.loc.first as usize..self.at)))
    }

    /// The index after the `>` that closes the `<` at `open`.
    fn after_arguments(&self, open: usize) -> Option<usize> {
        let (mut at, mut depth) = (open, 0);
        while at < self.end {
            if self.is(at, "<") {
                depth += 1;
            } else if self.is(at, ">") && !self.is(at - 1, "=>") {
                depth -= 1;
            }
            at = self.after(at);
            if depth == 0 {
                return Some(at);
            }
        }
        None
    }

    fn arguments_of_rule(&mut self) -> Option<Vec<WrittenTerm>> {
        if self.open_arguments > MOST_NESTING {
            let message = format!("arguments nest too deeply: the limit is {MOST_NESTING} levels");
            self.report.error(Loc::at(self.at - 1), message);
            return None;
        }
        let mut arguments = Vec::new();
        while arguments.is_empty() || !self.eat(">") {
            if self.is(self.at, ">") || self.is(self.at, ",") {
                self.expected("an argument");
                return None;
            }
            arguments.push(self.term()?);
            if !self.eat(",") && !self.is(self.at, ">") {
                self.expected("`,` or `>`")
                    .help("an argument is one symbol; put several, or a label, in parentheses");
                return None;
            }
        }
        Some(arguments)
    }
}
