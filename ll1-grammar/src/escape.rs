//! Shows users' text so that it cannot act on a terminal or hide in it.

use core::fmt::{self, Write};

/// Text with its control and invisible characters written as escapes.
pub struct Escaped<'a>(pub &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut is_in_script = false;
        for c in self.0.chars() {
            match c {
                '\0' => f.write_str("\\0")?,
                '\t' => f.write_str("\\t")?,
                '\n' => f.write_str("\\n")?,
                '\r' => f.write_str("\\r")?,
                // Persian, the scripts of India and emoji are written with these joiners.
                '\u{200c}' | '\u{200d}' if is_in_script => f.write_char(c)?,
                _ if is_hidden(c) => write!(f, "\\u{{{:x}}}", u32::from(c))?,
                _ => f.write_char(c)?,
            }
            is_in_script = !c.is_ascii() && !is_hidden(c);
        }
        Ok(())
    }
}

/// Controls, marks of direction and other formats, odd spaces, fillers and private characters.
fn is_hidden(c: char) -> bool {
    #[rustfmt::skip]
    static RANGES: [(u32, u32); 19] = [
        (0, 0x1f), (0x7f, 0xa0), (0xad, 0xad), (0x34f, 0x34f), (0x61c, 0x61c), (0x115f, 0x1160),
        (0x1680, 0x1680), (0x180e, 0x180e), (0x2000, 0x200f), (0x2028, 0x202f), (0x205f, 0x206f),
        (0x3000, 0x3000), (0x3164, 0x3164), (0xe000, 0xf8ff), (0xfeff, 0xfeff), (0xffa0, 0xffa0),
        (0xfff0, 0xfffb), (0x1d173, 0x1d17a), (0xe0000, 0x10ffff),
    ];
    let next = RANGES.get(RANGES.partition_point(|&(_, high)| high < u32::from(c)));
    next.is_some_and(|&(low, _)| low <= u32::from(c))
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
