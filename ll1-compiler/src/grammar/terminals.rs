//! Numbers the terminals as the rules use them, and ties them to their declarations.

use std::collections::HashMap;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::{Extern, Layout, Lexicon, Pattern, Split, Terminal, TerminalId, TerminalKind};
use crate::index::IdVec;
use crate::report::{Lint, Report, did_you_mean, readable};
use crate::source::Loc;
use crate::syntax::ast::{
    Document, ExternBlock, ExternSymbol, LayoutDeclaration, Name, PatternDeclaration,
    SoftDeclaration, SplitDeclaration, TokenDeclaration,
};

pub struct Terminals {
    pub all: IdVec<TerminalId, Terminal>,
    declarations: Vec<TokenDeclaration>,
    /// By name: an index into `declarations`, and the terminal once it has been used.
    tokens: HashMap<String, (usize, Option<TerminalId>)>,
    literals: HashMap<String, TerminalId>,
    ignore_case: bool,
}

impl Terminals {
    pub fn declared_in(document: &Document, report: &mut Report) -> Self {
        let mut terminals = Self {
            all: IdVec::default(),
            declarations: Vec::new(),
            tokens: HashMap::new(),
            literals: HashMap::new(),
            ignore_case: document.settings.ignore_case.is_some(),
        };
        terminals.add(TerminalKind::End, "$".into(), Loc::default());
        terminals.unknown("", Loc::default());
        let entries = document.externs.iter().flat_map(|block| &block.entries);
        let external = entries.filter_map(|(symbol, _)| match symbol {
            ExternSymbol::Token(token) => Some(token),
            ExternSymbol::Literal(_) => None,
        });
        let layout = document.layout.iter().flat_map(|layout| &layout.tokens);
        let patterns = document.patterns.iter().flat_map(|pattern| &pattern.token);
        let split = |SplitDeclaration { token, base, .. }: &SplitDeclaration| {
            let base = patterns.clone().find(|it| it.name.text == base.text).unwrap_or(token);
            let (name, docs) = (token.name.clone(), token.docs.clone());
            let print = token.print.clone().or(base.print.clone());
            TokenDeclaration { name, docs, display: token.display.clone(), print, ..base.clone() }
        };
        let splits: Vec<_> = document.splits.iter().map(split).collect();
        for token in layout.chain(patterns).chain(external).chain(&splits) {
            let name = &token.name;
            if let Some(earlier) = terminals.declaration(&name.text) {
                let error =
                    report.error(name.loc, format!("the token `{}` is declared twice", name.text));
                error
                    .help("join the patterns with `|`")
                    .also(earlier.name.loc, "it is first declared here");
            } else {
                terminals.tokens.insert(name.text.clone(), (terminals.declarations.len(), None));
                terminals.declarations.push(token.clone());
            }
        }
        terminals
    }

    pub fn declaration(&self, name: &str) -> Option<&TokenDeclaration> {
        self.tokens.get(name).map(|&(index, _)| &self.declarations[index])
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.declarations.iter().map(|token| token.name.text.as_str())
    }

    pub fn token(&mut self, name: &str) -> Option<TerminalId> {
        let (index, known) = *self.tokens.get(name)?;
        let id = known.unwrap_or_else(|| {
            let token = self.declarations[index].clone();
            let loc = token.name.loc;
            self.add(TerminalKind::Token(token), name.into(), loc)
        });
        self.tokens.insert(name.into(), (index, Some(id)));
        Some(id)
    }

    pub fn literal(&mut self, text: &str, spelled: String, loc: Loc) -> TerminalId {
        let key = self.key(text);
        let known = self.literals.get(&key).copied();
        let id =
            known.unwrap_or_else(|| self.add(TerminalKind::Literal(text.into()), spelled, loc));
        self.literals.insert(key, id);
        id
    }

    pub fn unknown(&mut self, name: &str, loc: Loc) -> TerminalId {
        self.add(TerminalKind::Unknown, name.into(), loc)
    }

    fn key(&self, literal: &str) -> String {
        if self.ignore_case {
            literal.chars().map(|c| letter_cases(c)[0]).collect()
        } else {
            literal.into()
        }
    }

    fn add(&mut self, kind: TerminalKind, spelled: String, loc: Loc) -> TerminalId {
        self.all.push(Terminal { kind, spelled, soft_as: None, softened_at: None, loc })
    }

    pub fn soften(&mut self, soft: &SoftDeclaration, report: &mut Report) {
        let name = &soft.token;
        let Some(token) = self.token(&name.text) else {
            let error = report.error(name.loc, format!("there is no token named `{}`", name.text));
            if let Some(help) = did_you_mean(&name.text, self.names()) {
                error.help(help);
            }
            return;
        };
        for keyword in &soft.keywords {
            let shown = readable(&keyword.text);
            match self.literals.get(&self.key(&keyword.text)).map(|&id| &mut self.all[id]) {
                Some(Terminal { soft_as: Some(_), .. }) => {
                    _ = report.error(keyword.loc, format!("`{shown}` is made soft twice"))
                }
                Some(it) => (it.soft_as, it.softened_at) = (Some(token), Some(keyword.loc)),
                None => {
                    let message = format!("no rule uses the soft keyword `{shown}`");
                    report.warn(Lint::Unused, keyword.loc, message);
                }
            }
        }
    }

    pub fn split(
        &mut self,
        SplitDeclaration { token, base, kinds }: SplitDeclaration,
        lexicon: &Lexicon,
        report: &mut Report,
    ) -> Option<Split> {
        let (terminal, found) = (self.token(&token.name.text)?, self.token(&base.text));
        let Lexicon::Patterns(patterns) = lexicon else {
            let message = "`extern token` cannot be combined with a token that has `if refers`";
            report
                .error(base.loc, message)
                .line("ll1 does not see the text of your lexer's tokens");
            return None;
        };
        let found = found.filter(|&it| patterns.iter().any(|pattern| pattern.token == Some(it)));
        if found.is_none() {
            let message = format!("there is no token with a pattern named `{}`", base.text);
            let error = report.error(base.loc, message);
            if let Some(help) = did_you_mean(&base.text, self.names().filter(|&it| it != base.text))
            {
                error.help(help);
            }
        }
        Some(Split { terminal, base: found?, kinds, loc: token.name.loc })
    }

    pub fn layout(&mut self, layout: &LayoutDeclaration, report: &mut Report) -> Option<Layout> {
        let mut seen = Vec::new();
        let mut bracket = |name: &Name| {
            let (found, shown) = (self.literals.get(&self.key(&name.text)), readable(&name.text));
            if found.is_none() {
                report.error(name.loc, format!("no rule uses the bracket `{shown}`"));
            } else if seen.contains(&found) {
                let error = report.error(name.loc, format!("`{shown}` is listed twice"));
                error
                    .help("list each opener with its closer; the lexer counts them, so all differ");
            }
            seen.push(found);
            found.copied()
        };
        let pair = |[opener, closer]: &[Name; 2]| bracket(opener).zip(bracket(closer));
        let brackets: Vec<_> = layout.brackets.iter().filter_map(pair).map(Into::into).collect();
        let [newline, indent, dedent] =
            layout.tokens.each_ref().map(|it| self.token(&it.name.text));
        let loc = layout.loc;
        Some(Layout { newline: newline?, indent: indent?, dedent: dedent?, brackets, loc })
    }

    pub fn lexicon(
        &mut self,
        patterns: Vec<PatternDeclaration>,
        mut externs: Vec<ExternBlock>,
        report: &mut Report,
    ) -> Lexicon {
        let resolve = |PatternDeclaration { token, pattern, scan, raw }| Pattern {
            token: token.and_then(|token| self.token(&token.name.text)),
            regex: pattern,
            scan,
            raw,
        };
        let patterns: Vec<_> = patterns.into_iter().map(resolve).collect();
        if externs.is_empty() {
            return Lexicon::Patterns(patterns);
        }
        let block = externs.remove(0);
        for extra in externs {
            report.error(extra.ty.loc, "a grammar has one `extern token` block at most");
        }
        for pattern in patterns {
            let error =
                report.error(pattern.regex.loc, "a grammar with `extern token` has no patterns");
            error.help(
                "your own lexer does all the lexing: list its token in the `extern token` block",
            );
        }
        Lexicon::Extern(self.external(block, report))
    }

    fn external(&mut self, block: ExternBlock, report: &mut Report) -> Extern {
        let mut patterns = Vec::new();
        for (symbol, pattern) in block.entries {
            let terminal = match &symbol {
                ExternSymbol::Literal(name) => {
                    Some(self.literal(&name.text, format!("{:?}", name.text), name.loc))
                }
                ExternSymbol::Token(token) => self.token(&token.name.text),
            };
            patterns.extend(terminal.map(|terminal| (terminal, pattern)));
        }
        for (id, terminal) in self.all.iter() {
            if matches!(terminal.kind, TerminalKind::Literal(_))
                && patterns.iter().all(|(listed, _)| *listed != id)
            {
                let spelled = &terminal.spelled;
                let error = report
                    .error(terminal.loc, format!("`{spelled}` is not in the `extern token` block"));
                error.help(format!(
                    "add `{spelled} = ...,` with the token that your lexer gives for it"
                ));
            }
        }
        Extern { ty: block.ty, error: block.error, patterns }
    }
}

/// What `ignore_case` takes for `c`, in order. Unicode also has `ſ` as a case of `s`, and the Kelvin
/// sign as one of `k`, but no language that spells its keywords in ASCII does.
pub fn letter_cases(c: char) -> Vec<char> {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    class.case_fold_simple();
    let cases = class.iter().flat_map(|range| range.start()..=range.end());
    cases.filter(|case| case.is_ascii() == c.is_ascii()).collect()
}
