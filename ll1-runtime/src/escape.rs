//! Shows users' text so that it cannot act on a terminal or hide in it.

use core::fmt::{self, Write};

/// Text with its control and invisible characters written as escapes.
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for c in self.0.chars() {
            match c {
                '"' | '\'' | '\\' => f.write_char(c)?,
                _ if c.is_alphabetic() => f.write_char(c)?,
                _ => write!(f, "{}", c.escape_debug())?,
            }
        }
        Ok(())
    }
}

/// The start of a token's text, escaped.
pub struct Excerpt<'a>(pub &'a str);

impl fmt::Display for Excerpt<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_CHARACTERS: usize = 32;
        match self.0.char_indices().nth(MOST_CHARACTERS) {
            Some((cut, _)) => write!(f, "{}...", Escaped(&self.0[..cut])),
            None => Escaped(self.0).fmt(f),
        }
    }
}

/// One character, with its code point and name where its looks could mislead.
pub struct Character(pub char);

impl fmt::Display for Character {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}`", Escaped(self.0.encode_utf8(&mut [0; 4])))?;
        let name = match self.0 {
            '\u{a0}' | '\u{202f}' => ", a no-break space",
            '\u{200b}'..='\u{200d}' | '\u{2060}' => ", a zero-width character",
            '\u{feff}' => ", a byte-order mark",
            '\u{fffd}' => ", which stands for bytes that were not UTF-8",
            '‘' | '’' | '“' | '”' => ", a curly quote",
            '–' | '—' | '−' => ", a typographic dash",
            c if c.is_ascii() => return Ok(()),
            _ => "",
        };
        write!(f, " (U+{:04X}{name})", u32::from(self.0))
    }
}
