//! The builder of a program whose grammar is compiled into it.

use std::process::ExitCode;
use std::rc::Rc;

use clap::{CommandFactory, FromArgMatches};
use ll1::lexer::Extern;
use ll1::{Error, Grammar};

use crate::arguments::{Arguments, NoArguments};
use crate::commands;
use crate::language::{Language, Lexer, WithLexer};
use crate::subject::Origin;

/// Builds a command-line tool and language server for your grammar. Unlike [`main`](crate::main), it
/// takes your own lexer, diagnostics, name and version.
///
/// ```no_run
/// ll1::grammar! {
///     token Port: u16 = r"[0-9]+";
///     Ports -> ports:Port* ;
/// }
///
/// fn check(text: &str) -> Vec<ll1::Error> {
///     let ports = match parse(text) {
///         Ok(tree) => tree.ports,
///         Err(error) => return vec![error],
///     };
///     let reserved = ports.iter().filter(|port| port.value < 1024);
///     reserved.map(|port| ll1::Error::custom(port.span, "this port is reserved")).collect()
/// }
///
/// fn main() -> std::process::ExitCode {
///     ll1_cli::Tool::new(&GRAMMAR).version("1.0").diagnostics(check).run()
/// }
/// ```
#[must_use = "a tool does nothing until it is run"]
pub struct Tool {
    language: Language,
    name: Option<String>,
    version: Option<String>,
}

impl Tool {
    /// A tool for a grammar with the generated lexer.
    pub fn new(grammar: &Grammar) -> Self {
        Self::of(Language::new(*grammar))
    }

    /// A tool for a grammar with `extern token`. It has every command but `fmt`.
    ///
    /// The [`Lexer`] is any function that gives the tokens of a text, as the grammar's own methods take them.
    ///
    /// ```no_run
    /// use std::ops::Range;
    /// ll1::grammar! { extern token char { "a" = 'a' } Letters -> "a"* ; }
    ///
    /// fn lex(text: &str) -> impl Iterator<Item = (Result<char, ()>, Range<usize>)> {
    ///     text.char_indices().map(|(at, c)| (Ok(c), at..at + c.len_utf8()))
    /// }
    ///
    /// fn main() -> std::process::ExitCode {
    ///     ll1_cli::Tool::with_lexer(&GRAMMAR, lex).run()
    /// }
    /// ```
    pub fn with_lexer<C, L>(grammar: &Grammar<Extern<C>>, lexer: L) -> Self
    where
        L: for<'src> Lexer<'src, C> + 'static,
        C: Copy + 'static,
    {
        Self::of(Language::new(WithLexer { grammar: *grammar, lexer: Rc::new(lexer) }))
    }

    fn of(language: Language) -> Self {
        Self { language, name: None, version: None }
    }

    /// What `--help` and editors call the tool. The default is the name of the program's file.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// What `--version` prints. Without this, there is no such option.
    pub fn version(mut self, version: impl Into<String>) -> Self {
        self.version = Some(version.into());
        self
    }

    /// Adds your own errors, such as type errors, to those of the commands `check`, `parse` and `lsp`.
    ///
    /// The function gets each text that has no syntax error. Make its errors with [`Error::custom`], or
    /// pass on those of the typed `parse`, which runs your converters and actions.
    pub fn diagnostics<I>(mut self, check: impl Fn(&str) -> I + 'static) -> Self
    where
        I: IntoIterator<Item = Error>,
    {
        self.language.checker = Some(Rc::new(move |text| Vec::from_iter(check(text))));
        self
    }

    /// Reads the program's command line and runs that command, like [`main`](crate::main).
    pub fn run(self) -> ExitCode {
        let program = || Some(std::env::current_exe().ok()?.file_stem()?.to_str()?.to_string());
        let name = self.name.or_else(program).unwrap_or("ll1".into());
        let mut definition = Arguments::<NoArguments>::command()
            .name(&name)
            .bin_name(&name)
            .about("Checks, parses and formats files, and serves them to an editor");
        if let Some(version) = self.version {
            definition = definition.version(version);
        }
        let origin = Origin::Linked { name, language: self.language };
        match Arguments::<NoArguments>::from_arg_matches(&definition.get_matches()) {
            Ok(arguments) => commands::run(arguments.command, |_| origin),
            Err(error) => error.exit(),
        }
    }
}
