//! Turns a typed tree back into text: the work behind `print` and `reprint`.
//!
//! | Module | Makes |
//! |---|---|
//! | `values` | the tree as plain data, from the description that generated code gives |
//! | `planner` | a `plan`: a derivation that yields the tree, and its words |
//! | `routes`, `shortest`, `lists` | for the planner: where parentheses go, what the tree has dropped, and separators |
//! | `original`, `pairing` | for `reprint`: which part of the old text each value came from |
//! | `draft` | a text of those words, with the old comments and white space between them |
//! | `search` | a plan whose draft the parser reads with that very derivation |
//!
//! The formatter then lays out the gaps that are new. Nothing here has to be right for the result to
//! be right, except the comparison in `search`: a text is given out only if it has passed that.

mod builder;
mod draft;
mod lists;
mod original;
mod pairing;
mod plan;
mod planner;
mod refusal;
mod routes;
mod search;
mod shortest;
mod task;
mod values;

use alloc::string::String;
use alloc::vec;

use ll1_grammar::RuleId;
use ll1_runtime::Error;

use crate::Grammar;
use crate::format::{Formatter, Language, Parse, Treatment};
use draft::Source;
use original::Original;
use values::Values;

/// What the code of `#![print]` calls.
pub mod generated {
    pub use super::values::{Describe, Describer, NoDefault, Scratch, Values, displayed, printed};
    pub use super::{print, reprint};
}

fn language(grammar: &Grammar, start: u32) -> Language {
    let mut language = grammar.language();
    language.job.start = RuleId(start);
    language
}

/// Writes the tree of the rule with the number `start`.
pub fn print(grammar: &Grammar, start: u32, values: &Values) -> Result<String, Error> {
    let language = language(grammar, start);
    let (draft, _) = search::find_text(&language, values, None)?;
    let formatter = Formatter::new(language);
    let laid_out = formatter.pass(&draft, vec![Treatment::Fresh; draft.gaps.len()], None);
    Ok(formatter.settle(laid_out.unwrap_or(draft)))
}

/// Writes it in place of the tree of `text`, whose values `parse` gives.
pub fn reprint(
    grammar: &Grammar,
    start: u32,
    values: &Values,
    text: &str,
    parse: fn(&str) -> Option<Values>,
) -> Result<String, Error> {
    let language = language(grammar, start);
    let old = Parse::new(&language, text.into());
    if !old.errors.is_empty() {
        return Err(language.first_error(text).unwrap_or_else(|| old.errors[0].clone()));
    }
    let original = Original::new(&old, language.ebnf.get(), values, parse);
    let (draft, sources) = search::find_text(&language, values, Some(&original))?;
    if draft.tokens().eq(old.tokens()) && draft.parts == old.parts {
        return Ok(text.into());
    }
    let formatter = Formatter::new(language);
    let [old_depths, depths] = [&old, &draft].map(|parse| formatter.depths(parse));
    let treatments = sources.iter().enumerate().map(|(gap, source)| match *source {
        Source::New(treatment) => treatment,
        // The old indentation is wrong for a line that has moved to another depth.
        Source::Old(old) if old_depths[old] != depths[gap] && draft.starts_line(gap) => {
            Treatment::Tidy
        }
        Source::Old(_) => Treatment::Keep,
    });
    let laid_out = formatter.pass(&draft, treatments.collect(), original.unit_of_indentation());
    Ok(laid_out.unwrap_or(draft).text)
}
