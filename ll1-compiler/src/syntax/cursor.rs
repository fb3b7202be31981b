//! A position in the words, and the small questions that every part of the reader asks.

use std::collections::HashSet;

use super::ast::{Name, Notation};
use super::passed_on::Derived;
use crate::report::{Diagnostic, Report, readable};
use crate::source::{Kind, Loc, Source};

pub struct Cursor<'a> {
    pub source: &'a Source,
    pub report: &'a mut Report,
    pub at: usize,
    /// The end of the part that is being read.
    pub end: usize,
    pub notation: Notation,
    /// Whether rules are written `<name>`.
    pub angled: bool,
    /// Whether `layout` is the name of a rule or a token.
    pub defines_layout: bool,
    /// The same for `skip`.
    pub defines_skip: bool,
    /// The rules that are named like `stmt-list`.
    pub hyphenated: HashSet<String>,
    pub derived: Derived,
    pub rule_names: HashSet<String>,
    /// The rules that have parameters.
    pub with_parameters: HashSet<String>,
    /// How many lists of arguments it stands in.
    pub open_arguments: usize,
    /// Takes the errors about a word that has been reported already.
    repeats: Report,
}

impl<'a> Cursor<'a> {
    pub fn new(source: &'a Source, report: &'a mut Report) -> Self {
        Self {
            source,
            report,
            at: 0,
            end: source.words.len(),
            notation: Notation::Extended,
            angled: false,
            defines_layout: false,
            defines_skip: false,
            hyphenated: HashSet::new(),
            derived: Derived::in_words(&source.words),
            rule_names: HashSet::new(),
            with_parameters: HashSet::new(),
            open_arguments: 0,
            repeats: Report::default(),
        }
    }

    pub fn kind(&self, index: usize) -> Option<&'a Kind> {
        (index < self.end).then(|| &self.source.words[index].kind)
    }

    pub fn is_done(&self) -> bool {
        self.at >= self.end
    }

    pub fn name_at(&self, index: usize) -> Option<&'a str> {
        match self.kind(index)? {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Whether the touching punctuation `text` starts at `index`.
    pub fn is(&self, index: usize, text: &str) -> bool {
        text.chars().zip(index..).all(|(c, at)| {
            self.kind(at) == Some(&Kind::Punct(c))
                && (at == index || self.source.words[at - 1].touches_next)
        })
    }

    pub fn eat(&mut self, text: &str) -> bool {
        let found = self.is(self.at, text);
        self.at += if found { text.len() } else { 0 };
        found
    }

    pub fn eat_keyword(&mut self, word: &str) -> bool {
        let found = self.name_at(self.at) == Some(word);
        self.at += usize::from(found);
        found
    }

    pub fn eat_name(&mut self) -> Option<Name> {
        let text = self.name_at(self.at)?;
        Some(self.take(text))
    }

    pub fn eat_quoted(&mut self) -> Option<Name> {
        match self.kind(self.at)? {
            Kind::Quoted(text) => Some(self.take(text)),
            _ => None,
        }
    }

    fn take(&mut self, text: &str) -> Name {
        self.at += 1;
        Name { text: text.into(), loc: Loc::at(self.at - 1) }
    }

    /// The index after the arrow at `index`.
    pub fn after_arrow(&self, index: usize) -> Option<usize> {
        let spelled = ["->", "-->", "::="].into_iter().find(|arrow| self.is(index, arrow));
        let single = (self.kind(index) == Some(&Kind::Arrow)).then_some(1);
        single.or(spelled.map(str::len)).map(|len| index + len)
    }

    /// The index after the group that `bracket` opens at `index`.
    pub fn after_group(&self, index: usize, bracket: char) -> Option<usize> {
        (self.kind(index)? == &Kind::Open(bracket)).then_some(())?;
        self.source.words[index].closer.map(|closer| closer + 1).filter(|&after| after <= self.end)
    }

    /// The index after the word at `index`, or after its group if it opens one.
    pub fn after(&self, index: usize) -> usize {
        (self.source.words[index].closer.unwrap_or(index) + 1).min(self.end)
    }

    /// The first index from here, outside brackets, at which `stop` holds, or the end.
    pub fn find(&self, stop: impl Fn(usize) -> bool) -> usize {
        let mut index = self.at;
        while index < self.end && !stop(index) {
            index = self.after(index);
        }
        index
    }

    /// Reads up to `end` alone, and leaves the cursor there.
    pub fn within<T>(&mut self, end: usize, read: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.end, end);
        let result = read(self);
        (self.at, self.end) = (end, outer);
        result
    }

    /// An error at the cursor that says what should be there.
    pub fn expected(&mut self, what: &str) -> &mut Diagnostic {
        let is_at_end = self.is_done() && self.source.is_end_of_included(self.at);
        let words = if is_at_end { &self.source.words[..self.at] } else { &self.source.words };
        let found = match words.get(self.at).map(|word| &word.kind) {
            None => String::new(),
            Some(Kind::Name(text) | Kind::Number(text)) => format!(", found `{}`", readable(text)),
            Some(Kind::Quoted(text)) => format!(", found `{text:?}`"),
            Some(Kind::Punct(c) | Kind::Open(c) | Kind::Close(c)) => format!(", found `{c}`"),
            Some(Kind::Doc(_)) => ", found a doc comment".into(),
            Some(Kind::Arrow) => ", found an arrow".into(),
            Some(Kind::Bad) => return self.repeats.error(Loc::at(self.at), ""),
        };
        let last = words.len().saturating_sub(1);
        self.report.error(Loc::at(self.at.min(last)), format!("expected {what}{found}"))
    }

    /// Reads something, or says what should be here.
    pub fn need<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>, what: &str) -> Option<T> {
        let value = read(self);
        if value.is_none() && !self.refuse_macro_call() {
            self.expected(what);
        }
        value
    }
}
