//! Works out, for `#[skip(T)]` and `#[keep(T)]`, which tokens each gap between two tokens skips.
//!
//! A gap starts with the skipped tokens of the region that holds the token before it. Each region
//! that begins in the gap then changes that set, the outermost first. So in `"(" #[skip(N)] E ")"`,
//! `N` is skipped after `(` and after every token of `E`, but not after `)`.
//!
//! The result is one fixed set for each token of each production, so that a parser needs no state.
//! To get there the rules are copied twice. [`modes`] makes a copy for each set of skipped tokens
//! that a rule is used with, and drops the productions that need one of them. [`openings`] makes a
//! copy for each set of regions that can begin right after the rule, which in most grammars is none.

mod copies;
mod modes;
mod openings;

use crate::analysis::{Sets, TerminalSet};
use crate::bnf::{Bnf, NonterminalId, Site, Step};
use crate::grammar::{Grammar, TerminalId};
use crate::source::Loc;

/// A reason why the regions of a grammar cannot work.
pub enum Fault {
    /// Each way through `rule` needs a token that `region` skips. One of them is at `needed`.
    CannotMatch {
        rule: NonterminalId,
        token: TerminalId,
        needed: Loc,
        region: Loc,
    },
    /// Whether the gap skips `token` depends on whether `region` begins there.
    Undecided {
        gap: GapPlace,
        token: TerminalId,
        region: Loc,
    },
    /// The gap skips a token that the rules have next.
    Swallowed {
        gap: GapPlace,
        token: TerminalId,
    },
    TooLarge,
}

#[derive(Clone, Copy)]
pub enum GapPlace {
    BeforeStart(NonterminalId),
    After(Site),
}

/// Replaces the rules with their copies, and fills in their gaps.
pub fn specialise(grammar: &Grammar, bnf: &mut Bnf) -> Vec<Fault> {
    if bnf.rules.values().all(|rule| rule.region.is_none()) {
        return Vec::new();
    }
    let mut faults = Vec::new();
    let skipped = modes::copy_for_modes(grammar, bnf, &mut faults);
    match skipped.and_then(|skipped| openings::find_gaps(bnf, &skipped, &mut faults)) {
        None => faults.push(Fault::TooLarge),
        Some(()) if faults.is_empty() => faults.extend(swallowed(bnf)),
        Some(()) => {}
    }
    faults
}

/// A token that comes right after a region which skips it can never be read there.
fn swallowed(bnf: &Bnf) -> Vec<Fault> {
    let (sets, mut faults) = (Sets::of(bnf), Vec::new());
    let mut check = |gap, skipped: &TerminalSet, next: &TerminalSet| {
        faults.extend(skipped.shared(next).iter().map(|token| Fault::Swallowed { gap, token }));
    };
    for &(start, gap) in &bnf.gaps.starts {
        check(GapPlace::BeforeStart(start), bnf.gaps.skipped_in(gap), &sets.first[start]);
    }
    for (at, production) in bnf.productions() {
        for (position, step) in production.steps.iter().enumerate() {
            let (site, Step::Token(..)) = (Site { production: at, position }, step) else {
                continue;
            };
            let mut next = sets.first_of(bnf.after(site));
            if sets.all_nullable(bnf.after(site)) {
                next.add(&sets.whole_follow(bnf, at.rule));
            }
            check(GapPlace::After(site), bnf.gaps.skipped_in(bnf.gaps.after(site)), &next);
        }
    }
    faults
}
