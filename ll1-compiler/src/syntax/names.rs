//! The names of rules: `stmt`, `<if stmt>` and `stmt-list`.

use std::collections::HashSet;

use super::Cursor;
use crate::source::Kind;

/// In words.
const LONGEST_NAME: usize = 100;

impl Cursor<'_> {
    /// The name at `index`, and the index after it.
    pub fn rule_name(&self, index: usize) -> Option<(String, usize)> {
        let angled = self.angle_name(index).filter(|_| self.angled);
        angled.or_else(|| {
            let known =
                self.hyphenations(index).into_iter().rfind(|it| self.hyphenated.contains(&it.0));
            known.or(Some((self.name_at(index)?.into(), index + 1)))
        })
    }

    /// Elsewhere `a-b` is three symbols, so only a rule of that name makes it one.
    pub fn hyphenated_heads(&self) -> HashSet<String> {
        let starts = (self.at..self.end).filter(|&index| self.may_start_statement(index));
        let names = starts.filter_map(|index| self.hyphenations(index).pop());
        let is_head =
            |after| self.after_arrow(after).or_else(|| self.arrow_after_type(after)).is_some();
        names.filter(|(_, after)| is_head(*after)).map(|(name, _)| name).collect()
    }

    /// `a-b` and `a-b-c`, if the latter is at `index`, each with the index after it.
    fn hyphenations(&self, mut index: usize) -> Vec<(String, usize)> {
        let mut name = self.name_at(index).unwrap_or("").to_string();
        let is_tight =
            |at: usize| !self.source.is_text_at(at) || self.source.words[at].touches_next;
        let mut names = Vec::new();
        while !name.is_empty()
            && names.len() < LONGEST_NAME / 2
            && self.is(index + 1, "-")
            && let Some(Kind::Name(word) | Kind::Number(word)) = self.kind(index + 2)
            && is_tight(index)
            && is_tight(index + 1)
        {
            name.extend(["-", word]);
            index += 2;
            names.push((name.clone(), index + 1));
        }
        names
    }

    /// Whether a rule or a token is called `name`.
    pub fn defines(&self, name: &str) -> bool {
        let mut places = (self.at..self.end).filter(|&index| self.name_at(index) == Some(name));
        places.any(|index| {
            self.after_arrow(index + 1).is_some()
                || self.is(index + 1, "=")
                || self.is(index + 1, ">")
                || self.is(index + 1, ":")
                    && (self.arrow_after_type(index + 1).is_some()
                        || self.name_at(index.saturating_sub(1)) == Some("token"))
        })
    }

    pub fn uses_angle_names(&self) -> bool {
        (self.at..self.end).any(|index| {
            self.may_start_statement(index)
                && self
                    .angle_name(index)
                    .is_some_and(|(_, after)| self.after_arrow(after).is_some())
        })
    }

    /// The name in `<some-name>` at `index`, and the index after it.
    pub fn angle_name(&self, index: usize) -> Option<(String, usize)> {
        self.is(index, "<").then_some(())?;
        let mut name = self.name_at(index + 1)?.to_string();
        for at in index + 2..index + LONGEST_NAME {
            match self.kind(at)? {
                Kind::Punct('>') => return Some((name, at + 1)),
                Kind::Punct('-') => {}
                Kind::Name(word) | Kind::Number(word) => name.extend(["-", word]),
                _ => break,
            }
        }
        None
    }
}
