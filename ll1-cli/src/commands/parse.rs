//! The commands `parse` and `trace`.

use std::path::PathBuf;

use ll1_grammar::Escaped;

use super::input::{Input, for_each_input};
use super::json::Outcome;
use crate::arguments::TreeForm;
use crate::console::{Console, Status, Stop};
use crate::language::Language;

pub fn parse(
    language: &Language,
    files: &[PathBuf],
    form: TreeForm,
    console: &mut Console,
) -> Result<(), Stop> {
    for_each_input(files, console, |input, console| {
        let tree_and_errors = || {
            let tree = language.syntax.tree(&input.text);
            let errors = language.or_own_errors(tree.errors().to_vec(), &input.text);
            (tree, errors)
        };
        match form {
            TreeForm::Quiet => input.report(&language.errors(&input.text), console),
            TreeForm::Indented => match tree_and_errors() {
                (tree, errors) if errors.is_empty() => {
                    heading(input, files, console)?;
                    console.line(tree)?;
                }
                (_, errors) => input.report(&errors, console),
            },
            TreeForm::Dot => {
                let (tree, errors) = tree_and_errors();
                input.report(&errors, console);
                console.line(tree.dot())?;
            }
            TreeForm::Json => {
                let (tree, errors) = tree_and_errors();
                console.raise(if errors.is_empty() { Status::Success } else { Status::Refused });
                console.line(Outcome { file: &input.name, errors: &errors, tree: &tree })?;
            }
        }
        Ok(())
    })
}

pub fn trace(language: &Language, files: &[PathBuf], console: &mut Console) -> Result<(), Stop> {
    for_each_input(files, console, |input, console| {
        let trace = language.syntax.trace(&input.text);
        let printed = heading(input, files, console).and_then(|()| console.line(&trace));
        input.report(trace.errors(), console);
        printed
    })
}

/// Names the input, if it is one of several.
fn heading(input: &Input, files: &[PathBuf], console: &mut Console) -> Result<(), Stop> {
    match files {
        [] | [_] => Ok(()),
        _ => console.line(format_args!("==> {} <==", Escaped(&input.name))),
    }
}
