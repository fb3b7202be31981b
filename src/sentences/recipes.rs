//! How to make the text of each terminal, unpacked from what the macro's `recipes` wrote.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;

use ll1_runtime::internal::{Spelling, Tables, TerminalId};

use super::random::Random;
use crate::packed::{Packed, unpack};

#[derive(Clone, Default)]
pub enum Recipe {
    /// An extern token without a sample.
    #[default]
    Unknown,
    Text(&'static str),
    Samples(Vec<&'static str>),
    /// The first and last character of each range.
    Class(Vec<[u32; 2]>),
    Sequence(Vec<Recipe>),
    Choice(Vec<Recipe>),
    Repeat {
        least: u64,
        most: u64,
        part: Box<Recipe>,
    },
}

/// What a terminal means to `layout`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Plain,
    Newline,
    Indent,
    Dedent,
    Opener,
    Closer,
}

#[derive(Clone)]
pub struct Recipes {
    terminals: Vec<(Recipe, Role)>,
    pub skips: Vec<Recipe>,
    pub has_layout: bool,
}

impl Recipes {
    pub fn new(tables: &Tables, packed: &'static str) -> Self {
        let terminals = tables.terminals.iter().map(|terminal| match terminal.spelling {
            Spelling::Literal(text) => (Recipe::Text(text), Role::Plain),
            _ => (Recipe::Unknown, Role::Plain),
        });
        let (mut terminals, mut skips): (Vec<_>, _) = (terminals.collect(), Vec::new());
        for Packed { tag, text, parts } in unpack(packed) {
            let (recipe, role) = &mut terminals[text.parse().unwrap_or(0)];
            match tag {
                b'S' => skips.push(Recipe::of(&parts[0])),
                b'T' => *recipe = Recipe::of(&parts[0]),
                b'N' => *role = Role::Newline,
                b'I' => *role = Role::Indent,
                b'D' => *role = Role::Dedent,
                b'O' => *role = Role::Opener,
                _ => *role = Role::Closer,
            }
        }
        let has_layout = terminals.iter().any(|(_, role)| *role == Role::Newline);
        Self { terminals, skips, has_layout }
    }

    pub fn recipe(&self, terminal: TerminalId) -> &Recipe {
        &self.terminals[terminal.0 as usize].0
    }

    pub fn role(&self, terminal: TerminalId) -> Role {
        self.terminals[terminal.0 as usize].1
    }
}

impl Role {
    /// Whether the lexer makes it from lines, and not from a text of its own.
    pub fn is_layout(self) -> bool {
        matches!(self, Role::Newline | Role::Indent | Role::Dedent)
    }
}

impl Recipe {
    fn of(Packed { tag, text, parts }: &Packed) -> Self {
        let recipes = || parts.iter().map(Self::of).collect();
        match tag {
            b'L' => Self::Text(text),
            b'E' => Self::Samples(parts.iter().map(|sample| sample.text).collect()),
            b'C' => {
                let ends: Vec<u32> = text.chars().map(u32::from).collect();
                Self::Class(ends.as_chunks().0.to_vec())
            }
            b'A' => Self::Choice(recipes()),
            b'R' => {
                let (least, most) = text.split_once('-').unwrap_or_default();
                let (least, most) = (least.parse().unwrap_or(0), most.parse().unwrap_or(u64::MAX));
                Self::Repeat { least, most, part: Self::of(&parts[0]).into() }
            }
            _ => Self::Sequence(recipes()),
        }
    }

    /// A repetition goes up to `reach` times beyond its least, and one inside it half as far.
    pub fn write(&self, out: &mut String, reach: u64, random: &mut Random) {
        match self {
            Self::Unknown => {}
            Self::Text(text) => out.push_str(text),
            Self::Samples(texts) => out.extend(random.pick(texts).copied()),
            Self::Class(ranges) => {
                let len = |[first, last]: &[u32; 2]| u64::from(last - first) + 1;
                if let Some(index) = random.weighted(ranges.iter().map(len)) {
                    let code = ranges[index][0] + random.below(len(&ranges[index])) as u32;
                    out.extend(char::from_u32(code));
                }
            }
            Self::Sequence(parts) => parts.iter().for_each(|part| part.write(out, reach, random)),
            Self::Choice(parts) => {
                if let Some(part) = random.pick(parts) {
                    part.write(out, reach, random);
                }
            }
            Self::Repeat { least, most, part } => {
                let count = least + random.below(reach.min(most - least) + 1);
                let inner = if count > 1 { reach / 2 } else { reach };
                (0..count).for_each(|_| part.write(out, inner, random));
            }
        }
    }
}
