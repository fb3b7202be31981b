//! Other people's marks for nothing, for the end of input, for the end of a rule and for a comment.

use std::collections::HashSet;

use super::flat::{Finding, FlatAlternative, FlatGrammar, FlatSymbol};
use crate::report::readable;
use crate::source::{Kind, Loc};
use crate::syntax::foreign::{
    ENDS_OF_INPUT, LONE_EPSILONS, advice_on_macro, may_spell_empty, spells_empty,
};

const COMMENT_MARKS: [&str; 3] = ["#", "--", "%"];
const TEXT_MACROS: [&str; 5] = ["stringify", "concat", "env", "include", "include_str"];

impl FlatGrammar<'_> {
    pub fn empties(&self) -> Vec<Finding> {
        let longer = self.rows.iter().filter(|row| row.items.len() > 1);
        let in_company: HashSet<_> =
            longer.flat_map(|row| &row.items).map(FlatSymbol::text).collect();
        let has_empty = self.has_empty_alternative();
        let finding = |row: &FlatAlternative| {
            let text = match &row.items[..] {
                [sign, word] if (sign.text(), word.text()) == ("%", "empty") => "%empty",
                [only] if !in_company.contains(only.text()) => only.text(),
                _ => return None,
            };
            let is_likely = may_spell_empty(text) && !has_empty && !self.is_ordinary(row, text);
            (is_likely || spells_empty(text)).then(|| Finding {
                loc: row.loc(0..row.items.len()),
                message: format!("`{text}` is read as a terminal, not as an empty alternative"),
                help: "for an empty alternative, write `epsilon` or nothing at all".into(),
            })
        };
        self.rows.iter().filter_map(finding).collect()
    }

    /// A word for the empty string that has a line to itself, below or above other symbols.
    pub fn empties_without_a_bar(&self) -> Vec<Finding> {
        let starts_line =
            |index: u32| self.source.words.get(index as usize).map(|it| it.starts_line);
        let is_stray = |item: &&FlatSymbol| {
            (spells_empty(item.text()) || LONE_EPSILONS.contains(&item.text()))
                && starts_line(item.loc.first) == Some(true)
                && starts_line(item.loc.last + 1) != Some(false)
        };
        let items = self.rows.iter().filter(|row| row.items.len() > 1).flat_map(|row| &row.items);
        let finding = |item: &FlatSymbol| Finding {
            loc: item.loc,
            message: format!(
                "`{}` beside other symbols is a terminal: is a `|` missing?",
                item.text()
            ),
            help: "write `|` between alternatives, even on separate lines".into(),
        };
        items.filter(is_stray).map(finding).collect()
    }

    /// `stringify!(x)` is five terminals. A grammar of Rust's own syntax may mean just that, so a
    /// call is reported only if its macro makes text, or if a `macro_rules!` filled in its argument.
    pub fn macro_calls(&self) -> Vec<Finding> {
        let finding = |row: &FlatAlternative, at: usize| {
            let [name, bang, open] = &row.items[at..at + 3] else { return None };
            let opener = open.loc.first as usize;
            let closer = self.source.words[opener].closer.filter(|_| bang.text() == "!")?;
            let mut inside = row.items[at + 3..].iter().take_while(|it| it.loc < Loc::at(closer));
            let line = |index| self.source.line(Loc::at(index));
            let is_filled_in = line(opener) == line(closer)
                && (opener..closer).any(|index| line(index) != line(opener));
            let is_call = TEXT_MACROS.contains(&name.text()) && !inside.any(FlatSymbol::is_rule)
                || is_filled_in && self.touches_next(name) && !name.text().is_empty();
            is_call.then(|| Finding {
                loc: Loc::of(name.loc.first as usize..closer + 1),
                message: format!(
                    "`{}!` is read as terminals: macros are not expanded here",
                    name.text()
                ),
                help: advice_on_macro(name.text()).into(),
            })
        };
        let starts = |row: &FlatAlternative| 0..row.items.len().saturating_sub(2);
        self.rows
            .iter()
            .flat_map(|row| starts(row).filter_map(move |at| finding(row, at)))
            .collect()
    }

    /// Whether `text` is what its rule is named for, as in `Expr -> e`, or one of a row of like
    /// terminals, as in `Hex -> d | e | f` and `Money -> $ | €`.
    fn is_ordinary(&self, row: &FlatAlternative, text: &str) -> bool {
        let all = self.rows_of(row.rule);
        let lone = all.map(|row| if let [only] = &row.items[..] { only.text() } else { "" });
        let others: Vec<_> = lone.filter(|other| *other != text).collect();
        let any = |test: fn(char) -> bool| others.iter().any(|other| other.starts_with(test));
        match text {
            _ if others.is_empty() => {
                self.grammar.name(row.rule).to_lowercase().starts_with(&text.to_lowercase())
            }
            // The `e` of an exponent.
            "e" if others == ["E"] => true,
            _ if others.contains(&"") => false,
            "e" => others.len() > 1 && (!row.ends_statement || others.contains(&"d")),
            "#" => others.len() > 1 && any(|c| c.is_ascii_punctuation()),
            _ if text.is_ascii() => others.len() > 1 && others.iter().all(|other| other.len() > 2),
            _ => any(|c| c == '$' || !c.is_ascii()),
        }
    }

    /// A mark that stands nowhere but at the end of the first rule.
    pub fn end_of_input(&self) -> Option<Finding> {
        let start = self.rows.first()?.rule;
        let lasts = || self.rows_of(start).filter_map(|row| row.items.last());
        let mark = lasts().find(|last| ENDS_OF_INPUT.contains(&last.text()))?;
        let is_mark = |item: &&FlatSymbol| item.meaning == mark.meaning;
        let uses = self.rows.iter().flat_map(|row| &row.items).filter(is_mark).count();
        // `Price -> number $` is all terminals.
        let wraps = |row: &FlatAlternative| row.items.iter().any(FlatSymbol::is_rule);
        let is_meant = mark.text() != "$" || self.rows_of(start).any(wraps);
        (uses == lasts().filter(is_mark).count() && is_meant).then(|| Finding {
            loc: mark.loc,
            message: format!("`{}` is read as a terminal, not as the end of input", mark.text()),
            help: "remove it: the end of input always follows the first rule".into(),
        })
    }

    pub fn full_stops(&self) -> Option<Finding> {
        let statements = self.rows.iter().filter(|row| row.ends_statement);
        let stop = |row: &FlatAlternative| {
            row.items.last().filter(|it| it.text().ends_with('.')).map(|it| it.loc)
        };
        let stops: Vec<_> = statements.map(stop).collect::<Option<_>>()?;
        (stops.len() > 1).then(|| Finding {
            loc: stops[0],
            message: "`.` is read as a terminal, not as the end of a rule".into(),
            help: "remove it from each rule, or write `;` for it".into(),
        })
    }

    pub fn comments(&self) -> Vec<Finding> {
        let finding = |FlatAlternative { items, .. }: &FlatAlternative| {
            let at = (0..items.len()).find(|&at| self.starts_comment(items, at))?;
            let mark = readable(items[at].text());
            Some(Finding {
                loc: items[at].loc,
                message: format!("`{mark}` is read as a terminal, not as the start of a comment"),
                help: "a comment starts with `//`".into(),
            })
        };
        self.rows.iter().filter_map(finding).collect()
    }

    /// A mark at the start of a line, or before a few words of prose.
    fn starts_comment(&self, items: &[FlatSymbol], at: usize) -> bool {
        let (mark, first) = (&items[at], items[at].loc.first as usize);
        if !COMMENT_MARKS.iter().any(|it| mark.text().starts_with(it)) {
            return false;
        }
        let (before, word) = (&self.source.words[first - 1], &self.source.words[first]);
        let follows_separator = at == 0 && !matches!(before.kind, Kind::Name(_));
        let is_prose =
            |it: &FlatSymbol| it.text().len() > 1 && it.text().chars().all(char::is_alphabetic);
        let before_prose = items.get(at + 1..at + 3).is_some_and(|next| next.iter().all(is_prose));
        let is_apart =
            self.source.is_text_at(first) && !before.touches_next && !self.touches_next(mark);
        match follows_separator {
            true => word.starts_line && before_prose,
            false => word.starts_line || mark.text() == "#" && is_apart && before_prose,
        }
    }
}
