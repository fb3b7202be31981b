//! The generated items' documentation. The user's symbols stand in code blocks, as plain text.

use ll1_grammar::Tables;

use crate::analysed::Analysed;
use crate::analysis::TerminalSet;
use crate::grammar::{AlternativeId, Grammar, RuleId, TerminalId};
use crate::report::readable;

const MOST_TERMINALS_IN_A_SET: usize = 60;
/// A table with more rows or columns than this is not readable on a page.
const LARGEST_TABLE: usize = 24;

/// Writes the doc comments of generated items, as Markdown.
#[derive(Clone, Copy)]
pub struct Docs<'a> {
    analysed: &'a Analysed,
    grammar: &'a Grammar,
}

impl<'a> Docs<'a> {
    pub fn new(analysed: &'a Analysed) -> Self {
        Self { analysed, grammar: &analysed.grammar }
    }

    /// The documentation of a token, with its patterns.
    pub fn of_token(&self, terminal: TerminalId) -> String {
        let grammar = self.grammar;
        let own = grammar.patterns().iter().filter(|pattern| pattern.token == Some(terminal));
        let own = own.map(|pattern| {
            let scan = pattern.scan.as_ref().map(|scan| format!(" scan {}", scan.tokens));
            readable(&pattern.regex.text) + &scan.unwrap_or_default()
        });
        let external = grammar.external().into_iter().flat_map(|external| &external.patterns);
        let external = external.filter(|(id, _)| *id == terminal);
        let external =
            external.map(|(_, arm)| quote::quote!(#arm).to_string().replace(" :: ", "::"));
        let patterns: Vec<_> = own.chain(external).collect();
        let docs = grammar.token(terminal).map(|token| own_docs(&token.docs)).unwrap_or_default();
        match patterns.is_empty() {
            true => docs + "A token of the layout.",
            false => docs + "A token that matches:\n\n" + &code_block(&patterns.join("\n")),
        }
    }

    /// The documentation of the type that these rules share, with their FIRST and FOLLOW sets.
    pub fn of_rules(&self, rules: &[RuleId]) -> String {
        let (grammar, sets) = (self.grammar, &self.analysed.written_sets);
        let mut docs =
            grammar.named(rules[0]).map(|rule| own_docs(&rule.attributes.docs)).unwrap_or_default();
        if docs.is_empty() {
            let what = if grammar.named(rules[0]).is_some() {
                "A match of the rule"
            } else {
                "A group in the rule"
            };
            docs = format!("{what} `{}`.\n\n", grammar.name(rules[0]));
        }
        let (mut lines, mut first, mut follow) =
            (Vec::new(), TerminalSet::default(), TerminalSet::default());
        for &rule in rules {
            lines.extend(grammar.alternatives_of(rule).map(|(id, _)| grammar.show_production(id)));
            first.add(&sets.first[rule.into()]);
            follow.add(&sets.follow[rule.into()]);
        }
        let epsilon = rules
            .iter()
            .any(|&rule| sets.shortest.is_nullable(rule.into()))
            .then(|| "ε".to_string());
        lines.push(format!(
            "\nFIRST  = {{ {} }}",
            self.members(&first).chain(epsilon).collect::<Vec<_>>().join(", ")
        ));
        lines.push(format!(
            "FOLLOW = {{ {} }}",
            self.members(&follow).collect::<Vec<_>>().join(", ")
        ));
        docs + &code_block(&lines.join("\n"))
    }

    pub fn of_variant(&self, alternatives: &[AlternativeId]) -> String {
        let own = alternatives.iter().map(|&id| own_docs(&self.grammar.alternatives[id].docs));
        let lines: Vec<_> =
            alternatives.iter().map(|&id| self.grammar.show_production(id)).collect();
        if lines.is_empty() {
            return "Input that recovery could not read.".into();
        }
        own.collect::<String>() + &code_block(&lines.join("\n"))
    }

    /// Its name, in quotes if it could be taken for the notation of sets and tables.
    fn terminal_label(&self, terminal: TerminalId) -> String {
        let name = self.grammar.terminal_name(terminal);
        let is_notation =
            |text: &str| matches!(text, "$" | "ε" | "," | "...") || text.contains(' ');
        match self.grammar.literal(terminal) {
            Some(text) if is_notation(text) => format!("\"{name}\""),
            _ => name,
        }
    }

    fn members(&self, set: &TerminalSet) -> impl Iterator<Item = String> {
        let more = (set.len() > MOST_TERMINALS_IN_A_SET).then(|| "...".to_string());
        set.iter()
            .take(MOST_TERMINALS_IN_A_SET)
            .map(|terminal| self.terminal_label(terminal))
            .chain(more)
    }
}

/// The numbered productions and the table, if that is small enough to read.
pub fn table_docs(tables: &Tables) -> String {
    if tables.rows().count().max(tables.terminal_ids().count()) > LARGEST_TABLE {
        return "Its LL(1) table is too large for this page: print `GRAMMAR.table()`.".into();
    }
    let text = tables.show_productions() + "\n\n" + &tables.show_table(|_, _| ".".into());
    format!("The productions, and the LL(1) table.\n\n{}", code_block(&text))
}

/// The user's doc comments, as a paragraph to put more after.
pub fn own_docs(lines: &[String]) -> String {
    let lines = lines.iter().map(|line| format!("{}\n", line.strip_prefix(' ').unwrap_or(line)));
    lines.reduce(|all, line| all + &line).map(|text| text + "\n").unwrap_or_default()
}

/// The fence is longer than any run of backticks inside it.
fn code_block(text: &str) -> String {
    let longest_run = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest_run.max(2) + 1);
    format!("{fence}text\n{text}\n{fence}")
}
