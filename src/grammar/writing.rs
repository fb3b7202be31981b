//! The methods of `GRAMMAR` that the feature `format` adds.

use alloc::string::String;

use super::{Grammar, OwnLexer};
use crate::errors::Errors;
use crate::format::{Formatter, Language};

impl<L: OwnLexer> Grammar<L> {
    /// Formats `text`. Its tokens and comments stay, and get the spaces and indentation that the shape of
    /// the grammar suggests. The author's line breaks stay too, and a line that is too long is broken.
    /// A line break that is a token, but is not in the typed tree, counts as white space.
    ///
    /// It needs the feature `format`.
    ///
    /// ```
    /// ll1::grammar! {
    ///     token Name = r"[a-z]+";
    ///     Section -> Name "{" Setting* "}" ;
    ///     Setting -> Name "=" Name+ % "," ";" ;
    /// }
    ///
    /// assert_eq!(GRAMMAR.format("paths{\nsearch=here ,there;\n  }")?, "\
    /// paths {
    ///     search = here, there;
    /// }
    /// ");
    /// # Ok::<(), ll1::Errors>(())
    /// ```
    ///
    /// With a [`range`](Self::range), only that part of the text changes.
    ///
    /// # Errors
    /// Every syntax error in `text`, if it has any.
    pub fn format(&self, text: &str) -> Result<String, Errors> {
        let (up_to_end, start) = self.options.part_of(text);
        let (formatter, part) = (Formatter::new(self.language()), &up_to_end[start..]);
        if part.len() == text.len() {
            return formatter.format(text);
        }
        // The errors must have the lines and columns of the whole text.
        let formatted = formatter.format(part).map_err(|_| self.check(text))?;
        let ends_line = part.trim_end_matches([' ', '\t']).ends_with('\n');
        let formatted =
            if ends_line { &formatted } else { formatted.trim_end_matches(['\r', '\n']) };
        Ok([&text[..start], formatted, &text[up_to_end.len()..]].concat())
    }

    pub(crate) fn language(&self) -> Language {
        Language {
            job: self.job(),
            lexer: self.lexer.text(),
            predefined: self.lexer.names().to_vec(),
            written: self.written(),
            ebnf: self.ebnf,
        }
    }
}
