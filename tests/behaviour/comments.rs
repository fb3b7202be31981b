//! The comments before and after a typed node.

use ll1::{Span, Token};

fn joined(comments: Vec<Token>, text: &str) -> String {
    assert!(comments.iter().all(|it| &text[it.span()] == it.text()));
    comments.iter().map(Token::text).collect::<Vec<_>>().join("|")
}

/// `before < node > after`, for each span.
fn around(tree: &ll1::inspect::SyntaxTree, spans: impl IntoIterator<Item = Span>) -> Vec<String> {
    let text = tree.root().text();
    let one = |span| {
        let [before, after] = [tree.comments_before(span), tree.comments_after(span)];
        format!("{} <{}> {}", joined(before, text), text[span].trim(), joined(after, text))
    };
    spans.into_iter().map(one).collect()
}

mod calls {
    ll1::grammar! {
        skip r"\s+";
        skip r"//[^\r\n]*";
        skip r"/\*[^*]*\*/";
        token Name = r"[a-z]+";
        File -> calls:Call* ;
        Call -> name:Name "(" arguments:Name* % "," ")" ";" ;
    }
}

#[test]
fn a_comment_belongs_to_the_node_on_its_line_or_else_to_the_next() {
    let text = "\u{feff}// one\r\n\r\n/* two\r\nlines */ a(); /* é */ // four\r\n// five\r\nb();\r\n// last";
    let (file, tree) = (calls::parse(text).unwrap(), calls::GRAMMAR.syntax_tree(text));
    assert_eq!(
        around(&tree, file.calls.iter().map(|it| it.span)),
        ["// one|/* two\r\nlines */ <a();> /* é */|// four", "// five <b();> "]
    );
    let end = Span::new(text.len(), text.len());
    assert_eq!(joined(tree.comments_before(end), text), "// last");
}

#[test]
fn within_a_line_it_belongs_to_the_next_token_unless_that_closes_or_separates() {
    let text = "f(/* 1 */ a /* 2 */, /* 3 */ b/* 4 */); /* 5 */ g(); // 6";
    let (file, tree) = (calls::parse(text).unwrap(), calls::GRAMMAR.syntax_tree(text));
    let arguments = file.calls[0].arguments.iter().map(Token::span);
    assert_eq!(around(&tree, arguments), ["/* 1 */ <a> /* 2 */", "/* 3 */ <b> /* 4 */"]);
    assert_eq!(around(&tree, [file.calls[1].span()]), ["/* 5 */ <g();> // 6"]);
    assert_eq!(joined(tree.comments_after(file.calls[0].span()), text), "");
}

#[test]
fn line_breaks_that_are_tokens_hide_no_comment() {
    ll1::grammar! {
        skip r"( |#.*)+";
        token Name = r"[a-z]+";
        File -> "\n"* lines:Line* ;
        Line -> name:Name "\n"+ ;
    }
    let text = "# one\n # two\na # three\n# four\nb\n";
    let (file, tree) = (parse(text).unwrap(), GRAMMAR.syntax_tree(text));
    assert_eq!(
        around(&tree, file.lines.iter().map(|it| it.span)),
        ["# one|# two <a # three\n# four> # three", "# four <b> "]
    );
}

#[test]
fn what_lies_between_extern_tokens_is_split_into_lines() {
    ll1::grammar! { extern token char { Word = 'a'..='z' } File -> Word* ; }
    let text = "a # 1\n # 2\n# 3\nb";
    let words = text.char_indices().filter(|(_, c)| c.is_alphabetic());
    let tree = GRAMMAR.syntax_tree(text, words.map(|(at, c)| (Ok::<_, ()>(c), at..at + 1)));
    let spans = [Span::new(0, 1), Span::new(15, 16)];
    assert_eq!(around(&tree, spans), [" <a> # 1", "# 2|# 3 <b> "]);
}

#[test]
fn broken_input_and_a_span_beyond_it_are_no_trouble() {
    let text = "// one\n@ a( // two";
    let tree = calls::GRAMMAR.syntax_tree(text);
    assert_eq!(around(&tree, [Span::new(7, 11)]), ["// one <@ a(> // two"]);
    assert!(tree.comments_before(Span::new(500, 600)).is_empty());
}

/// If each query read all that lies between its two tokens, this would take hours.
#[test]
fn every_node_of_a_chain_has_its_comments_at_once() {
    ll1::grammar! {
        skip r"\s";
        skip r"#.*";
        Both -> left:Left ";" right:Right ;
        Left -> #[left(1)] Left "+" Left | "a" ;
        Right -> "b" Right | ;
    }
    const LENGTH: usize = 200_000;
    let [blank, sum, list, notes] = ["\n", " + a", "b", "\n#"].map(|part| part.repeat(LENGTH));
    let text = format!("# first{blank}a{sum};{list} # last{notes}");
    let tree = GRAMMAR.syntax_tree(&text);
    let (mut before, mut after) = (0, 0);
    for node in tree.nodes().skip(1).filter(|node| node.children().next().is_some()) {
        before += usize::from(joined(tree.comments_before(node.span()), &text) == "# first");
        after += usize::from(joined(tree.comments_after(node.span()), &text) == "# last");
    }
    assert_eq!((before, after), (LENGTH + 1, LENGTH));
}
