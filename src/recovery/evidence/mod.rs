//! Candidate repairs for which the text itself gives evidence, by its quotes, spelling, indentation
//! or line ends.
//!
//! Many repairs let a parse go on. In `retrun total`, inserting `=` does as well as writing `return`.
//! The candidates from here are tried first, so they win such ties. They never win against a repair
//! that gets further.

mod closers;
mod quotes;
mod separators;
mod spelling;

use alloc::vec::Vec;

use ll1_engine::Engine;

use super::candidate::Candidate;
use super::window::Window;
pub(super) use separators::swapped_separator;

/// The candidates, likeliest first. There are none if a user's lexer keeps the text to itself.
pub(super) fn candidates(engine: &mut Engine, window: &Window) -> Vec<Candidate> {
    let Some(text) = engine.text else { return Vec::new() };
    let mut all = quotes::candidates(engine, window, text);
    all.extend((0..window.last()).rev().flat_map(|it| spelling::literals(engine, window, it)));
    all.extend(closers::by_indentation(engine, window, text));
    all.extend(closers::mistyped(window, text));
    all.extend(closers::before_text(engine, window, text));
    all.extend(separators::at_line_ends(engine, window, text));
    all.extend(swapped_separator(engine, window));
    all.extend(spelling::literals(engine, window, window.last()));
    all.extend(quotes::bare_word(engine, window));
    all.extend(spelling::distant_openers(engine, window));
    all
}
