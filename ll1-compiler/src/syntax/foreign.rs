//! What other tools and books write, so that an error can name the cause.

use super::Cursor;
use crate::source::{Kind, Loc};

pub const ENDS_OF_INPUT: [&str; 7] = ["$", "$$", "⊣", "EOF", "eof", "EOI", "ENDMARKER"];

/// These are empty only when they stand alone, since `λ` is a terminal in a lambda calculus.
pub const LONE_EPSILONS: [&str; 2] = ["λ", "Λ"];

const EMPTY: &str = "an empty alternative is written as nothing at all, or as `epsilon`";
const CLASS: &str = r#"make it a token, as in `token Digit = r"[0-9]";`"#;
const COMMENT: &str = "a comment starts with `//`";

/// What to do about a call of the macro `name`, which ll1 sees before rustc would expand it.
pub fn advice_on_macro(name: &str) -> &'static str {
    match name {
        "include" | "include_str" | "include_bytes" => {
            "to read a grammar from a file, write `ll1::grammar_file!(\"src/lang.ll1\");`, \
             or to add its rules to this one, `include \"src/lang.ll1\";`"
        }
        _ => "write out its result; inside a `macro_rules!`, a bare `$name` is replaced as usual",
    }
}

/// Whether `text` is a name for the empty string and for nothing else.
pub fn spells_empty(text: &str) -> bool {
    ["eps", "epsilon", "%empty"].iter().any(|it| text.eq_ignore_ascii_case(it))
}

/// Whether some write `text` for the empty string. Most of these only look like `ε`.
pub fn may_spell_empty(text: &str) -> bool {
    ["e", "#", "∈", "∊", "€", "є", "Є", "ɛ", "Ɛ", "∅"].contains(&text)
        || ["lambda", "empty"].iter().any(|it| text.eq_ignore_ascii_case(it))
}

/// Advice on a name that nothing defines, if it means something elsewhere.
pub fn advice_on_name(name: &str) -> Option<&'static str> {
    match name {
        _ if ENDS_OF_INPUT.contains(&name) => {
            Some("remove it: the end of input always follows a start rule")
        }
        "include" => Some("to include a file, write `include \"path\";` before the first rule"),
        "SOI" => Some("remove it: a start rule always reads from the start of the input"),
        _ if spells_empty(name) || name != "e" && may_spell_empty(name) => Some(EMPTY),
        _ => None,
    }
}

impl<'a> Cursor<'a> {
    /// Reports the punctuation `text`, from `start` to here, if it is another tool's notation, and
    /// passes over all that belongs to it.
    pub fn refuse_foreign_symbol(&mut self, text: &str, start: usize) -> bool {
        let is_quoted = |at| matches!(self.kind(at), Some(Kind::Quoted(_)));
        let is_last = self.is_done() || self.is(self.at, "|") || self.is(self.at, "=>");
        let (end, message, help) = match text {
            "[" if self.is_class(start) => {
                (self.after(start), "a class of characters cannot stand in a rule", CLASS)
            }
            ".." | "..=" | "..." if is_quoted(start - 1) && is_quoted(self.at) => {
                (self.at + 1, "a range of characters cannot stand in a rule", CLASS)
            }
            "&" | "!" if self.is_predicate(start) => (
                self.after(self.at),
                "there are no predicates: the next tokens choose an alternative by themselves",
                "remove it; if one token cannot decide, mark the rule `#[lookahead(2)]`",
            ),
            "%" if self.name_at(self.at) == Some("empty") => {
                (self.at + 1, "there is no `%empty`", EMPTY)
            }
            "$" | "$$" if is_last => (
                self.at,
                "the end of input is not written",
                r#"remove it, or write `"$"` for the terminal"#,
            ),
            "#" if self.source.words[start].starts_line => {
                (self.end_of_line(start), "this is not a comment", COMMENT)
            }
            _ => return false,
        };
        self.refuse(start, end, message, help)
    }

    /// Reports and passes over a statement of another tool's.
    pub fn refuse_foreign_statement(&mut self) -> bool {
        let (start, word) = (self.at, &self.source.words[self.at]);
        if self.refuse_macro_call() {
            self.eat(";");
            return true;
        }
        let (end, message, help) = match &word.kind {
            _ if self.is_mode(start) || self.is_mode_header(start) => (
                self.after(start + 2),
                "there are no lexer modes",
                "add `#![contextual]`, and the lexer tries only what can come next; \
                 mark a token of plain text `#[raw]`",
            ),
            _ if !word.starts_line || self.after_attribute(start).is_some() => return false,
            Kind::Punct('%') if word.touches_next => (
                self.end_of_line(start),
                "there are no `%` directives",
                r#"a token is declared as `token Name = r"...";`, and the first rule is the start"#,
            ),
            _ if ["#", "%", "--"].iter().any(|mark| self.is(start, mark)) => {
                (self.end_of_line(start), "this is not a comment", COMMENT)
            }
            _ => return false,
        };
        self.refuse(start, end, message, help)
    }

    /// Reports and passes over a call of a macro, if one starts here.
    pub fn refuse_macro_call(&mut self) -> bool {
        let Some((name, end)) = self.macro_call(self.at) else { return false };
        let message =
            format!("`{name}!` is not expanded here: ll1 reads a grammar as it is written");
        self.refuse(self.at, end, &message, advice_on_macro(name))
    }

    /// The name in `name!(...)` or `path::name![...]` at `index`, and the index after the call.
    fn macro_call(&self, mut index: usize) -> Option<(&'a str, usize)> {
        index += if self.is(index, "::") { 2 } else { 0 };
        while self.name_at(index).is_some() && self.is(index + 1, "::") {
            index += 3;
        }
        let name = self.name_at(index).filter(|_| self.is(index + 1, "!"))?;
        let end = "([{".chars().find_map(|bracket| self.after_group(index + 2, bracket))?;
        // `Name !(A B)` is a predicate of a parsing expression grammar.
        (!self.source.is_spaced(index)).then_some((name, end))
    }

    fn refuse(&mut self, start: usize, end: usize, message: &str, help: &str) -> bool {
        self.at = end;
        self.report.error(Loc::of(start..end), message).help(help);
        true
    }

    /// `mode Text { ... }`.
    pub fn is_mode(&self, index: usize) -> bool {
        self.names_mode(index) && self.after_group(index + 2, '{').is_some()
    }

    fn is_mode_header(&self, index: usize) -> bool {
        self.names_mode(index) && self.is(index + 2, ";")
    }

    fn names_mode(&self, index: usize) -> bool {
        self.name_at(index) == Some("mode") && self.name_at(index + 1).is_some()
    }

    /// The index after a number such as `1.`, `(2)` or `[5a]`, if a rule starts there.
    pub fn after_number(&self, index: usize) -> Option<usize> {
        let bracketed = "([".chars().find_map(|bracket| self.after_group(index, bracket));
        let after = match (self.kind(index + usize::from(bracketed.is_some()))?, bracketed) {
            (Kind::Number(_), Some(after)) if after == index + 3 => after,
            (Kind::Number(_), None) if self.is(index + 1, ".") => index + 2,
            (Kind::Number(digits), None) if digits.ends_with('.') => index + 1,
            _ => return None,
        };
        let (_, head) = self.rule_name(after)?;
        let is_head = self.after_arrow(head).or(self.arrow_after_type(head)).is_some();
        (is_head || self.starts_parameters(head)).then_some(after)
    }

    fn end_of_line(&self, index: usize) -> usize {
        (index + 1..self.end).find(|&at| self.source.words[at].starts_line).unwrap_or(self.end)
    }

    fn is_class(&self, open: usize) -> bool {
        let is_bare = |at| matches!(self.kind(at), Some(Kind::Name(_) | Kind::Number(_)));
        let is_range = |at| {
            self.is(at, "-") && is_bare(at - 1) && is_bare(at + 1) && !self.source.is_spaced(at)
        };
        self.is(open + 1, "^") || (open + 1..self.after(open)).any(is_range)
    }

    /// A sign that clings to the symbol after it, and not to a name before it.
    fn is_predicate(&self, sign: usize) -> bool {
        let is_infix = self.source.words[sign - 1].touches_next && self.name_at(sign - 1).is_some();
        matches!(self.kind(sign + 1), Some(Kind::Name(_) | Kind::Quoted(_) | Kind::Open('(')))
            && !self.source.is_spaced(sign)
            && !is_infix
    }
}
