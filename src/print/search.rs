//! Finds a plan that the parser agrees with.
//!
//! In a grammar that is proved LL(1), the first plan is the one. Where `#[greedy]`, a trial or a soft
//! keyword decides, the parser may read its text in another way: an `else` goes to the inner `if`,
//! or a statement runs into the next without the `;` that the tree has dropped. Then the choices near
//! the first difference are tried one at a time, until one moves that difference on. What helps in one
//! place is applied to all places like it, so a large tree takes no more rounds than a small one.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter;

use ll1_grammar::ebnf::{Ebnf, RuleKind};
use ll1_runtime::Error;

use super::draft::{self, Source};
use super::original::Original;
use super::plan::{ChoiceKind, Fork, Options, Plan};
use super::planner;
use super::refusal::Refusals;
use super::routes::Routes;
use super::task::Job;
use super::values::Values;
use crate::format::{Breaks, Language, Parse, Part, PartKind, children};

/// How many of the forks near a difference are tried.
const MOST_FORKS: usize = 16;
/// A search may parse this many words in all, or else make the least number of attempts.
const MOST_WORDS: usize = 1 << 20;
const LEAST_ATTEMPTS: usize = 64;

struct Attempt {
    plan: Plan,
    draft: Parse,
    sources: Vec<Source>,
    difference: Option<Difference>,
}

/// The first part of a plan, in postorder, that the parser did not read.
#[derive(Clone, Copy)]
struct Difference {
    part: usize,
    word: usize,
    /// How many values were complete before it, and how many words were left until the next would be.
    /// Other plans add and remove words, but all have the same values.
    progress: (usize, Reverse<usize>),
}

/// A text with the derivation of the tree, and where each of its gaps comes from.
pub(super) fn find_text(
    language: &Language,
    values: &Values,
    original: Option<&Original>,
) -> Result<(Parse, Vec<Source>), Error> {
    let (routes, breaks) = (&Routes::new(language, values), &Breaks::of(language));
    let job = Job { language, ebnf: language.ebnf.get(), values, routes, breaks, original };
    let (mut options, mut best) = (Options::new(), attempt(job, None)?);
    let mut attempts_left =
        LEAST_ATTEMPTS.max(MOST_WORDS / (best.plan.words.len() + LEAST_ATTEMPTS));
    if best.difference.is_some() {
        best.plan = planner::plan(job, Some(&options))?;
    }
    while let Some(difference) = best.difference {
        if let Some(error) = Refusals(job).incurable(&best.plan, &best.draft, difference.word) {
            return Err(error);
        }
        let better = variations(&best.plan, difference.word, &options)
            .take(attempts_left)
            .find_map(|options| {
                attempts_left -= 1;
                let other = attempt(job, Some(&options)).ok()?;
                other
                    .difference
                    .is_none_or(|it| it.progress > difference.progress)
                    .then_some((options, other))
            });
        (options, best) = better
            .ok_or_else(|| Refusals(job).misread(&best.plan, difference.part, difference.word))?;
    }
    Ok((best.draft, best.sources))
}

fn attempt(job: Job, options: Option<&Options>) -> Result<Attempt, Error> {
    let plan = planner::plan(job, options)?;
    let (text, sources) = draft::write(job, &plan);
    let draft = Parse::new(job.language, text);
    Ok(Attempt { difference: first_difference(job.ebnf, &plan, &draft), plan, draft, sources })
}

/// The options with one choice near `word` changed: in all places like it, and then in that one alone.
fn variations<'a>(
    plan: &'a Plan,
    word: usize,
    options: &'a Options,
) -> impl Iterator<Item = Options> + 'a {
    let distance = |fork: &Fork| {
        let to_edge = fork.words.start.abs_diff(word).min(fork.words.end.abs_diff(word));
        if fork.words.contains(&word) { to_edge.min(1) } else { to_edge }
    };
    let mut near: Vec<_> = plan.forks.iter().filter(|fork| distance(fork) <= 2).collect();
    near.sort_by_key(|fork| (distance(fork), fork.words.len()));
    near.into_iter().take(MOST_FORKS).flat_map(move |fork| {
        let alike: Vec<_> =
            plan.forks.iter().filter(|it| likeness(plan, it) == likeness(plan, fork)).collect();
        let scopes = Vec::from_iter(
            (alike.len() > 1).then_some(alike).into_iter().chain([Vec::from([fork])]),
        );
        let others = fork.options.clone().filter(move |it| options.get(&fork.choice) != Some(it));
        let changes: Vec<_> =
            others.flat_map(|option| (0..scopes.len()).map(move |scope| (option, scope))).collect();
        changes.into_iter().map(move |(option, scope)| {
            let mut changed = options.clone();
            changed.extend(scopes[scope].iter().map(|it| (it.choice, option)));
            changed
        })
    })
}

/// What a parser's decision at a fork can depend on: the site, what stands there, and what follows.
fn likeness(plan: &Plan, fork: &Fork) -> impl PartialEq {
    let first_value = fork.parts.clone().find(|&part| plan.values[part].is_some());
    let last_child = first_value
        .filter(|_| fork.choice.kind == ChoiceKind::Route)
        .and_then(|it| children(&plan.parts, it).last());
    let last_word = fork
        .words
        .end
        .checked_sub(1)
        .map(|word| plan.words[word].part)
        .filter(|_| fork.words.is_empty());
    let kinds = [fork.words.start, fork.words.end].map(|word| Some(plan.words.get(word)?.kind));
    (
        fork.choice.site,
        fork.choice.kind,
        [last_child, last_word].map(|part| plan.parts[part?].site),
        kinds,
    )
}

fn first_difference(ebnf: &Ebnf, plan: &Plan, draft: &Parse) -> Option<Difference> {
    let sites = |parts, part| {
        children(parts, part).map(move |child| <[Part]>::get(parts, child).map(|it| it.site))
    };
    let is_same = |planned: usize, read: usize| {
        let (own, theirs) = (&plan.parts[planned], &draft.parts[read]);
        let has_same_words = || own.words.clone().all(|word| plan.word(word) == draft.word(word));
        own.words == theirs.words
            && match (own.kind, theirs.kind) {
                // A soft keyword may be read as a name. The parent's comparison of sites tells which it was.
                (PartKind::Token(a), PartKind::Token(b)) => {
                    (a == b || !own.words.is_empty()) && has_same_words()
                }
                (PartKind::Match(a), PartKind::Match(b)) if is_printed(ebnf, own) => {
                    a.rule == b.rule && has_same_words()
                }
                (a, b) => a == b && sites(&plan.parts, planned).eq(sites(&draft.parts, read)),
            }
    };
    let (mut planned, mut read) = (postorder(ebnf, &plan.parts), postorder(ebnf, &draft.parts));
    let mut complete = 0;
    let part = planned.by_ref().find(|&part| {
        let differs = read.next().is_none_or(|read| !is_same(part, read));
        complete += usize::from(!differs && plan.values[part].is_some());
        differs
    });
    let part = part.or((!draft.errors.is_empty() || read.next().is_some()).then_some(0))?;
    let words = &plan.parts[part].words;
    let word = if let PartKind::Token(_) = plan.parts[part].kind { words.start } else { words.end };
    let next_value = iter::once(part).chain(planned).find(|&part| plan.values[part].is_some());
    let left = next_value.map_or(plan.words.len(), |part| plan.parts[part].words.end) - word;
    Some(Difference { part, word, progress: (complete, Reverse(left)) })
}

fn is_printed(ebnf: &Ebnf, part: &Part) -> bool {
    matches!(part.kind, PartKind::Match(id) if ebnf[id.rule].kind == RuleKind::Printed)
}

/// The parts in the order in which a parser completes them. A printed rule counts as one.
fn postorder<'a>(ebnf: &'a Ebnf, parts: &'a [Part]) -> impl Iterator<Item = usize> + 'a {
    let (mut open, mut next) = (Vec::<usize>::new(), 0);
    iter::from_fn(move || {
        loop {
            if let Some(part) = open.pop_if(|part| parts[*part].end <= next) {
                return Some(part);
            }
            open.push(next);
            next = if is_printed(ebnf, parts.get(next)?) { parts[next].end } else { next + 1 };
        }
    })
}
