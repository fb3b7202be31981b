//! The way out, in words.

use crate::explain::Explainer;
use crate::explain::fix::{Fix, Marks};
use crate::explain::paste::Paste;
use crate::report::{Diagnostic, listed};

impl Explainer<'_> {
    /// `tokens` are those of a conflict; left recursion has none.
    pub(super) fn add_help(&self, error: &mut Diagnostic, fix: &Fix, tokens: Option<&str>) {
        match fix {
            Fix::TrailingSeparator { item, separator } => {
                let list = format!("{item} %% {separator}");
                error.help(format!("for a list with an optional last separator, write `{list}`"));
            }
            Fix::Precedence(operators) => {
                error.help("give each operator a level, where higher binds tighter; for example:");
                for (id, operator) in operators {
                    let (fixity, level) = (operator.fixity.name(), operator.level);
                    let symbols = self.grammar.show_alternative(*id);
                    error.line(format!("    #[{fixity}({level})] {symbols}"));
                }
            }
            Fix::Mark { rule, marks, paste } => {
                error.help(mark_advice(self.grammar.name(*rule), *marks, tokens));
                if let Some(paste) = paste {
                    add_paste(error, paste, tokens.is_none());
                }
            }
        }
    }
}

fn mark_advice(name: &str, marks: Marks, tokens: Option<&str>) -> String {
    let in_order = "try the alternatives in order and take the first that fits";
    let aim = match (marks, tokens) {
        (Marks::Greedy, Some(tokens)) => format!("give each {tokens} to the nearest `{name}`"),
        (Marks::Greedy | Marks::RewriteAndGreedy, _) => {
            "take the longer way wherever it can".into()
        }
        (Marks::Rewrite, Some(_)) => "read the shared part first and decide after it".into(),
        (Marks::Rewrite, None) => "have it turned into a loop".into(),
        (Marks::Backtrack, _) => in_order.into(),
        (Marks::RewriteAndBacktrack, _) => format!("make it a loop, {in_order}"),
    };
    let attributes = match marks {
        Marks::Greedy => "`#[greedy]`",
        Marks::Rewrite => "`#[rewrite]`; the tree stays as written",
        Marks::RewriteAndGreedy => "`#[rewrite]` and `#[greedy]`",
        Marks::Backtrack => "`#[backtrack]`",
        Marks::RewriteAndBacktrack => "`#[rewrite]` and `#[backtrack]`",
    };
    format!("to {aim}, mark `{name}` with {attributes}")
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
