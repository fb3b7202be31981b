//! Shows two trees of one sentence, with brackets only where they differ.

use std::ops::Range;

use super::Explainer;
use super::ambiguity::Ambiguity;
use crate::bnf::{Op, ProductionRef, Step, symbols};
use crate::grammar::{RuleId, TerminalId};

/// A longer sentence proves as much, but nobody would read it.
const LONGEST_SENTENCE: usize = 60;

/// A match of something that the user wrote.
#[derive(PartialEq)]
struct Phrase {
    tokens: Range<usize>,
    label: String,
    /// The named rule that it is all of, if there is one.
    rule: Option<RuleId>,
}

impl Explainer<'_> {
    /// Takes two leftmost derivations, and claims nothing unless they yield one sentence.
    pub(super) fn bracketed(&self, derivations: [Vec<ProductionRef>; 2]) -> Option<Ambiguity> {
        let [(sentence, left), (other, right)] =
            [self.phrases(&derivations[0])?, self.phrases(&derivations[1])?];
        (sentence == other && sentence.len() <= LONGEST_SENTENCE).then_some(())?;
        let both = |draw: &dyn Fn(&[Phrase], &[Phrase]) -> String| {
            [draw(&left, &right), draw(&right, &left)]
        };
        let by_extent = both(&|own, other| {
            let differs = |phrase: &&Phrase| {
                phrase.tokens.len() > 1 && other.iter().all(|o| o.tokens != phrase.tokens)
            };
            let mut shown: Vec<_> = own.iter().filter(differs).collect();
            shown.dedup_by_key(|phrase| phrase.tokens.clone());
            self.draw(&sentence, &shown, |_| String::new())
        });
        let by_rule = both(&|own, other| {
            let is_shared =
                |it: &Phrase| other.iter().any(|o| (o.rule, &o.tokens) == (it.rule, &it.tokens));
            let differing = own.iter().filter(|phrase| phrase.rule.is_some() && !is_shared(phrase));
            let name = |phrase: &Phrase| phrase.rule.map_or("", |rule| self.grammar.name(rule));
            self.draw(&sentence, &outermost(differing), |phrase| format!("{}: ", name(phrase)))
        });
        let named = |phrase: &Phrase| format!("{}: ", phrase.label);
        let by_name = both(&|own, other| {
            self.draw(
                &sentence,
                &own.iter().filter(|phrase| !other.contains(phrase)).collect::<Vec<_>>(),
                named,
            )
        });
        let in_full = both(&|own, _| self.draw(&sentence, &own.iter().collect::<Vec<_>>(), named));
        let plain = self.words(&sentence);
        let is_telling = |trees: &[String; 2]| trees[0] != trees[1];
        let by_extent = Some(by_extent).filter(|trees| !trees.contains(&plain));
        let trees = by_extent.into_iter().chain([by_rule, by_name, in_full]).find(is_telling)?;
        Some(Ambiguity { sentence, trees })
    }

    /// Runs a derivation with token ranges for values. The phrases come innermost first.
    fn phrases(&self, derivation: &[ProductionRef]) -> Option<(Vec<TerminalId>, Vec<Phrase>)> {
        let (mut sentence, mut phrases) = (Vec::new(), Vec::new());
        let mut greedy_stops = Vec::new();
        let mut starts: Vec<usize> = Vec::new();
        let mut productions = derivation.iter();
        let steps_of = |&at: &ProductionRef| {
            self.bnf.production(at).steps.iter().rev().map(move |step| (at.rule, step))
        };
        let mut pending: Vec<_> = steps_of(productions.next()?).collect();
        while let Some((rule, step)) = pending.pop() {
            match step {
                Step::Token(terminal, _) => {
                    starts.push(sentence.len());
                    sentence.push(*terminal);
                }
                Step::Call(call) => {
                    let next = productions.next().filter(|next| next.rule == call.rule)?;
                    let is_greedy = self.bnf.rules[call.rule].ways_out.greedy.is_some();
                    if is_greedy && symbols(&self.bnf.production(*next).steps).next().is_none() {
                        greedy_stops.push((call.rule, sentence.len()));
                    }
                    pending.extend(steps_of(next));
                }
                Step::Reduce(reduce) => {
                    let top = starts.len() - reduce.skip;
                    let at = |index: usize| starts.get(index).copied().unwrap_or(sentence.len());
                    let tokens = at(top - reduce.arity)..at(top);
                    starts.splice(top - reduce.arity..top, [tokens.start]);
                    let label = match reduce.op {
                        Op::Build(id) => self.grammar.show_production(id),
                        Op::Some | Op::None | Op::CloseList => self.bnf.rules[rule].text.clone(),
                        Op::OpenList | Op::Push | Op::DropSeparator => continue,
                    };
                    let rule = match reduce.op {
                        Op::Build(id) => Some(self.grammar.alternatives[id].rule),
                        _ => None,
                    };
                    let rule = rule.filter(|&rule| self.grammar.named(rule).is_some());
                    phrases.push(Phrase { tokens, label, rule });
                }
                Step::Unchained(..) => {}
            }
        }
        // A tree that `#[greedy]` already rules out would be a false lead.
        let could_go_on = |&(rule, at): &(_, usize)| {
            sentence.get(at).is_some_and(|&next| self.sets.first[rule].contains(next))
        };
        (!greedy_stops.iter().any(could_go_on)).then_some((sentence, phrases))
    }

    fn draw(
        &self,
        sentence: &[TerminalId],
        phrases: &[&Phrase],
        label: impl Fn(&Phrase) -> String,
    ) -> String {
        let mut pieces: Vec<_> =
            (0..sentence.len()).map(|at| (at..at + 1, self.words(&sentence[at..=at]))).collect();
        for phrase in phrases {
            let Range { start, end } = phrase.tokens;
            let first = pieces.partition_point(|(tokens, _)| tokens.start < start);
            let after = pieces.partition_point(|(tokens, _)| tokens.end <= end).max(first);
            let inside: Vec<_> = pieces.drain(first..after).map(|(_, text)| text).collect();
            let inside = if inside.is_empty() { "ε".into() } else { inside.join(" ") };
            let text = self.in_brackets(&(label(phrase) + &inside));
            pieces.insert(first, (start..end, text));
        }
        pieces.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
    }

    /// Square brackets, unless the language has those itself.
    pub(super) fn in_brackets(&self, text: &str) -> String {
        let is_taken = self.lexer.samples.values().any(|sample| sample.contains(['[', ']']));
        if is_taken { format!("«{}»", text.trim_end()) } else { format!("[{}]", text.trim_end()) }
    }

    pub(super) fn words(&self, tokens: &[TerminalId]) -> String {
        tokens.iter().map(|&token| self.lexer.samples[token].as_str()).collect::<Vec<_>>().join(" ")
    }
}

/// Of phrases that come innermost first, those that lie in no other.
fn outermost<'a>(phrases: impl Iterator<Item = &'a Phrase>) -> Vec<&'a Phrase> {
    let mut kept: Vec<&Phrase> = Vec::new();
    for phrase in phrases {
        kept.retain(|earlier| earlier.tokens.start < phrase.tokens.start);
        kept.push(phrase);
    }
    kept
}
