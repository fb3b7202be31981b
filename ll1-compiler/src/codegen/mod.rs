//! Writes the Rust code. It makes no decisions about the grammar, and reports nothing.
//!
//! Each module writes one part of the expansion, and all of them read one [`Context`].
//! `tests/snapshots/readme.expanded` shows the whole for the README's grammar.

mod api;
mod descent;
mod docs;
mod embedded;
mod hygiene;
mod lexer;
mod print;
mod tree;
mod types;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::quote;

use crate::analysed::Analysed;
use crate::analysis::Flow;
use crate::bnf::NonterminalId;
use crate::compiled::{assemble, chain_checks};
use crate::grammar::{Grammar, TerminalId};
use crate::index::IdVec;
use crate::shape::Shapes;
use crate::shape::names::{self, Namer};
use crate::source::Source;
use api::Api;
pub use docs::Docs;
use hygiene::Locals;
use lexer::LexerCode;
use types::Types;

/// `logos_codegen::generate`. It is handed in so that cargo can build that crate beside this one.
pub type LexerGenerator = fn(TokenStream) -> TokenStream;

/// The crates that the generated code rests on.
pub struct Libraries {
    /// The path of the `ll1` crate.
    pub krate: TokenStream,
    pub logos: LexerGenerator,
}

/// What the writers of all parts need to know.
struct Context<'a> {
    /// The path of the `ll1` crate.
    krate: &'a TokenStream,
    logos: LexerGenerator,
    analysed: &'a Analysed,
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    source: &'a Source,
    types: Types<'a>,
    docs: Docs<'a>,
    locals: Locals,
    /// The name of each terminal's constant.
    kinds: IdVec<TerminalId, Ident>,
    /// The number in the tables of each rule's first production.
    first_productions: IdVec<NonterminalId, usize>,
    /// The loop of operators and the level of each `Unchained` step, in order.
    chain_checks: Vec<(NonterminalId, u32)>,
    /// Whether the code is for a grammar with errors, and so will never run.
    is_stand_in: bool,
}

pub fn parser(libraries: &Libraries, analysed: &Analysed, source: &Source) -> TokenStream {
    let context = Context::new(libraries, analysed, source);
    let flow = Flow::of(&analysed.table.bnf);
    let (api, functions) = (Api::new(&context), descent::Functions::new(&context, &flow));

    let compiled = assemble(analysed, &flow);
    let facade =
        api.facade(&quote!(ParserOptions::__grammar()), &docs::table_docs(&compiled.tables));
    let (tree, lexer) = (tree::module(&context), LexerCode::new(&context).items());
    let entries = api.entry_points(&|rule, mode, receiver| functions.entry(rule, mode, receiver));
    let (rules, helpers) = (functions.rules(), functions.helpers());
    let descent = context.shielded(&quote!(#entries #rules #helpers));
    let (users_code, grammar) = (functions.users_code(), api.grammar_constant());
    let tables = embedded::statics(&compiled);
    let printing = print::items(&context, &api);
    quote! {
        #facade
        #tree
        #printing
        const _: () = {
            #descent
            #users_code
            #lexer
            #tables
            #grammar
        };
    }
}

/// The errors, and the same types and signatures as ever, so that the user's other code raises no
/// more. The first error is the value of `GRAMMAR`, which has no other that could be written.
/// The table must have no productions.
pub fn stand_in(
    libraries: &Libraries,
    analysed: &Analysed,
    source: &Source,
    errors: Vec<TokenStream>,
) -> TokenStream {
    let context = Context { is_stand_in: true, ..Context::new(libraries, analysed, source) };
    let mut errors = errors.into_iter();
    let api = Api::new(&context);
    let facade = api.facade(&errors.next().unwrap_or_default(), "");
    // The user's actions and converters too, so that their errors show and their imports are used.
    let functions = analysed.is_well_formed.then(|| {
        let flow = Flow::of(&analysed.table.bnf);
        let functions = descent::Functions::new(&context, &flow);
        (functions.helpers(), functions.users_code())
    });
    let (helpers, users_code) = functions.unzip();
    let has_lexer = analysed.is_well_formed || context.grammar.external().is_some();
    let (tree, lexer) =
        (tree::module(&context), has_lexer.then(|| LexerCode::new(&context).items()));
    let entries = api.entry_points(&|_, mode, _| match mode {
        api::EntryMode::Each => quote!(::core::iter::empty()),
        _ => quote!(loop {}),
    });
    let entries = context.shielded(&quote!(#entries #helpers));
    let printing = print::items(&context, &api);
    quote! { #facade #(#errors)* #tree #printing const _: () = { #entries #users_code #lexer }; }
}

impl<'a> Context<'a> {
    fn new(libraries: &'a Libraries, analysed: &'a Analysed, source: &'a Source) -> Self {
        let Analysed { grammar, shapes, .. } = analysed;
        let mut namer = Namer::default();
        let kind = |id| {
            let name = names::snake(&terminal_word(grammar, id)).to_uppercase();
            hidden(&namer.unique(if names::is_identifier(&name) { &name } else { "TOKEN" }))
        };
        let kinds = grammar.terminals.ids().map(kind).collect();
        let (bnf, mut count) = (&analysed.table.bnf, 0);
        let first_productions = bnf.rules.map(|rule| {
            count += rule.productions.len();
            count - rule.productions.len()
        });
        Self {
            krate: &libraries.krate,
            logos: libraries.logos,
            analysed,
            grammar,
            shapes,
            source,
            types: Types { shapes },
            docs: Docs::new(analysed),
            locals: Locals::default(),
            kinds,
            first_productions,
            chain_checks: chain_checks(bnf),
            is_stand_in: false,
        }
    }

    /// The name of a variable in code that is then [`shielded`](Self::shielded).
    fn local(&self, name: &str) -> Ident {
        self.locals.named(name)
    }

    fn shielded(&self, items: &TokenStream) -> TokenStream {
        self.locals.shield(self.krate, self.analysed, items)
    }

    /// The constant for a terminal, or the number of a skip.
    fn kind(&self, terminal: TerminalId) -> TokenStream {
        if terminal.0 as usize >= self.kinds.len() {
            let skip = number(terminal.0);
            return quote!(__ll1::TerminalId(#skip));
        }
        let name = &self.kinds[terminal];
        quote!(__kind::#name)
    }
}

fn terminal_word(grammar: &Grammar, terminal: TerminalId) -> String {
    match (grammar.literal(terminal), grammar.token(terminal)) {
        (Some(text), _) => names::of_literal(text),
        (_, Some(token)) => token.name.text.clone(),
        _ if terminal == TerminalId::END => "EndOfInput".into(),
        _ => "Invalid".into(),
    }
}

/// A name that the user's variables do not see, and that lints pass over. A variable needs
/// [`Context::local`] instead, unless its name starts with `__` or it is in a module of its own.
fn hidden(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}
