//! What the author has named, and the tree does not keep.

use crate::grammar::{Alternative, Element, Grammar, Term, TermKind};
use crate::report::{Lint, Report};
use crate::shape::{Mode, Shapes, Ty, names};
use crate::syntax::ast::{Name, Outcome};

pub fn warn(grammar: &Grammar, shapes: &Shapes, report: &mut Report) {
    for alternative in grammar.alternatives.values() {
        dropped_labels(grammar, alternative, report);
    }
    for variant in shapes.nodes.values().flat_map(|node| &node.variants) {
        let mut sharing = variant.alternatives.iter().map(|&id| &grammar.alternatives[id]);
        if let Some(first) = sharing.next() {
            sharing.find_map(|other| lost_literal(grammar, shapes, [first, other], report));
        }
    }
}

fn dropped_labels(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
    let keeps_only_labels = alternative.has_labels() || alternative.action().is_some();
    for element in &alternative.elements {
        let symbols = element.term.symbols();
        if let Some(label) = symbols.get(1).and_then(|separator| inner_label(grammar, separator)) {
            let message = format!("`{}` is dropped: a list keeps no separators", label.text);
            let [item, separator] = [0, 1].map(|at| grammar.show_term(symbols[at]));
            let warning = report.warn(Lint::DroppedLabel, label.loc, message);
            let rest = format!("rest:({}:{separator} item:{item})*", label.text);
            warning.help(format!("to keep them, write `first:{item} {rest}`"));
        } else if element.is_dropped {
            if let Some(label) = inner_label(grammar, symbols[0]) {
                let message = format!("`{}` is dropped: the group around it has `_:`", label.text);
                report.warn(Lint::DroppedLabel, label.loc, message).help("remove one of them");
            }
        } else if keeps_only_labels
            && element.label.is_none()
            && let Some(label) = inner_label(grammar, symbols[0])
        {
            let message = format!("`{}` is dropped: the group around it has no label", label.text);
            let warning = report.warn(Lint::DroppedLabel, label.loc, message);
            warning.help(match is_only_value(grammar, symbols[0]) {
                true => format!(
                    "move the label out: `{}:{}`",
                    label.text,
                    grammar.show_term(&element.term)
                ),
                false => "label the group too, as in `name:(...)`".into(),
            });
        }
    }
}

fn group<'a>(grammar: &'a Grammar, term: &Term) -> Vec<&'a Alternative> {
    match term.kind {
        TermKind::Rule(rule) if grammar.named(rule).is_none() => {
            grammar.alternatives_of(rule).map(|(_, alternative)| alternative).collect()
        }
        _ => Vec::new(),
    }
}

/// The first label in `term`, if it is a group.
fn inner_label<'a>(grammar: &'a Grammar, term: &Term) -> Option<&'a Name> {
    let mut elements = group(grammar, term).into_iter().flat_map(|it| &it.elements);
    elements.find_map(|it| it.label.as_ref().or_else(|| inner_label(grammar, it.term.symbols()[0])))
}

/// Whether the group is literals and one labelled symbol, so that it needs no type of its own.
fn is_only_value(grammar: &Grammar, term: &Term) -> bool {
    let [only] = group(grammar, term)[..] else { return false };
    let mut values = only.elements.iter().filter(|it| !grammar.is_literal(&it.term));
    let is_symbol = |it: &Element| group(grammar, it.term.symbols()[0]).is_empty();
    only.elements.iter().filter(|it| it.label.is_some()).count() == 1
        && values.next().is_some_and(|it| it.label.is_some() && is_symbol(it))
        && values.next().is_none()
}

/// Two spellings of one thing, as in `"!=" => Ne | "<>" => Ne`, are no slip. A label on the
/// literal, or a level of its own, shows that the difference matters.
fn lost_literal(
    grammar: &Grammar,
    shapes: &Shapes,
    [first, other]: [&Alternative; 2],
    report: &mut Report,
) -> Option<()> {
    let Outcome::Variant(variant) = &other.outcome else { return None };
    let has_content =
        |ty: &Ty| !matches!(ty, Ty::Span | Ty::Option(_) | Ty::List(_) | Ty::Tuple(_));
    let is_bare = |it: &Element| !shapes.type_of(&it.term, Mode::Node).any(&has_content);
    let differ =
        |(a, b): &(&Element, &Element)| grammar.show_term(&a.term) != grammar.show_term(&b.term);
    let label_of = |element: &Element| element.label.as_ref().map(|label| label.text.clone());
    let labelled = other
        .elements
        .iter()
        .filter(|it| it.label.is_some())
        .filter_map(|b| Some((first.elements.iter().find(|a| label_of(a) == label_of(b))?, b)));
    let aligned = || first.elements.iter().zip(&other.elements).filter(differ);
    let binds_otherwise =
        first.operator.zip(other.operator).is_some_and(|(a, b)| a.level != b.level);
    // Another field may tell them apart, such as an enum of operators.
    let is_lost = binds_otherwise && aligned().all(|(a, _)| is_bare(a));
    let mut suspects = labelled.filter(differ).chain(aligned().filter(|_| is_lost));
    let (a, b) = suspects.find(|(a, b)| is_bare(a) && is_bare(b))?;

    let [x, y] = [a, b].map(|element| grammar.show_term(&element.term));
    let message =
        format!("the variant `{}` does not say whether it read `{x}` or `{y}`", variant.text);
    let warning = report.warn(Lint::LostLiteral, b.term.loc, message);
    warning.line("a literal leaves only its span, so the two trees are equal");
    let label = label_of(b).unwrap_or("op".into());
    let enumerated = [(&a.term, x), (&b.term, y)].map(|(term, shown)| {
        let TermKind::Terminal(terminal) = term.kind else { return None };
        let name = names::of_literal(&grammar.terminal_name(terminal));
        Some(format!("`{label}:({shown} => {name})`"))
    });
    warning.help(match enumerated {
        [Some(x), Some(y)] => {
            format!("give each a variant of its own, or write {x} and {y} for an enum")
        }
        _ => "give each a variant of its own".into(),
    });
    Some(())
}
