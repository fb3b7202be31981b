//! Derives, and the attributes that are not ll1's but are meant for the types that it makes.

use std::ops::Range;

use quote::quote;

use super::ast::{Derive, PassedOn};
use super::attributes::{Attribute, AttributeTarget, Attributes};
use super::{Cursor, Rust};
use crate::report::nearest;
use crate::source::{Kind, Loc, Word};

/// What rustc itself takes on a type or a variant. `cfg` is left out: the parser needs them all.
const RUSTS: [&str; 10] = [
    "allow",
    "cfg_attr",
    "deny",
    "deprecated",
    "doc",
    "expect",
    "must_use",
    "non_exhaustive",
    "repr",
    "warn",
];

/// What a grammar derives, which decides who may give an unknown attribute a meaning.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Derived {
    Nothing,
    /// Only derives of Rust's and serde's, whose attributes are known not to clash with ll1's.
    Familiar,
    Foreign,
}

impl Derived {
    const CRATES: [&str; 4] = ["std", "core", "serde", "serde_derive"];
    const TRAITS: [&str; 11] = [
        "Clone",
        "Copy",
        "Debug",
        "Default",
        "Deserialize",
        "Eq",
        "Hash",
        "Ord",
        "PartialEq",
        "PartialOrd",
        "Serialize",
    ];

    /// It looks at the bare words, because an attribute may come before the derive that it is for.
    pub fn in_words(words: &[Word]) -> Self {
        let derives = (0..words.len()).filter(|&at| name_of(&words[at]) == Some("derive"));
        let each = derives.map(|at| {
            let closer = words.get(at + 1).and_then(|opener| opener.closer);
            let list = closer.map_or(&[][..], |closer| &words[at + 2..closer]);
            let mut paths = list.split(|word| word.kind == Kind::Punct(','));
            if paths.all(Self::is_familiar) { Self::Familiar } else { Self::Foreign }
        });
        each.max().unwrap_or(Self::Nothing)
    }

    fn is_familiar(path: &[Word]) -> bool {
        match path.iter().filter_map(name_of).collect::<Vec<_>>()[..] {
            [] => true,
            [name] => Self::TRAITS.contains(&name),
            [first, ..] => Self::CRATES.contains(&first),
        }
    }
}

fn name_of(word: &Word) -> Option<&str> {
    match &word.kind {
        Kind::Name(name) => Some(name),
        _ => None,
    }
}

impl Cursor<'_> {
    /// Takes out of `attributes` those that are for the types.
    pub fn passed_on(&mut self, attributes: &mut Attributes, target: AttributeTarget) -> PassedOn {
        let mut passed_on = PassedOn::default();
        attributes.list.retain(|attribute| {
            let is_passed_on = self.is_passed_on(attribute, target);
            if is_passed_on {
                self.pass_on(attribute.words.clone(), None, &mut passed_on);
            }
            !is_passed_on
        });
        passed_on
    }

    /// A name that nothing could give a meaning stays, to be reported with those that ll1 knows.
    fn is_passed_on(&self, attribute: &Attribute, target: AttributeTarget) -> bool {
        let name = attribute.name.as_str();
        if attribute.is_qualified || self.is_ll1s(name) {
            return name == "derive" && target == AttributeTarget::Rule;
        }
        let own_names = target.names().iter().copied().filter(|own| self.is_ll1s(own));
        let is_misspelt = nearest(name, own_names).is_some();
        RUSTS.contains(&name)
            || self.is(attribute.words.start + 1, "::")
            || self.derived != Derived::Nothing && !is_misspelt && name != "cfg"
    }

    fn pass_on(&mut self, words: Range<usize>, condition: Option<&Rust>, into: &mut PassedOn) {
        let resume = std::mem::replace(&mut self.at, words.start);
        let is_call = self.after_group(words.start + 1, '(') == Some(words.end);
        match self.name_at(words.start).unwrap_or("") {
            name @ ("derive" | "cfg_attr") if is_call => {
                self.at += 2;
                self.within(words.end - 1, |cursor| match name {
                    "derive" => cursor.derives().map(|derives| {
                        let conditional = |it| Derive { condition: condition.cloned(), ..it };
                        into.derives.extend(derives.into_iter().map(conditional));
                    }),
                    _ => cursor.cfg_attr(condition, into),
                });
            }
            name if self.is_ll1s(name) && name != "derive" || name == "ll1" && is_call => {
                let message = format!("`{name}` cannot depend on a condition");
                let error = self.report.error(Loc::of(words), message);
                error.help("`cfg_attr` is for derives, and for other attributes of the types");
            }
            _ => {
                if let Some(mut attribute) = self.checked::<syn::Meta>(words.end, "an attribute") {
                    if let Some(Rust { tokens: condition, .. }) = condition {
                        let tokens = attribute.tokens;
                        attribute.tokens = quote!(cfg_attr(#condition, #tokens));
                    }
                    into.others.push(attribute);
                }
            }
        }
        self.at = resume;
    }

    /// Reads `condition, attribute, ...`.
    fn cfg_attr(&mut self, outer: Option<&Rust>, into: &mut PassedOn) -> Option<()> {
        let words = self.need(Cursor::up_to_comma, "a condition")?;
        let mut condition = self.code(words)?;
        if let Some(Rust { tokens: outer, .. }) = outer {
            let inner = &condition.tokens;
            condition.tokens = quote!(all(#outer, #inner));
        }
        loop {
            let words = self.need(Cursor::up_to_comma, "an attribute")?;
            self.pass_on(words, Some(&condition), into);
            if self.is_done() {
                return Some(());
            }
        }
    }

    fn up_to_comma(&mut self) -> Option<Range<usize>> {
        let words = self.at..self.find(|index| self.is(index, ","));
        (!words.is_empty()).then(|| {
            self.at = words.end;
            self.eat(",");
            words
        })
    }

    pub fn derives(&mut self) -> Option<Vec<Derive>> {
        let mut derives = Vec::new();
        while !self.is_done() {
            let end = self.find(|index| self.is(index, ","));
            let path = self.checked::<syn::Path>(end, "the name of a derive")?;
            let last_segment = self.name_at(end - 1).unwrap_or("").to_string();
            if matches!(last_segment.as_str(), "PartialOrd" | "Ord") {
                let message = format!("nodes cannot derive `{last_segment}`");
                let error = self.report.error(path.loc, message);
                error.line("it would compare their spans, which their `PartialEq` ignores");
            } else {
                derives.push(Derive { path, last_segment, condition: None });
            }
            self.eat(",");
        }
        Some(derives)
    }
}
