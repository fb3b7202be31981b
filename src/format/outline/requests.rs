//! What a part asks of the gaps around and inside it, by its hints or by being a statement.

use core::ops::Range;

use ll1_grammar::ebnf::{Hint, Site};

use super::{Child, Hinted, OwnLine, Placed};
use crate::format::roles::{Affix, Roles};

#[derive(Default)]
pub(super) struct Requests {
    /// The gaps before this one are marked already, so nested `verbatim` parts take linear time.
    verbatim_until: usize,
}

impl Requests {
    /// `previous` is the site of the child before this one.
    pub fn for_spaces(
        &mut self,
        roles: &Roles,
        words: &mut [Placed],
        child: &Child,
        previous: Option<Site>,
    ) {
        let &Child { part, site, element, .. } = child;
        let (Range { start, end }, hints) = (part.words.clone(), element.hints);
        let mut raise =
            |gap: usize, hinted: Hinted| words[gap].hinted = hinted.max(words[gap].hinted);
        if hints.has(Hint::Verbatim) {
            let continues = previous.is_some_and(|it| it.slot.position == site.slot.position);
            let inside = self.verbatim_until.max(start + usize::from(!continues))..end;
            self.verbatim_until = self.verbatim_until.max(end);
            inside.for_each(|gap| raise(gap, Hinted::Verbatim));
        }
        for (gap, tight) in [(start, Hint::TightBefore), (end, Hint::TightAfter)] {
            match (hints.has(tight), hints.has(Hint::Spaced)) {
                _ if site.slot.is_separator => {}
                (true, _) => raise(gap, Hinted::Tight),
                (_, true) => raise(gap, Hinted::Spaced),
                _ => {}
            }
        }
        let is_literal = |site: Site| !roles.shapes.text(roles.element(site).0).is_empty();
        if roles.shapes.ebnf[site.alternative].is_checked
            && is_literal(site)
            && previous.is_some_and(is_literal)
        {
            raise(start, Hinted::Checked);
        }
    }
}

/// Asks for a line break on both sides of a statement, or of an item under `lines`. That hint may be
/// `inherited` from the use of the list's rule. A single word is a statement only where the text
/// `is_by_lines`: in a block, or before a place for a dropped break.
pub(super) fn for_lines(words: &mut [Placed], child: &Child, inherited: bool, is_by_lines: bool) {
    let &Child { part, site, element, role, first } = child;
    let own_line = if site.slot.is_separator {
        return;
    } else if element.is_list() && (inherited || element.hints.has(Hint::Lines)) {
        OwnLine::Always
    } else if role.is_statement && (is_by_lines || part.words.len() > 1) {
        OwnLine::IfFresh
    } else {
        return;
    };
    let follows_operator = first > 0 && words[first - 1].affix == Affix::Infix;
    for word in [first, part.words.end].into_iter().skip(usize::from(follows_operator)) {
        words[word].own_line = own_line.max(words[word].own_line);
    }
}
