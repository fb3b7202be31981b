//! Finds the `include` statements of a file, and says what an included file's `#![...]` mean.
//!
//! `include` is no reserved word. Once the rules have begun, `include "x"` may be two symbols of an
//! alternative, which is why the statement must come before them.

use std::ops::Range;

use super::Cursor;
use super::ast::{Name, Settings};
use crate::report::Report;
use crate::source::{Kind, Loc, Source};

/// The words and the path of each `include` statement in a source that includes nothing yet.
pub fn includes(source: &Source) -> Vec<(Range<usize>, Name)> {
    let mut unreported = Report::default();
    let (mut cursor, mut found) = (Cursor::new(source, &mut unreported), Vec::new());
    loop {
        let start = cursor.at;
        if let Some(after) = cursor.after_attribute(start) {
            cursor.at = after;
        } else if cursor.is_include(start) {
            cursor.at += 1;
            let path = cursor.eat_quoted().expect("an `include` has a path");
            cursor.eat(";");
            found.push((start..cursor.at, path));
        } else if cursor.declaration_at(start).is_some() {
            cursor.at += 1;
            let next = cursor.find(|at| cursor.may_start_statement(at) && cursor.is_include(at));
            cursor.at = cursor.end_of_declaration().min(next);
            cursor.eat(";");
        } else {
            return found;
        }
    }
}

impl Cursor<'_> {
    fn is_include(&self, index: usize) -> bool {
        self.name_at(index) == Some("include")
            && matches!(self.kind(index + 1), Some(Kind::Quoted(_)))
    }

    /// Reports and passes over an `include` that stands among the rules.
    pub fn refuse_late_include(&mut self) -> bool {
        let is_late = self.is_include(self.at);
        if is_late {
            let loc = Loc::of(self.at..self.at + 2);
            self.report.error(loc, "`include` must come before the first rule").help("move it up");
            self.at += 2;
            self.eat(";");
        }
        is_late
    }

    /// Reports the settings that an included file relies on and the whole grammar does not have.
    /// Those that only shape the types are left to the whole grammar, since it gets the types.
    pub fn check_settings(&mut self, included: &Settings, whole: &Settings) {
        let needs = |it: &Settings| {
            let state = it.state.as_ref().map(|ty| (ty.loc, format!("state({})", ty.text)));
            let flag = |loc: Option<Loc>, name: &str| loc.map(|loc| (loc, name.to_string()));
            let (case, context) = (it.ignore_case, it.contextual);
            [flag(it.bnf, "bnf"), flag(case, "ignore_case"), flag(context, "contextual"), state]
        };
        for (needed, given) in needs(included).into_iter().zip(needs(whole)) {
            if let (Some((loc, attribute)), None) = (needed, given) {
                let message = format!("`#![{attribute}]` cannot hold for one file alone");
                let error = self.report.error(loc, message);
                error.help("write it at the top of the grammar that includes this file, too");
            }
        }
    }
}
