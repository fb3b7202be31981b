//! `layout` together with `#![contextual]`.

use ll1::inspect::SyntaxKind;

use crate::contextual::assert_lossless;

/// Both engines must accept the text, with either kind of line break, and take the same `#`s for text.
#[track_caller]
fn assert_reads(
    grammar: ll1::Grammar,
    parse: fn(&str) -> Result<String, ll1::Error>,
    text: &str,
    outline: &str,
) {
    for text in [text.into(), text.replace('\n', "\r\n")] {
        assert_eq!(parse(&text).unwrap(), outline, "{text:?}");
        assert_lossless(grammar, &text);
        let tree = grammar.syntax_tree(&text);
        assert_eq!(tree.errors().to_string(), "", "{text:?}");
        let tokens = tree.leaves().filter(|leaf| matches!(leaf.kind(), SyntaxKind::Token(_)));
        let marks: usize = tokens.map(|token| token.text().matches('#').count()).sum();
        assert_eq!(marks, outline.matches('#').count(), "{text:?}");
    }
}

pub mod recipes {
    use super::*;

    ll1::grammar! {
        #![contextual]
        layout Newline Indent Dedent;
        skip r"[ \t]+|#[^\r\n]*";
        token Name = r"[a-z]+";
        #[raw] token Text = r"[^\r\n]+";

        File: String -> recipes:Recipe* => { recipes.concat() } ;
        Recipe: String -> name:Name ":" Newline body:Body? => { format!("{name}({})", body.unwrap_or_default()) } ;
        Body: String -> Indent lines:Line+ Dedent => { lines.join(",") } ;
        Line: String -> text:Text Newline => { text.to_string() } ;
    }

    #[test]
    fn a_comment_left_of_a_block_of_text_does_not_end_it() {
        for (text, outline) in [
            ("a:\n  x\n#c\n  b:\n", "a(x,b:)"),
            ("a:\n  x\n#c\n  y\n", "a(x,y)"),
            ("a:\n    x\n  #c\n    y\n", "a(x,y)"),
            ("a:\n  x\n#c\n\n #d\nb:\n#e\n  y\n#f", "a(x)b(y)"),
        ] {
            assert_reads(GRAMMAR, parse, text, outline);
        }
    }

    #[test]
    fn a_line_in_a_block_of_text_is_text_wherever_it_stands() {
        for (text, outline) in [
            ("a:\n  #!/bin/sh\n  x\n  #c\n  y\n  #d\n", "a(#!/bin/sh,x,#c,y,#d)"),
            ("a: #b\n#c\n\n  #d\nb:\n\t#e", "a(#d)b(#e)"),
        ] {
            assert_reads(GRAMMAR, parse, text, outline);
        }
        assert_eq!(parse("a:\n  x\n    #c\n").unwrap_err().line(), 3);
    }
}

/// Rules with parameters, blocks of code and blocks of text.
pub mod just {
    use super::*;
    use crate::support::refusal;

    ll1::grammar! {
        #![contextual]
        layout Newline Indent Dedent;
        skip r"[ \t]+|#[^\r\n]*";
        token Name = r"[a-z]+";
        #[name("a string")]
        token Str = r#""[^"\r\n]*""#;
        #[raw] token Word = r"[a-z]+|\S";
        #[raw] token Text = r"[^{\r\n]+|\{";

        File: String -> items:Item* => { items.join(" ") } ;
        #[lookahead(2)]
        Item: String -> name:Name ":=" Expr Newline => { name.to_string() }
                      | name:Name ":" Newline body:Block<Statement>? => { format!("{name}{}", body.unwrap_or_default()) }
                      | Module ;
        Module: String -> "mod" ":" Newline items:Block<Item> => { format!("mod{items}") } ;
        Statement: String -> "if" Expr ":" Newline then:Block<Statement> otherwise:Else? => { format!("if{then}{}", otherwise.unwrap_or_default()) }
                           | head:Holed<Word> rest:Holed<Text>* Newline => { head + &rest.concat() }
                           | Module ;
        Else: String -> "else" ":" Newline body:Block<Statement> => { format!("else{body}") } ;
        Expr -> Name | Str ;

        Block<T>: String -> Indent items:T+ Dedent => { format!("({})", items.join(",")) } ;
        Holed<T>: String -> text:T => { text.to_string() } | "{{" Expr "}}" => { "_".into() } ;
    }

    #[test]
    fn each_instance_of_a_rule_reads_its_block_in_its_own_way() {
        for (text, outline) in [
            ("mod:\n  #c\n  a:\n    #d {{v}} e\n  #f\n  v := w #g\n", "mod(a(#d _ e),v)"),
            ("a:\n if x: #c\n  #d\n#e\n else:\n  iffy\n #f", "a(if(#d)else(iffy),#f)"),
            ("a:\n if x:\n  if y:\n   z\n #c\n y", "a(if(if(z)),#c,y)"),
            ("a:\n mod:\n  v := w\n  #c\n    #d\n #e\n", "a(mod(v),#e)"),
            ("mod:\n a:\n   x\n  #c\n #d\n   y\n #e\nb:", "mod(a(x,y)) b"),
        ] {
            assert_reads(GRAMMAR, parse, text, outline);
        }
    }

    #[test]
    fn an_error_names_the_token_that_the_parse_met() {
        assert_eq!(refusal(parse("mod:\n  #c\na:")), "3:1: expected an indented block, found `a`");
        assert_eq!(
            refusal(parse("a:\n  if x:\n      y\n    #c\n")),
            "4:1: an indentation of 4 spaces matches no open level: 0, 2 or 6 spaces"
        );
    }
}

mod deciding {
    use super::*;

    ll1::grammar! {
        #![contextual]
        layout Newline Indent Dedent;
        skip r" +|#[^\r\n]*";
        token Name = r"[a-z]+";
        token Pragma = r"#![a-z]+";
        #[raw] token Text = r"[^\r\n]+";

        File: String -> items:Item* => { items.join(" ") } ;
        #[lookahead(3)]
        Item: String -> Name Newline Indent text:Text Newline Dedent => { format!("({text})") }
                      | name:Name Newline => { name.to_string() }
                      | pragma:Pragma Newline => { pragma.to_string() }
                      | "?" tried:Tried => { tried } ;
        #[backtrack]
        Tried: String -> Newline Indent pragma:Pragma Newline Dedent => { format!("[{pragma}]") }
                       | Newline => { "?".into() } ;
    }

    #[test]
    fn lookahead_and_trials_see_a_block_that_starts_like_a_comment() {
        assert_reads(GRAMMAR, parse, "a\n #x\n#y\nb\n#z\nc", "(#x) b c");
        assert_reads(GRAMMAR, parse, "?\n #x\n #!p\n#!q\n?\n #y\n", "[#!p] #!q ?");
    }
}

mod breaks {
    use super::*;

    ll1::grammar! {
        #![contextual]
        layout Newline Indent Dedent;
        token Key = r"[a-z]+";
        #[raw] token Rest = r"[^\r\n]+";
        #[raw] token Chars = r"[^']+";
        skip r" +|#.*";

        File: String -> entries:Entry* => { entries.concat() } ;
        Entry: String -> key:Key body:Body => { format!("{key}{body}") } ;
        Body: String -> "=" rest:Rest? Newline => { format!("={:?};", rest.map(|it| it.text())) }
                      | "'" chars:Chars "'" Newline => { format!("{:?};", chars.text()) }
                      | ":" Newline Indent file:File Dedent => { format!("({file})") } ;
    }

    #[test]
    fn raw_text_takes_the_breaks_at_which_no_line_can_end() {
        let text = "a: # x\n  b = # y\n  c =\n  d '\n# z\n'\ne=1";
        assert_eq!(parse(text).unwrap(), r#"a(b=Some(" # y");c=None;d"\n# z\n";)e=Some("1");"#);
        assert_eq!(GRAMMAR.check(text).to_string(), "");
        assert_lossless(GRAMMAR, text);
    }
}
