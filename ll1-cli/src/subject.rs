//! The grammar that a command works on, and what can be done with it.
//!
//! Every grammar has its rules. It can read input only if its lexer can run here, and one from a file
//! cannot if that lexer is partly Rust.

use std::marker::PhantomData;

use ll1::__private::{Extern, load, load_rules};
use ll1::{Grammar, Sentences};
use ll1_compiler::Severity;
use ll1_compiler::tools::{RustLexer, Study};
use ll1_grammar::{Compiled, Escaped};

use crate::console::{Console, Status, Stop};
use crate::grammar_file::GrammarFile;
use crate::language::Language;

/// Where the grammar comes from.
pub enum Origin {
    File(GrammarFile),
    /// It is compiled into the program with this name.
    Linked {
        name: String,
        language: Language,
    },
    /// Only `ll1 lsp` may be called without one.
    Absent,
}

pub enum Subject {
    Language(Language),
    RulesOnly(Grammar<()>, RustLexer),
}

impl Origin {
    /// The grammar. Its diagnostics are shown if there is an error among them.
    pub fn open(self, console: &mut Console) -> Result<Subject, Stop> {
        self.open_showing(&[Severity::Error], console)
    }

    /// The same, but warnings are shown too.
    pub fn check(self, console: &mut Console) -> Result<Subject, Stop> {
        self.open_showing(&[Severity::Error, Severity::Warning], console)
    }

    /// The rules, for a command that reads no input. They are given even if the grammar is not LL(1).
    pub fn rules(self, console: &mut Console) -> Result<Grammar<()>, Stop> {
        let Self::File(file) = self else { return Ok(self.open(console)?.rules()) };
        let study = compile(&file, &[Severity::Error], console)?;
        if study.grammar.is_none() {
            console.raise(Status::Refused);
        }
        Ok(load_rules(&study.grammar.or(study.undecided).ok_or(Stop::BrokenGrammar)?))
    }

    fn open_showing(self, shown: &[Severity], console: &mut Console) -> Result<Subject, Stop> {
        let study = match self {
            Self::File(file) => compile(&file, shown, console)?,
            Self::Linked { language, .. } => return Ok(Subject::Language(language)),
            Self::Absent => return Err(Stop::Failed("this command needs a grammar".into())),
        };
        Ok(Subject::load(&study.grammar.ok_or(Stop::BrokenGrammar)?, study.rust_lexer))
    }
}

/// Compiles the file. If any diagnostic has a severity in `shown`, it prints all of them.
fn compile(file: &GrammarFile, shown: &[Severity], console: &mut Console) -> Result<Study, Stop> {
    let (study, _) = file.compile().map_err(Stop::Failed)?;
    if study.diagnostics.iter().any(|(it, _)| shown.contains(&it.severity)) {
        study.diagnostics.iter().for_each(|(it, _)| console.diagnostic(&it.to_string()));
    }
    Ok(study)
}

impl Subject {
    /// The memory of each grammar that is loaded is never freed.
    pub fn load(compiled: &Compiled, rust_lexer: Option<RustLexer>) -> Self {
        match rust_lexer {
            Some(lexer) => Self::RulesOnly(load_rules(compiled), lexer),
            None => Self::Language(Language::new(load(compiled).expect("it has no extern token"))),
        }
    }

    pub fn rules(&self) -> Grammar<()> {
        match self {
            Self::Language(language) => language.syntax.rules(),
            Self::RulesOnly(rules, _) => *rules,
        }
    }

    pub fn starting_at(self, rule: Option<&str>) -> Result<Self, Stop> {
        let Some(rule) = rule else { return Ok(self) };
        let rules = self.rules();
        if !rules.start_rules().any(|name| name == rule) {
            let problem = match rules.rules().any(|name| name == rule) {
                true => format!("the rule `{}` is not marked `#[start]`", Escaped(rule)),
                false => format!("the grammar has no rule named `{}`", Escaped(rule)),
            };
            let starts = Vec::from_iter(rules.start_rules().map(|name| format!("`{name}`")));
            let help = format!("help: `--start` takes {}", starts.join(" or "));
            return Err(Stop::Failed(format!("{problem}\n{help}")));
        }
        Ok(match self {
            Self::Language(Language { syntax, checker }) => {
                // The author's function is written for texts of the first rule.
                let checker = checker.filter(|_| rules.rules().next() == Some(rule));
                Self::Language(Language { syntax: syntax.starting_at(rule), checker })
            }
            Self::RulesOnly(rules, lexer) => Self::RulesOnly(rules.start(rule), lexer),
        })
    }

    pub fn language(self) -> Result<Language, Stop> {
        match self {
            Self::Language(language) => Ok(language),
            Self::RulesOnly(_, lexer) => Err(Stop::Failed(needs_rust(lexer))),
        }
    }

    /// With `extern token`, sentences are put together from samples, and need no lexer.
    pub fn sentences(self, seed: u64) -> Result<Sentences, Stop> {
        match self {
            Self::RulesOnly(rules, RustLexer::Extern) => {
                Ok(rules.with_lexer(Extern(PhantomData::<()>)).sentences(seed))
            }
            _ => Ok(self.language()?.syntax.sentences(seed)),
        }
    }
}

pub fn needs_rust(lexer: RustLexer) -> String {
    let (part, call) = match lexer {
        RustLexer::Scan => ("a `scan` function", "main(&GRAMMAR)"),
        RustLexer::Extern => ("`extern token`", "Tool::with_lexer(&GRAMMAR, lex).run()"),
    };
    format!(
        "this grammar has {part}, so it takes Rust to read its input\n\
         help: a program of your own with the package `ll1-cli` has the same commands:\n    \
         fn main() -> ExitCode {{ ll1_cli::{call} }}"
    )
}
