//! Puts the words of included files among those of the file that includes them.
//!
//! Each file is scanned by itself, so its brackets and comments cannot reach into another. Its words
//! then go right after the `include` statement. Word indices thus keep the order that a reader who
//! follows each `include` would see, and that order settles ties between patterns.

use std::ops::Range;

use super::{Loc, Source, WordOrigin};
use crate::report::Report;

/// An `include` statement, by word indices.
pub struct Inclusion {
    pub statement: Range<usize>,
    /// The file's words, with those of the files that it includes. They come right after the
    /// statement. There are none if the file was included before, or could not be read.
    pub words: Range<usize>,
}

impl Source {
    /// Adds the words of `file` after an `include` statement, and moves the errors that have been
    /// found in either to their new places. `statement` must not lie in an included file.
    pub fn splice(
        &mut self,
        statement: Range<usize>,
        (mut file, mut of_file): (Source, Report),
        report: &mut Report,
    ) {
        let (at, count) = (statement.end, file.words.len());
        file.doc_comments.retain(|doc| doc.before < count);
        file.renumber(&mut of_file, 0, at);
        for word in &mut file.words {
            if let WordOrigin::Bytes(text, _) = &mut word.origin {
                *text += self.texts.len();
            }
        }
        self.renumber(report, at, count);
        // The end of a file ends its last statement, as the end of a line does.
        if let Some(next) = self.words.get_mut(at) {
            next.starts_line = true;
        }
        self.words.splice(at..at, file.words);
        self.texts.extend(file.texts);
        self.doc_comments.extend(file.doc_comments);
        self.doc_comments.sort_by_key(|doc| doc.before);
        self.inclusions.push(Inclusion { statement, words: at..at + count });
        self.inclusions.extend(file.inclusions);
        self.inclusions.sort_by_key(|inclusion| inclusion.statement.start);
        report.errors.extend(of_file.errors);
        report.errors.sort_by_key(|error| error.loc);
    }

    /// Notes an `include` statement that adds no words.
    pub fn splice_nothing(&mut self, statement: Range<usize>, report: &mut Report) {
        let nothing = Self::new(Vec::new(), None, Vec::new());
        self.splice(statement, (nothing, Report::default()), report);
    }

    /// Adds `distance` to every index of a word from `first` on.
    fn renumber(&mut self, report: &mut Report, first: usize, distance: usize) {
        let moved = |index: usize| if index < first { index } else { index + distance };
        for word in &mut self.words {
            word.closer = word.closer.map(moved);
        }
        for doc in &mut self.doc_comments {
            doc.before = moved(doc.before);
        }
        for inclusion in self.inclusions.iter_mut().filter(|it| it.statement.start >= first) {
            for range in [&mut inclusion.statement, &mut inclusion.words] {
                *range = range.start + distance..range.end + distance;
            }
        }
        for error in &mut report.errors {
            let Range { start, end } = error.loc.range();
            error.loc = Loc::of(moved(start)..moved(end - 1) + 1);
        }
    }

    /// The `include` statement that starts at word `index`.
    pub fn inclusion_at(&self, index: usize) -> Option<&Inclusion> {
        let found = self.inclusions.binary_search_by_key(&index, |it| it.statement.start);
        found.ok().map(|position| &self.inclusions[position])
    }

    /// Whether `loc` is in an included file.
    pub fn is_included(&self, loc: Loc) -> bool {
        self.inclusions.iter().any(|it| it.words.contains(&(loc.first as usize)))
    }

    /// Whether the word before `index` is the last of an included file.
    pub fn is_end_of_included(&self, index: usize) -> bool {
        self.inclusions.iter().any(|it| !it.words.is_empty() && it.words.end == index)
    }
}
