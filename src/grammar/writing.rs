//! The methods of `GRAMMAR` that the feature `format` adds.

use alloc::string::String;

use super::Grammar;
use crate::errors::Errors;
use crate::format::{Formatter, Language};
use crate::lexer::Text;

impl Grammar<Text> {
    /// The same tokens and comments, with the spaces and the indentation that the shape of the
    /// grammar suggests. The author's line breaks stay, and a line that is too long is broken.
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
    /// # Errors
    /// Every syntax error in `text`, if it has any.
    pub fn format(&self, text: &str) -> Result<String, Errors> {
        Formatter::new(self.language()).format(text)
    }

    pub(crate) fn language(&self) -> Language {
        Language { job: self.job(), lexer: self.lexer, written: self.written(), ebnf: self.ebnf }
    }
}
