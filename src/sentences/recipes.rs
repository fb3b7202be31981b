//! Writes a random text for each terminal.

use alloc::string::String;

use ll1_grammar::{Layout, Recipe, TerminalId, Written};

use super::random::Random;

/// What a terminal means to `layout`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LayoutRole {
    Plain,
    Newline,
    Indent,
    Dedent,
    Opener,
    Closer,
}

#[derive(Clone, Copy)]
pub struct Recipes {
    pub written: &'static Written,
    pub layout: Option<&'static Layout>,
}

impl Recipes {
    pub fn recipe(&self, terminal: TerminalId) -> Option<&'static Recipe> {
        self.written.terminals[terminal.0 as usize].as_ref()
    }

    pub fn role(&self, terminal: TerminalId) -> LayoutRole {
        match self.layout {
            Some(layout) if terminal == layout.newline => LayoutRole::Newline,
            Some(layout) if terminal == layout.indent => LayoutRole::Indent,
            Some(layout) if terminal == layout.dedent => LayoutRole::Dedent,
            Some(layout) if layout.openers.contains(&terminal) => LayoutRole::Opener,
            Some(layout) if layout.closers.contains(&terminal) => LayoutRole::Closer,
            _ => LayoutRole::Plain,
        }
    }
}

impl LayoutRole {
    /// Whether the lexer makes the terminal from lines, and not from a text of its own.
    pub fn is_layout(self) -> bool {
        matches!(self, Self::Newline | Self::Indent | Self::Dedent)
    }
}

/// Appends a random match of `recipe`. A repetition goes up to `reach` times beyond its least, and one
/// inside it half as far.
pub fn write(recipe: &Recipe, out: &mut String, reach: u64, random: &mut Random) {
    match recipe {
        Recipe::Text(text) => out.push_str(text),
        Recipe::Samples(texts) => out.extend(random.pick(texts).map(String::as_str)),
        Recipe::Class(ranges) => {
            let len = |(first, last): &(u32, u32)| u64::from(last - first) + 1;
            if let Some(index) = random.weighted(ranges.iter().map(len)) {
                let code = ranges[index].0 + random.below(len(&ranges[index])) as u32;
                out.extend(char::from_u32(code));
            }
        }
        Recipe::Sequence(parts) => parts.iter().for_each(|part| write(part, out, reach, random)),
        Recipe::Choice(parts) => {
            if let Some(part) = random.pick(parts) {
                write(part, out, reach, random);
            }
        }
        Recipe::Repeat { least, most, part } => {
            let spare = most.map_or(reach, |most| reach.min((most - least).into()));
            let count = u64::from(*least) + random.below(spare + 1);
            let inner = if count > 1 { reach / 2 } else { reach };
            (0..count).for_each(|_| write(part, out, inner, random));
        }
    }
}
