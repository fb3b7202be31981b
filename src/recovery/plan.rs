//! Turns the log of a recovering parse into input for the generated functions.
//!
//! That input is the repaired tokens, and a plan. The plan lists the production that recovery took
//! wherever one token does not decide, since lookahead and trials would read the broken text. It
//! also lists the tokens of each `#[recover]` rule, so that a rule which fails can be jumped over.

use alloc::vec::Vec;
use core::ops::Range;

use ll1_engine::{Job, Lexeme, RegionId};
use ll1_grammar::{Bnf, Item, Production, ProductionId, RuleId, Tables, TerminalId};
use ll1_runtime::Span;

use super::log::{Event, Log};

/// Both lists are in the order of the parse. Positions count the tokens of the repaired input.
#[derive(Default)]
pub(super) struct Plan {
    decisions: Vec<(usize, ProductionId)>,
    /// Each match of a `#[recover]` rule, in the order that they open.
    regions: Vec<Extent>,
    next: Mark,
}

/// An index into each list of a plan.
#[derive(Clone, Copy, Default)]
struct Mark {
    decision: usize,
    region: usize,
}

/// One match of a `#[recover]` rule.
#[derive(Clone)]
struct Extent {
    rule: RuleId,
    tokens: Range<usize>,
    /// The first entries after the match. Positions cannot tell, since entries may share one.
    after: Mark,
}

/// A token of the repaired input.
#[derive(Clone, Copy)]
pub(super) struct RepairedToken {
    pub kind: TerminalId,
    pub span: Span,
    pub origin: Origin,
}

#[derive(Clone, Copy)]
pub(super) enum Origin {
    /// The token with this index in the log.
    Real(usize),
    /// A closer or separator that recovery supplied.
    Supplied,
    /// A name, number, operator or whole rule that recovery made up. Reading it fails.
    Invented,
}

impl Plan {
    pub fn of(job: &Job, log: &Log) -> (Self, Vec<RepairedToken>) {
        let tables = job.tables;
        let (mut plan, mut tokens) = (Self::default(), Vec::<RepairedToken>::new());
        let (mut open, mut read) = (Vec::new(), 0);
        let mut skipped: Option<Span> = None;
        // The position of the last token that started a production, which is what gives it meaning.
        let mut deciding = None;
        log.replay(job, |event| {
            let position = tokens.len();
            let (kind, origin) = match event {
                Event::Match(lexeme) => {
                    read += 1;
                    (lexeme.kind, Origin::Real(read - 1))
                }
                Event::Insert(kind) | Event::PopToken(kind)
                    if tables[kind].structural
                        || deciding != Some(position) && is_plain_literal(tables, kind) =>
                {
                    (kind, Origin::Supplied)
                }
                Event::Insert(kind) | Event::PopToken(kind) => (kind, Origin::Invented),
                Event::PopRule(rule) => {
                    let popped = &tables.bnf[rule];
                    let len = usize::from(popped.empty.is_none());
                    // Without an entry here, the parser would get the decision of a later call.
                    plan.decisions.extend(popped.empty.map(|empty| (position, empty)));
                    if popped.recovers {
                        let region = plan.open(rule, position);
                        plan.close(region, position + len);
                    }
                    if len == 0 {
                        return;
                    }
                    (TerminalId::INVALID, Origin::Invented)
                }
                Event::Skip(&Lexeme { span, .. }) => {
                    read += 1;
                    skipped = Some(skipped.map_or(span, |earlier| earlier.to(span)));
                    return;
                }
                Event::Expand(production) => {
                    let rule = tables.bnf[production].rule;
                    if !tables.bnf[production].nullable {
                        deciding = Some(position);
                    }
                    if tables.bnf[rule].is_planned {
                        plan.decisions.push((position, production));
                    }
                    if tables.bnf[rule].recovers {
                        open.push(plan.open(rule, position));
                    }
                    return;
                }
                Event::CloseRegion => {
                    return plan.close(open.pop().expect("a region ends after it opens"), position);
                }
                Event::Error | Event::Reduce(_) => return,
            };
            let last_end = tokens.last().map_or(job.origin.offset, |last| last.span.end);
            let span = match (origin, skipped.take()) {
                (Origin::Real(index), _) => log.lexemes()[index].span,
                (_, skipped) => skipped.unwrap_or(Span::new(last_end, last_end)),
            };
            tokens.push(RepairedToken { kind, span, origin });
        });
        (plan, tokens)
    }

    fn open(&mut self, rule: RuleId, position: usize) -> usize {
        self.regions.push(Extent { rule, tokens: position..position, after: Mark::default() });
        self.regions.len() - 1
    }

    fn close(&mut self, region: usize, position: usize) {
        let after = Mark { decision: self.decisions.len(), region: self.regions.len() };
        (self.regions[region].tokens.end, self.regions[region].after) = (position, after);
    }

    pub fn end_of(&self, region: RegionId) -> usize {
        self.regions[region.0].tokens.end
    }

    /// Passes over the entries of a region that is abandoned, and gives its tokens.
    pub fn abandon(&mut self, region: RegionId) -> Range<usize> {
        self.next = self.regions[region.0].after;
        self.regions[region.0].tokens.clone()
    }

    /// The index among its alternatives of the production chosen for `rule` at `position`.
    pub fn decision(&mut self, bnf: &Bnf, rule: RuleId, position: usize) -> Option<u32> {
        let key = |&(at, chosen): &(usize, ProductionId)| (at, bnf[chosen].rule);
        let (_, chosen) = find(&self.decisions, &mut self.next.decision, (position, rule), key)?;
        Some(chosen.0 - bnf[rule].productions.start)
    }

    /// The match of `rule` that starts at `position`.
    pub fn region(&mut self, rule: RuleId, position: usize) -> Option<RegionId> {
        let key = |extent: &Extent| (extent.tokens.start, extent.rule);
        find(&self.regions, &mut self.next.region, (position, rule), key)?;
        Some(RegionId(self.next.region - 1))
    }
}

/// Whether a terminal adds no meaning in the places where it starts no production. A `}` may be
/// one of two alternatives in some rule, and in all others only close a block. With lookahead a later
/// token can choose too, so there it must be a closer.
fn is_plain_literal(tables: &Tables, kind: TerminalId) -> bool {
    let mut planned = tables.bnf.productions.iter().filter(|it| tables.bnf[it.rule].is_planned);
    let may_choose = |it: &Production| {
        it.items.iter().skip(1).any(|it| matches!(it, Item::Token(own, _) if *own == kind))
    };
    tables[kind].spelling.is_literal() && (tables[kind].closes || !planned.any(may_choose))
}

/// The next entry for a position and rule. Any that the parser did not ask for are passed over.
fn find<'a, T>(
    entries: &'a [T],
    next: &mut usize,
    wanted: (usize, RuleId),
    key: impl Fn(&T) -> (usize, RuleId),
) -> Option<&'a T> {
    while entries.get(*next).is_some_and(|entry| key(entry).0 < wanted.0) {
        *next += 1;
    }
    let here = entries[*next..].iter().map(key);
    let offset = here.take_while(|entry| entry.0 == wanted.0).position(|entry| entry == wanted)?;
    *next += offset + 1;
    entries.get(*next - 1)
}
