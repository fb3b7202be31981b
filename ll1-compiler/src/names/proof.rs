//! Keeps the proof of unambiguity for a grammar that classifies tokens.
//!
//! A decision classifies the tokens that it looks at with the symbol table as it is then. If a
//! definition or the end of a scope comes before such a token is matched, its class may still change:
//!
//! ```text
//! S -> #[scope] (Declaration*) Name ;   Declaration -> TypeName #[defines(type)] Name ;
//! ```
//!
//! After `T u`, another `u` is a `TypeName` if the list goes on and a `Name` if it stops, so both
//! choices could be right. This pass follows each decision tree with the LL configurations that reach
//! each fork. Where a configuration wants a name and has passed such an effect, the fork must treat
//! all classes of that name alike. It is made to if nothing else wants the other classes, and otherwise
//! that is an error. After that, every derivation is the one that the decisions pick.

use std::collections::HashSet;

use ll1_grammar::{Fork, Group};

use crate::analysis::{Decision, TerminalSet};
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Site, Step};
use crate::grammar::{Grammar, TerminalId};
use crate::index::IdVec;
use crate::report::Report;
use crate::source::Loc;
use crate::table::Table;

/// The table must be free of conflicts, and so of left recursion.
pub fn prove(grammar: &Grammar, table: &mut Table, report: &mut Report) {
    if grammar.splits.is_empty() {
        return;
    }
    let bnf = &table.bnf;
    let mut callers = bnf.rules.map(|_| Vec::new());
    bnf.calls().for_each(|(site, call)| callers[call.rule].push(site));
    let (prover, mut reported) = (Prover { grammar, bnf, callers }, HashSet::new());
    for rule in bnf.rules.ids() {
        let start = |(production, _)| Configuration {
            stack: vec![Site { production, position: 0 }],
            is_past_effect: false,
        };
        let starts: Vec<_> = bnf.productions_of(rule).map(start).collect();
        match prover.settle(&table.decisions[rule], starts) {
            Ok(decision) => table.decisions[rule] = decision,
            Err(fault) if reported.insert(bnf.rules[rule].loc) => {
                prover.report(rule, fault, report)
            }
            Err(_) => {}
        }
    }
}

/// Whether any part of a decision depends on the class of a token.
pub fn depends_on_class(grammar: &Grammar, decision: &Decision) -> bool {
    let mut splits = grammar.splits.iter();
    splits.any(|split| {
        let pair = [split.terminal, split.base];
        decision.any(&|decision| match decision {
            Decision::ByToken(fork) => fork.on(split.terminal) != fork.on(split.base),
            Decision::PastGroup(group) => {
                let brackets = &group.brackets;
                pair.iter().any(|&it| brackets.closer == it || brackets.openers.contains(it))
            }
            _ => false,
        })
    })
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    /// The next step of each open production, the innermost last. Any caller can come below them.
    stack: Vec<Site>,
    /// Whether an effect that can change a class lies between the decision and here.
    is_past_effect: bool,
}

enum Fault {
    /// The token that is written here is wanted after an effect, and its sibling by another choice.
    JudgedTwice {
        wanted: TerminalId,
        loc: Loc,
        sibling: TerminalId,
    },
    PastBrackets,
}

struct Prover<'a> {
    grammar: &'a Grammar,
    bnf: &'a Bnf,
    callers: IdVec<NonterminalId, Vec<Site>>,
}

impl Prover<'_> {
    fn settle(&self, decision: &Decision, from: Vec<Configuration>) -> Result<Decision, Fault> {
        let below = |it: &Decision| self.settle(it, from.clone()).map(Box::new);
        Ok(match decision {
            _ if !depends_on_class(self.grammar, decision) => decision.clone(),
            Decision::ByToken(fork) => self.settle_fork(fork, &self.closure(from))?,
            Decision::ByLevel { level, then, otherwise } => Decision::ByLevel {
                level: *level,
                then: below(then)?,
                otherwise: below(otherwise)?,
            },
            Decision::ByFollower { keyword, then, otherwise } => {
                let (then, otherwise) = (below(then)?, below(otherwise)?);
                Decision::ByFollower { keyword: *keyword, then, otherwise }
            }
            _ => self.without_classes(decision)?,
        })
    }

    fn settle_fork(
        &self,
        fork: &Fork,
        ready: &[(TerminalId, Loc, Configuration)],
    ) -> Result<Decision, Fault> {
        let mut arms = fork.arms().to_vec();
        let mut merged = TerminalSet::default();
        for &(wanted, loc, _) in ready.iter().filter(|it| it.2.is_past_effect) {
            let siblings = self.grammar.siblings(wanted);
            if siblings.len() == 1 || merged.contains(wanted) {
                continue;
            }
            let disagrees = |&&it: &&TerminalId| {
                fork.on(it) != fork.on(wanted) && ready.iter().any(|other| other.0 == it)
            };
            if let Some(&sibling) = siblings.iter().find(disagrees) {
                return Err(Fault::JudgedTwice { wanted, loc, sibling });
            }
            let siblings: TerminalSet = siblings.into_iter().collect();
            for (tokens, _) in &mut arms {
                match tokens.contains(wanted) {
                    true => tokens.add(&siblings),
                    false => *tokens = tokens.without(&siblings),
                }
            }
            merged.add(&siblings);
        }
        arms.retain(|(tokens, _)| !tokens.is_empty());
        let after = |is_read: &dyn Fn(TerminalId) -> bool| {
            ready.iter().filter(|it| is_read(it.0)).map(|it| it.2.clone()).collect()
        };
        for (tokens, arm) in &mut arms {
            let is_read = |wanted| tokens.iter().any(|it| self.grammar.passes_as(it, wanted));
            *arm = self.settle(arm, after(&is_read))?;
        }
        let otherwise = self.settle(fork.otherwise(), after(&|_| true))?;
        Ok(Decision::by_token(arms, otherwise, fork.gap()))
    }

    /// A bracket group is passed unparsed, so any effect may lie in it. Each fork of such a tree must
    /// treat all classes alike, and is made to where the others could only fail.
    fn without_classes(&self, decision: &Decision) -> Result<Decision, Fault> {
        let below = |it: &Decision| self.without_classes(it);
        let result = match decision {
            _ if !depends_on_class(self.grammar, decision) => decision.clone(),
            Decision::ByGroups(tree) => Decision::ByGroups(below(tree)?.into()),
            Decision::PastGroup(group) => {
                let (then, unclosed) = (below(&group.then)?, below(&group.unclosed)?);
                Decision::PastGroup(
                    Group { brackets: group.brackets.clone(), then, unclosed }.into(),
                )
            }
            Decision::ByLevel { level, then, otherwise } => {
                let (then, otherwise) = (below(then)?.into(), below(otherwise)?.into());
                Decision::ByLevel { level: *level, then, otherwise }
            }
            Decision::ByToken(fork) => {
                let mut listed = TerminalSet::default();
                fork.arms().iter().for_each(|(tokens, _)| listed.add(tokens));
                let mut arms = Vec::new();
                for (tokens, arm) in fork.arms() {
                    let siblings = tokens.iter().flat_map(|it| self.grammar.siblings(it));
                    let mut added = siblings.collect::<TerminalSet>().without(&listed);
                    if *fork.otherwise() != Decision::Fail {
                        added = TerminalSet::default();
                    }
                    listed.add(&added);
                    added.add(tokens);
                    arms.push((added, below(arm)?));
                }
                Decision::by_token(arms, below(fork.otherwise())?, fork.gap())
            }
            _ => return Err(Fault::PastBrackets),
        };
        if depends_on_class(self.grammar, &result) { Err(Fault::PastBrackets) } else { Ok(result) }
    }

    /// Each terminal that can come next, where it is written, and the configuration after it.
    fn closure(&self, mut pending: Vec<Configuration>) -> Vec<(TerminalId, Loc, Configuration)> {
        let (mut seen, mut ready) = (HashSet::new(), Vec::new());
        while let Some(mut next) = pending.pop() {
            if !seen.insert(next.clone()) {
                continue;
            }
            let site = next.stack.pop().expect("a configuration has a production");
            let after = |site: Site| Site { position: site.position + 1, ..site };
            let with = |next: &Configuration, site: Site| Configuration {
                stack: [&next.stack[..], &[site]].concat(),
                ..*next
            };
            match self.bnf.production(site.production).steps.get(site.position) {
                None if next.stack.is_empty() => {
                    let callers = self.callers[site.production.rule].iter();
                    pending.extend(callers.map(|&caller| with(&next, after(caller))));
                }
                None => pending.push(next),
                Some(&Step::Token(terminal, loc)) => {
                    ready.push((terminal, loc, with(&next, after(site))))
                }
                Some(Step::Call(call)) => {
                    let caller = with(&next, after(site));
                    let start = |production: ProductionRef| Site { production, position: 0 };
                    let productions = self.bnf.productions_of(call.rule);
                    pending.extend(productions.map(|(it, _)| with(&caller, start(it))));
                }
                Some(step) => {
                    next.is_past_effect |= matches!(step, Step::Effect(it) if it.can_reclassify());
                    pending.push(with(&next, after(site)));
                }
            }
        }
        ready
    }

    fn report(&self, rule: NonterminalId, fault: Fault, report: &mut Report) {
        let (loc, owner) = (self.bnf.rules[rule].loc, self.grammar.name(self.bnf.owner(rule)));
        let spelled = |terminal: TerminalId| &self.grammar.terminals[terminal].spelled;
        match fault {
            Fault::JudgedTwice { wanted, loc: wanted_at, sibling } => {
                let (wanted, sibling) = (spelled(wanted), spelled(sibling));
                report
                    .error(loc, format!("a choice in `{owner}` could judge one token in two ways"))
                    .line(format!(
                        "to choose, the parser must know whether a token is `{sibling}` or `{wanted}`"
                    ))
                    .line("but before it matches that token, a definition or the end of a scope can change which it is")
                    .help("put a token such as `;` before the name, or accept both classes of name there")
                    .also(wanted_at, format!("this `{wanted}` comes after the definition or the end of the scope"));
            }
            Fault::PastBrackets => {
                let message =
                    format!("a choice in `{owner}` needs a name's class past a bracket group");
                report
                    .error(loc, message)
                    .line("the group is not parsed, so what it defines is not known")
                    .help("decide by another token, or accept every class of the name there");
            }
        }
    }
}
