//! Says why the token of a conflict fits each side, as a chain such as "`A` can start with `B`, and
//! `B` can start with `x`". A chain mentions only named rules and tokens. The groups and lists
//! between them can be seen on the line that each link cites.

use super::Describer;
use crate::analysis::Conflict;
use crate::bnf::{ProductionRef, Role, Site};
use crate::explain::examples::Witness;
use crate::report::Diagnostic;

const MOST_LINKS: usize = 6;

pub fn add_reasons(
    describer: &Describer,
    error: &mut Diagnostic,
    conflict: &Conflict,
    sides: [ProductionRef; 2],
    witness: &Witness,
) {
    let token = describer.grammar.quote(witness.token);
    let [left, right] = witness.firsts.each_ref().map(|chain| first_links(describer, chain));
    let chains = match left == right {
        true => vec![("both".into(), left)],
        false => sides.map(|it| describer.production(it)).into_iter().zip([left, right]).collect(),
    };
    // A side that starts with the token itself has no links, and needs no reason.
    for (subject, links) in chains.into_iter().filter(|(_, links)| !links.is_empty()) {
        error.line(format!("{subject} can start with {token}, because {}", joined(links)));
    }
    if witness.firsts.iter().any(Vec::is_empty) {
        let rule = describer.rule(conflict.rule());
        let claim = format!("{token} can come after {rule}");
        let links = follow_links(describer, rule, witness);
        error.line(match (&links[..], witness.follow.last()) {
            // A single link would only say the claim backwards.
            ([_], Some(&site)) => describer.cite(&claim, site, &[witness.gap(describer.bnf)]),
            _ => format!("{claim}, because {}", joined(links)),
        });
    }
}

/// The links from the first named symbol of a chain of leading symbols down to its token.
fn first_links(describer: &Describer, chain: &[Site]) -> Vec<String> {
    let (mut links, mut outer, mut empty) = (Vec::new(), None, Vec::new());
    for &site in chain {
        empty.extend(outer.is_some().then(|| describer.bnf.before(site)));
        if is_named(describer, site) {
            let inner = describer.symbol_at(site);
            if let Some(outer) = outer.replace(inner.clone()) {
                links.push(describer.cite(
                    &format!("{outer} can start with {inner}"),
                    site,
                    &empty,
                ));
                empty.clear();
            }
        }
    }
    links
}

/// The links from `inner`, the rule of the conflict, out to a caller and from there to the token.
fn follow_links(describer: &Describer, mut inner: String, witness: &Witness) -> Vec<String> {
    let (bnf, mut links, mut empty) = (describer.bnf, Vec::new(), Vec::new());
    for &site in witness.ending_calls() {
        empty.push(bnf.after(site));
        let outer = describer.rule(site.production.rule);
        if bnf.rules[site.production.rule].role == Role::Named && outer != inner {
            links.push(describer.cite(&format!("{inner} can end {outer}"), site, &empty));
            empty.clear();
            inner = outer;
        }
    }
    let Some(&next) = witness.follow.iter().find(|&&site| is_named(describer, site)) else {
        links.push(format!("{} is a start rule", describer.owner(witness.path.start)));
        return links;
    };
    let follower = describer.symbol_at(next);
    let link = match bnf.step(witness.follow[0]).as_call() {
        Some(list) if bnf.rules[list.rule].role.is_list_loop() && follower == inner => {
            format!("{inner} can come again in {}", describer.rule(list.rule))
        }
        _ => format!("{inner} can come before {follower}"),
    };
    empty.push(witness.gap(bnf));
    links.push(describer.cite(&link, next, &empty));
    links.extend(first_links(describer, &witness.follow));
    links
}

/// Whether the symbol is a token or a named rule.
fn is_named(Describer { bnf, .. }: &Describer, site: Site) -> bool {
    bnf.step(site).as_call().is_none_or(|call| bnf.rules[call.rule].role == Role::Named)
}

/// Puts each link after the first on a line of its own, and leaves out the middle of a long chain.
fn joined(mut links: Vec<String>) -> String {
    if links.len() > MOST_LINKS {
        let hidden = links.len() - MOST_LINKS + 1;
        let gap = format!("so on, for {hidden} more steps");
        links.splice(MOST_LINKS / 2..MOST_LINKS / 2 + hidden, [gap]);
    }
    links.join(",\n    and ")
}
