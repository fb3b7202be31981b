//! Runs the passes in order.
//!
//! [`analyse`] takes a source to an analysed grammar and its diagnostics. The macros share it with
//! [`compile`](crate::compile()). Each pass goes on after an error as far as it can, so that one
//! build shows all independent errors. There is a single gate, in [`expand`]: a grammar with errors
//! gets stand-in items in place of a parser, so that the user's other code raises no more errors.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::analysed::Analysed;
use crate::analysis::Sets;
use crate::bnf::lower;
use crate::codegen::{LexerGenerator, Libraries};
use crate::report::{Diagnostic, Report};
use crate::source::{FileSystem, Loc, Source, host};
use crate::table::Table;
use crate::{codegen, editor, explain, grammar, include, lexer, lint, names, shape, syntax};

/// Expands `[$crate]`, then what the user gave `ll1::grammar!`.
pub fn expand_inline(input: TokenStream, logos: LexerGenerator) -> TokenStream {
    let ((krate, tokens), mut report) = (split_crate(input), Report::default());
    let source = Source::of_tokens(tokens, &mut report);
    expand_with_files(&Libraries { krate, logos }, source, FileSystem::of_macro(), report)
}

/// Expands `[$crate]`, then what the user gave `ll1::grammar_file!`.
pub fn expand_file(input: TokenStream, logos: LexerGenerator) -> TokenStream {
    let ((krate, tokens), mut report) = (split_crate(input), Report::default());
    let mut files = FileSystem::of_macro();
    match Source::of_path(tokens, &mut files, &mut report) {
        Ok(source) => expand_with_files(&Libraries { krate, logos }, source, files, report),
        Err(error) => error.into_compile_error(),
    }
}

fn expand_with_files(
    libraries: &Libraries,
    mut source: Source,
    mut files: FileSystem,
    mut report: Report,
) -> TokenStream {
    include::follow(&mut source, &mut files, &mut report);
    let items = expand(libraries, &source, report);
    // Including a file's bytes is what makes an edit to it rebuild the crate.
    let paths = files.paths().map(|path| path.to_string_lossy());
    quote! { #items #(const _: &[::core::primitive::u8] = ::core::include_bytes!(#paths);)* }
}

/// The path of the `ll1` crate, which its wrapper macros pass first, and the rest.
fn split_crate(input: TokenStream) -> (TokenStream, TokenStream) {
    let mut trees = input.into_iter();
    match trees.next() {
        Some(TokenTree::Group(path)) => (path.stream(), trees.collect()),
        other => (quote!(::ll1), other.into_iter().chain(trees).collect()),
    }
}

fn expand(libraries: &Libraries, source: &Source, mut report: Report) -> TokenStream {
    let krate = &libraries.krate;
    let mut analysed = analyse(source, &mut report);
    let feature_check = analysed.grammar.settings.arena.map(|loc| needs_arena(krate, source, loc));
    let warnings: TokenStream = report.warnings.iter().map(|it| source.warnings(it)).collect();
    let items = match report.has_errors() {
        false => codegen::parser(libraries, &analysed, source),
        true => stand_in(libraries, &mut analysed, source, &report),
    };
    let items =
        if host::is_editor() { editor::adapt(libraries, &analysed, source, items) } else { items };
    quote! { #items #feature_check #warnings }
}

fn stand_in(
    libraries: &Libraries,
    analysed: &mut Analysed,
    source: &Source,
    report: &Report,
) -> TokenStream {
    let errors = report.errors.iter().flat_map(|error| source.errors(error));
    analysed.table.bnf.rules.values_mut().for_each(|rule| rule.productions.clear());
    codegen::stand_in(libraries, analysed, source, errors.collect())
}

/// An error that the `ll1` crate drops if its feature `arena` is on.
fn needs_arena(krate: &TokenStream, source: &Source, attribute: Loc) -> TokenStream {
    let mut error = Diagnostic::new(attribute, "`#![arena]` needs ll1's feature `arena`".into());
    error.help("run `cargo add ll1 --features arena`");
    let errors = source.errors(&error);
    quote! { #krate::__unless_arena! { #(#errors)* } }
}

/// Runs every pass but code generation, and leaves in `report` the diagnostics to show.
pub fn analyse(source: &Source, report: &mut Report) -> Analysed {
    let analysed = run_passes(source, report);
    report.finish();
    analysed
}

fn run_passes(source: &Source, report: &mut Report) -> Analysed {
    let mut document = syntax::parse(source, report);
    grammar::select_rules(&mut document, source);
    // After a slip in the notation the rules are a guess, and what is wrong with a guess is noise.
    let (is_guess, mut noise) = (report.has_errors(), Report::default());
    let report = if is_guess { &mut noise } else { report };

    let grammar = grammar::resolve(document.clone(), report);
    grammar::check(&grammar, report);
    let lexer = lexer::analyse(&grammar, report);
    names::check(&grammar, report);
    let shapes = shape::shapes(&grammar, source, report);
    shape::printing::check(&grammar, &shapes, report);
    let written = lower(&grammar, &shapes, &grammar.alternatives.map(|_| None));
    let table = Table::of(&grammar, &shapes, lower(&grammar, &shapes, &grammar.levels()));
    let (written_sets, is_well_formed) = (Sets::of(&written), !is_guess && !report.has_errors());
    let mut analysed =
        Analysed { document, grammar, shapes, lexer, written, written_sets, table, is_well_formed };

    explain::report_unproductive(&analysed, report);
    let mut too_small = Vec::new();
    if !analysed.table.region_faults.is_empty() {
        explain::report_region_faults(&analysed, source, report);
    } else if !is_guess && !analysed.table.verdict.is_clean() {
        explain::report_conflicts(&mut analysed, source, report);
    } else if !is_guess && !report.has_errors() {
        names::prove(&analysed.grammar, &mut analysed.table, report);
        too_small = explain::warn_of_lost_names(&analysed, source, report);
    }
    let Analysed { grammar, shapes, lexer, written, written_sets, .. } = &analysed;
    lint::warn(source, grammar, shapes, lexer, (written, written_sets), report);
    explain::warn_of_needless_attributes(&analysed, &too_small, report);
    explain::warn_of_loose_operands(&analysed, report);
    grammar.merge_diagnostics(report);
    analysed
}
