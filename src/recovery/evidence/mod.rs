//! Candidate repairs for which the text itself gives evidence, by its quotes, spelling, indentation
//! or line ends.
//!
//! Many repairs let a parse go on. In `retrun total`, inserting `=` does as well as writing `return`.
//! Among repairs that get equally far the first wins, so the order of the sources here is the order
//! of their likelihood. No candidate wins against one that gets further.

mod closers;
mod endings;
mod headers;
mod quotes;
mod separators;
mod spelling;
mod stolen;
mod suspects;
mod unfinished;

use alloc::vec::Vec;

use ll1_engine::Engine;

use super::candidate::Candidate;
use super::shortest::Shortest;
use super::window::Window;
pub(super) use closers::is_closed_later;
pub(super) use separators::swapped_separator;

/// What a source of candidates has to go by.
pub(super) struct Scene<'s, 'a> {
    pub engine: &'s mut Engine<'a>,
    pub window: &'s Window,
    pub text: &'a str,
    pub shortest: &'s Shortest,
}

/// Gives some candidates, likeliest first. It is called only if those before it have not reached the
/// end of the input, since some sources parse a long stretch again.
pub(super) type Source = fn(&mut Scene) -> Vec<Candidate>;

/// The sources that are tried before the changes of one token for which there is no evidence.
pub(super) const STRONG: &[Source] = &[
    |it| quotes::likely(it.engine, it.window, it.text),
    |it| spelling::before_error(it.engine, it.window, it.text),
    suspects::with_partial_literal,
    suspects::with_lone_sign,
    suspects::near_error,
    |it| quotes::unlikely(it.engine, it.window, it.text),
    stolen::candidates,
    |it| closers::by_indentation(it.engine, it.window, it.text),
    |it| closers::mistyped(it.window, it.text),
    |it| Vec::from_iter(closers::before_text(it.engine, it.window, it.text)),
    |it| separators::at_line_ends(it.engine, it.window, it.text),
    |it| Vec::from_iter(swapped_separator(it.engine, it.window)),
    |it| spelling::literals(it.engine, it.window, it.window.last()),
    |it| Vec::from_iter(quotes::bare_word(it.engine, it.window)),
    |it| spelling::distant_openers(it.engine, it.window),
];

/// The sources that are tried after the changes of the token at fault, and before those of others.
pub(super) const FAIR: &[Source] = &[suspects::with_wrong_end];

/// The sources that are tried last.
pub(super) const WEAK: &[Source] =
    &[suspects::without_evidence, suspects::to_give_up, headers::candidates];
