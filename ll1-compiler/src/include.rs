//! Follows a grammar's `include` statements, so that the later passes see one list of words.
//!
//! The rest of the feature is in two places. `syntax::included` reads the statements of such a file,
//! and `grammar::included` drops the rules that the including grammar does not reach.

use std::collections::HashSet;

use proc_macro2::Span;

use crate::report::{Report, readable};
use crate::source::{Includes, Loc, Source};
use crate::syntax::{self, ast::Name};

/// How many files a grammar may include in all. It also bounds the recursion over them.
const MOST_FILES: usize = 200;

/// Adds to `source` the words of every file that it includes, at any depth.
pub fn follow(source: &mut Source, files: &mut dyn Includes, report: &mut Report) {
    Follower { files, open: Vec::new(), seen: HashSet::new() }.follow(source, report);
}

struct Follower<'a> {
    files: &'a mut dyn Includes,
    /// The names of the files whose `include` is being followed, the outermost first.
    open: Vec<String>,
    /// The names of the files that have been included.
    seen: HashSet<String>,
}

impl Follower<'_> {
    fn follow(&mut self, source: &mut Source, report: &mut Report) {
        let own_words = source.words.len();
        for (statement, path) in syntax::includes(source) {
            let added = source.words.len() - own_words;
            let statement = statement.start + added..statement.end + added;
            let path = Name { loc: Loc::at(statement.start + 1), ..path };
            let (including, depth) = (source.file(path.loc), self.open.len());
            self.open.extend(including.map(String::from));
            let file = self.read(including, &path.text, source.span(path.loc));
            self.open.truncate(depth);
            match file.map_err(|message| _ = report.error(path.loc, message)) {
                Ok(Some(file)) => source.splice(statement, file, report),
                Ok(None) | Err(()) => source.splice_nothing(statement, report),
            }
        }
    }

    /// A file with all that it includes, and the errors in those, unless it was included before.
    fn read(
        &mut self,
        including: Option<&str>,
        path: &str,
        span: Span,
    ) -> Result<Option<(Source, Report)>, String> {
        let file = self.files.read(including, path)?;
        if let Some(start) = self.open.iter().position(|name| *name == file.name) {
            return Err(cycle(&self.open[start..]));
        }
        if !self.seen.insert(file.name.clone()) {
            return Ok(None);
        }
        if self.seen.len() > MOST_FILES {
            return Err(format!("too many files are included: the limit is {MOST_FILES}"));
        }
        let mut report = Report::default();
        let mut source = Source::of_file(&file, span, &mut report);
        self.follow(&mut source, &mut report);
        Ok(Some((source, report)))
    }
}

/// The error for files of which each includes the next, and the last includes the first.
fn cycle(files: &[String]) -> String {
    let names: Vec<_> = files.iter().map(|name| format!("`{}`", readable(name))).collect();
    let headline = format!("{} includes itself", names[0]);
    if names.len() == 1 {
        return headline + "\nhelp: remove this statement";
    }
    format!(
        "{headline}\nit includes {}, which includes {} here\n\
         help: remove this statement; a file can use the rules of the grammar that includes it",
        names[1..].join(", which includes "),
        names[0],
    )
}
