//! An item for each rule and token, and an import of it for each use.

use std::collections::BTreeMap;
use std::collections::HashMap;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::mentions::mentions;
use crate::analysed::Analysed;
use crate::codegen::{Docs, Libraries};
use crate::shape::{Ty, names};
use crate::source::{Kind, Loc, Source, respan};
use crate::syntax::ast::WrittenRule;

/// Of a rule with parameters, a hover shows this many instances.
const MOST_INSTANCES: usize = 4;

pub struct Symbols {
    /// It stands in the module of the nodes.
    pub module: TokenStream,
    pub imports: TokenStream,
    /// By the index of the word.
    pub occurrences: HashMap<usize, Occurrence>,
}

#[derive(Clone, Copy)]
pub enum Occurrence {
    Definition,
    Use,
}

struct Builder<'a> {
    analysed: &'a Analysed,
    source: &'a Source,
    items: BTreeMap<String, TokenStream>,
    occurrences: HashMap<usize, Occurrence>,
}

impl Symbols {
    pub fn of(libraries: &Libraries, analysed: &Analysed, source: &Source) -> Self {
        let krate = &libraries.krate;
        // Only the document has every name, also those of a rule that is never applied.
        let Analysed { document, grammar, shapes, .. } = analysed;
        let mut builder =
            Builder { analysed, source, items: BTreeMap::new(), occurrences: HashMap::new() };
        let docs = Docs::new(analysed);
        let rule_docs: Vec<_> = grammar.named_rules().map(|(id, _)| docs.of_rules(&[id])).collect();
        document.rules.iter().for_each(|rule| _ = builder.define_rule(rule, &rule_docs));
        for (id, token) in grammar.terminals.ids().filter_map(|id| Some((id, grammar.token(id)?))) {
            let ty = match (&token.ty, &shapes.terminals[id]) {
                (Some(ty), _) => ty.tokens.clone(),
                (None, Ty::Token(_)) => quote!(#krate::Token<'src>),
                (None, _) => quote!(#krate::Span),
            };
            builder.define(token.name.loc, &[], Some(ty), &docs.of_token(id));
        }
        let mut uses: Vec<_> =
            mentions(document).into_iter().filter_map(|loc| builder.import(loc)).collect();
        // For a word that is about to be typed after the last.
        uses.push(Ident::new("__end", Span::call_site()));
        let (Builder { mut items, occurrences, .. }, unlisted) = (builder, unlisted());
        // A word that is being typed, or a terminal of plain BNF, must not be an unresolved import.
        for name in &uses {
            let item =
                alias(&respan(name.to_token_stream(), Span::call_site()), &quote!(#krate::Span));
            items.entry(name.to_string()).or_insert_with(|| quote!(#unlisted #item));
        }
        let items = items.values();
        Self {
            module: quote!(pub mod symbols { use super::*; #(#items)* }),
            imports: quote!(#(use GRAMMAR::symbols::#uses as _;)*),
            occurrences,
        }
    }
}

impl Builder<'_> {
    /// The index and the text of the name that is all of `loc`, or all inside its `<` and `>`.
    fn name(&self, loc: Loc) -> Option<(usize, Ident)> {
        let words = self.source.words.get(loc.first as usize..=loc.last as usize)?;
        let index = match words {
            [_] => loc.first as usize,
            [opener, _, _] if opener.kind == Kind::Punct('<') => loc.first as usize + 1,
            _ => return None,
        };
        let word = &self.source.words[index];
        let Kind::Name(name) = &word.kind else { return None };
        let is_usable = names::is_identifier(name) && !self.source.is_text_at(index);
        is_usable.then(|| (index, names::identifier(name, word.span)))
    }

    fn define_rule(&mut self, rule: &WrittenRule, docs: &[String]) -> Option<()> {
        let Analysed { grammar, shapes, .. } = self.analysed;
        let (index, name) = self.name(rule.name.loc)?;
        let own = || {
            grammar
                .named_rules()
                .map(|(id, _)| id)
                .filter(|&id| grammar.rules[id].loc == rule.name.loc)
        };
        let ty = match (&rule.ty, own().next().map(|id| &shapes.rules[id])) {
            (Some(ty), _) => Some(ty.tokens.clone()),
            (None, Some(Ty::User(leaf))) => Some(shapes.leaves[*leaf].tokens.clone()),
            (None, Some(Ty::Node(node))) => {
                let node = &shapes.nodes[*node];
                let is_itself = node.name == name && index == rule.name.loc.first as usize;
                let (name, lifetime) = (&node.name, node.borrows.then(|| quote!(<'src>)));
                (!is_itself).then(|| quote!(super::#name #lifetime))
            }
            (None, _) => Some(quote!(())),
        };
        let docs: Vec<_> = own().take(MOST_INSTANCES).map(|id| &*docs[id.0 as usize]).collect();
        let parameters: Vec<_> =
            rule.parameters.iter().filter_map(|it| Some(self.name(it.loc)?.1)).collect();
        self.define(rule.name.loc, &parameters, ty, &docs.join("\n\n"))
    }

    /// An alias of `ty`, or else the node of that name. A second statement of a rule is a use.
    fn define(
        &mut self,
        loc: Loc,
        parameters: &[Ident],
        ty: Option<TokenStream>,
        docs: &str,
    ) -> Option<()> {
        let (index, name) =
            self.name(loc).filter(|(_, name)| !self.items.contains_key(&name.to_string()))?;
        let anonymous = |tokens| respan(tokens, Span::call_site());
        let item = match ty {
            Some(ty) => {
                let lifetime = ty.to_string().contains("'src").then(|| quote!('src,));
                let is_generic = lifetime.is_some() || !parameters.is_empty();
                let generics = is_generic.then(|| anonymous(quote!(<#lifetime #(#parameters),*>)));
                let alias = alias(&quote!(#name #generics), &anonymous(ty));
                quote!(#[doc = #docs] #alias)
            }
            None => anonymous(quote!(pub use super::#name;)),
        };
        self.occurrences.insert(index, Occurrence::Definition);
        self.items.entry(name.to_string()).or_insert(item);
        Some(())
    }

    fn import(&mut self, loc: Loc) -> Option<Ident> {
        let (index, name) =
            self.name(loc).filter(|(index, _)| !self.occurrences.contains_key(index))?;
        self.occurrences.insert(index, Occurrence::Use);
        Some(name)
    }
}

fn alias(head: &TokenStream, ty: &TokenStream) -> TokenStream {
    quote!(#[allow(non_camel_case_types)] pub type #head = #ty;)
}

/// rust-analyzer does not complete an unstable item on a stable toolchain.
pub fn unlisted() -> TokenStream {
    quote!(#[unstable(feature = "ll1_internals", issue = "none")])
}
