//! Guesses which terminal closes which, so that a syntax error can name an opener that is never
//! closed.
//!
//! In `"while" "(" Exp ")" Block "end"`, the brackets are paired by their spelling. `end` closes
//! `while` because it is the last word, and comes after a list or after a rule that can contain a
//! `while` again. If an alternative has no word before its `end`, as in the body of a function, the
//! opener is the word before each use of its rule.

use crate::grammar::{Element, Grammar, RuleId, Term, TermKind, TerminalId};
use crate::graph::{Components, Graph};
use crate::index::IdVec;

const BRACKETS: [(char, char); 6] =
    [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>'), ('⟨', '⟩'), ('«', '»')];
/// Operators that contain `<` or `>`, but are not brackets.
const ARROWS: [&str; 6] = ["->", "=>", "<-", "<=", ">=", "|>"];
/// How the name of an opening token differs from that of its closer, as in `LParen` and `RParen`.
const SIDES: [(&str, &str); 5] =
    [("Left", "Right"), ("Open", "Close"), ("Begin", "End"), ("Start", "End"), ("L", "R")];

/// For each terminal that opens something, its closer.
pub fn closers(grammar: &Grammar) -> IdVec<TerminalId, Option<TerminalId>> {
    let mut calls: Graph<RuleId> = grammar.rules.map(|_| Vec::new());
    for alternative in grammar.alternatives.values() {
        let elements = alternative.elements.iter();
        calls[alternative.rule].extend(elements.flat_map(|element| rules(&element.term)));
    }
    let pairing = Pairing { grammar, components: Components::of(&calls) };
    let mut closers = grammar.terminals.map(|_| None);
    for alternative in grammar.alternatives.values() {
        let (rule, elements) = (alternative.rule, &alternative.elements[..]);
        let mut pair = |opener: TerminalId, closer| _ = closers[opener].get_or_insert(closer);
        let terminals: Vec<_> = elements.iter().filter_map(terminal).collect();
        for (index, &opener) in terminals.iter().enumerate() {
            let mate = terminals[index + 1..].iter().find(|&&it| pairing.are_paired(opener, it));
            mate.into_iter().for_each(|&closer| pair(opener, closer));
        }
        let Some((index, closer)) = pairing.closing_word(rule, elements) else { continue };
        if let Some(opener) = pairing.words(&elements[..index]).next() {
            pair(opener, closer);
            continue;
        }
        // The word after a left operand is an operator, and closes nothing.
        if alternative.operands().0 {
            continue;
        }
        for caller in grammar.alternatives.values() {
            if let [before @ .., last] = &caller.elements[..]
                && matches!(last.term.kind, TermKind::Rule(used) if used == rule)
            {
                pairing.words(before).last().into_iter().for_each(|opener| pair(opener, closer));
            }
        }
    }
    closers
}

struct Pairing<'a> {
    grammar: &'a Grammar,
    components: Components<RuleId>,
}

impl Pairing<'_> {
    /// Whether the two are spelled like a pair of brackets or quotes.
    fn are_paired(&self, opener: TerminalId, closer: TerminalId) -> bool {
        let (Some(left), Some(right)) =
            (self.grammar.literal(opener), self.grammar.literal(closer))
        else {
            let [left, right] = [opener, closer].map(|id| &self.grammar.terminals[id].spelled);
            let mirrors = |(a, b): &(&str, &str)| left.replacen(a, b, 1) == *right;
            return opener != closer && SIDES.iter().any(mirrors);
        };
        let faces = |&(open, close): &(char, char)| {
            left.contains(open)
                && !left.contains(close)
                && right.contains(close)
                && !right.contains(open)
        };
        let is_quote = left.ends_with(['"', '\'', '`']) && left.ends_with(right);
        let is_arrow = ARROWS.contains(&left) || ARROWS.contains(&right);
        is_quote || BRACKETS.iter().any(faces) && !is_arrow
    }

    /// The keywords among the elements.
    fn words<'a>(&'a self, elements: &'a [Element]) -> impl Iterator<Item = TerminalId> + 'a {
        let is_word = |text: &str| text.ends_with(char::is_alphabetic);
        let terminals = elements.iter().filter_map(terminal);
        terminals.filter(move |&id| self.grammar.literal(id).is_some_and(is_word))
    }

    /// The keyword that ends a block, and its index. It is the first keyword after some rule. Another
    /// rule may follow it only as in `repeat Block until Exp`, right after a nested sequence.
    fn closing_word(&self, rule: RuleId, elements: &[Element]) -> Option<(usize, TerminalId)> {
        let is_rule = |element: &Element| !rules(&element.term).is_empty();
        let nests = |term: &Term| rules(term).iter().any(|&it| self.components.together(it, rule));
        let (index, word) = (1..elements.len()).rev().find_map(|index| {
            let body = elements[..index].iter().rposition(is_rule)?;
            let is_first = self.words(&elements[body..index]).next().is_none();
            Some((index, self.words(&elements[index..=index]).next().filter(|_| is_first)?))
        })?;
        let (before, after) = elements.split_at(index);
        let is_block = match after.iter().any(is_rule) {
            true => before.last().is_some_and(|it| nests(&it.term) && self.is_sequence(&it.term)),
            false => before.iter().any(|it| nests(&it.term) || self.is_sequence(&it.term)),
        };
        is_block.then_some((index, word))
    }

    /// Whether it is a list without separators, or a rule that only starts with one.
    fn is_sequence(&self, term: &Term) -> bool {
        let is_list =
            |term: &Term| matches!(&term.kind, TermKind::List(it) if it.separator.is_none());
        let TermKind::Rule(rule) = term.kind else { return is_list(term) };
        let mut firsts = self.grammar.alternatives_of(rule).map(|(_, it)| it.elements.first());
        firsts.all(|first| first.is_some_and(|first| is_list(&first.term)))
    }
}

fn terminal(element: &Element) -> Option<TerminalId> {
    if let TermKind::Terminal(id) = element.term.kind { Some(id) } else { None }
}

fn rules(term: &Term) -> Vec<RuleId> {
    let rule = |symbol: &Term| if let TermKind::Rule(id) = symbol.kind { Some(id) } else { None };
    term.symbols().into_iter().filter_map(rule).collect()
}
