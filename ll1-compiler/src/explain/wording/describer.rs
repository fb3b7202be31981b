//! How messages refer to rules, productions, symbols and sentences. A generated rule is described
//! by the piece of the user's grammar that it stands for.

use crate::analysed::Analysed;
use crate::bnf::{Bnf, NonterminalId, ProductionRef, Provenance, Role, Site, Step, Symbol};
use crate::grammar::{Grammar, TerminalId};
use crate::index::IdVec;
use crate::report::listed;
use crate::source::{Loc, Source};
use crate::table::Table;

pub struct Describer<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a Table,
    pub bnf: &'a Bnf,
    pub source: &'a Source,
    /// A text that each terminal matches.
    samples: &'a IdVec<TerminalId, String>,
}

impl<'a> Describer<'a> {
    pub fn new(Analysed { grammar, table, lexer, .. }: &'a Analysed, source: &'a Source) -> Self {
        Self { grammar, table, bnf: &table.bnf, source, samples: &lexer.samples }
    }

    pub fn loc(&self, production: ProductionRef) -> Loc {
        self.bnf.loc(production, self.grammar)
    }

    /// The named rule that `rule` is, or is a part of.
    pub fn owner(&self, rule: NonterminalId) -> String {
        format!("`{}`", self.grammar.name(self.bnf.owner(rule)))
    }

    /// The name or the piece of EBNF that `rule` stands for.
    pub fn rule(&self, rule: NonterminalId) -> String {
        format!("`{}`", self.bnf.rules[rule].text)
    }

    pub fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Terminal(terminal) => self.grammar.quote(terminal),
            Symbol::Rule(rule) => self.rule(rule),
        }
    }

    pub fn symbol_at(&self, site: Site) -> String {
        self.symbol(self.bnf.step(site).symbol().expect("messages cite only symbols"))
    }

    /// The alternative, or else the piece of EBNF, that a production comes from.
    pub fn production(&self, production: ProductionRef) -> String {
        match self.bnf.production(production).provenance {
            Provenance::Alternative(id) => format!("`{}`", self.grammar.show_production(id)),
            _ => self.rule(production.rule),
        }
    }

    /// A production as one side of a decision, such as "`X?` absent".
    pub fn choice(&self, production: ProductionRef) -> String {
        let provenance = self.bnf.production(production).provenance;
        let how = match (provenance, self.bnf.rules[production.rule].role) {
            (Provenance::Alternative(_), _) => "",
            (Provenance::Continue(_), Role::Optional) => " present",
            (Provenance::Stop(_), Role::Optional) => " absent",
            (Provenance::Continue(_), _) => " going on",
            (Provenance::Stop(_), _) => " stopping",
        };
        self.production(production) + how
    }

    /// A statement with the line of `site`, and the steps that must be `empty` for it to hold.
    pub fn cite(&self, statement: &str, site: Site, empty: &[&[Step]]) -> String {
        let loc = self.bnf.step(site).loc().expect("messages cite only symbols");
        let line = self.source.line_in_words(loc);
        let is_written = |role: Role| role == Role::Named || role.is_ebnf();
        let calls = empty.iter().copied().flatten().filter_map(Step::as_call);
        let written = calls.filter(|call| is_written(self.bnf.rules[call.rule].role));
        let mut names: Vec<_> = written.map(|call| self.rule(call.rule)).collect();
        names.dedup();
        match names.is_empty() {
            true => format!("{statement} ({line})"),
            false => format!("{statement} ({line}) as {} can be empty", listed(names, "and")),
        }
    }

    /// Tokens as text that could be typed.
    pub fn words(&self, tokens: &[TerminalId]) -> String {
        tokens.iter().map(|&token| self.samples[token].as_str()).collect::<Vec<_>>().join(" ")
    }

    pub fn sentence(&self, tokens: &[TerminalId]) -> String {
        if tokens.is_empty() {
            "the empty input".into()
        } else {
            format!("`{}`", self.words(tokens))
        }
    }

    /// The text in square brackets, or in guillemets if the language has square brackets itself.
    pub fn in_brackets(&self, text: &str) -> String {
        let is_taken = self.samples.values().any(|sample| sample.contains(['[', ']']));
        if is_taken { format!("«{}»", text.trim_end()) } else { format!("[{}]", text.trim_end()) }
    }
}
