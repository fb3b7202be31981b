//! The layout that the formatter derives from a grammar with no hints.

use crate::{assert_formats, assert_restores, lines};

pub mod curly {
    ll1::grammar! {
        skip r"\s+|//.*|/\*([^*]|\*+[^*/])*\*+/";
        token Name = r"[a-zA-Z_]+";
        token Int = r"[0-9]+";
        token Str = r#""[^"]*""#;

        File -> Stmt* ;
        #[greedy]
        Stmt -> "fn" Name Generics? "(" (Name ":" Type)* %% "," ")" ("->" Type)? Block
              | "let" Name (":" Type)? "=" Expr ";"
              | "if" "(" Expr ")" Stmt ("else" Stmt)?
              | "switch" Expr "{" Case* "}"
              | "return" Expr? ";"
              | "@" Name
              | Block
              | Expr ";" ;
        Case -> "case" Int ":" Stmt* ;
        Block -> "{" Stmt* "}" ;
        Generics -> "<" Type+ % "," ">" ;
        Type -> Name+ % "::" Generics? "?"? | "[" Type "]" ;
        Expr -> #[right(1)] Expr "?" Expr ":" Expr => Choice
              | #[left(2)] Expr "&&" Expr => And
              | #[left(3)] Expr op:("+" | "-") Expr => Sum
              | #[left(4)] Expr "*" Expr => Product
              | #[prefix(5)] sign:("-" | "!") Expr => Unary
              | #[postfix(6)] Expr "(" Expr* %% "," ")" => Call
              | #[postfix(6)] Expr "[" Expr "]" => Index
              | #[postfix(6)] Expr "." Name => Member
              | #[postfix(6)] Expr "++" => Increment
              | "(" Expr ")" => Group
              | "[" Expr* %% "," "]" => List
              | "$" Name
              | "fun" "(" Name* % "," ")" Block
              | Name | Int | Str ;
    }
}

#[test]
fn spaces_follow_the_shape_of_the_grammar() {
    for (text, expected) in [
        ("let x=a+b*-c;", "let x = a + b * -c;"),
        ("f ( a , ! b ) [ 1 ] . c ++ ;", "f(a, !b)[1].c++;"),
        ("return(a)-[1,2];", "return (a) - [1, 2];"),
        ("if(a){ }else{b;c;}", "if (a) {} else { b; c; }"),
        ("let f=fun (a){return $ x;};", "let f = fun(a) { return $x; };"),
        ("fn f < T > ( a: std :: Vec < T > ? )->[ T ]{}", "fn f<T>(a: std::Vec<T>?) -> [T] {}"),
        ("a?b:c; @ inline", "a ? b : c; @inline"),
        ("let a:T=1; let b  :  T=2;", "let a:T = 1; let b : T = 2;"),
    ] {
        assert_formats(curly::GRAMMAR, text, &format!("{expected}\n"));
    }
}

#[test]
fn blocks_clauses_and_continuations_are_indented() {
    assert_restores(
        curly::GRAMMAR,
        "
        fn first(a: T,
            b: T) {
            let sum = a
                + b
                * f(c)
                .d;
            each(items, fun(item) {
                if (item)
                    return [
                        1,
                        2,
                    ];
                else if (other) {
                    g([[
                        3
                    ]]);
                }
                else
                {
                    h();
                }
            });
            switch a {
                case 1:
                    b;
                    c;
                case 2:
            }
        }

        fn second()
        {
        }
        ",
    );
}

#[test]
fn keywords_open_and_close_blocks_too() {
    ll1::grammar! {
        skip r"\s+|--.*";
        token Name = r"[a-z]+";
        Block -> Stmt* ;
        Stmt -> "if" Name "then" Block ("elif" Name "then" Block)* ("else" Block)? "end"
              | "repeat" Block "until" Name
              | "select" Name+ % "," "from" Name ("where" Name)?
              | Name "!" ;
    }
    assert_restores(
        GRAMMAR,
        "
        if a
        then
            repeat
                b!
            until c
            -- the end of this branch
        -- the start of the next
        elif d then
            select a,
                b
            from c
            where d
        else
            -- nothing
        end
        ",
    );
}

#[test]
fn lists_that_are_written_as_recursion_are_lists_too() {
    ll1::grammar!(
        "Stmts -> Stmt Stmts | ε ;
         Stmt -> id = E | { Stmts } ;
         E -> T E' ; E' -> + T E' | ε ; T -> id | ( E ) | - T ;"
    );
    assert_restores(GRAMMAR, "id = -id + (id)\n{\n    id = id\n        + id\n    id = id\n}\n");
}

#[test]
fn comments_stay_where_they_are() {
    assert_restores(
        curly::GRAMMAR,
        "
        // at the top

        f(/* first */ a, b /* last */); // after
        g([ // after an opener
            // before an item
            1, // after an item
            2 // after the last item
            // before the closer
        ]);
        {
            // alone in a block
        }
        a // inside an item
            // before its next line
            + b;
        /* of two
           lines */ c;
        // at the end
        ",
    );
}

#[test]
fn blank_lines_are_kept_one_at_a_time_and_the_text_ends_its_last_line() {
    assert_formats(curly::GRAMMAR, "\n\n a;  \n\n\n\nb; // c  \n\n\n", "a;\n\nb; // c\n");
    assert_formats(curly::GRAMMAR, "a; // c", "a; // c\n");
    assert_formats(curly::GRAMMAR, " \n ", "");
    assert_formats(curly::GRAMMAR, "\u{feff}  a ;", "\u{feff}a;\n");
}

#[test]
fn the_first_line_end_is_used_throughout() {
    assert_formats(curly::GRAMMAR, "{ // a\r\nb;\n}", "{ // a\r\n    b;\r\n}\r\n");
    assert_formats(curly::GRAMMAR, "{\nb; // a\r\n}\r\n", "{\n    b; // a\n}\n");
    assert_formats(curly::GRAMMAR, "\"a\nb\";\r\nc;", "\"a\nb\";\r\nc;\r\n");
}

#[test]
fn text_with_errors_is_refused_with_all_of_them() {
    let text = "let = 1; a; b; c; d; f(a b);";
    assert_eq!(curly::GRAMMAR.format(text), Err(curly::GRAMMAR.check(text)));
    assert_eq!(curly::GRAMMAR.check(text).len(), 2);
}

#[test]
fn another_start_rule_formats_a_part() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        File -> "file" Pair* ;
        #[start] Pair -> Name "=" Name ;
    }
    assert_formats(GRAMMAR.start("Pair"), "a=b", "a = b\n");
}

#[test]
fn a_range_is_formatted_in_its_place() {
    let (text, part) = ("one  two\n`f (a,b) ;`  three", curly::GRAMMAR.range(10..19));
    assert_eq!(part.format(text).unwrap(), "one  two\n`f(a, b);`  three");
    let errors = part.format(&text.replace('b', "}")).unwrap_err();
    assert_eq!((errors[0].line(), errors[0].column()), (2, 7));
}

#[test]
fn a_range_keeps_the_line_break_that_ends_its_last_statement() {
    ll1::grammar! { skip " +"; File -> lines:("a" "b" "\n")* ; }
    assert_eq!(GRAMMAR.range(1..8).format("<a  b\n  >").unwrap(), "<a b\n>");
}

#[test]
fn a_line_breaks_only_in_a_region_that_skips_line_breaks() {
    ll1::grammar! {
        #![print]
        #![format(indent = 2, width = 16)]
        skip r"[ \t]+|#.*";
        token Newline = r"\r?\n";
        token Name = r"[a-z]+";
        Body -> Newline* items:Item* %% (Newline+) ;
        Item -> key:Name "=" value:Expr ;
        Expr -> #[left(1)] lhs:Expr "+" rhs:Expr => Sum
              | "[" #[skip(Newline)] items:Expr* %% "," "]" => List
              | "{" #[keep(Newline)] body:Body "}" => Block
              | Name ;
    }
    let text = "a=first+second+third\nb=[first,second,third]\nc=[ # d\n{\ne=f\n},\n\n\n]\n";
    let expected = "a = first + second + third\nb = [\n  first,\n  second,\n  third\n]\n\
                    c = [ # d\n  {\n    e = f\n  },\n\n]\n";
    assert_formats(GRAMMAR, text, expected);
    let tree = parse(text).unwrap();
    assert_eq!(parse(&print(&tree).unwrap()).unwrap(), tree);
}

#[test]
fn under_layout_blocks_are_indented_alike() {
    ll1::grammar! {
        #![format(indent = 2, width = 20)]
        layout Newline Indent Dedent except "(" ")";
        skip r"[ \t]+|#.*";
        token Name = r"[a-z]+";
        Block -> Stmt+ ;
        Stmt -> "if" Name+ % "and" ":" Newline Indent Block Dedent | Name "(" Name* % "," ")" Newline ;
    }
    let text = "if a :  # one\n\t# two\n\tif b:\n\t   f(x,\ny)\n\t   # three\n\n\n\t# four\n# five\n\
                if aaaaaa and bbbbbb and cccccc:\n g(aaaaaa,bbbbbb,cccccc)";
    let expected = "
        if a: # one
          # two
          if b:
            f(x,
              y)
            # three

          # four
        # five
        if aaaaaa and bbbbbb and cccccc:
          g(
            aaaaaa,
            bbbbbb,
            cccccc
          )
        ";
    assert_formats(GRAMMAR, text, &lines(expected));
}

#[test]
fn line_breaks_that_are_tokens_stay_and_their_lines_are_indented() {
    ll1::grammar! {
        skip r"[ \t]+|#.*";
        token Newline = r"\r?\n";
        token Name = r"[a-z]+";
        Body -> Newline* Item* %% (Newline+) ;
        Item -> Name ("=" Name | "{" Body "}") ;
    }
    assert_restores(
        GRAMMAR,
        "
        # one
        a {
            b = c # two

            # three
            d { e = f }
            # four
        }
        g = h
        ",
    );
}

#[test]
fn a_long_chain_takes_no_stack() {
    let text = format!("a{};", "+a".repeat(20_000));
    let work = move || curly::GRAMMAR.format(&text).unwrap();
    let formatted =
        std::thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
    assert_eq!(formatted.matches("+ a").count(), 20_000);
    assert!(formatted.lines().skip(1).all(|line| line.starts_with("    + a") && line.len() <= 100));
}
