//! The `help:` lines of an error, which say what a fix is and what it costs.

use super::Describer;
use crate::bnf::Bound;
use crate::explain::advice::{Advice, Attributes, Fix, Replacement};
use crate::grammar::{Grammar, RuleId};
use crate::report::{Diagnostic, Placement, Suggestion, listed};
use crate::syntax::ast::AtLeast;

/// The parts of a conflict that its advice mentions. A left recursion has none.
pub struct Clash {
    pub tokens: String,
    /// What a greedy rule gives those tokens to, if the choice is to go on or stop.
    pub taker: Option<String>,
}

pub fn add_help(
    describer: &Describer,
    error: &mut Diagnostic,
    advice: &Advice,
    clash: Option<&Clash>,
) {
    let grammar = describer.grammar;
    // A conflict that goes away with a left recursion repeats that advice, but not its rules.
    let shows_rules = clash.is_none() == advice.is_for_recursion;
    let clash = clash.filter(|_| !advice.is_for_recursion);
    match &advice.fix {
        Fix::TrailingSeparator { item, separator, at_least } => {
            let sign = if *at_least == AtLeast::One { "+" } else { "*" };
            let list = format!("{item}{sign} %% {separator}");
            error.help(format!("for a list with an optional last separator, write `{list}`"));
            if *at_least == AtLeast::Zero {
                error.line("the parser will then refuse a separator with no item before it");
            }
        }
        Fix::Precedence(operators) => {
            error.help("give each operator a level, where higher binds tighter; for example:");
            let mut levels = Vec::new();
            for (id, operator) in operators {
                let (fixity, level) = (operator.fixity.name(), operator.level);
                let symbols = grammar.show_alternative(*id);
                error.line(format!("    #[{fixity}({level})] {symbols}"));
                let alternative = &grammar.alternatives[*id];
                let replaces = alternative.operator.map(|written| written.loc);
                let placement = Placement::Before { item: alternative.loc, replaces };
                levels.push((placement, format!("{fixity}({level})")));
            }
            error.suggestions.push(Suggestion(levels));
        }
        Fix::Bounds(bounds) => {
            let (name, level) = (grammar.name(bounds[0].rule), bounds[0].level);
            let tokens = clash.map_or("", |clash| &clash.tokens);
            error.help(format!("write `{name}@{level}` for the `{name}` that {tokens} closes"));
            for bound in bounds {
                error.also(bound.loc, format!("this is the `{name}` to write as `{name}@{level}`"));
            }
            error.line(format!(
                "the parser will then refuse an operator below level {level} there, \
                     unless it is in brackets"
            ));
        }
        Fix::LooseOperands(bounds) => {
            let (name, level) = (grammar.name(bounds[0].rule), bounds[0].level);
            error.help(format!(
                "inside a `?`, a list or a group, `{name}` takes every operator; to make it an \
                 operand, write `{name}@{level}`"
            ));
            for Bound { loc, level, .. } in bounds {
                error.also(*loc, format!("this is the `{name}` to write as `{name}@{level}`"));
            }
        }
        Fix::Application { level, argument } => {
            let (name, above) = (grammar.name(argument.rule), argument.level);
            error.help(format!(
                "to keep prefix operators out of the argument, write `#[postfix({level})] {name} \
                 ({name}@{above})`"
            ));
            error.line(format!(
                "or give the operands a rule of their own, and write `#[postfix({level})] {name} Atom`"
            ));
            error.line("the parser will then refuse an argument with a prefix operator, unless it is in brackets");
        }
        Fix::Mark(rule, added) => add_attributes(grammar, error, *rule, *added, clash),
    }
    if advice.needs_others {
        error.line("that works once the other errors are mended as they advise");
    }
    if let Some(sentence) = &advice.refused {
        let sentence = describer.sentence(&sentence.tokens());
        error.line(format!("the parser will then refuse {sentence}"));
    }
    if let Some(tokens) = advice.lossless_lookahead {
        error.help(format!("to keep that sentence, add `#[lookahead({tokens})]` as well"));
    }
    if advice.reveals_conflicts {
        error.line("that leaves conflicts, which the next build will explain");
    }
    if let Some(replacement) = advice.replacement.as_ref().filter(|_| shows_rules) {
        add_replacement(describer, error, replacement, clash.is_none());
    }
}

fn add_attributes(
    grammar: &Grammar,
    error: &mut Diagnostic,
    rule: RuleId,
    added: Attributes,
    clash: Option<&Clash>,
) {
    let Attributes { rewrite, lookahead, brackets, greedy, backtrack } = added;
    let aim = match (lookahead, clash) {
        _ if backtrack => "try the alternatives in order and take the first that fits".into(),
        (_, None) => "have it turned into a loop".into(),
        (_, Some(Clash { tokens, taker: Some(taker) })) if added == Attributes::GREEDY => {
            format!("give each {tokens} to the nearest {taker}")
        }
        _ if greedy => "take the longer way wherever it can".into(),
        (None, _) => "read the shared part first and decide after it".into(),
        (Some(k), _) if brackets => {
            format!("decide by the next {k} tokens, with a bracket group as one of them")
        }
        (Some(k), _) if rewrite => {
            format!("read the shared part and then decide by {k} tokens")
        }
        (Some(k), _) => format!("decide by the next {k} tokens"),
    };
    let attributes = [
        rewrite.then(|| "rewrite".to_string()),
        lookahead.map(|k| format!("lookahead({k}{})", if brackets { ", brackets" } else { "" })),
        greedy.then(|| "greedy".into()),
        backtrack.then(|| "backtrack".into()),
    ];
    let has = grammar.named(rule).and_then(|rule| rule.attributes.ways_out.lookahead);
    let placed = attributes.iter().flatten().map(|attribute| {
        let replaces = has.filter(|_| attribute.starts_with("lookahead")).map(|it| it.loc);
        (Placement::Before { item: grammar.rules[rule].loc, replaces }, attribute.clone())
    });
    error.suggestions.push(Suggestion(placed.collect()));
    let attributes = listed(attributes.iter().flatten().map(|it| format!("`#[{it}]`")), "and");
    let remark = match has.filter(|_| lookahead.is_some()) {
        Some(has) if brackets != has.brackets => {
            format!(", in place of `lookahead({})`", has.tokens)
        }
        Some(has) => format!(", in place of its {}", has.tokens),
        None if added == Attributes::REWRITE => "; the tree stays as written".into(),
        None => String::new(),
    };
    error.help(format!("to {aim}, mark `{}` with {attributes}{remark}", grammar.name(rule)));
    if backtrack {
        error.line("that gives up the proof: an early alternative can win, and a sentence be lost");
    }
}

fn add_replacement(
    describer: &Describer,
    error: &mut Diagnostic,
    replacement: &Replacement,
    is_recursion: bool,
) {
    error.help(match is_recursion {
        true => "or use these rules, which turn the associativity: their tree leans right",
        false => "or factor it yourself, with these rules:",
    });
    let empty = if describer.source.is_text() { " ε" } else { "" };
    let end = if describer.grammar.style.by_lines { "" } else { " ;" };
    let spell = |words: &Vec<String>| match &words[..] {
        [] => empty.into(),
        _ => format!(" {}", words.join(" ")),
    };
    for (name, alternatives) in &replacement.rules {
        let alternatives: Vec<_> = alternatives.iter().map(spell).collect();
        error.line(format!("    {name} ->{}{end}", alternatives.join(" |")));
    }
    if !replacement.unused.is_empty() {
        let unused = listed(replacement.unused.iter().map(|name| format!("`{name}`")), "and");
        error.line(format!("and then delete {unused}"));
    }
}
