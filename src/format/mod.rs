//! Sets the white space of a text from the shape of its grammar.
//!
//! A [`Parse`] is a list of *words*, which are the tokens that have text of their own, and of the
//! *gaps* between them, which hold the white space and the comments. Only gaps ever change.
//!
//! | Module | Decides |
//! |---|---|
//! | `spelling`, `shapes`, `statements`, `roles` | once for the grammar: what is a bracket, a block, a clause or an operator |
//! | `breaks` | which line breaks are tokens that the tree drops, and so lie in gaps too |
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
//! check, and not the rules of layout, is what guarantees that no word or comment changes.

mod breaks;
mod gaps;
pub(crate) mod lexing;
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

use ll1_engine::{Engine, Job, Memory, Predefined};
use ll1_grammar::ebnf::Ebnf;
use ll1_grammar::{TerminalId, Written};
use ll1_runtime::Error;
use ll1_runtime::internal::Embedded;

use crate::errors::Errors;
use crate::lexer::Text;
pub(crate) use breaks::{Breaks, Room};
use lexing::Allowed;
use outline::Outline;
pub(crate) use parse::{Gap, Parse, Part, PartKind, children};
use roles::Roles;
use spacing::Spacing;
use writer::Writer;

/// How often a result that reads differently is tried again with more gaps left alone.
const MOST_ATTEMPTS: usize = 16;
/// How often a text is formatted before it must stay the same. Twice is the rule.
const MOST_PASSES: usize = 6;

/// The parts of a compiled grammar that reading and writing its text takes.
#[derive(Clone)]
pub(crate) struct Language {
    pub job: Job,
    pub lexer: Text,
    pub written: &'static Written,
    pub ebnf: &'static Embedded<Ebnf>,
    pub predefined: Vec<Predefined>,
}

impl Language {
    /// The memory for a parse of a whole text.
    pub fn new_memory(&self) -> Memory {
        Memory::defining(&self.job, &self.predefined)
    }

    /// The error that `parse` gives for a text, unless that comes from the user's code.
    pub fn first_error(&self, text: &str) -> Option<Error> {
        let (mut tokens, mut memory) = (self.lexer.tokens(text), self.new_memory());
        let error = Engine::new(self.job, (Some(text), &mut *tokens), &mut memory).first_error();
        error.map(|error| error.locate(text))
    }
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

/// What holds for every text with the same derivation, and so for each pass over one.
struct Survey {
    outline: Outline,
    /// The spacings and the line end for which the lexer was asked what it `allowed`.
    tried: Option<(Vec<Spacing>, &'static str)>,
    allowed: Vec<Allowed>,
}

impl Formatter {
    pub fn new(language: Language) -> Self {
        Self { roles: Roles::of(&language), language }
    }

    pub fn format(&self, text: &str) -> Result<String, Errors> {
        let parse = Parse::new(&self.language, text.into());
        if parse.errors.is_empty() { Ok(self.settle(parse)) } else { Err(parse.errors) }
    }

    /// Formats a valid text until it stays the same, which makes formatting idempotent. A text that
    /// never does is given back as it is.
    pub fn settle(&self, mut parse: Parse) -> String {
        let (text, mut survey) = (parse.text.clone(), self.survey(&parse));
        for _ in 0..MOST_PASSES {
            match self.lay_out(&parse, &mut survey, vec![Treatment::Tidy; parse.gaps.len()], None) {
                Some(changed) => parse = changed,
                None => return parse.text,
            }
        }
        text
    }

    /// For each word, how many levels it would be indented if every word started a line.
    pub fn depths(&self, parse: &Parse) -> Vec<usize> {
        let mut depths: Vec<usize> = Vec::with_capacity(parse.gaps.len());
        for word in Outline::of(&self.roles, parse).words {
            let outer = word.place.anchor.and_then(|anchor| depths.get(anchor).copied());
            depths.push(outer.unwrap_or(0) + usize::from(word.place.is_deeper));
        }
        depths
    }

    /// Lays out a valid text once, with `unit` as one level of indentation if it is given. The
    /// result is `None` if nothing changes, or if every change that was tried reads differently.
    pub fn pass(
        &self,
        parse: &Parse,
        treatments: Vec<Treatment>,
        unit: Option<&str>,
    ) -> Option<Parse> {
        self.lay_out(parse, &mut self.survey(parse), treatments, unit)
    }

    fn survey(&self, parse: &Parse) -> Survey {
        Survey { outline: Outline::of(&self.roles, parse), tried: None, allowed: Vec::new() }
    }

    fn lay_out(
        &self,
        parse: &Parse,
        Survey { outline, tried, allowed }: &mut Survey,
        mut treatments: Vec<Treatment>,
        unit: Option<&str>,
    ) -> Option<Parse> {
        let wanted = (spacing::of(parse, outline, &treatments), parse.line_end());
        if tried.as_ref() != Some(&wanted) {
            let tokens = parse.breaks.among(parse.tokens(), |gap| parse.gaps[gap].breaks);
            let wants_space = |gap: usize| wanted.0[gap] == Spacing::Space;
            *allowed =
                lexing::allowed(&self.language, &tokens, &parse.rooms, wanted.1, &wants_space);
        }
        let (spacings, _) = tried.insert(wanted);
        let mut suspects = BTreeSet::new();
        for _ in 0..MOST_ATTEMPTS {
            let plans = gaps::plan(parse, outline, &treatments, spacings, allowed);
            let text =
                Writer::new(parse, outline, plans, self.roles.shapes.ebnf.style, unit).write();
            if text == parse.text {
                return None;
            }
            let again = Parse::new(&self.language, text);
            let Some(word) = parse.first_difference(&again) else { return Some(again) };
            // What goes wrong in one gap will go wrong between any two words of the same kinds.
            let nearby =
                [1, 0, 2, -1, 3, -2].into_iter().filter_map(|by| word.checked_add_signed(by));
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
