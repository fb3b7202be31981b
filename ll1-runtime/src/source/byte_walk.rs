//! A position in the text, for the generated code that matches simple tokens without the lexer.

/// The generated code gives up, with `None`, wherever it is not sure of the longest match.
pub struct ByteWalk<'src> {
    pub(super) bytes: &'src [u8],
    pub(super) offset: usize,
}

/// Eight copies of a byte.
const fn splat(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

impl<'src> ByteWalk<'src> {
    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.bytes.get(self.offset).copied()
    }

    #[inline]
    pub fn offset(&self) -> usize {
        self.offset
    }

    #[inline]
    pub fn rest(&self) -> Option<&'src [u8]> {
        self.bytes.get(self.offset..)
    }

    #[inline]
    pub fn since(&self, start: usize) -> Option<&'src [u8]> {
        self.bytes.get(start..self.offset)
    }

    /// The same in lower case, or no text if it is longer than the buffer.
    #[inline]
    pub fn lowercase_since<'a>(&self, start: usize, buffer: &'a mut [u8]) -> Option<&'a [u8]> {
        let text = self.since(start)?;
        let Some(copy) = buffer.get_mut(..text.len()) else { return Some(&[]) };
        copy.iter_mut().zip(text).for_each(|(copy, byte)| *copy = byte.to_ascii_lowercase());
        Some(copy)
    }

    #[inline]
    pub fn pass(&mut self, len: usize) {
        self.offset += len;
    }

    #[inline]
    pub fn pass_byte(&mut self) {
        self.offset += 1;
    }

    #[inline]
    pub fn pass_character(&mut self) {
        self.offset += 1;
        while let Some(0x80..=0xBF) = self.peek() {
            self.offset += 1;
        }
    }

    /// Passes the bytes in these ASCII ranges, and perhaps all that are not ASCII, eight at a time.
    /// It gives up within the last eight bytes of the text.
    #[inline(always)]
    pub fn pass_run<const N: usize>(&mut self, ranges: [(u8, u8); N], others: bool) -> Option<()> {
        const TOP_BITS: u64 = splat(0x80);
        let last = self.bytes.len().checked_sub(8)?;
        while self.offset <= last {
            let word = u64::from_le_bytes(*self.rest()?.first_chunk()?);
            // Adding to seven bits carries into the eighth just when the byte reaches a bound.
            let (seven_bits, mut in_range) = (word & !TOP_BITS, 0);
            for (low, high) in ranges {
                in_range |= (seven_bits + splat(0x80 - low)) & !(seven_bits + splat(0x7F - high));
            }
            let members = if others { in_range | word } else { in_range & !word };
            let outsiders = !members & TOP_BITS;
            if outsiders != 0 {
                self.offset += outsiders.trailing_zeros() as usize / 8;
                return Some(());
            }
            self.offset += 8;
        }
        None
    }
}
