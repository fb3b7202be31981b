//! Finds the part of the old text that each value of a changed tree came from, by its spans.
//!
//! A span is only evidence. A value may be a copy, or come from the parse of another text, and then
//! its span may fit by chance. So where several values claim one part, the one with the most tokens
//! that are still the same is its heir. A wrong guess can misplace a comment, but never changes what
//! the text means.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use ll1_grammar::ebnf::{Constructor, Ebnf, RuleKind, Yield};
use ll1_runtime::Span;

use super::values::{ValueId, ValueKind, Values};
use crate::format::{Gap, Parse, PartKind};

/// The part that each value came from, and the heir of each part.
pub(super) fn sources(
    parse: &Parse,
    ebnf: &Ebnf,
    parents: &[usize],
    values: &Values,
) -> (Vec<Option<usize>>, Vec<Option<ValueId>>) {
    let yields = |part: usize| match parse.parts[part].kind {
        PartKind::Match(id) if ebnf[id.rule].kind != RuleKind::Printed => Some(&ebnf[id].yields),
        _ => None,
    };
    let constructor =
        |part| if let Some(Yield::Node(it, _)) = yields(part) { Some(*it) } else { None };
    // A text is under no constructor. Of a token and a printed rule around it, the rule is kept.
    let mut by_words = BTreeMap::<(usize, usize, Option<Constructor>), usize>::new();
    for (part, Range { start, end }) in parse.parts.iter().map(|it| it.words.clone()).enumerate() {
        if start < end && (yields(part).is_none() || constructor(part).is_some()) {
            by_words.entry((start, end, constructor(part))).or_insert(part);
        }
    }
    let with_span = |span, constructor| {
        let Range { start, end } = words_in(parse, span)?;
        by_words.get(&(start, end, constructor)).copied()
    };
    // The nearest match around a part that does more than hand its value on.
    let holder = |part: usize| {
        let outwards =
            iter::successors(Some(part), |&part| Some(parents[part]).filter(|_| part > 0));
        outwards.skip(1).find(|&part| !matches!(yields(part), Some(Yield::Elements(_))))
    };

    let (mut sources, mut scores) = (vec![None; values.len()], vec![0usize; values.len()]);
    let mut heirs: Vec<Option<ValueId>> = vec![None; parse.parts.len()];
    for value in (0..values.len()).rev().map(ValueId) {
        let (kind, span) = (values[value].kind, values[value].span);
        let first_source = values.parts(value).find_map(|part| sources[part.0]);
        scores[value.0] = values.parts(value).map(|part| scores[part.0]).sum();
        sources[value.0] = match kind {
            ValueKind::Mark => with_span(span, None),
            ValueKind::Text => with_span(span, None).filter(|_| {
                let mut spellings = values.all_spellings(value);
                let is_same =
                    spellings.clone().any(|(_, text)| parse.text.get(span.range()) == Some(text));
                scores[value.0] = usize::from(is_same);
                // A value of the user's type keeps its span when it is changed, but a token does not.
                is_same || spellings.any(|(symbol, _)| symbol.is_some())
            }),
            ValueKind::Node(own) if !span.is_empty() => with_span(span, Some(own)),
            ValueKind::Node(own) => {
                first_source.and_then(holder).filter(|&it| constructor(it) == Some(own))
            }
            ValueKind::Sequence => first_source,
        };
        let claim = |value: ValueId| (!values[value].span.is_empty(), scores[value.0]);
        if let Some(part) = sources[value.0].filter(|_| kind != ValueKind::Sequence)
            && heirs[part].is_none_or(|rival| claim(rival) <= claim(value))
        {
            heirs[part] = Some(value);
        }
    }
    (sources, heirs)
}

/// The words that a span covers, if nothing but white space and comments lies beyond them.
fn words_in(parse: &Parse, span: Span) -> Option<Range<usize>> {
    let start = parse.words.partition_point(|word| word.span.start < span.start);
    let end = parse.words.partition_point(|word| word.span.end <= span.end);
    let (before, after) = (&parse.gaps[start], &parse.gaps[end]);
    // Only a token of `layout` or a dropped break can make a span reach into a gap.
    let has_tokens = |gap: &Gap| gap.level.is_some() || gap.breaks > 0;
    let starts_well =
        before.span.end == span.start || has_tokens(before) && before.span.start <= span.start;
    let ends_well = after.span.start == span.end || has_tokens(after) && span.end <= after.span.end;
    (start < end && starts_well && ends_well).then_some(start..end)
}
