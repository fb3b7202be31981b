//! Finds the calls of `grammar!` and `grammar_file!` in a Rust file, for a tool that runs no rustc.
//!
//! The file is lexed into the same tokens that the macro would get, so a grammar in braces is read
//! by the same code. Spans then come from `proc_macro2`, which keeps the text of all that a thread
//! has lexed until that thread ends.

use std::cell::RefCell;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};

use super::{FileSystem, Source, SourceFile, Text, WordOrigin};
use crate::report::{Report, readable};

thread_local! {
    /// The name of the [`RustFile`] that this thread is reading. A span does not know its file.
    static NAME: RefCell<Option<String>> = const { RefCell::new(None) };
}

pub fn name() -> Option<String> {
    NAME.with_borrow(Clone::clone)
}

/// While one exists, [`host`](super::host) answers for its spans.
pub struct RustFile {
    text: Text,
    pub calls: Vec<MacroCall>,
}

pub struct MacroCall {
    /// The inline modules around it, the outermost first.
    pub modules: Vec<String>,
    pub line: usize,
    form: Form,
    input: TokenStream,
}

#[derive(Clone, Copy)]
enum Form {
    Inline,
    File,
}

impl RustFile {
    pub fn read(file: &SourceFile) -> Result<Self, String> {
        let text = Text::of_files(std::slice::from_ref(file), Span::call_site());
        let tokens = text.content.parse::<TokenStream>().map_err(|error| {
            let (name, line) = (readable(&file.name), error.span().start().line);
            format!("`{name}` is not Rust: line {line} has a broken token or an unpaired bracket")
        })?;
        NAME.set(Some(file.name.clone()));
        Ok(Self { text, calls: calls(tokens) })
    }

    /// Makes each word in braces refer to this file's text, so that a diagnostic can show an
    /// excerpt of it. That must wait until the grammar is analysed, since text has its own notation.
    pub fn lend_text(&mut self, source: &mut Source) {
        let index = source.texts.len();
        source.texts.push(std::mem::take(&mut self.text));
        for word in &mut source.words {
            if !matches!(word.origin, WordOrigin::Bytes(..)) {
                word.origin = WordOrigin::Bytes(index, word.span.byte_range());
            }
        }
    }
}

impl Drop for RustFile {
    fn drop(&mut self) {
        NAME.set(None);
    }
}

impl MacroCall {
    pub fn source(&self, files: &mut FileSystem, report: &mut Report) -> Result<Source, String> {
        match self.form {
            Form::Inline => Ok(Source::of_tokens(self.input.clone(), report)),
            Form::File => {
                Source::of_path(self.input.clone(), files, report).map_err(|it| it.to_string())
            }
        }
    }
}

/// In the order written. The body of a `macro_rules!` is passed over, as it is no grammar yet.
fn calls(tokens: TokenStream) -> Vec<MacroCall> {
    use TokenTree::{Group, Ident, Punct};
    let (mut calls, mut pending) = (Vec::new(), vec![(Vec::new(), tokens)]);
    while let Some((modules, tokens)) = pending.pop() {
        let trees = Vec::from_iter(tokens);
        for (index, tree) in trees.iter().enumerate() {
            let Group(group) = tree else { continue };
            let (mut modules, input) = (modules.clone(), group.stream());
            match &trees[..index] {
                [.., Ident(keyword), Punct(_), Ident(_)] if keyword == "macro_rules" => {}
                [.., Ident(name), Punct(bang)]
                    if bang.as_char() == '!' && (name == "grammar" || name == "grammar_file") =>
                {
                    let form = if name == "grammar" { Form::Inline } else { Form::File };
                    calls.push(MacroCall { modules, line: name.span().start().line, form, input });
                }
                [.., Ident(keyword), Ident(name)]
                    if keyword == "mod" && group.delimiter() == Delimiter::Brace =>
                {
                    modules.push(name.to_string().trim_start_matches("r#").into());
                    pending.push((modules, input));
                }
                _ => pending.push((modules, input)),
            }
        }
    }
    calls.sort_by_key(|call| call.line);
    calls
}
