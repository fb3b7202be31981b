//! The right-hand side of an entry in an `extern token` block.
//!
//! It is written like the head of a `match` arm: a pattern over the user's token type, and perhaps
//! a guard. Code generation needs to know where in the pattern a token's value is, and whether one
//! entry's pattern also matches the tokens of another.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Pat;
use syn::parse::{Parse, ParseStream};

use super::lifetimes::{is_punct, regroup};
use super::{Cursor, Rust};

#[derive(Clone)]
pub struct ExternPattern {
    pub pattern: Rust,
    pub guard: Option<Rust>,
}

impl ExternPattern {
    /// The pattern, changed so that it binds the token's value, and the variable that it binds.
    ///
    /// The value is the first `_` that every match has. A guard needs a name for what it tests, so
    /// in a guarded pattern without a `_` the value is the first variable.
    pub fn binding(&self, span: Span) -> Option<(TokenStream, Ident)> {
        let (pattern, name) = (self.pattern.tokens.clone(), Ident::new("__payload", span));
        match bind(pattern.clone(), &name) {
            Some(bound) => Some((bound, name)),
            None => Some((pattern, self.guard_variables().into_iter().next()?)),
        }
    }

    /// The variables that the pattern binds for its guard, in the order written.
    pub fn guard_variables(&self) -> Vec<Ident> {
        let pattern = self.parsed();
        let mut pending = Vec::from_iter(self.guard.as_ref().map(|_| &pattern));
        let mut variables = Vec::new();
        while let Some(part) = pending.pop() {
            variables.extend(variable(part).cloned());
            pending.extend(subpatterns(part).into_iter().rev());
        }
        variables
    }

    /// Whether this pattern, without its guard, plainly matches every token that `other` matches.
    pub fn covers(&self, other: &ExternPattern) -> bool {
        covers(&self.parsed(), &other.parsed())
    }

    fn parsed(&self) -> Pat {
        let parsed = syn::parse2::<ArmPattern>(self.pattern.tokens.clone());
        parsed.expect("the pattern was checked when it was read").0
    }
}

impl ToTokens for ExternPattern {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (pattern, guard) = (&self.pattern.tokens, self.guard.iter().map(|it| &it.tokens));
        tokens.extend(quote!(#pattern #(if #guard)*));
    }
}

impl Cursor<'_> {
    /// Reads `pattern` or `pattern if guard`, up to the next comma.
    pub fn extern_pattern(&mut self) -> Option<ExternPattern> {
        let end = self.find(|index| self.is(index, ","));
        let pattern_end = self.find(|index| index == end || self.name_at(index) == Some("if"));
        let pattern = self.checked::<ArmPattern>(pattern_end, "a pattern, such as `Tok::Plus`")?;
        let guard = match self.eat_keyword("if") {
            true => Some(self.checked::<syn::Expr>(end, "a condition")?),
            false => None,
        };
        Some(ExternPattern { pattern, guard })
    }
}

struct ArmPattern(Pat);

impl Parse for ArmPattern {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        Pat::parse_multi(input).map(Self)
    }
}

/// A macro cannot look names up, so a name that starts with a capital is taken for a constant.
fn variable(pattern: &Pat) -> Option<&Ident> {
    let Pat::Ident(binding) = pattern else { return None };
    (!binding.ident.to_string().starts_with(char::is_uppercase)).then_some(&binding.ident)
}

fn subpatterns(pattern: &Pat) -> Vec<&Pat> {
    match pattern {
        Pat::Ident(it) => it.subpat.iter().map(|(_, inner)| &**inner).collect(),
        Pat::Or(it) => it.cases.iter().collect(),
        Pat::Paren(it) => vec![&it.pat],
        Pat::Reference(it) => vec![&it.pat],
        Pat::Slice(it) => it.elems.iter().collect(),
        Pat::Struct(it) => it.fields.iter().map(|field| &*field.pat).collect(),
        Pat::Tuple(it) => it.elems.iter().collect(),
        Pat::TupleStruct(it) => it.elems.iter().collect(),
        _ => Vec::new(),
    }
}

fn matches_anything(pattern: &Pat) -> bool {
    matches!(pattern, Pat::Wild(_) | Pat::Rest(_))
        || variable(pattern).is_some() && subpatterns(pattern).is_empty()
}

/// Whether the syntax alone shows that `general` matches all that `specific` does.
fn covers(general: &Pat, specific: &Pat) -> bool {
    let is_same = |a: &dyn ToTokens, b: &dyn ToTokens| {
        a.to_token_stream().to_string() == b.to_token_stream().to_string()
    };
    let is_same_variant = |a: &syn::Path, b: &syn::Path| {
        a.segments.last().map(|it| &it.ident) == b.segments.last().map(|it| &it.ident)
    };
    let (ours, theirs) = (subpatterns(general), subpatterns(specific));
    let covers_parts = || {
        ours.iter().all(|part| matches_anything(part))
            || ours.len() == theirs.len() && ours.iter().zip(&theirs).all(|(a, b)| covers(a, b))
    };
    match (general, specific) {
        _ if matches_anything(general) => true,
        (_, Pat::Or(_)) => theirs.iter().all(|case| covers(general, case)),
        (Pat::Or(_), _) => ours.iter().any(|case| covers(case, specific)),
        (Pat::Tuple(_), Pat::Tuple(_)) | (Pat::Reference(_), Pat::Reference(_)) => covers_parts(),
        (Pat::TupleStruct(a), Pat::TupleStruct(b)) => {
            is_same_variant(&a.path, &b.path) && covers_parts()
        }
        (Pat::Struct(a), Pat::Struct(b)) => {
            is_same_variant(&a.path, &b.path)
                && a.fields.iter().filter(|field| !matches_anything(&field.pat)).all(|field| {
                    let mut others = b.fields.iter();
                    others
                        .any(|it| is_same(&field.member, &it.member) && covers(&field.pat, &it.pat))
                })
        }
        _ => is_same(general, specific),
    }
}

/// Binds in the first field that has a `_` on each side of its `|`s: in
/// `T(A | B(_), C(_) | D(_), _)` that is the second.
fn bind(fields: TokenStream, name: &Ident) -> Option<TokenStream> {
    let mut trees: Vec<_> = fields.into_iter().collect();
    let bind_option = |option: &mut [TokenTree]| {
        (0..option.len()).any(|at| {
            let is_type = at > 0 && is_punct(&option[at - 1], '<');
            option[at] = match &option[at] {
                TokenTree::Ident(ident) if ident == "_" && !is_type => name.clone().into(),
                TokenTree::Group(group) => match bind(group.stream(), name) {
                    Some(inside) => regroup(group, inside),
                    None => return false,
                },
                _ => return false,
            };
            true
        })
    };
    let is_bound = trees.split_mut(|tree| is_punct(tree, ',')).any(|field| {
        let mut bound = field.to_vec();
        let mut options = bound.split_mut(|tree| is_punct(tree, '|')).filter(|it| !it.is_empty());
        let binds = !field.is_empty() && options.all(bind_option);
        if binds {
            field.clone_from_slice(&bound);
        }
        binds
    });
    is_bound.then(|| trees.into_iter().collect())
}
