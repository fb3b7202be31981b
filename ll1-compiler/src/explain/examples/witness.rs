//! Why one token fits both sides of a conflict: the shortest way from a start rule to the decision,
//! and the chains of productions that put the token into each FIRST or FOLLOW set.

use super::deriver::CallPath;
use super::{Deriver, Sentence};
use crate::analysis::Conflict;
use crate::bnf::{Bnf, Op, ProductionRef, Provenance, Role, Site, Step};
use crate::grammar::TerminalId;

/// How many of a conflict's tokens are compared, to find the shortest example.
const MOST_TOKENS: usize = 4;

pub struct Witness {
    pub token: TerminalId,
    /// The calls that lead to the rule of the conflict.
    pub path: CallPath,
    /// For each side, the leading symbols down to the token. It is empty for a side that matches
    /// nothing, where the token follows the rule.
    pub firsts: [Vec<Site>; 2],
    /// For such a side, the leading symbols of what comes after the rule, down to the token. It is
    /// empty if the token is the end of input.
    pub follow: Vec<Site>,
}

impl Witness {
    /// The witness for whichever token of the conflict has the least input before it.
    pub fn find(deriver: &Deriver, conflict: &Conflict) -> Option<Self> {
        let for_token = |token| {
            let chain =
                |production, position| deriver.first_chain(Site { production, position }, token);
            let firsts = conflict.productions.map(|production| chain(production, 0));
            let follower = firsts.iter().any(Vec::is_empty).then_some(token);
            let path = deriver.path_to(conflict.rule(), follower)?;
            let outermost = path.sites[..path.follow_len].last();
            let follow = outermost.map_or(Vec::new(), |it| chain(it.production, it.position + 1));
            Some(Self { token, path, firsts, follow })
        };
        let length = |it: &Self| deriver.sets.shortest.len(deriver.left_of(&it.path.sites));
        conflict.tokens.iter().take(MOST_TOKENS).filter_map(for_token).min_by_key(length)
    }

    /// The calls from the rule of the conflict out to the one that the token comes after.
    pub fn follow_calls(&self) -> &[Site] {
        &self.path.sites[..self.path.follow_len]
    }

    /// Those of the follow calls after which the caller ends too.
    pub fn ending_calls(&self) -> &[Site] {
        &self.path.sites[..self.path.follow_len - usize::from(!self.follow.is_empty())]
    }

    /// The steps between the last follow call and the symbol that starts with the token. They must
    /// all match nothing.
    pub fn gap<'b>(&self, bnf: &'b Bnf) -> &'b [Step] {
        match (self.follow_calls().last(), self.follow.first()) {
            (Some(last), Some(&next)) => &bnf.before(next)[last.position + 1..],
            _ => &[],
        }
    }

    /// A shortest sentence for each side. Both have the same input before the conflict.
    pub fn sentences(&self, deriver: &Deriver) -> Option<[Sentence; 2]> {
        let CallPath { start, ref sites, follow_len } = self.path;
        let right_of = |sites: &[Site]| deriver.sentence(&deriver.right_of(sites));
        let from_token = |chain: &[Site]| {
            let inside_out: Vec<_> = chain.iter().rev().copied().collect();
            let token = (!chain.is_empty()).then_some(self.token);
            Some(token.into_iter().chain(right_of(&inside_out)?).collect())
        };
        let sentence = |chain: &[Site]| {
            let rest = match chain {
                [] => [from_token(&self.follow)?, right_of(&sites[follow_len..])?].concat(),
                _ => right_of(sites)?,
            };
            let input = deriver.sentence(&deriver.left_of(sites))?;
            Some(Sentence { start, input, own: from_token(chain)?, rest })
        };
        Some([sentence(&self.firsts[0])?, sentence(&self.firsts[1])?])
    }

    /// The productions to name for the two sides. Where `#[rewrite]` has merged several
    /// alternatives into one production, it is the alternative that the example goes on to take.
    pub fn sides(&self, deriver: &Deriver, conflict: &Conflict) -> [ProductionRef; 2] {
        [0, 1].map(|side| {
            let production = conflict.productions[side];
            alternative_taken(deriver, production, &self.firsts[side]).unwrap_or(production)
        })
    }
}

/// Follows a merged production into the rules that `#[rewrite]` has split off, along `chain` and
/// then by the shortest way, to the last production that stands for an alternative.
fn alternative_taken(
    deriver: &Deriver,
    at: ProductionRef,
    chain: &[Site],
) -> Option<ProductionRef> {
    let Deriver { bnf, sets, .. } = deriver;
    let production = bnf.production(at);
    let Provenance::Alternative(id) = production.provenance else { return None };
    let builds_it = |step: &Step| matches!(step, Step::Reduce(it) if it.op == Op::Build(id));
    let rest = production.calls().filter(|it| bnf.rules[it.rule].role == Role::Rest).last();
    let inner =
        rest.filter(|_| !production.steps.iter().any(builds_it)).and_then(|rest| {
            match chain.iter().position(|site| site.production.rule == rest.rule) {
                Some(link) => {
                    alternative_taken(deriver, chain[link].production, &chain[link + 1..])
                }
                None => alternative_taken(deriver, sets.shortest.production(rest.rule)?, &[]),
            }
        });
    inner.or(Some(at))
}
