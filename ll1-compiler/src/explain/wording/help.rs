//! The way out, in words.

use crate::explain::Explainer;
use crate::explain::fix::{Advice, Fix, Marks};
use crate::explain::paste::Paste;
use crate::grammar::RuleId;
use crate::report::{Diagnostic, listed};
use crate::syntax::ast::AtLeast;

/// What the advice for a conflict speaks of. A left recursion has none of it.
pub struct Clash {
    pub tokens: String,
    /// What a greedy rule gives those tokens to, if the choice is to go on or stop.
    pub taker: Option<String>,
}

impl Explainer<'_> {
    pub(super) fn add_help(&self, error: &mut Diagnostic, advice: &Advice, clash: Option<&Clash>) {
        let paste = advice.paste.as_ref().filter(|_| clash.is_none() == advice.is_for_recursion);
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
                for (id, operator) in operators {
                    let (fixity, level) = (operator.fixity.name(), operator.level);
                    let symbols = self.grammar.show_alternative(*id);
                    error.line(format!("    #[{fixity}({level})] {symbols}"));
                }
            }
            Fix::Bounds(bounds) => {
                let (name, level) = (self.grammar.name(bounds[0].rule), bounds[0].level);
                let tokens = clash.map_or("", |clash| &clash.tokens);
                error.help(format!("write `{name}@{level}` for the `{name}` that {tokens} closes"));
                for bound in bounds {
                    error.also(
                        bound.loc,
                        format!("this is the `{name}` to write as `{name}@{level}`"),
                    );
                }
                error.line(format!(
                    "the parser will then refuse an operator below level {level} there, \
                     unless it is in brackets"
                ));
            }
            Fix::Mark(rule, marks) => self.add_marks(error, *rule, *marks, clash),
        }
        if advice.needs_others {
            error.line("that works once the other errors are mended as they advise");
        }
        if let Some(sentence) = &advice.refused {
            error.line(format!(
                "the parser will then refuse {}",
                self.quote_sentence(&sentence.tokens())
            ));
        }
        if let Some(tokens) = advice.rescue {
            error.help(format!("to keep that sentence, add `#[lookahead({tokens})]` as well"));
        }
        if advice.bares_conflicts {
            error.line("that leaves conflicts, which the next build will explain");
        }
        if let Some(paste) = paste {
            add_paste(error, paste, clash.is_none());
        }
    }

    fn add_marks(&self, error: &mut Diagnostic, rule: RuleId, marks: Marks, clash: Option<&Clash>) {
        let Marks { rewrite, lookahead, greedy, backtrack } = marks;
        let aim = match (lookahead, clash) {
            _ if backtrack => "try the alternatives in order and take the first that fits".into(),
            (_, None) => "have it turned into a loop".into(),
            (_, Some(Clash { tokens, taker: Some(taker) })) if marks == Marks::GREEDY => {
                format!("give each {tokens} to the nearest {taker}")
            }
            _ if greedy => "take the longer way wherever it can".into(),
            (None, _) => "read the shared part first and decide after it".into(),
            (Some(k), _) if rewrite => {
                format!("read the shared part and then decide by {k} tokens")
            }
            (Some(k), _) => format!("decide by the next {k} tokens"),
        };
        let attributes = [
            rewrite.then(|| "rewrite".to_string()),
            lookahead.map(|tokens| format!("lookahead({tokens})")),
            greedy.then(|| "greedy".into()),
            backtrack.then(|| "backtrack".into()),
        ];
        let attributes = listed(attributes.iter().flatten().map(|it| format!("`#[{it}]`")), "and");
        let has = self.grammar.named(rule).and_then(|rule| rule.attributes.ways_out.lookahead);
        let remark = match has.filter(|_| lookahead.is_some()) {
            Some(has) => format!(", in place of its {}", has.tokens),
            None if marks == Marks::REWRITE => "; the tree stays as written".into(),
            None => String::new(),
        };
        error.help(format!(
            "to {aim}, mark `{}` with {attributes}{remark}",
            self.grammar.name(rule)
        ));
        if backtrack {
            error.line(
                "that gives up the proof: an early alternative can win, and a sentence be lost",
            );
        }
    }
}

fn add_paste(error: &mut Diagnostic, paste: &Paste, is_recursion: bool) {
    error.help(match is_recursion {
        true => "or use these rules, which turn the associativity: their tree leans right",
        false => "or factor it yourself, with these rules:",
    });
    for rule in &paste.rules {
        error.line(format!("    {rule}"));
    }
    if !paste.unused.is_empty() {
        let unused = listed(paste.unused.iter().map(|name| format!("`{name}`")), "and");
        error.line(format!("and then delete {unused}"));
    }
}
