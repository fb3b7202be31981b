//! What can come once a line has opened or closed its blocks.
//!
//! Only a line with a token on it does that, but whether `#!/bin/sh` is a token or a comment depends
//! on the block that it is in. So the lexer looks past the `Indent` or the `Dedent`s first.

use alloc::vec;
use alloc::vec::Vec;

use crate::stack::{Goal, Stack};
use crate::tables::{Tables, TerminalId};
use crate::terminal::BitSet;

/// What can come after `count` tokens of this kind. It is empty if they cannot come.
pub(super) fn after(stack: &Stack, tables: &Tables, kind: TerminalId, count: usize) -> BitSet {
    let ways = (0..count).fold(vec![stack.clone()], |ways, _| take(ways, tables, kind));
    BitSet::of(tables, &|id| ways.iter().any(|way| way.expects(tables, id)))
}

/// The stacks that are left once a token is read, whichever way is taken to it.
fn take(mut ways: Vec<Stack>, tables: &Tables, kind: TerminalId) -> Vec<Stack> {
    let (mut taken, mut seen) = (Vec::new(), Vec::new());
    while let Some(mut way) = ways.pop() {
        match way.pop() {
            Some(Goal::Token(wanted)) if wanted == kind && !taken.contains(&way) => taken.push(way),
            Some(Goal::Call(call)) => {
                let productions = tables.bnf.productions_of(call.rule).map(|(_, it)| it);
                for it in productions.filter(|it| it.level >= call.min && it.first.contains(kind)) {
                    let mut inner = way.clone();
                    inner.push(it.items, call);
                    // Under `#[backtrack]` many ways can meet.
                    if !seen.contains(&inner) {
                        seen.push(inner.clone());
                        ways.push(inner);
                    }
                }
                ways.extend(tables.bnf[call.rule].empty.map(|_| way));
            }
            Some(Goal::Unchained(_)) => ways.push(way),
            Some(Goal::Token(_)) | None => {}
        }
    }
    taken
}
