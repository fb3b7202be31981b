//! Explains a member of a FIRST or FOLLOW set, by a breadth-first search over the productions.

use alloc::collections::{BTreeSet, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt;

use super::{Production, Symbol};
use ll1_grammar::columns::columns;
use ll1_grammar::{Bnf, Item, ProductionId, RuleId, Tables, TerminalId};

/// Why a terminal is in a FIRST or FOLLOW set: a shortest chain of productions that puts it there.
///
/// ```
/// ll1::grammar!("E -> T E' ; E' -> + T E' | ε ; T -> id ;");
///
/// assert_eq!(GRAMMAR.why_follow("T", "+").unwrap().to_string(), "\
/// E -> T E'     E' can come right after T
/// E' -> + T E'  E' can start with +");
/// assert!(GRAMMAR.why_first("E", "+").is_none());
/// ```
#[derive(Clone, Debug)]
pub struct Reason(Vec<(Option<Production>, String)>);

/// The claim that the terminal is in a set.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    First(RuleId),
    Follow(RuleId),
}

/// A production that proves a claim, given perhaps another.
struct Link {
    production: ProductionId,
    sentence: String,
    rests_on: Option<Claim>,
}

impl Reason {
    /// The chain, from the rule that was asked about to the place that the terminal comes from.
    pub fn productions(&self) -> impl Iterator<Item = Production> {
        self.0.iter().filter_map(|(production, _)| *production)
    }

    pub(crate) fn of(
        claim: Claim,
        name: &str,
        tables: &'static Tables,
        bnf: &'static Bnf,
    ) -> Option<Self> {
        Search { tables, bnf, terminal: tables.terminal_named(name)? }.prove(claim)
    }
}

struct Search {
    tables: &'static Tables,
    bnf: &'static Bnf,
    terminal: TerminalId,
}

impl Search {
    fn prove(&self, claim: Claim) -> Option<Reason> {
        let Self { tables, bnf, .. } = *self;
        let mut seen = BTreeSet::from([claim]);
        let mut queue = VecDeque::from([(Some(claim), Reason(Vec::new()))]);
        while let Some((claim, mut reason)) = queue.pop_front() {
            let Some(claim) = claim else {
                return Some(reason);
            };
            if let Claim::Follow(rule) = claim
                && self.terminal == TerminalId::END
                && !bnf.start(rule).is_empty()
            {
                let sentence = format!("{} is a start rule, so $ follows it", self.name(rule));
                reason.0.push((None, sentence));
                return Some(reason);
            }
            for link in self.links(claim) {
                if link.rests_on.is_none_or(|next| seen.insert(next)) {
                    let (mut longer, id) = (reason.clone(), link.production);
                    longer.0.push((Some(Production { tables, bnf, id }), link.sentence));
                    queue.push_back((link.rests_on, longer));
                }
            }
        }
        None
    }

    fn links(&self, claim: Claim) -> Vec<Link> {
        let mut links = Vec::new();
        for (index, production) in self.bnf.productions.iter().enumerate() {
            let mut link = |sentence, rests_on| {
                let production = ProductionId(index as u32);
                links.push(Link { production, sentence, rests_on });
            };
            match claim {
                Claim::First(rule) if rule == production.rule => {
                    self.leading(&production.items, |symbol, next| {
                        link(format!("{} can start with {symbol}", self.name(rule)), next);
                    });
                }
                Claim::First(_) => {}
                Claim::Follow(rule) => {
                    let (name, items) = (self.name(rule), &production.items);
                    for at in (0..items.len()).filter(|&at| items[at].callee() == Some(rule)) {
                        let ends = self.leading(&items[at + 1..], |symbol, next| {
                            link(format!("{symbol} can come right after {name}"), next);
                        });
                        if ends {
                            let outer = self.name(production.rule);
                            let sentence = format!("{name} can end {outer}");
                            link(sentence, Some(Claim::Follow(production.rule)));
                        }
                    }
                }
            }
        }
        links
    }

    /// Calls `found` for each symbol through which `items` can start with the terminal, and says
    /// whether they can all be empty.
    fn leading(&self, items: &[Item], mut found: impl FnMut(Symbol, Option<Claim>)) -> bool {
        for &item in items {
            if let Item::Token(terminal, _) = item {
                if terminal == self.terminal {
                    found(Symbol::Terminal(self.tables.terminal(terminal)), None);
                }
                return false;
            }
            let Some(rule) = item.callee() else { continue };
            if self.bnf[rule].first.contains(self.terminal) {
                found(self.name(rule), Some(Claim::First(rule)));
            }
            if self.bnf[rule].empty.is_none() {
                return false;
            }
        }
        true
    }

    fn name(&self, rule: RuleId) -> Symbol {
        Symbol::Rule(&self.bnf[rule].name)
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let row = |(production, sentence): &(Option<Production>, String)| {
            let production = production.map(|production| format!("{production}"));
            vec![production.unwrap_or_default(), sentence.clone()]
        };
        f.write_str(&columns(&self.0.iter().map(row).collect::<Vec<_>>(), 0))
    }
}
