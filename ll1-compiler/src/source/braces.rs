//! Makes words from the tokens of a grammar in braces.
//!
//! The tree of tokens is flattened, so that a group becomes an opening word, its contents and a
//! closing word. An explicit stack does that, since the limit on nesting is checked only later.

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
                    // A fragment that a `macro_rules!` passed on has no visible brackets.
                    Delimiter::None => None,
                };
                let closer = brackets
                    .map(|(_, c)| word(Kind::Close(c), group.span_close(), WordOrigin::EndOfGroup));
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
        words.push(word(kind, span, WordOrigin::Tree(tree)));
    }
    words
}

/// Whether no space lies between two words. `Spacing` alone cannot tell, because a `macro_rules!`
/// may forget that the halves of `%%` or `::=` were joint. Where the host does not give the gap
/// either, those two are assumed to touch.
fn touch(left: &Word, right: &Kind, span: Span) -> bool {
    let is_usual_pair = || match (&left.kind, right) {
        (Kind::Punct(a), Kind::Punct(b)) => matches!((a, b), ('%', '%') | (':', '=')),
        _ => false,
    };
    host::gap(left.span, span) == Some(0) || is_usual_pair() && host::hides_gaps(span)
}

fn word(kind: Kind, span: Span, origin: WordOrigin) -> Word {
    Word {
        kind,
        span,
        starts_line: false,
        touches_next: matches!(&origin, WordOrigin::Tree(TokenTree::Punct(p)) if p.spacing() == Spacing::Joint),
        closer: None,
        origin,
    }
}

/// The string literals, if the input has nothing else but commas.
pub fn string_literals(words: &[Word]) -> Option<Vec<LitStr>> {
    let literal = |word: &Word| match &word.origin {
        WordOrigin::Tree(TokenTree::Literal(literal)) => match Lit::new(literal.clone()) {
            Lit::Str(string) => Some(string),
            _ => None,
        },
        _ => None,
    };
    let others = words.iter().filter(|word| word.kind != Kind::Punct(','));
    let literals: Vec<LitStr> = others.map(literal).collect::<Option<_>>()?;
    (!literals.is_empty()).then_some(literals)
}
