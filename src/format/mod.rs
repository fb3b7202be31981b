//! Sets the white space of a text from the shape of its grammar.
//!
//! A [`Parse`] is a list of *words*, which are the tokens that have text of their own, and of the
//! *gaps* between them, which hold the white space and the comments. Only gaps ever change.
//!
//! | Module | Decides |
//! |---|---|
//! | `spelling`, `shapes`, `statements`, `roles` | once for the grammar: what is a bracket, a block, a clause or an operator |
//! | `outline` | for each word, from which line it is indented, and where a long line may break |
//! | `spacing` | which gaps get a space |
//! | `lexing` | what the lexer allows in each gap |
//! | `gaps` | from those two and the author's line breaks, what each gap is to be |
//! | `wrapping` | which gaps of a long line become breaks |
//! | `writer` | the text |
//!
//! The layout libraries in the manner of Wadler choose every break themselves and indent by nesting.
//! Here the author's breaks stay, and a line is indented from another line, so they do not fit.
//!
//! `lexing` looks only at a few words at a time, so the result is parsed again and compared. That
//! check, and not the rules of layout, is what guarantees that no token or comment changes.

mod gaps;
mod lexing;
mod outline;
mod parse;
mod roles;
mod shapes;
mod spacing;
mod spelling;
mod statements;
mod wrapping;
mod writer;

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use ll1_engine::Job;
use ll1_grammar::ebnf::Ebnf;
use ll1_grammar::{TerminalId, Written};
use ll1_runtime::internal::Embedded;

use crate::errors::Errors;
use crate::lexer::Text;
use outline::Outline;
pub(crate) use parse::Parse;
use roles::Roles;
use spacing::Spacing;
use writer::Writer;

/// How often a result that reads differently is tried again with more gaps left alone.
const MOST_ATTEMPTS: usize = 16;
/// How often a text is formatted before it must stay the same. Twice is the rule.
const MOST_PASSES: usize = 6;

/// The parts of a compiled grammar that reading and writing its text takes.
#[derive(Clone, Copy)]
pub(crate) struct Language {
    pub job: Job,
    pub lexer: Text,
    pub written: &'static Written,
    pub ebnf: &'static Embedded<Ebnf>,
}

/// What the formatter may do with a gap.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Treatment {
    /// An author wrote it: its line breaks stay, and its spaces are set.
    Tidy,
    /// A program wrote it, so it says nothing of what anyone wants.
    Fresh,
    /// It stays byte for byte.
    Keep,
}

pub(crate) struct Formatter {
    language: Language,
    roles: Roles,
}

impl Formatter {
    pub fn new(language: Language) -> Self {
        Self { language, roles: Roles::of(&language) }
    }

    /// Formats `text` until it stays the same, which makes formatting idempotent. A text that never
    /// does is given back as it is.
    pub fn format(&self, text: &str) -> Result<String, Errors> {
        let mut parse = Parse::new(&self.language, text.into());
        if !parse.errors.is_empty() {
            return Err(parse.errors);
        }
        for _ in 0..MOST_PASSES {
            match self.pass(&parse, vec![Treatment::Tidy; parse.gaps.len()], None) {
                Some(changed) => parse = changed,
                None => return Ok(parse.text),
            }
        }
        Ok(text.into())
    }

    /// Lays out a valid text once, with `unit` as one level of indentation if it is given. The
    /// result is `None` if nothing changes, or if every change that was tried reads differently.
    pub fn pass(
        &self,
        parse: &Parse,
        mut treatments: Vec<Treatment>,
        unit: Option<&str>,
    ) -> Option<Parse> {
        let outline = Outline::of(&self.roles, parse);
        let spacings = spacing::of(parse, &outline, &treatments);
        let tokens: Vec<_> = parse.tokens().collect();
        let wants_space = |gap: usize| spacings[gap] == Spacing::Space;
        let allowed = lexing::allowed(&self.language, &tokens, parse.line_end(), &wants_space);
        let mut suspects = BTreeSet::new();
        for _ in 0..MOST_ATTEMPTS {
            let plans = gaps::plan(parse, &outline, &treatments, &spacings, &allowed);
            let text = Writer::new(parse, &outline, plans, self.roles.shapes.ebnf.style, unit).write();
            if text == parse.text {
                return None;
            }
            let again = Parse::new(&self.language, text);
            let Some(word) = parse.first_difference(&again) else { return Some(again) };
            // What goes wrong in one gap will go wrong between any two words of the same kinds.
            let nearby = [1, 0, 2, -1, 3, -2].into_iter().filter_map(|by| word.checked_add_signed(by));
            let mut nearby = nearby.filter(|&gap| gap < parse.gaps.len());
            nearby.find(|&gap| suspects.insert(kinds_around(parse, gap)))?;
            for (gap, treatment) in treatments.iter_mut().enumerate() {
                if suspects.contains(&kinds_around(parse, gap)) {
                    *treatment = Treatment::Keep;
                }
            }
        }
        None
    }
}

fn kinds_around(parse: &Parse, gap: usize) -> [Option<TerminalId>; 2] {
    [gap.checked_sub(1), Some(gap)].map(|word| Some(parse.words.get(word?)?.kind))
}
