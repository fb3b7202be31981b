//! Line breaks that are tokens count as white space wherever the typed tree drops them.

use ll1::Span;

use crate::{assert_formats, lines};

/// A language of nested items, and the functions with which its tests edit a text.
macro_rules! items {
    ($($rules:tt)*) => {
        ll1::grammar! {
            #![print]
            #![format(width = 20)]
            skip r"[ \t]+|#[^\r\n]*";
            token Name = r"[a-z]+";
            $($rules)*
        }

        fn new() -> Item<'static> {
            Item { name: "new".into(), block: None, span: ll1::Span::default() }
        }

        #[track_caller]
        fn edited(text: &str, edit: impl Fn(&mut Vec<Item>)) -> String {
            let mut file = parse(text).unwrap();
            assert_eq!(reprint(text, &file).unwrap(), text);
            edit(&mut file.items);
            let written = reprint(text, &file).unwrap();
            assert_eq!(parse(&written).unwrap(), file);
            written
        }
    };
}

/// The same language in many grammars, which must all be written alike with each of these line ends.
macro_rules! shapes {
    ($($name:ident $line_ends:tt { $($rules:tt)* })*) => {$(
        mod $name {
            items! { $($rules)* }

            fn inner<'a, 'src>(items: &'a mut [Item<'src>]) -> &'a mut Vec<Item<'src>> {
                &mut items[0].block.as_mut().unwrap().items
            }

            #[track_caller]
            fn assert_reprints(text: &str, expected: &str, edit: impl Fn(&mut Vec<Item>)) {
                for end in $line_ends {
                    assert_eq!(edited(&text.replace('\n', end), &edit), expected.replace('\n', end));
                }
            }

            #[test]
            fn comments_go_with_the_first_item_too() {
                let two = "# about a\na\n# about b\nb # end\n";
                assert_reprints(two, "# about b\nb # end\n", |it| _ = it.remove(0));
                assert_reprints(two, "# about a\na\n", |it| _ = it.remove(1));
                assert_reprints(two, "# about b\nb # end\n# about a\na\n", |it| it.swap(0, 1));
                assert_reprints(two, &format!("new\n{two}"), |it| it.insert(0, new()));
                assert_reprints("# title\n\na\nb\n", "# title\n\nb\n", |it| _ = it.remove(0));

                let block = "t { # t\n  # about a\n  a\n  b\n}\n";
                assert_reprints(block, "t { # t\n  b\n}\n", |it| _ = inner(it).remove(0));
                assert_reprints(block, "t { # t\n  new\n  # about a\n  a\n  b\n}\n", |it| {
                    inner(it).insert(0, new())
                });
                assert_reprints(block, "t { # t\n  b\n}\n# about a\na\n", |it| {
                    let moved = inner(it).remove(0);
                    it.push(moved);
                });
            }

            #[test]
            fn a_new_item_gets_a_line_that_ends_like_the_others() {
                assert_reprints("a\n", "a\nnew\n", |it| it.push(new()));
                assert_reprints("a\nb\n", "a\nb\nnew\n", |it| it.push(new()));
                assert_reprints("t {\n}\n", "t {\n    new\n}\n", |it| inner(it).push(new()));
                assert_reprints("t {}\n", "t {\n    new\n}\n", |it| inner(it).push(new()));
            }

            #[test]
            fn each_statement_is_printed_on_a_line() {
                let tree = parse("t {a\nu {\n\nb\nc\n}\n}\nv {\n}\nw\n").unwrap();
                let expected = "t {\n    a\n    u {\n        b\n        c\n    }\n}\nv {}\nw\n";
                assert_eq!(print(&tree).unwrap(), expected);
            }

            #[test]
            fn blank_lines_and_line_ends_are_tidied() {
                for end in $line_ends {
                    let text = format!("{end}\na\n\n\n\n\nt {{\n# b{end}b\n}}\n\n\n");
                    let expected = "a\n\nt {\n    # b\n    b\n}\n".replace('\n', end);
                    crate::assert_formats(GRAMMAR, &text, &expected);
                }
            }

            #[test]
            fn random_texts_keep_their_trees_and_comments() {
                let rng = &mut fastrand::Rng::with_seed(26);
                for sentence in GRAMMAR.sentences(26).size(20).take(60) {
                    let text = super::with_comments(&sentence, rng);
                    let (tree, formatted) = (parse(&text).unwrap(), GRAMMAR.format(&text).unwrap());
                    assert_eq!(parse(&formatted).unwrap(), tree, "{text:?}");
                    crate::assert_formats(GRAMMAR, &formatted, &formatted);
                    assert!(!formatted.replace('\r', "").contains("\n\n\n"), "{text:?}");
                    assert_eq!(parse(&print(&tree).unwrap()).unwrap(), tree, "{text:?}");
                    let comments = |text: &str| text.matches('#').count();
                    assert_eq!(comments(&formatted), comments(&text), "{text:?}");
                    // The comments between the `;`s after an item go with those if it becomes the last.
                    let reversed = edited(&text, |it| it.reverse());
                    assert!(comments(&reversed) == comments(&text) || text.contains(';'), "{text:?}");
                }
            }
        }
    )*};
}

/// The text with a comment before some of its line breaks.
fn with_comments(text: &str, rng: &mut fastrand::Rng) -> String {
    let text = text.replace('\r', "");
    text.split_inclusive('\n')
        .map(|line| line.replace('\n', ["\n", "#\n"][rng.usize(..2)]))
        .collect()
}

shapes! {
    separators ["\n", "\r\n"] {
        token Newline = r"\r?\n";
        File -> Newline* items:Item* %% (Newline+) ;
        Item -> name:Name block:Block? ;
        Block -> "{" Newline* items:Item* %% (Newline+) "}" ;
    }
    terminators ["\n", "\r\n"] {
        token Newline = r"\r?\n";
        File -> Newline* items:Item* ;
        Item -> name:Name block:Block? Newline+ ;
        Block -> "{" Newline* items:Item* "}" ;
    }
    runs ["\n", "\r\n"] {
        token Newlines = r"(\r?\n)+";
        File -> Newlines* items:Item* %% (Newlines+) ;
        Item -> name:Name block:Block? ;
        Block -> "{" Newlines* items:Item* %% (Newlines+) "}" ;
    }
    literals ["\n"] {
        File -> "\n"* items:Item* %% ("\n"+) ;
        Item -> name:Name block:Block? ;
        Block -> "{" "\n"* items:Item* %% ("\n"+) "}" ;
    }
    semicolons ["\n", "\r\n"] {
        token Newline = r"\r?\n";
        File -> Newline* items:Item* %% ((";" | Newline)+) ;
        Item -> name:Name block:Block? ;
        Block -> "{" Newline* items:Item* %% ((";" | Newline)+) "}" ;
    }
    named_rules ["\n", "\r\n"] {
        token Newline = r"\r?\n";
        File -> Blank items:Item* %% End ;
        Item -> name:Name block:Block? ;
        Block -> "{" Blank items:Item* %% End "}" ;
        End -> ";" Blank | Newline Blank ;
        Blank -> Newline Blank | ;
    }
}

#[test]
fn a_line_is_broken_where_the_grammar_has_room() {
    assert_formats(separators::GRAMMAR, "a", "a\n");
    assert_formats(separators::GRAMMAR, "t { a }", "t { a }\n");
    let long = "outermost { in { word } }";
    assert_formats(separators::GRAMMAR, long, "outermost {\n    in { word }\n}\n");
    assert_formats(semicolons::GRAMMAR, "a ;b ;\n\n\nc", "a; b;\n\nc\n");
}

#[test]
fn the_hint_for_lines_adds_line_breaks() {
    ll1::grammar! {
        skip r"[ \t]+";
        token Newline = r"\r?\n";
        token Name = r"[a-z]+";
        Block -> name:Name "{" Newline? #[format(lines)] items:Name* %% Newline "}" ;
    }
    assert_formats(GRAMMAR, "t { a\nb }", "t {\n    a\n    b\n}");
}

#[test]
fn no_more_line_breaks_are_written_than_the_grammar_allows() {
    items! {
        token Newline = r"\r?\n";
        File -> Newline* items:Item* % Newline ;
        Item -> name:Name block:Block? ;
        Block -> "{" Newline? items:Item* % Newline "}" ;
    }
    assert_eq!(print(&parse("t { a\nb }").unwrap()).unwrap(), "t {\n    a\n    b }");
    assert_eq!(edited("a # a\nb", |it| _ = it.pop()), "a # a");
    assert_eq!(edited("a\nb", |it| it.push(new())), "a\nb\nnew");
    assert_eq!(edited("# about a\na\nb", |it| it.swap(0, 1)), "b\na # about a");
}

#[test]
fn a_separator_that_may_be_a_line_break_follows_the_old_list() {
    items! {
        token Newline = r"\r?\n";
        File -> items:Item* %% (Newline | ";") ;
        Item -> name:Name block:Block? ;
        Block -> "[" items:Item* %% (Newline | ",") "]" ;
    }
    assert_eq!(edited("a; b\n", |it| it.push(new())), "a; b; new\n");
    assert_eq!(edited("a; b\nc\n", |it| it.push(new())), "a; b\nc\nnew\n");
    assert_eq!(print(&parse("a [b\nc]; d").unwrap()).unwrap(), "a[b, c]\nd\n");
}

#[test]
fn a_region_that_skips_line_breaks_gets_the_other_separator() {
    ll1::grammar! {
        #![print]
        skip r"[ \t]+";
        token Newline = r"\r?\n";
        token Name = r"[a-z]+";
        Body -> items:Item* %% (Newline | ";") ;
        Item -> name:Name | "(" #[skip(Newline)] body:Body ")" ;
    }
    assert_eq!(print(&parse("a; (b; c)").unwrap()).unwrap(), "a\n(\n    b;\n    c\n)\n");
    assert_formats(GRAMMAR, "a\r\n(b;\nc)\n", "a\r\n(b;\r\n    c)\r\n");
}

#[test]
fn a_line_break_alone_can_be_the_edit() {
    ll1::grammar! {
        #![print]
        skip r"[ \t]+";
        token Name = r"[a-z]+";
        File -> commands:Command* %% "\n" ;
        Command -> words:Name+ ;
    }
    let mut file = parse("a b\n").unwrap();
    let words = file.commands[0].words.split_off(1);
    file.commands.push(Command { words, span: Span::default() });
    assert_eq!(reprint("a b\n", &file).unwrap(), "a\nb\n");
}

#[test]
fn line_breaks_that_the_tree_keeps_or_counts_stay() {
    ll1::grammar! {
        #![print]
        skip r"[ \t]+";
        token Newline = r"\r?\n";
        token Name = r"[a-z]+";
        File -> "kept" breaks:Newline* "counted" lines:Line* ;
        Line -> name:Name? Newline ;
    }
    let text = "kept\r\n\n\n\ncounted a\r\n\r\n\r\n\r\n";
    assert_formats(GRAMMAR, text, text);
    let mut file = parse(text).unwrap();
    file.lines.push(Line { name: Some("b".into()), span: Span::default() });
    assert!(reprint(text, &file).unwrap().ends_with("b\r\n"));
}

#[test]
fn line_breaks_that_the_grammar_needs_stay() {
    ll1::grammar! {
        #![print]
        skip r"[ \t]+";
        token Name = r"[a-z]+";
        File -> "\n" head:Name "\n" "\n" body:Name "\n" "\n" ;
    }
    assert_formats(GRAMMAR, "\na\n\nb\n\n", "\na\n\nb\n\n");
    assert_eq!(print(&parse("\na\n\nb\n\n").unwrap()).unwrap(), "\na\n\nb\n\n");
}

#[test]
fn the_lines_after_raw_text_are_tidied() {
    ll1::grammar! {
        #![print]
        #![contextual]
        skip r"[ \t]+";
        token Newline = r"\r?\n";
        token Name = r"[a-z]+";
        #[raw] token Rest = r"[^\r\n]+";
        Section -> "{" Newline* entries:Entry* "}" ;
        Entry -> key:Name "=" value:Rest Newline+ ;
    }
    let text = "{\na= b \n\n\n c=d\n }";
    let expected = "
        {
            a = b\x20

            c =d
        }";
    assert_formats(GRAMMAR, text, &lines(expected));
    assert_eq!(print(&parse(text).unwrap()).unwrap(), lines(expected).replace("\n\n", "\n"));
}

#[test]
fn a_comment_that_cannot_start_the_text_goes_to_the_end_of_its_line() {
    ll1::grammar! {
        #![print]
        skip r"[ \t]+|#.*";
        token Name = r"[a-z]+";
        File -> lines:Line* ;
        Line -> name:Name "\n"+ ;
    }
    let text = "a\n# about b\nb\nc\n";
    let mut file = parse(text).unwrap();
    file.lines.remove(0);
    assert_eq!(reprint(text, &file).unwrap(), "b # about b\nc\n");
}

#[test]
fn line_breaks_are_not_changed_into_a_form_that_their_token_lacks() {
    ll1::grammar! {
        skip r" +|#.*";
        token Name = r"[a-z]+";
        File -> names:Name* %% ("\n"+) ;
    }
    assert_formats(GRAMMAR, "a # b\r\n\n\nc", "a # b\n\nc\n");
}

#[test]
fn line_breaks_that_an_action_can_count_stay() {
    ll1::grammar! {
        #![state(usize)]
        skip r" +";
        File: () -> Line* => {} ;
        Line: () -> "a" breaks:"\n"+ ";" => { *state += breaks.len() } | "\n" => { *state += 1 } ;
    }
    assert_formats(GRAMMAR, "\n\na\n\n\n\n;\n\n\n", "\n\na\n\n\n\n    ;\n\n\n");
}
