//! Users can write the types and bounds of public signatures without `__private`.

use ll1::lexer::{Classify, Extern, OwnLexer, Text, WithNames};
use ll1::{Grammar, Node};

mod letters {
    ll1::grammar! { extern token char { "a" = 'a' } Letters -> "a"+ ; }
}

mod script {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Stmt -> "let" #[defines(variable)] Name | "print" value:Round<Use> ;
        Use -> #[refers(variable)] name:Name ;
        Round<T> -> "(" inner:T ")" ;
    }
}

fn unresolved<L: OwnLexer>(grammar: &Grammar<L>, text: &str) -> usize {
    grammar.syntax_tree(text).names().unresolved().count()
}

fn error_columns<C: Classify<char, ()> + Copy>(
    grammar: &Grammar<Extern<C>>,
    text: &str,
) -> Vec<usize> {
    let tokens = text.char_indices().map(|(at, c)| (Ok(c), at..at + 1));
    grammar.check(text, tokens).iter().map(|error| error.column()).collect()
}

fn copy_of<T: Node>(round: &script::Round<T>) -> script::Round<T>
where
    script::Round<T>: Clone,
{
    round.clone()
}

#[test]
fn functions_can_take_each_kind_of_grammar_and_a_generic_node() {
    let plain: &Grammar<Text> = &script::GRAMMAR;
    let with_names: Grammar<WithNames> = plain.define("variable", ["pi"]);
    assert_eq!((unresolved(plain, "print (pi)"), unresolved(&with_names, "print (pi)")), (1, 0));

    let external: &Grammar<Extern<letters::ParserOptions>> = &letters::GRAMMAR;
    assert_eq!(error_columns(external, "aaba"), [3]);

    let Ok(script::Stmt::Print { value, .. }) = script::parse("print (pi)") else { panic!() };
    assert_eq!(copy_of(&value).inner.name.text(), "pi");
}
