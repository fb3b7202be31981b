//! The server for the language of `toy.ll1`. In a text, `‸` is the cursor.

use serde_json::{Value, json};

use crate::client::{Client, items};
use crate::program::{Folder, LL1};

/// Runs a test once in each encoding.
fn serve(test: impl Fn(&mut Client)) {
    let folder = Folder::new();
    for encoding in ["utf-16", "utf-8"] {
        test(&mut Client::start(&folder, LL1, &["lsp", "toy.ll1"], encoding));
    }
}

#[test]
fn an_error_has_its_place_its_repair_and_its_opener() {
    serve(|client| {
        let diagnostics = client.open("a", "// 😀\r\nprint f(\"😀\"‸2);\r\n");
        assert_eq!(
            client.marked(diagnostics.iter().map(|it| &it["range"])),
            "// 😀\r\nprint f(\"😀\"«2»);\r\n"
        );
        let (title, fixed) = client.fix();
        assert_eq!((&*title, &*fixed), ("Insert `,`", "// 😀\r\nprint f(\"😀\",2);\r\n"));

        let diagnostics = client.open("b", "print \"😀\" + f(g(h(1");
        let related = &diagnostics[0]["relatedInformation"][0];
        assert_eq!(client.marked([&related["location"]["range"]]), "print \"😀\" + f(g(h«(»1");
        assert_eq!(related["message"], "the `(` is never closed");
    });
}

#[test]
fn completion_has_the_keywords_and_the_names_that_can_come() {
    serve(|client| {
        for (text, labels) in [
            ("‸", &["fun", "let", "print", "run"][..]),
            ("let a = 1; fun f(b) { let c = ‸ } let d = 1;", &["a", "b", "f"]),
            ("let a = 1; fun f(b) {} run ‸", &["f"]),
            ("let a = 1; let ‸", &[]),
            ("let a = 1; // ‸", &[]),
            ("let a = 1; print \"‸\";", &[]),
        ] {
            client.open("a", text);
            assert_eq!(client.completions(), labels, "{text}");
        }
        client.open("a", "let été = 1; print \"😀\" + ét‸;");
        let edit = client.ask("completion")[0]["textEdit"].take();
        assert_eq!(client.edited(&json!([edit])), "let été = 1; print \"😀\" + été;");
    });
}

#[test]
fn highlighting_tells_tokens_and_kinds_of_names_apart() {
    serve(|client| {
        client.open("a", "fun f(é) { // 😀\r\n print \"😀\r\n b\" + f(1); }");
        let data = client.ask("semanticTokens/full")["data"].take();
        let types = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
        let (mut line, mut column, mut found) = (0, 0, Vec::new());
        for token in items(&data).chunks(5) {
            let [down, right, length, class, modifiers] =
                [0, 1, 2, 3, 4].map(|it| token[it].as_u64().unwrap());
            (line, column) = (line + down, if down == 0 { column + right } else { right });
            let place = |character| json!({ "line": line, "character": character });
            let text =
                client.text_of(&json!({ "start": place(column), "end": place(column + length) }));
            found.push(format!(
                "{text} {}{}",
                types[class as usize].as_str().unwrap(),
                "*".repeat(modifiers as usize)
            ));
        }
        let expected = "fun keyword, f function*, é variable*, // 😀 comment, print keyword, \
                        \"😀 string, b\" string, + operator, f function, 1 number";
        assert_eq!(found.join(", "), expected);
    });
}

#[test]
fn folding_and_selection_follow_the_tree() {
    serve(|client| {
        client.open(
            "a",
            "// a\n// b\nlet a = 1;\nfun f() {\n  print 1;\n  print f(\n    1 + ‸2\n  );\n}\n",
        );
        let folds = client.ask("foldingRange");
        let lines = Value::from_iter(
            items(&folds).iter().map(|it| json!([it["startLine"], it["endLine"]])),
        );
        assert_eq!(lines, json!([[0, 1], [3, 7], [5, 6]]));

        let selection = client.ask("selectionRange")[0].take();
        let chain = std::iter::successors(Some(&selection), |it| it.get("parent"));
        let texts = Vec::from_iter(chain.map(|it| client.text_of(&it["range"])));
        assert_eq!(texts[..3], ["2", "1 + 2", "f(\n    1 + 2\n  )"]);
        assert_eq!(texts.last(), Some(&&*client.text));
    });
}

#[test]
fn formatting_changes_only_the_white_space_that_is_wrong() {
    serve(|client| {
        client.open("a", "print \"😀\"+1;\r\nfun f() {\r\nprint 2;\r\n}\r\n");
        let edits = client.ask("formatting");
        assert_eq!(
            client.edited(&edits),
            "print \"😀\" + 1;\r\nfun f() {\r\n    print 2;\r\n}\r\n"
        );
        assert_eq!(items(&edits).len(), 3);
        client.open("b", "print  ;");
        assert_eq!(client.ask("formatting"), Value::Null);
    });
}

#[test]
fn names_lead_to_their_definitions_even_in_broken_text() {
    serve(|client| {
        client.open(
            "a",
            "// A <b>sum</b>.\nlet a = 1;\nfun f(a) { print a; } print ;\nprint \"😀\" + a‸;",
        );
        let definition = client.ask("definition");
        assert!(client.marked([&definition["range"]]).contains("let «a» = 1"));
        assert!(
            client
                .references()
                .ends_with("«a» = 1;\nfun f(a) { print a; } print ;\nprint \"😀\" + «a»;")
        );
        assert_eq!(client.hover(), "```\nlet a = 1;\n```\n\nA \\<b\\>sum\\</b\\>.");

        client.open("b", "// Of f.\nfun f(a) { let b = ‸a; }\nlet c = 1;");
        assert_eq!(client.hover(), "```\nfun f(a) { let b = a; }\n```");
        let outline = client.ask("documentSymbol");
        let names =
            |list: &Value| Value::from_iter(items(list).iter().map(|it| it["name"].clone()));
        assert_eq!(
            (names(&outline), names(&outline[0]["children"])),
            (json!(["f", "c"]), json!(["a", "b"]))
        );
        assert_eq!(client.text_of(&outline[0]["range"]), "fun f(a) { let b = a; }");
    });
}

#[test]
fn a_rename_must_keep_the_meaning() {
    serve(|client| {
        client.open("a", "let ‸a = 1; let c = 2;\nfun f(b) { print \"😀\" + a + b + outside; }");
        let range = client.ask("prepareRename");
        assert_eq!(client.text_of(&range), "a");
        let renamed = "let été = 1; let c = 2;\nfun f(b) { print \"😀\" + été + b + outside; }";
        assert_eq!(client.rename("été").unwrap(), renamed);
        for (name, reason) in [
            ("let", "`let` is a keyword"),
            ("b", "the `a` on line 2 would then refer to another definition"),
            ("outside", "the `outside` on line 2 would then refer to another definition"),
            ("c", "`c` is defined in the same scope, on line 1"),
            ("7", "`7` cannot be a name here"),
            ("x ", "`x ` cannot be a name here"),
            ("", "`` cannot be a name here"),
        ] {
            assert_eq!(client.rename(name).unwrap_err(), reason);
        }
        client.open("b", "print ‸outside;");
        assert_eq!(client.ask("prepareRename"), Value::Null);
        assert!(client.rename("x").is_err());
        client.open("c", "let a = 1;\nlat a = 2;\nprint ‸a;");
        assert_eq!(client.rename("x").unwrap_err(), "mend the syntax error on line 2 first");
    });
}

#[test]
fn the_grammar_is_reloaded_and_may_be_broken_meanwhile() {
    let folder = Folder::new();
    folder.write("g.ll1", r#"include "word.ll1"; S -> Word* ;"#);
    let mut client = Client::start(&folder, LL1, &["lsp", "g.ll1"], "utf-16");
    let complaint = |client: &mut Client| {
        client.wait_for(|it| it["method"] == "window/showMessage")["params"]["message"].to_string()
    };
    assert!(complaint(&mut client).contains("g.ll1:1:9: there is no file `word.ll1`"));
    client.open_without_waiting("a", "‸yes");
    assert_eq!(
        client.try_at_cursor("completion", "").unwrap_err()["message"],
        "the grammar has errors"
    );

    // A rename changes the file at once, so the server cannot see half of it.
    let save = |text: &str| {
        std::fs::rename(
            folder.write("new/file", text).0.join("new/file"),
            folder.0.join("word.ll1"),
        )
        .unwrap();
    };
    save(r#"Word -> "no" ;"#);
    assert_eq!(client.diagnostics().len(), 1);
    save(r#"Word -> "no" | Gone ;"#);
    assert!(
        complaint(&mut client).contains("word.ll1:1:16: there is no rule or token named `Gone`")
    );
    assert_eq!(client.completions(), ["no"]);
    save(r#"Word -> "no" | "yes" ;"#);
    assert!(client.diagnostics().is_empty());
    assert_eq!(client.completions(), ["no", "yes"]);
}
