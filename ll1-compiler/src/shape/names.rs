//! Rust names for the things in a grammar.

use std::collections::HashMap;

use proc_macro2::{Ident, Span};

/// `expr_list`, `expr-list` and `EXPR_LIST` give `ExprList`, and `E'` gives `EPrime`.
pub fn upper_camel(name: &str) -> String {
    let name = name.replace('\'', "_prime");
    let is_shouted = name.contains('_') && !name.contains(char::is_lowercase);
    let mut camel = String::new();
    for word in name.split(['_', '-']) {
        let mut letters = word.chars();
        camel.extend(letters.next().into_iter().flat_map(char::to_uppercase));
        camel += &if is_shouted { letters.as_str().to_lowercase() } else { letters.collect() };
    }
    camel
}

pub fn snake(name: &str) -> String {
    let letters: Vec<_> = upper_camel(name).chars().collect();
    let mut snake = String::new();
    for (index, c) in letters.iter().enumerate() {
        let lower_at = |at: usize| letters.get(at).is_some_and(|c| c.is_lowercase());
        if index > 0
            && c.is_uppercase()
            && (!letters[index - 1].is_uppercase() || lower_at(index + 1))
        {
            snake.push('_');
        }
        snake.extend(c.to_lowercase());
    }
    snake
}

/// A literal in words: `+=` gives `PlusEq`, `if` gives `If`, and `0` gives `Zero`.
pub fn of_literal(text: &str) -> String {
    const DIGITS: [&str; 10] =
        ["Zero", "One", "Two", "Three", "Four", "Five", "Six", "Seven", "Eight", "Nine"];
    let is_wordy = text.starts_with(char::is_alphabetic);
    let is_shouted = !text.contains(char::is_lowercase);
    let (mut name, mut in_word) = (String::new(), false);
    for c in text.chars() {
        let is_letter = c.is_alphabetic() && is_identifier(&c.to_string());
        match c.to_digit(10) {
            Some(digit) if !in_word => name += DIGITS[digit as usize],
            Some(_) => name.push(c),
            None if is_letter && !in_word => name.extend(c.to_uppercase()),
            None if is_letter && is_shouted => name.extend(c.to_lowercase()),
            None if is_letter => name.push(c),
            None if is_wordy && in_word && matches!(c, '_' | '-' | ' ') && !text.ends_with(c) => {}
            None => name += &sign(c).map_or_else(|| format!("U{:04X}", u32::from(c)), String::from),
        }
        in_word = is_letter || in_word && c.is_ascii_digit();
    }
    name
}

fn sign(c: char) -> Option<&'static str> {
    const SIGNS: &str = "+-*/%^!&|=<>@_.,;:#$?~()[]{}\\\"'` \n\t";
    const NAMES: [&str; 35] = [
        "Plus",
        "Minus",
        "Star",
        "Slash",
        "Percent",
        "Caret",
        "Bang",
        "Amp",
        "Pipe",
        "Eq",
        "Lt",
        "Gt",
        "At",
        "Underscore",
        "Dot",
        "Comma",
        "Semi",
        "Colon",
        "Hash",
        "Dollar",
        "Question",
        "Tilde",
        "LParen",
        "RParen",
        "LBracket",
        "RBracket",
        "LBrace",
        "RBrace",
        "Backslash",
        "Quote",
        "Apostrophe",
        "Backtick",
        "Space",
        "Newline",
        "Tab",
    ];
    SIGNS.find(c).map(|index| NAMES[index])
}

/// Whether Rust takes it as a name, if need be a raw one.
pub fn is_identifier(name: &str) -> bool {
    let mut letters = name.chars();
    letters.next().is_some_and(|first| first == '_' || unicode_ident::is_xid_start(first))
        && letters.all(unicode_ident::is_xid_continue)
        && !matches!(name, "_" | "self" | "Self" | "super" | "crate")
}

/// An identifier that is raw if it has to be. `name` must pass [`is_identifier`].
pub fn identifier(name: &str, span: Span) -> Ident {
    let ident = Ident::new(name, span);
    let is_lowercase = name.starts_with(char::is_lowercase);
    let is_keyword = || name == "gen" || syn::parse2::<Ident>(quote::quote!(#ident)).is_err();
    if is_lowercase && is_keyword() { Ident::new_raw(name, span) } else { ident }
}

/// Hands out names that differ from each other. For each, it keeps the last number put after it.
#[derive(Default)]
pub struct Namer(HashMap<String, usize>);

impl Namer {
    /// `wanted` if it is free, or else that with a number.
    pub fn unique(&mut self, wanted: &str) -> String {
        let last = self.0.get(wanted).copied().unwrap_or(0);
        let numbered =
            |number| if number == 1 { wanted.into() } else { format!("{wanted}{number}") };
        let number =
            (last + 1..).find(|&number| !self.0.contains_key(&numbered(number))).unwrap_or(1);
        self.0.extend([(numbered(number), 1), (wanted.into(), number)]);
        numbered(number)
    }

    pub fn first_free(&mut self, candidates: impl IntoIterator<Item = String>) -> Option<String> {
        let free = candidates.into_iter().find(|name| !self.0.contains_key(name))?;
        Some(self.unique(&free))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rule_names() {
        let camel = ["E'", "expr_list", "EXPR_LIST", "if-stmt", "HTTPHeader"].map(upper_camel);
        assert_eq!(camel, ["EPrime", "ExprList", "ExprList", "IfStmt", "HTTPHeader"]);
        assert_eq!(
            camel.map(|name| snake(&name)),
            ["e_prime", "expr_list", "expr_list", "if_stmt", "http_header"]
        );
    }

    #[test]
    fn literal_names() {
        let names = ["+=", "(", "0", "10", "SELECT", "else-if", "i32", "#if", "≤"].map(of_literal);
        assert_eq!(
            names,
            ["PlusEq", "LParen", "Zero", "OneZero", "Select", "ElseIf", "I32", "HashIf", "U2264"]
        );
    }
}
