//! The `ll1` command, and the same commands for a grammar that is compiled into your own program.
//!
//! ```no_run
//! ll1::grammar! {
//!     token Name = r"[a-z]+";
//!     List -> "[" items:Name* %% "," "]" ;
//! }
//!
//! fn main() -> std::process::ExitCode {
//!     ll1_cli::main(&GRAMMAR)
//! }
//! ```
//!
//! That program parses, formats and traces files, and its command `lsp` is a language server. A
//! [`Tool`] adds your own diagnostics, or takes your own lexer. The manual's page is `command.md`.

// `arguments` is the command line, and `commands` carries it out. Both kinds of grammar meet in
// `subject`: one that `grammar_file` compiles at run time, and one that is linked into the program.
// Either reads input as a `Language`. `lsp` has the two servers.
mod arguments;
mod commands;
mod console;
mod grammar_file;
mod language;
mod lsp;
mod subject;
mod tool;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches};

use arguments::{Arguments, GrammarArguments};
pub use language::Lexer;
pub use tool::Tool;

/// Reads the program's command line, and runs that command on `grammar`.
///
/// The exit code is 0, or 1 for errors in the input, or 2 for a wrong call or an unreadable file.
pub fn main(grammar: &ll1::Grammar) -> ExitCode {
    Tool::new(grammar).run()
}

/// All of the `ll1` program.
#[doc(hidden)]
pub fn run_ll1() -> ExitCode {
    let definition = Arguments::<GrammarArguments>::command()
        .name("ll1")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Checks and runs an ll1 grammar without compiling it")
        .mut_subcommand("lsp", |lsp| {
            let help = "The grammar of the language to serve; without it, serve `.ll1` files";
            lsp.mut_arg("grammar", |grammar| grammar.required(false).help(help))
        });
    match Arguments::<GrammarArguments>::from_arg_matches(&definition.get_matches()) {
        Ok(arguments) => commands::run(arguments.command, GrammarArguments::origin),
        Err(error) => error.exit(),
    }
}

/// Compiles the examples in the manual's page.
#[cfg(doctest)]
#[doc = include_str!("../../docs/command.md")]
struct Manual;
