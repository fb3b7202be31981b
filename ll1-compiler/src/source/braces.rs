//! Words from the tokens that rustc has read.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use syn::{Lit, LitStr};

use super::{Kind, Word, WordOrigin, host};

pub fn lex(tokens: TokenStream) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut open = vec![(tokens.into_iter(), None)];
    while let Some((trees, closer)) = open.last_mut() {
        let Some(tree) = trees.next() else {
            words.extend(closer.take());
            open.pop();
            continue;
        };
        let mut span = tree.span();
        let kind = match &tree {
            TokenTree::Ident(ident) => {
                Kind::Name(ident.to_string().trim_start_matches("r#").into())
            }
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char()),
            TokenTree::Literal(literal) => match Lit::new(literal.clone()) {
                Lit::Str(string) if string.suffix().is_empty() => Kind::Quoted(string.value()),
                Lit::Char(character) => Kind::Quoted(character.value().into()),
                _ => Kind::Number(literal.to_string()),
            },
            TokenTree::Group(group) => {
                let brackets = match group.delimiter() {
                    Delimiter::Parenthesis => Some(('(', ')')),
                    Delimiter::Bracket => Some(('[', ']')),
                    Delimiter::Brace => Some(('{', '}')),
                    // What another macro passed on as a fragment.
                    Delimiter::None => None,
                };
                let closer = brackets.map(|(_, c)| word(Kind::Close(c), group.span_close(), None));
                open.push((group.stream().into_iter(), closer));
                let Some((opener, _)) = brackets else { continue };
                span = group.span_open();
                Kind::Open(opener)
            }
        };
        if let Some(last) = words.last_mut()
            && matches!((&last.kind, &kind), (Kind::Punct(_), _) | (_, Kind::Punct(_)))
        {
            last.touches_next |= touch(last, &kind, span);
        }
        words.push(word(kind, span, Some(tree)));
    }
    words
}

/// A `macro_rules!` can forget that the two halves of `%%` or `::=` are joint.
fn touch(left: &Word, right: &Kind, span: Span) -> bool {
    let is_usual_pair = || match (&left.kind, right) {
        (Kind::Punct(a), Kind::Punct(b)) => matches!((a, b), ('%', '%') | (':', '=')),
        _ => false,
    };
    host::gap(left.span, span) == Some(0) || is_usual_pair() && host::hides_gaps(span)
}

fn word(kind: Kind, span: Span, tree: Option<TokenTree>) -> Word {
    Word {
        kind,
        span,
        starts_line: false,
        touches_next: matches!(&tree, Some(TokenTree::Punct(p)) if p.spacing() == Spacing::Joint),
        closer: None,
        origin: WordOrigin::Tree(tree),
    }
}

/// The literals, if the input is nothing else but for commas between them.
pub fn string_literals(words: &[Word]) -> Option<Vec<LitStr>> {
    let literal = |word: &Word| match &word.origin {
        WordOrigin::Tree(Some(TokenTree::Literal(literal))) => match Lit::new(literal.clone()) {
            Lit::Str(string) => Some(string),
            _ => None,
        },
        _ => None,
    };
    let others = words.iter().filter(|word| word.kind != Kind::Punct(','));
    let literals: Vec<LitStr> = others.map(literal).collect::<Option<_>>()?;
    (!literals.is_empty()).then_some(literals)
}
