//! Mistakes that show in the grammar as written, before any set is computed.

use std::collections::HashMap;

use proc_macro2::Span;

use super::{Alternative, Grammar, RuleId, Term, TermKind, TerminalKind, regions};
use crate::report::Report;
use crate::syntax::ast::{Fixity, Operator, Outcome};

pub fn check(grammar: &Grammar, report: &mut Report) {
    for alternative in grammar.alternatives.values() {
        check_labels(grammar, alternative, report);
        check_outcome(grammar, alternative, report);
        check_operator_shape(grammar, alternative, report);
        for term in alternative.elements.iter().flat_map(|element| element.term.symbols()) {
            check_level_of_use(grammar, term, report);
        }
    }
    for (rule, _) in grammar.named_rules() {
        check_levels(grammar, rule, report);
        check_recover(grammar, rule, report);
    }
    check_payloads(grammar, report);
    check_lexer_settings(grammar, report);
    check_bracket_lookahead(grammar, report);
    regions::check(grammar, report);
}

fn check_bracket_lookahead(grammar: &Grammar, report: &mut Report) {
    let Some(contextual) = grammar.settings.contextual else { return };
    let of_rules = grammar.named_rules().map(|(_, rule)| rule.attributes.ways_out);
    let mut all = [grammar.settings.ways_out].into_iter().chain(of_rules);
    if let Some(lookahead) = all.find_map(|it| it.lookahead.filter(|it| it.brackets)) {
        report
            .error(lookahead.loc, "`brackets` cannot work with `#![contextual]`")
            .line(
                "to find the closer, the lexer must read the group before it is known what that is",
            )
            .help("do without one of the two; `#[backtrack]` lexes for each alternative in turn")
            .also(contextual, "this makes tokens depend on what can come");
    }
}

fn check_lexer_settings(grammar: &Grammar, report: &mut Report) {
    let (settings, layout) = (&grammar.settings, grammar.layout.as_ref().map(|layout| layout.loc));
    for (name, loc) in [
        ("ignore_case", settings.ignore_case),
        ("contextual", settings.contextual),
        ("layout", layout),
    ] {
        if let (Some(loc), Some(_)) = (loc, grammar.external()) {
            let why = "your own lexer decides what matches";
            report.error(loc, format!("`{name}` cannot work with `extern token`: {why}"));
        }
    }
    let raw = grammar.patterns().iter().find_map(|pattern| pattern.raw);
    if let (Some(loc), None) = (raw, settings.contextual) {
        let error = report.error(loc, "`raw` needs a lexer that knows what can come next");
        error.help("add `#![contextual]` at the top of the grammar");
    }
}

fn check_level_of_use(grammar: &Grammar, term: &Term, report: &mut Report) {
    let Some(level) = term.level else { return };
    let message = match term.kind {
        TermKind::Terminal(id) if matches!(grammar.terminals[id].kind, TerminalKind::Unknown) => {
            return;
        }
        TermKind::Rule(rule) if grammar.named(rule).is_some() => {
            if grammar.alternatives_of(rule).any(|(_, it)| it.operator.is_some()) {
                return;
            }
            format!("`{}` has no operators with levels", grammar.name(rule))
        }
        _ => "only a rule can take a level".into(),
    };
    report.error(level.loc, message).help(format!("remove `@{}`", level.value));
}

fn check_payloads(grammar: &Grammar, report: &mut Report) {
    for (terminal, arm) in grammar.external().iter().flat_map(|external| &external.patterns) {
        if let Some(token) = grammar.token(*terminal)
            && token.ty.is_some()
            && arm.binding(Span::call_site()).is_none()
        {
            let message = format!("`{}` has a type, but its pattern has no `_`", token.name.text);
            let pattern = &arm.pattern;
            let sides =
                if pattern.tokens.to_string().contains('|') { ", on each side of `|`" } else { "" };
            let error = report.error(pattern.loc, message);
            error.help(format!("write `_` where the value is{sides}: `Tok::Int(_)`"));
        }
    }
}

fn check_labels(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
    let (settings, has_action) = (&grammar.settings, alternative.code().is_some());
    let mut seen = HashMap::new();
    for label in alternative.elements.iter().flat_map(|element| &element.label) {
        let name = label.text.as_str();
        let is_taken = match name {
            "span" => true,
            "state" => has_action && settings.state.is_some(),
            "arena" => has_action && settings.arena.is_some(),
            _ => false,
        };
        if is_taken {
            let error = report.error(label.loc, format!("the label `{name}` is taken"));
            error.help(format!("ll1 provides `{name}` here itself; choose another name"));
        } else if let Some(first) = seen.insert(name, label.loc) {
            let message = format!("the label `{name}` is used twice in one alternative");
            report.error(label.loc, message).also(first, "it is first used here");
        }
    }
}

fn check_outcome(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
    match (grammar.named(alternative.rule), &alternative.outcome) {
        (None, Outcome::Action(code) | Outcome::FallibleAction(code)) => {
            let error = report.error(code.loc, "an action cannot stand inside a group");
            error.help("make the group a rule with a type: `Name: Type -> ... => { ... } ;`");
        }
        (None, _) if alternative.check.is_some() => {
            let error = report.error(alternative.loc, "a check cannot stand inside a group");
            error.help("make the group a rule");
        }
        (Some(rule), Outcome::Variant(name)) if rule.ty.is_some() => {
            let error = report.error(
                name.loc,
                format!("`{}` has a type of yours, so it has no variants to name", rule.name),
            );
            error.help(format!("for an action, use braces: `=> {{ {} }}`", name.text));
        }
        _ => {}
    }
}

fn check_operator_shape(grammar: &Grammar, alternative: &Alternative, report: &mut Report) {
    let Some(Operator { fixity, level, loc }) = alternative.operator else { return };
    let (rule, kind) = (grammar.name(alternative.rule), fixity.name());
    if grammar.named(alternative.rule).is_none() {
        report.error(loc, format!("`{kind}` goes on an alternative of a rule, not of a group"));
    } else if alternative.operands() != fixity.operands() {
        let shape = match fixity {
            Fixity::Prefix => format!("end with `{rule}`, and start with something else"),
            Fixity::Postfix => format!("start with `{rule}`, and end with something else"),
            _ => format!("start and end with `{rule}`"),
        };
        let error = report.error(loc, format!("an alternative marked `{kind}` must {shape}"));
        let is_assignment = fixity == Fixity::Right && alternative.operands() == (false, true);
        if is_assignment {
            error.help(grammar.layering_help(alternative.rule));
        }
        if is_assignment && grammar.hides_first_operand(alternative) {
            return;
        }
        error.help(match alternative.operands() {
            (true, true) => {
                format!("this one is infix: mark it `#[left({level})]` or `#[right({level})]`")
            }
            (false, true) if is_assignment => {
                format!("or, if it may start any operand, mark it `#[prefix({level})]`")
            }
            (false, true) => format!("mark this one `#[prefix({level})]`"),
            (true, false) => format!("mark this one `#[postfix({level})]`"),
            (false, false) => "this one has no operand at either end, so it needs no level".into(),
        });
    } else if let (true, Some(own)) = (alternative.operands().0, alternative.elements[0].term.level)
    {
        let error = report.error(own.loc, "the first operand of an operator cannot take a level");
        error.line("it has been read before the operator is seen, so the operator's level decides");
        error.help(format!("remove `@{}`", own.value));
    }
}

fn check_levels(grammar: &Grammar, rule: RuleId, report: &mut Report) {
    let alternatives = || grammar.alternatives_of(rule);
    let Some(top) = alternatives().filter_map(|(_, a)| Some(a.operator?.level)).max() else {
        return;
    };
    let mut infix: HashMap<u16, Operator> = HashMap::new();
    for (id, alternative) in alternatives() {
        let fixity = match (alternative.operator, alternative.operands()) {
            (Some(operator), (true, true)) => {
                let first = *infix.entry(operator.level).or_insert(operator);
                if first.fixity != operator.fixity {
                    let (a, b) = (first.fixity.name(), operator.fixity.name());
                    let message = format!("level {} is both `{a}` and `{b}`", operator.level);
                    let error = report
                        .error(operator.loc, message)
                        .also(first.loc, format!("here it is `{a}`"));
                    error.help("operators of one level associate alike; give this one its own");
                }
                continue;
            }
            (Some(_), _) | (None, (false, false)) => continue,
            (None, (true, true)) => Fixity::Left,
            (None, (false, true)) => Fixity::Prefix,
            (None, (true, false)) => Fixity::Postfix,
        };
        let message = format!("`{}` is an operator without a level", grammar.show_production(id));
        let error = report.error(alternative.loc, message);
        error.line("nothing says how tightly it binds beside the rule's other operators");
        let above = top.saturating_add(1);
        error.help(format!(
            "mark it `#[{}({above})]` to bind tightest, or with a lower number",
            fixity.name()
        ));
    }
}

fn check_recover(grammar: &Grammar, rule: RuleId, report: &mut Report) {
    let Some(named) = grammar.named(rule) else { return };
    let Some(recover) = &named.attributes.recover else { return };
    match (&named.ty, &recover.value) {
        (Some(_), None) => {
            let error = report.error(
                recover.loc,
                format!("`{}` has a type of yours, so `recover` needs a value of it", named.name),
            );
            error.help("write `#[recover(expression)]`; `span` is in scope there");
        }
        (None, Some(value)) => {
            let error = report.error(
                value.loc,
                format!(
                    "`{}` gets the variant `Error(Span)`, so `recover` takes no value",
                    named.name
                ),
            );
            error.help("write `#[recover]`");
        }
        _ => {}
    }
}
