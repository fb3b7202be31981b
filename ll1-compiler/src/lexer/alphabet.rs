//! Groups all characters into the few classes that some patterns tell apart.
//!
//! `\p{L}` has about 700 ranges, and an automaton over its UTF-8 bytes has hundreds of states. But the
//! pattern `\p{L}[\p{L}0-9]*` only tells letters from digits from the rest. So one character stands
//! for each class, and automata are built from patterns that mention only those.

use std::collections::BTreeSet;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::pattern::first_characters;

/// Inclusive ranges of characters.
type Set = Vec<(char, char)>;

pub struct Alphabet {
    pub classes: ll1_grammar::Alphabet,
    /// For each class, the character that stands for it. Readable ones are preferred, and come first.
    pub representatives: Vec<char>,
}

impl Alphabet {
    pub fn of(patterns: &[&Hir]) -> Self {
        // `$` looks for a line break, so that always has a class of its own.
        let mut sets = BTreeSet::from([vec![('\n', '\n')]]);
        patterns.iter().for_each(|pattern| collect_sets(pattern, &mut sets));

        // No set starts or ends inside a run. Each ASCII character is a run by itself.
        let mut starts: Vec<char> = ('\0'..='\u{80}').collect();
        for &(first, last) in sets.iter().flatten() {
            starts.extend([first].into_iter().chain((last..=char::MAX).nth(1)));
        }
        starts.sort_unstable();
        starts.dedup();
        let groups = group_runs(&starts, &sets);

        let readable = "x1".chars().chain('a'..='z').chain('0'..='Z').chain('!'..='~').chain([' ']);
        let (mut numbers, mut representatives) = (vec![None; starts.len()], Vec::new());
        let mut class_of = |run: usize| {
            *numbers[groups[run]].get_or_insert_with(|| {
                representatives.push(starts[run]);
                representatives.len() as u32 - 1
            })
        };
        readable.for_each(|c| _ = class_of(c as usize));
        let ascii = (0..0x80).map(&mut class_of).collect();
        let mut runs: Vec<_> =
            (0x80..starts.len()).map(|run| (starts[run].into(), class_of(run))).collect();
        runs.dedup_by_key(|&mut (_, class)| class);
        Self { classes: ll1_grammar::Alphabet { ascii, runs }, representatives }
    }

    pub fn representative(&self, c: char) -> char {
        self.representatives[self.classes.class_of(c)]
    }

    /// The same pattern over the representatives alone.
    pub fn reduce(&self, hir: &Hir) -> Hir {
        let parts = || hir.kind().subs().iter().map(|part| self.reduce(part)).collect();
        match hir.kind() {
            HirKind::Class(_) => {
                let class = first_characters(hir);
                let members = self.representatives.iter().filter(|&&c| {
                    let next = class.ranges().partition_point(|range| range.end() < c);
                    class.ranges().get(next).is_some_and(|range| range.start() <= c)
                });
                let ranges = members.map(|&c| ClassUnicodeRange::new(c, c));
                Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
            }
            HirKind::Repetition(it) => Hir::repetition(it.with(self.reduce(&it.sub))),
            HirKind::Alternation(_) => Hir::alternation(parts()),
            HirKind::Capture(_) | HirKind::Concat(_) => Hir::concat(parts()),
            HirKind::Empty | HirKind::Literal(_) | HirKind::Look(_) => hir.clone(),
        }
    }
}

fn collect_sets(hir: &Hir, sets: &mut BTreeSet<Set>) {
    match hir.kind() {
        HirKind::Literal(literal) => {
            sets.extend(String::from_utf8_lossy(&literal.0).chars().map(|c| vec![(c, c)]));
        }
        HirKind::Class(_) => {
            sets.insert(first_characters(hir).iter().map(|it| (it.start(), it.end())).collect());
        }
        kind => kind.subs().iter().for_each(|part| collect_sets(part, sets)),
    }
}

/// For each run, the first of the runs that lie in just the same sets.
fn group_runs(starts: &[char], sets: &BTreeSet<Set>) -> Vec<usize> {
    let (mut groups, mut count) = (vec![0; starts.len()], 1);
    for set in sets {
        // The members of the set leave their group together, for a new one.
        let mut successors = vec![None; count];
        for &(first, last) in set {
            let runs =
                starts.partition_point(|&c| c < first)..starts.partition_point(|&c| c <= last);
            for group in &mut groups[runs] {
                *group = *successors[*group].get_or_insert_with(|| {
                    count += 1;
                    count - 1
                });
            }
        }
    }
    let mut first_runs = vec![None; count];
    groups.iter().enumerate().map(|(run, &group)| *first_runs[group].get_or_insert(run)).collect()
}
