//! Carries out a command.

mod format;
mod input;
mod json;
mod parse;
mod show;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;

use crate::arguments::{Command, Inputs, TreeForm};
use crate::console::{Console, Stop};
use crate::language::Language;
use crate::lsp;
use crate::subject::Origin;
use input::for_each_input;

/// `origin` says which grammar the command's own arguments for it mean.
pub fn run<G: Args>(command: Command<G>, origin: impl FnOnce(G) -> Origin) -> ExitCode {
    let mut console = Console::new();
    let outcome = dispatch(command, origin, &mut console);
    console.finish(outcome)
}

fn dispatch<G: Args>(
    command: Command<G>,
    origin: impl FnOnce(G) -> Origin,
    console: &mut Console,
) -> Result<(), Stop> {
    match command {
        Command::Check { grammar, files } => check(origin(grammar), &files, console),
        Command::Parse { grammar, inputs, form } => {
            let language = language(origin(grammar), &inputs, console)?;
            parse::parse(&language, &inputs.files, form.form(), console)
        }
        Command::Sets { grammar } => show::sets(&origin(grammar).rules(console)?, console),
        Command::Table { grammar } => {
            let rules = origin(grammar).rules(console)?;
            console.line(format_args!("{rules}\n\n{}", rules.table()))
        }
        Command::Trace { grammar, inputs } => {
            let language = language(origin(grammar), &inputs, console)?;
            parse::trace(&language, &inputs.files, console)
        }
        Command::Sentences { grammar, options } => {
            let subject = origin(grammar).open(console)?.starting_at(options.start.as_deref())?;
            show::sentences(subject, &options, console)
        }
        Command::Railroad { grammar } => {
            let page = origin(grammar).rules(console)?.railroad();
            console.text(&page)
        }
        Command::Fmt { grammar, inputs, check } => {
            let language = language(origin(grammar), &inputs, console)?;
            let formatter = language.syntax.formatter().ok_or_else(|| {
                Stop::Failed("a grammar with `extern token` has no formatter".into())
            })?;
            let work = if check { format::check } else { format::rewrite };
            for_each_input(&inputs.files, console, |input, console| work(formatter, input, console))
        }
        Command::Lsp { grammar, .. } => {
            console.raise(lsp::serve(origin(grammar))?);
            Ok(())
        }
    }
}

fn language(origin: Origin, inputs: &Inputs, console: &mut Console) -> Result<Language, Stop> {
    origin.open(console)?.starting_at(inputs.start.as_deref())?.language()
}

fn check(origin: Origin, files: &[PathBuf], console: &mut Console) -> Result<(), Stop> {
    let checks_only_grammar = files.is_empty() && matches!(origin, Origin::File(_));
    let subject = origin.check(console)?;
    if checks_only_grammar {
        return Ok(());
    }
    parse::parse(&subject.language()?, files, TreeForm::Quiet, console)
}
