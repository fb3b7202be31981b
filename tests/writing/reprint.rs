//! `reprint` writes what has changed in a tree, and keeps every other byte.

use ll1::{Child, Span};

use crate::lines;

ll1::grammar! {
    #![print]
    skip r"\s+|//.*|/\*[^*]*\*/";
    token Name = r"[a-z]+";
    token Int: u32 = r"[0-9]+";

    File -> stmts:Stmt* ;
    #[start]
    Stmt -> "pub"? name:Name value:("=" Expr)? ";" => Set
          | "when" test:Expr "{" body:Stmt* "}" => When ;
    #[start]
    Expr -> #[left(1)] lhs:Expr op:("+" | "or") rhs:Expr => Binary
          | #[left(2)] lhs:Expr op:("*") rhs:Expr => Binary
          | "(" inner:Expr ")" => { inner }
          | #[prefix(3)] "twice" inner:Expr => { Expr::List { items: vec![inner.clone(), inner], span } }
          | "[" items:Expr* %% "," "]" => List
          | Name | Int ;
}

/// After `edit`, the tree of `text` is reprinted as `expected`. The same holds with CRLF.
#[track_caller]
fn assert_reprints(text: &str, expected: &str, edit: impl Fn(&mut Vec<Stmt>)) {
    for line_end in ["\n", "\r\n"].into_iter().take(1 + usize::from(text.contains('\n'))) {
        let [text, expected] = [text, expected].map(|it| lines(it).replace('\n', line_end));
        let mut file = parse(&text).unwrap();
        assert_eq!(reprint(&text, &file).unwrap(), text);
        edit(&mut file.stmts);
        let written = reprint(&text, &file).unwrap();
        assert!(written == expected, "the text is\n{written}\nand not\n{expected}");
        assert_eq!(parse(&written).unwrap(), file);
    }
}

fn value<'a, 'src>(stmt: &'a mut Stmt<'src>) -> &'a mut Expr<'src> {
    let Stmt::Set { value: Some(value), .. } = stmt else { panic!() };
    value
}

fn items<'a, 'src>(stmt: &'a mut Stmt<'src>) -> &'a mut Vec<Expr<'src>> {
    let Expr::List { items, .. } = value(stmt) else { panic!() };
    items
}

fn body<'a, 'src>(stmt: &'a mut Stmt<'src>) -> &'a mut Vec<Stmt<'src>> {
    let Stmt::When { body, .. } = stmt else { panic!() };
    body
}

fn stmt(text: &str) -> Stmt<'_> {
    parse_stmt(text).unwrap()
}

fn expr(text: &str) -> Expr<'_> {
    parse_expr(text).unwrap()
}

#[test]
fn a_changed_token_changes_nothing_around_it() {
    let text = " pub a/* b */=( (007) )+twice  1;// c\n\n\n";
    assert_reprints(
        &format!("x;{text}"),
        &format!("x;{}", text.replace("pub a", "pub other")),
        |stmts| {
            let Stmt::Set { name, .. } = &mut stmts[1] else { panic!() };
            *name = "other".into();
        },
    );
    assert_reprints("a=[01 ,02];", "a=[01 ,3];", |stmts| {
        let Expr::Int(number) = &mut items(&mut stmts[0])[1] else { panic!() };
        number.value += 1;
    });
}

#[test]
fn a_changed_part_gets_the_parentheses_and_spaces_that_it_needs() {
    assert_reprints("a=b*c; // d", "a=(x + y)*c; // d", |stmts| {
        let Expr::Binary { lhs, .. } = value(&mut stmts[0]) else { panic!() };
        **lhs = expr("       x+y");
    });
    assert_reprints("a=b+c;", "a=b or c;", |stmts| {
        let Expr::Binary { op, .. } = value(&mut stmts[0]) else { panic!() };
        *op = ExprOp::Or(Span::default());
    });
    assert_reprints("a = b*c  *  d;", "a = (b+c)  *  d;", |stmts| {
        let Expr::Binary { lhs, .. } = value(&mut stmts[0]) else { panic!() };
        let Expr::Binary { op, .. } = &mut **lhs else { panic!() };
        *op = ExprOp::Plus(Span::default());
    });
}

#[test]
fn a_part_that_is_added_or_wrapped_keeps_the_comments_around_it() {
    assert_reprints("a ; // b\n", "a = 1; // b\n", |stmts| {
        let Stmt::Set { value, .. } = &mut stmts[0] else { panic!() };
        *value = Some(Expr::Int(1.into()));
    });
    assert_reprints("a = /* b */ c+ d /* e */;", "a = /* b */ (c+ d) * 2 /* e */;", |stmts| {
        let (lhs, rhs) =
            (Child::new(value(&mut stmts[0]).clone()), Child::new(Expr::Int(2.into())));
        *value(&mut stmts[0]) =
            Expr::Binary { lhs, op: ExprOp::Star(Span::default()), rhs, span: Span::default() };
    });
}

const COMMENTED: &str = "
    // heading

    // above a
    a = 1;  // after a

    // section

    // above b
    b = 2; // after b
    c = 3;
    // ending
    ";

#[test]
fn a_new_statement_gets_a_line_and_takes_no_comment() {
    let text = lines(COMMENTED);
    assert_reprints(&text, &text.replace("// above a", "x = 9;\n// above a"), |it| {
        it.insert(0, stmt("x=9;"))
    });
    assert_reprints(&text, &text.replace("after a\n", "after a\nx = 9;\n"), |it| {
        it.insert(1, stmt("x=9;"))
    });
    assert_reprints(&text, &text.replace("3;\n", "3;\nx = 9;\n"), |it| it.push(stmt("x=9;")));
    assert_reprints("// only\n", "// only\nx = 9;\n", |it| it.push(stmt("x=9;")));
    assert_reprints("a; // b\n", "a; // b\nx = 9;\n", |it| it.push(stmt("x=9;")));
}

#[test]
fn a_removed_statement_takes_only_its_own_comments() {
    let text = lines(COMMENTED);
    let without_a = text.replace("// above a\na = 1;  // after a\n\n", "");
    assert_reprints(&text, &without_a, |it| _ = it.remove(0));
    assert_reprints(&text, &text.replace("// above b\nb = 2; // after b\n", ""), |it| {
        _ = it.remove(1)
    });
    assert_reprints(&text, &text.replace("c = 3;\n", ""), |it| _ = it.remove(2));
}

#[test]
fn a_replaced_statement_keeps_the_comments_and_a_moved_one_takes_them_along() {
    let text = lines(COMMENTED);
    assert_reprints(&text, &text.replace("b = 2;", "when x {}"), |it| it[1] = stmt("when x{}"));
    assert_reprints(
        "// above a\na=1; // after a\n// above b\nb=2; // after b\n",
        "// above b\nb=2; // after b\n// above a\na=1; // after a\n",
        |it| it.swap(0, 1),
    );
}

#[test]
fn a_new_item_is_laid_out_like_its_neighbours() {
    let push = |stmts: &mut Vec<Stmt>| items(&mut stmts[0]).push(Expr::Name("z".into()));
    assert_reprints("a = [b, c];", "a = [b, c, z];", push);
    assert_reprints("a = [];", "a = [z];", push);
    assert_reprints("a = [\n\tb, // c\n];\n", "a = [\n\tb, // c\n\tz,\n];\n", push);
    assert_reprints(
        "a = [\n  b, // c\n  d // e\n];\n",
        "a = [\n  b, // c\n  d, // e\n  z\n];\n",
        push,
    );
    assert_reprints("a = [\n  b, // c\n  d // e\n];\n", "a = [\n  b // c\n];\n", |it| {
        _ = items(&mut it[0]).pop()
    });
    assert_reprints("when a { b; }", "when a { b; x; }", |it| body(&mut it[0]).push(stmt("x;")));
    assert_reprints("when a {}\n", "when a {\n    x;\n}\n", |it| body(&mut it[0]).push(stmt("x;")));
}

#[test]
fn lines_that_move_into_a_block_are_indented_as_the_file_is() {
    let text = "when a {\n\t// b\n\tb  =  [\n\t\t1, // one\n\t];\n\tc; // c\n}\n";
    let expected = "when a {\n\twhen x {\n\t\t// b\n\t\tb  =  [\n\t\t\t1, // one\n\t\t];\n\t\tc; // c\n\t}\n}\n";
    assert_reprints(text, expected, |stmts| {
        let inner = std::mem::take(body(&mut stmts[0]));
        body(&mut stmts[0]).push(Stmt::When {
            test: Expr::Name("x".into()),
            body: inner,
            span: Span::default(),
        });
    });
}

#[test]
fn errors_are_those_of_the_text_or_of_the_tree() {
    let mut file = parse("a;\nbb;").unwrap();
    assert_eq!(reprint("a = ;", &file), Err(parse("a = ;").unwrap_err()));
    let Stmt::Set { name, .. } = &mut file.stmts[1] else { panic!() };
    *name = ll1::Token::new("no!", name.span().start);
    let error = reprint("a;\nbb;", &file).unwrap_err().locate("a;\nbb;");
    assert_eq!(
        error.to_string(),
        "2:1: `no!` as `name` of `Stmt::Set` would not be read as one `Name`"
    );
}

#[test]
fn under_layout_a_line_takes_the_indentation_of_its_block() {
    ll1::grammar! {
        #![print]
        layout Newline Indent Dedent;
        skip r"[ \t]+|#.*";
        token Name = r"[a-z]+";
        File -> stmts:Stmt+ ;
        Stmt -> "if" test:Name ":" Newline Indent body:Stmt+ Dedent | name:Name Newline ;
    }
    let text = "if a :\n   b  # b\n# c\nif c:\n d\n\ne";
    let mut file = parse(text).unwrap();
    assert_eq!(reprint(text, &file).unwrap(), text);
    let moved = file.stmts.remove(1);
    let Stmt::If { body, .. } = &mut file.stmts[0] else { panic!() };
    body.extend([moved, Stmt::Name { name: "x".into(), span: Span::default() }]);
    assert_eq!(
        reprint(text, &file).unwrap(),
        "if a :\n   b  # b\n   # c\n   if c:\n      d\n   x\n\ne"
    );
}

#[test]
fn comments_stay_with_their_items_where_line_breaks_are_tokens() {
    ll1::grammar! {
        #![print]
        skip r"[ \t]+|#.*";
        token Newline = r"\r?\n";
        token Name = r"[a-z]+";
        File -> Newline* entries:Entry* %% (Newline+) ;
        Entry -> key:Name "=" value:Name ;
    }
    let text = "a=x # after a\n# above b\nb=y # after b\n# above c\nc=z # after c\n";
    let edited = |edit: fn(&mut Vec<Entry>)| {
        let mut file = parse(text).unwrap();
        edit(&mut file.entries);
        reprint(text, &file).unwrap()
    };
    assert_eq!(edited(|_| {}), text);
    assert_eq!(edited(|it| _ = it.remove(1)), "a=x # after a\n# above c\nc=z # after c\n");
    assert_eq!(
        edited(|it| _ = it.remove(0)),
        "# above b\nb=y # after b\n# above c\nc=z # after c\n"
    );
    let push = |it: &mut Vec<Entry>| {
        it.push(Entry { key: "n".into(), value: "m".into(), span: Span::default() })
    };
    assert_eq!(edited(push), format!("{text}n = m\n"));
}

#[test]
fn a_grammar_with_state_is_parsed_again_with_a_state_of_its_own() {
    ll1::grammar! {
        #![print]
        #![state(Vec<u32>)]
        token Int: u32 = r"[0-9]+";
        Pair -> first:Sum "," second:Sum ;
        #[print(u32::to_string)]
        Sum: u32 -> terms:Int+ % "+" => { state.extend(&terms); terms.iter().sum() } ;
    }
    let (mut seen, text) = (Vec::new(), "1+2 , 3+4");
    let mut pair = parse(&mut seen, text).unwrap();
    pair.second.value += 1;
    assert_eq!(reprint(text, &pair).unwrap(), "1+2 , 8");
    assert_eq!(seen, [1, 2, 3, 4]);
}
