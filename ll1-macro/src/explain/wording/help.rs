use crate::explain::Explainer;
use crate::explain::fix::{Fix, Marks};
use crate::report::Diagnostic;

impl Explainer<'_> {
    /// `tokens` are those of a conflict; left recursion has none.
    pub(super) fn add_help(&self, error: &mut Diagnostic, fix: &Fix, tokens: Option<&str>) {
        match fix {
            Fix::TrailingSeparator { item, separator } => {
                error.help(format!(
                    "for a list with an optional last separator, write `{item} %% {separator}`"
                ));
            }
            Fix::Precedence(operators) => {
                error.help("give each operator a level, where higher binds tighter; for example:");
                for (id, operator) in operators {
                    let (fixity, level) = (operator.fixity.name(), operator.level);
                    error.line(format!(
                        "    #[{fixity}({level})] {}",
                        self.grammar.show_alternative(*id)
                    ));
                }
            }
            Fix::Mark { rule, marks, paste } => {
                let name = self.grammar.name(*rule);
                let nearest = format!(
                    "to give each {} to the nearest `{name}` that can take it",
                    tokens.unwrap_or("token")
                );
                let in_order = "to try the alternatives in order and take the first that fits";
                error.help(match (marks, tokens) {
                    (Marks::Greedy, _) => format!("{nearest}, mark `{name}` with `#[greedy]`"),
                    (Marks::RewriteAndGreedy, _) => format!("to factor the common start and go on wherever it can, mark `{name}` with `#[rewrite]` and `#[greedy]`"),
                    (Marks::Rewrite, Some(_)) => format!("to have the common start factored out, mark `{name}` with `#[rewrite]`; the tree stays as written"),
                    (Marks::Rewrite, None) => format!("to have it turned into a loop, mark `{name}` with `#[rewrite]`; the tree stays as written, and leans left"),
                    (Marks::Backtrack, _) => format!("{in_order}, mark `{name}` with `#[backtrack]`"),
                    (Marks::RewriteAndBacktrack, _) => format!("to have it turned into a loop, and {in_order}, mark `{name}` with `#[rewrite]` and `#[backtrack]`"),
                });
                let Some(rules) = paste else { return };
                error.help(match tokens {
                    Some(_) => "or factor it yourself, with these rules:",
                    None => {
                        "or use these rules, which turn the associativity: their tree leans right"
                    }
                });
                for rule in rules {
                    error.line(format!("    {rule}"));
                }
            }
        }
    }
}
