//! Writes `'src` for each lifetime that a type leaves out, unless Rust has its own meaning for it.
//!
//! `(&str, fn(&str) -> &str, fn() -> &str)` becomes
//! `(&'src str, fn(&str) -> &str, fn() -> &'src str)`.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};

const SIGNATURES: [&str; 7] =
    ["fn", "Fn", "FnMut", "FnOnce", "AsyncFn", "AsyncFnMut", "AsyncFnOnce"];

#[derive(Default)]
pub struct Lifetimes {
    pub borrows: bool,
    /// Those that nothing declares. They are taken for `'src`.
    pub strays: Vec<Ident>,
    /// By a `for<...>`.
    declared: Vec<Ident>,
    in_signature: bool,
    /// How many of the signature's own have been seen.
    own: usize,
}

impl Lifetimes {
    pub fn name(&mut self, tokens: TokenStream) -> TokenStream {
        self.name_all(&tokens.into_iter().collect::<Vec<_>>()).into_iter().collect()
    }

    fn name_all(&mut self, mut rest: &[TokenTree]) -> Vec<TokenTree> {
        let mut named = Vec::new();
        while let [tree, after @ ..] = rest {
            named.push(tree.clone());
            rest = match (tree, after) {
                // The length of an array is an expression, where `&` is an operator.
                _ if is_punct(tree, ';') => return [&named, after].concat(),
                (TokenTree::Group(group), _) if group.delimiter() != Delimiter::Brace => {
                    named.pop();
                    named.push(regroup(group, self.name(group.stream())));
                    after
                }
                (TokenTree::Ident(word), [TokenTree::Group(inputs), after @ ..])
                    if SIGNATURES.iter().any(|signature| word == signature) =>
                {
                    self.signature(inputs, after, &mut named)
                }
                (TokenTree::Ident(word), _) if word == "for" => {
                    let end = after.iter().position(|tree| is_punct(tree, '>')).unwrap_or(0);
                    for tree in &after[..end] {
                        named.push(tree.clone());
                        if let TokenTree::Ident(lifetime) = tree {
                            self.declared.push(lifetime.clone());
                        }
                    }
                    &after[end..]
                }
                (_, [TokenTree::Ident(lifetime), after @ ..]) if is_punct(tree, '\'') => {
                    named.push(self.lifetime(lifetime).into());
                    after
                }
                (_, [next, ..]) if is_punct(tree, '&') && !is_punct(next, '\'') => {
                    let lifetime = self.lifetime(&Ident::new("_", tree.span()));
                    if lifetime != "_" {
                        named.extend([
                            Punct::new('\'', Spacing::Joint).into(),
                            TokenTree::from(lifetime),
                        ]);
                    }
                    after
                }
                _ => after,
            };
        }
        named
    }

    fn lifetime(&mut self, written: &Ident) -> Ident {
        let is_own = self.declared.contains(written) || self.in_signature && written == "_";
        self.own += usize::from(is_own);
        if is_own || written == "static" {
            return written.clone();
        }
        self.strays.extend((written != "_" && written != "src").then(|| written.clone()));
        self.borrows = true;
        Ident::new("src", written.span())
    }

    /// Names the inputs and the output, and returns what comes after them.
    fn signature<'a>(
        &mut self,
        inputs: &Group,
        after: &'a [TokenTree],
        named: &mut Vec<TokenTree>,
    ) -> &'a [TokenTree] {
        let outer = (self.in_signature, self.own);
        (self.in_signature, self.own) = (true, 0);
        named.push(regroup(inputs, self.name(inputs.stream())));
        // The output can borrow only from the one input that has a lifetime.
        self.in_signature = self.own == 1;
        let (output, rest) = after.split_at(length_of_output(after));
        named.extend(self.name_all(output));
        (self.in_signature, self.own) = outer;
        rest
    }
}

/// How many of the trees after a signature's inputs are `-> Type`.
fn length_of_output(trees: &[TokenTree]) -> usize {
    let mut depth = 0;
    for (at, tree) in trees.iter().enumerate() {
        let ends_arrow = at > 0 && is_punct(&trees[at - 1], '-');
        let closes = is_punct(tree, '>') && !ends_arrow;
        if depth == 0 && (closes || ",+;".chars().any(|c| is_punct(tree, c))) {
            return at;
        }
        depth += i32::from(is_punct(tree, '<')) - i32::from(closes);
    }
    trees.len()
}

pub fn is_punct(tree: &TokenTree, c: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == c)
}

/// `group` with other contents.
pub fn regroup(group: &Group, inside: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), inside);
    new.set_span(group.span());
    new.into()
}
