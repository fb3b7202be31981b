//! The error for one conflict. It has a headline, an example of each side, the reasons why the token
//! fits both, a proof of ambiguity if one was found, and the advice, in that order.

use super::Describer;
use super::brackets::add_ambiguity;
use super::help::{Clash, add_help};
use super::reasons::add_reasons;
use super::sides::add_examples;
use crate::analysis::Conflict;
use crate::analysis::ConflictKind::{BothEmpty, FirstFirst, FirstFollow};
use crate::bnf::{Provenance, Role, Signatures, Symbol, symbols};
use crate::explain::advice::{Advice, Attributes, Fix};
use crate::explain::examples::{Ambiguity, Deriver, Witness};
use crate::report::{Diagnostic, listed};
use crate::rewrite::Limit;

pub struct ConflictError<'a> {
    pub describer: &'a Describer<'a>,
    pub deriver: &'a Deriver<'a>,
    pub conflict: &'a Conflict,
    pub witness: Option<&'a Witness>,
    pub ambiguity: Option<&'a Ambiguity>,
}

impl ConflictError<'_> {
    pub fn with(&self, advice: Option<Advice>) -> Diagnostic {
        if let Some(error) = self.duplicate() {
            return error;
        }
        let Self { describer, deriver, conflict, witness, ambiguity } = *self;
        let rule = &describer.bnf.rules[conflict.rule()];
        // A witness is for one token, so it does not explain a conflict under `#[lookahead]`.
        let witness = witness.filter(|_| conflict.overlap.is_none());
        let sides = witness.map_or(conflict.productions, |it| it.sides(deriver, conflict));
        let [first, second] = sides.map(|production| describer.loc(production));
        let tokens = listed(conflict.tokens.iter().map(|it| describer.grammar.quote(it)), "or");
        let mut error = Diagnostic::new(first, self.headline(&tokens));
        if second != first {
            let other = match conflict.kind {
                FirstFirst => format!("fits {tokens} too"),
                BothEmpty => "can be empty too".into(),
                FirstFollow => format!("leaves {tokens} to what follows"),
            };
            let choice = describer.choice(sides[1]);
            error.also(second, format!("the other side of this conflict: {choice} {other}"));
        }
        add_examples(describer, deriver, &mut error, conflict, sides, witness);
        witness.inspect(|witness| add_reasons(describer, &mut error, conflict, sides, witness));
        ambiguity.inspect(|ambiguity| add_ambiguity(describer, &mut error, ambiguity));
        if rule.ways_out.rewrite.is_some() {
            let why = self.why_not_rewritten();
            error.line(format!("`rewrite` could not remove this conflict: {why}"));
        }
        if conflict.kind == BothEmpty && ambiguity.is_some() {
            error.help(match rule.role {
                Role::Optional => "what is optional here can be empty anyway, so drop the `?`",
                _ => "let only one side be empty: make the other read at least one token",
            });
        } else if advice.is_none() {
            error.help(match describer.table.verdict.cycles.is_empty() {
                true => "change one side so that the next token tells them apart",
                false => "mend the left recursion first",
            });
        }
        let Some(advice) = advice else { return error };
        let taker = (conflict.kind == FirstFollow).then(|| self.taker());
        add_help(describer, &mut error, &advice, Some(&Clash { tokens, taker }));
        let picks_by_order = matches!(advice.fix, Fix::Mark(_, Attributes::BACKTRACK));
        if picks_by_order && ambiguity.is_some() && conflict.kind == FirstFirst {
            let first = describer.choice(conflict.productions[0].min(conflict.productions[1]));
            error.line(format!("where both fit, {first} then wins: write the one you want first"));
        }
        error
    }

    /// The word that opens the construct whose end is in doubt, such as `if`, or else its rule.
    fn taker(&self) -> String {
        let Describer { grammar, bnf, .. } = self.describer;
        let mut sites = self.witness.into_iter().flat_map(Witness::ending_calls);
        match sites.find_map(|&site| symbols(bnf.before(site)).next()) {
            Some(Symbol::Terminal(word))
                if grammar.literal(word).is_some() && !self.conflict.tokens.contains(word) =>
            {
                grammar.quote(word)
            }
            _ => self.describer.owner(self.conflict.rule()),
        }
    }

    fn why_not_rewritten(&self) -> String {
        let Self { describer, conflict, witness, .. } = *self;
        let (Describer { bnf, table, .. }, id) = (describer, conflict.rule());
        let leading = witness.iter().flat_map(|witness| witness.firsts.iter().flatten());
        let called = || leading.clone().filter_map(|&site| Some(bnf.step(site).as_call()?.rule));
        let is_inside = |it| bnf.owner(it) == bnf.owner(id);
        let is_operators = |it: &_| bnf.rules[*it].role == Role::Operators;
        if let Some(it) = called().find(|&it| bnf.rules[it].ways_out.backtrack.is_some()) {
            format!("it does not look inside {}, which backtracks", describer.owner(it))
        } else if self.ambiguity.is_some() {
            "it keeps every tree, so it keeps an ambiguity".into()
        } else if is_operators(&id) && conflict.kind == FirstFirst {
            "it merges only operators of one level and one kind".into()
        } else if let Some(it) = called().chain([id]).find(is_operators) {
            format!("it does not look inside the operators of {}", describer.owner(it))
        } else if let Some((_, limit)) = table.unfinished.iter().rfind(|(it, _)| is_inside(*it)) {
            match limit {
                Limit::Nests => "the shared part can nest".into(),
                Limit::Repeats => {
                    "the shared part can repeat, and each side builds its own tree of it".into()
                }
                Limit::TooLarge => "the result would be larger than its limits allow".into(),
            }
        } else if conflict.kind != FirstFirst {
            let mut calls = witness.into_iter().flat_map(Witness::follow_calls);
            let stays_inside = calls.all(|site| is_inside(site.production.rule));
            let limit = if stays_inside { describer.rule(id) } else { describer.owner(id) };
            format!("it does not look past the end of {limit}")
        } else if called().any(|it| table.verdict.unjudged.contains(&it)) {
            "it does not look inside a left-recursive rule".into()
        } else {
            "to share their start would change the order in which values are built".into()
        }
    }

    /// A shorter error, if the two sides are the same alternative written twice.
    fn duplicate(&self) -> Option<Diagnostic> {
        let Describer { grammar, bnf, .. } = self.describer;
        let sides = self.conflict.productions.map(|it| bnf.production(it).provenance);
        let [Provenance::Alternative(first), Provenance::Alternative(second)] = sides else {
            return None;
        };
        let signatures = Signatures { grammar, shapes: None };
        if first == second || signatures.alternative(first) != signatures.alternative(second) {
            return None;
        }
        let (rule, shown) =
            (self.describer.owner(self.conflict.rule()), grammar.show_production(second));
        let message = format!("LL(1) conflict in {rule}: `{shown}` is a duplicate (FIRST/FIRST)");
        let mut error = Diagnostic::new(grammar.alternatives[second].loc, message);
        error.help("delete this one");
        error.also(grammar.alternatives[first].loc, format!("`{shown}` is first written here"));
        Some(error)
    }

    fn headline(&self, tokens: &str) -> String {
        let (id, kind) = (self.conflict.rule(), self.conflict.kind);
        let (rule, text) = (&self.describer.bnf.rules[id], self.describer.rule(id));
        let what = match kind {
            FirstFirst => match rule.role {
                Role::Operators => format!("two operators can start with {tokens}"),
                Role::Rest if !rule.inputs.is_empty() => {
                    format!("after a shared part, two ways can go on with {tokens}")
                }
                _ => format!("two alternatives can start with {tokens}"),
            },
            BothEmpty => match rule.role {
                Role::Named | Role::Group | Role::Operand => "two alternatives can be empty".into(),
                Role::Rest => "two alternatives can end at the same place".into(),
                _ => format!("{text} has two ways to match nothing"),
            },
            FirstFollow => match rule.role {
                Role::Named | Role::Operand => format!("on {tokens} it can go on or be empty"),
                Role::Operators | Role::Rest => format!("on {tokens} it can go on or stop"),
                Role::Group | Role::Optional => {
                    format!("{text} can take {tokens} or leave it to what follows")
                }
                _ => format!("{text} can go on or stop on {tokens}"),
            },
        };
        let sets = match kind {
            FirstFirst => "FIRST/FIRST",
            BothEmpty => "FIRST/FIRST, on ε",
            FirstFollow => "FIRST/FOLLOW",
        };
        let (k, owner) = (rule.ways_out.tokens(), self.describer.owner(id));
        format!("LL({k}) conflict in {owner}: {what} ({sets})")
    }
}
