//! Patterns that can be matched by inline code, such as most numbers and strings.
//!
//! If the next character settles every choice in a pattern, a walk through it that gets to its end
//! has found its longest match. A walk that fails proves nothing, and the lexer takes over.

mod arms;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange, Hir, HirKind, Repetition};

use super::pattern::first_characters;
pub use arms::Arm;

/// In a run, each range of a class costs a few instructions for every eight bytes.
const MOST_RANGES: usize = 5;
/// The most copies of a counted repetition, and the most instructions in all, that are written out.
const MOST_COPIES: u32 = 8;
const MOST_INSTRUCTIONS: usize = 64;

#[derive(Clone)]
pub enum Instruction {
    One(Bytes),
    /// Zero or more.
    Many(Bytes),
    Choice(Vec<Branch>),
    Optional(Branch),
    Repeat(Branch),
}

/// Instructions, and the bytes that they can start with.
pub type Branch = (Bytes, Vec<Instruction>);

/// A class that has only some of the other characters is taken for its ASCII part. A walk that
/// ends at another character is therefore not trusted.
#[derive(Clone)]
pub struct Bytes {
    pub ascii: Vec<(u8, u8)>,
    pub has_all_others: bool,
}

impl Bytes {
    pub fn of(class: &ClassUnicode) -> Self {
        let ascii = class.iter().take_while(|range| range.start().is_ascii());
        let ascii =
            ascii.map(|range| (range.start() as u8, range.end().min('\x7f') as u8)).collect();
        let mut missing = ClassUnicode::new([ClassUnicodeRange::new('\u{80}', char::MAX)]);
        missing.difference(class);
        Self { ascii, has_all_others: missing.ranges().is_empty() }
    }
}

fn instructions(hir: &Hir) -> Option<Vec<Instruction>> {
    let mut budget = MOST_INSTRUCTIONS;
    walk(hir, &ClassUnicode::empty(), &mut budget)
}

/// `follow` holds the characters with which the rest of the pattern can go on.
fn walk(hir: &Hir, follow: &ClassUnicode, budget: &mut usize) -> Option<Vec<Instruction>> {
    *budget = budget.checked_sub(1)?;
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => None,
        HirKind::Class(_) => Some(vec![Instruction::One(Bytes::of(&first_characters(hir)))]),
        HirKind::Literal(literal) => {
            let one = |&byte| {
                Instruction::One(Bytes { ascii: vec![(byte, byte)], has_all_others: false })
            };
            literal.0.is_ascii().then(|| literal.0.iter().map(one).collect())
        }
        HirKind::Capture(capture) => walk(&capture.sub, follow, budget),
        HirKind::Repetition(repetition) => repeat(repetition, follow, budget),
        HirKind::Concat(parts) => {
            let (mut follow, mut instructions) = (follow.clone(), Vec::new());
            for part in parts.iter().rev() {
                instructions.splice(0..0, walk(part, &follow, budget)?);
                if !is_nullable(part) {
                    follow = ClassUnicode::empty();
                }
                follow.union(&first_characters(part));
            }
            Some(instructions)
        }
        HirKind::Alternation(options) => {
            let (mut taken, mut branches) = (ClassUnicode::empty(), Vec::new());
            for option in &with_shared_heads(options) {
                let first = first_characters(option);
                (!is_nullable(option) && !overlap(&first, &taken)).then_some(())?;
                branches.push((Bytes::of(&first), walk(option, follow, budget)?));
                taken.union(&first);
            }
            Some(vec![Instruction::Choice(branches)])
        }
    }
}

fn repeat(
    repetition: &Repetition,
    follow: &ClassUnicode,
    budget: &mut usize,
) -> Option<Vec<Instruction>> {
    let Repetition { min, max, ref sub, .. } = *repetition;
    let (first, mut after) = (first_characters(sub), follow.clone());
    let is_settled = max == Some(min) || !overlap(&first, follow);
    (is_settled && !is_nullable(sub) && min <= MOST_COPIES).then_some(())?;
    if max != Some(1) {
        after.union(&first);
    }
    let mut instructions = Vec::new();
    for _ in 0..min {
        instructions.extend(walk(sub, &after, budget)?);
    }
    let (first, once) = (Bytes::of(&first), walk(sub, &after, budget)?);
    match (max.map(|max| max - min), &once[..]) {
        (Some(0), _) => {}
        (Some(1), _) => instructions.push(Instruction::Optional((first, once))),
        (Some(_), _) => return None,
        (None, [Instruction::One(_)]) if first.ascii.len() <= MOST_RANGES => {
            instructions.push(Instruction::Many(first))
        }
        // The inside of a string: runs of plain characters, with an escape now and then.
        (None, [Instruction::Choice(branches)]) if branches.iter().any(is_plain) => {
            let mut escapes = branches.clone();
            let run = Instruction::Many(escapes.remove(branches.iter().position(is_plain)?).0);
            let first = Bytes {
                ascii: escapes.iter().flat_map(|(first, _)| first.ascii.clone()).collect(),
                has_all_others: escapes.iter().any(|(first, _)| first.has_all_others),
            };
            instructions.extend([
                run.clone(),
                Instruction::Repeat((first, vec![Instruction::Choice(escapes), run])),
            ]);
        }
        (None, _) => instructions.push(Instruction::Repeat((first, once))),
    }
    Some(instructions)
}

fn is_plain((class, instructions): &Branch) -> bool {
    matches!(instructions[..], [Instruction::One(_)]) && class.ascii.len() <= MOST_RANGES
}

/// The options, where those that start with one ASCII character are joined: `\\n|\\u..` becomes
/// `\\(n|u..)`.
fn with_shared_heads(options: &[Hir]) -> Vec<Hir> {
    let split = |option: &Hir| {
        let parts = match option.kind() {
            HirKind::Concat(parts) => parts,
            _ => std::slice::from_ref(option),
        };
        let HirKind::Literal(text) = parts[0].kind() else { return None };
        let rest = [&[Hir::literal(&text.0[1..])], &parts[1..]].concat();
        text.0[0].is_ascii().then(|| (text.0[0], Hir::concat(rest)))
    };
    let (mut joined, mut tails) = (Vec::new(), vec![Vec::new(); 128]);
    for option in options {
        match split(option) {
            Some((head, tail)) => tails[usize::from(head)].push(tail),
            None => joined.push(option.clone()),
        }
    }
    for (head, tails) in (0..).zip(tails).filter(|(_, tails)| !tails.is_empty()) {
        joined.push(Hir::concat(vec![Hir::literal([head]), Hir::alternation(tails)]));
    }
    joined
}

fn is_nullable(hir: &Hir) -> bool {
    hir.properties().minimum_len() == Some(0)
}

pub fn overlap(a: &ClassUnicode, b: &ClassUnicode) -> bool {
    let mut shared = a.clone();
    shared.intersect(b);
    !shared.ranges().is_empty()
}
