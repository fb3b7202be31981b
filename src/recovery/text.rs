//! The text of the tokens that a repair makes up.

use alloc::format;
use alloc::string::String;

use ll1_engine::Engine;
use ll1_grammar::TerminalId;
use ll1_grammar::text::is_in_word;

/// What an appended block is indented by, in a line that has no tab.
const INDENTATION: &str = "    ";

/// Appends some text for each of the `tokens`, and says if all have a sample. One that has none is
/// written as its name. Under `layout`, new lines start from this `indentation`.
pub(super) fn write(
    engine: &mut Engine,
    text: &mut String,
    tokens: &[TerminalId],
    indentation: &str,
) -> bool {
    let layout = engine.tokens.blocks().map(|blocks| blocks.layout());
    let is_skip = |(kind, _): (TerminalId, _)| kind.0 as usize >= engine.job.tables.terminals.len();
    let skips_blanks = engine.tokens.probe(" ").is_some_and(is_skip);
    let step = if indentation.contains('\t') { "\t" } else { INDENTATION };
    let (mut depth, mut starts_line, mut has_samples) = (0usize, false, true);
    for &kind in tokens {
        match layout {
            Some(layout) if kind == layout.newline => starts_line = true,
            Some(layout) if kind == layout.indent => depth += 1,
            Some(layout) if kind == layout.dedent => depth = depth.saturating_sub(1),
            _ => {
                if core::mem::take(&mut starts_line) {
                    text.extend(["\n", indentation, &step.repeat(depth)]);
                }
                let (sample, name) = (sample(engine, kind), engine.job.tables.terminal(kind).name());
                has_samples &= sample.is_some();
                let new = sample.as_deref().unwrap_or(name);
                if skips_blanks && reads_better_apart(text, new) {
                    text.push(' ');
                }
                *text += &spaced(text, new, "");
            }
        }
    }
    has_samples
}

/// Whether one of two tokens is a word, and the other a string or a closing bracket before it.
fn reads_better_apart(left: &str, right: &str) -> bool {
    left.ends_with(is_in_word) && right.starts_with(['"', '\''])
        || left.ends_with(['"', '\'', ')', ']']) && right.starts_with(is_in_word)
}

/// Some text that is a token of this kind.
pub(super) fn sample(engine: &Engine, kind: TerminalId) -> Option<String> {
    let tables = engine.job.tables;
    // Out of its context the lexer may read the sample as another kind, so only `scan` can refuse it.
    let is_whole = |text: &&str| matches!(engine.tokens.probe(text), Some((_, Some(_))));
    let sample =
        tables[kind].pattern.as_ref().map(|pattern| pattern.sample.as_str()).filter(is_whole);
    tables.terminal(kind).literal().or(sample).map(String::from)
}

/// `new`, with a space on each side where it might otherwise join the text around it.
pub(super) fn spaced(before: &str, new: &str, after: &str) -> String {
    let is_sign = |c: char| c.is_ascii_punctuation() && !"()[]{},;\"'`_".contains(c);
    let gap = |left: &str, right: &str| match (left.chars().next_back(), right.chars().next()) {
        (Some(a), Some(b)) if is_in_word(a) && is_in_word(b) || is_sign(a) && is_sign(b) => " ",
        (Some('0'..='9'), Some('.')) | (Some('.'), Some('0'..='9')) | (Some('['), Some('[')) => " ",
        _ => "",
    };
    match new {
        "" => gap(before, after).into(),
        _ => format!("{}{new}{}", gap(before, new), gap(new, after)),
    }
}
