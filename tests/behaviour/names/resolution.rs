//! `tree.names()` on a small language.

use ll1::inspect::SyntaxNode;

ll1::grammar! {
    token Name = r"[a-z]+";
    token Number = r"[0-9]+";

    File -> body:Stmt* ;
    Stmt -> "let" #[defines(variable, from = end)] pattern:Pattern "=" value:Expr ";"
          | "fun" #[defines(function, hoisted)] name:Name
                #[scope] ("(" #[defines(variable)] parameters:Name* % "," ")" body:Stmt)
          | #[scope] "{" body:Stmt* "}" => Block
          | "do" #[scope] body:Stmt* "end"
          | "use" value:Expr ";" ;
    Pattern -> #[binder] Name | "[" items:Pattern* % "," "]" => List ;
    Expr -> #[refers(variable, function)] Name
          | Number
          | #[left(2)] lhs:Expr "+" rhs:Expr => Add
          | #[prefix(1)] #[scope] "fn" #[defines(variable)] name:Name "=>" body:Expr => Lambda ;
}

fn show(node: SyntaxNode) -> String {
    format!("{}{}", node.text(), node.span().start)
}

/// Each reference, with the offset of its definition.
fn links(text: &str) -> String {
    let tree = GRAMMAR.syntax_tree(text);
    let names = tree.names();
    let link = |node| match names.definition_of(node) {
        Some(definition) => show(definition),
        None => format!("{}?", node.text()),
    };
    Vec::from_iter(names.references().map(link)).join(" ")
}

/// What is visible at the `|`.
fn visible(marked: &str) -> String {
    let text = marked.replace('|', "");
    let tree = GRAMMAR.syntax_tree(&text);
    Vec::from_iter(tree.names().visible_at(marked.find('|').unwrap()).map(show)).join(" ")
}

#[test]
fn a_reference_finds_the_nearest_visible_definition() {
    assert_eq!(links("let x = x; { let x = x; use x; } use x;"), "x? x4 x17 x4");
    assert_eq!(links("use f; fun f(a, b) use a + b + f; use a;"), "f11 a13 b16 f11 a?");
    assert_eq!(links("let [a, [b]] = a; use a + b;"), "a? a5 b9");
    assert_eq!(links("use (x) ; use fn x => x + fn x => x; use x;"), "x? x17 x29 x?");
    assert_eq!(links("fun f() {} let f = 1; use f;"), "f15");
}

#[test]
fn parentheses_that_mark_off_a_scope_change_no_field() {
    let file = parse("fun f(a, b) {}").unwrap();
    let Stmt::Fun { name, parameters, body, .. } = &file.body[0] else { panic!() };
    assert_eq!((name.text(), parameters.len(), body.span().range()), ("f", 2, 12..14));
}

#[test]
fn broken_text_keeps_its_names() {
    assert_eq!(links("let a = ; { let b = a use b; use a + ;"), "a4 b16 a4");
    assert_eq!(links("let = 1; use ? a;"), "a?");
}

#[test]
fn what_is_visible_at_a_cursor() {
    assert_eq!(visible("let a = |1;"), "");
    assert_eq!(visible("let a = 1;| fun f() {}"), "a4 f15");
    assert_eq!(visible("let a = 1; { let a = 2; let b = 3; |}"), "b28 a17");
    assert_eq!(visible("let a = 1; { let a = 2; }| "), "a4");
    assert_eq!(visible("do let a = 1;  |  end"), "a7");
    assert_eq!(visible("do | fun f() {} end"), "f8");
    assert_eq!(visible("| { fun f() {} }"), "");
    assert_eq!(visible("fun f(a) { use |"), "a6 f4");
    assert_eq!(visible("fun f(a) {} |"), "f4");
    assert_eq!(visible("use fn x => |"), "x7");
    assert_eq!(visible("use fn x => x|;"), "x7");
}

#[test]
fn definitions_have_kinds_and_scopes() {
    let tree = GRAMMAR.syntax_tree(" fun f(a) use a + a + f; ");
    let names = tree.names();
    let outline = names.definitions().map(|it| {
        (it.kind(), it.node().text(), it.depth(), it.scope().range(), it.declaration().variant())
    });
    assert_eq!(
        Vec::from_iter(outline),
        [("function", "f", 0, 0..25, Some("Fun")), ("variable", "a", 1, 6..24, Some("Fun"))]
    );
    let [parameter, reference, keyword] = [7, 14, 1].map(|at| tree.node_at(at).unwrap());
    for node in [parameter, reference] {
        assert_eq!(Vec::from_iter(names.references_to(node).map(show)), ["a14", "a18"]);
        assert_eq!(names.resolve(node).unwrap().kind(), "variable");
    }
    assert_eq!(Vec::from_iter(names.kinds_wanted(reference)), ["variable", "function"]);
    assert!(names.definition_of(keyword).is_none() && names.references_to(keyword).count() == 0);
    let other = tree.clone();
    assert!(names.definition_of(other.node_at(14).unwrap()).is_none());
}

#[test]
fn a_rename_is_checked_for_capture_both_ways() {
    let tree = GRAMMAR.syntax_tree("let a = 1; { let b = 2; use a + b + c; }");
    let captured = |at, name| {
        let captured = tree.names().captured_by_rename(tree.node_at(at).unwrap(), name);
        Vec::from_iter(captured.into_iter().map(show)).join(" ")
    };
    assert_eq!([captured(4, "b"), captured(17, "a"), captured(4, "c")], ["a28", "a28", "c36"]);
    assert_eq!(captured(4, "d"), "");
}

#[test]
fn names_follow_ignore_case() {
    let rules = r#"token N = r"\w+"; S -> #[defines(v)] N #[refers(v)] N* ;"#;
    for (setting, unresolved) in [("#![ignore_case]", 1), ("", 3)] {
        let grammar = super::load(&format!("{setting} {rules}")).unwrap();
        let tree = grammar.syntax_tree("Σοφόςk σοφόσK ΣΟΦΌΣK Σοφός\u{212A}");
        assert_eq!(tree.names().unresolved().count(), unresolved);
    }
}

#[test]
fn deep_and_long_texts_need_no_stack() {
    let text = "{ let a = a; ".repeat(50_000) + &"}".repeat(50_000);
    let tree = GRAMMAR.max_depth(usize::MAX).syntax_tree(&text);
    assert!(tree.errors().is_empty());
    let names = tree.names();
    assert_eq!((names.unresolved().count(), names.definitions().count()), (1, 50_000));
    assert_eq!(names.visible_at(text.find('}').unwrap()).count(), 1);
}
