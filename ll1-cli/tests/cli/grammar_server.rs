//! The server for `.ll1` files. In a text, `‸` is the cursor.

use serde_json::json;

use crate::client::{Client, items};
use crate::program::{Folder, LL1};

fn start(folder: &Folder) -> Client {
    Client::start(folder, LL1, &["lsp"], "utf-16")
}

#[test]
fn the_attribute_that_the_advice_names_is_a_fix_that_works() {
    let folder = Folder::new();
    let many = String::from_iter((0..5).map(|n| format!("R{n} -> R{n} \"a\" | \"{n}\" ;\n")));
    let many = format!("S -> R0 R1 R2 R3 R4 ;\n‸{many}");
    for (text, title, start_of_fixed) in [
        (
            "// 😀\r\n‸S -> \"😀\" \"b\" | \"😀\" \"c\" ;",
            "Add `#[rewrite]`",
            "// 😀\r\n#[rewrite] S ->",
        ),
        (
            "S -> if S Else | x\n‸Else -> else S | ε",
            "Add `#[greedy]`",
            "S -> if S Else | x\n#[greedy] Else",
        ),
        ("‸<list> ::= <list> a | a", "Add `#[rewrite]`", "#[rewrite] <list>"),
        (
            r#"‸E -> E "+" E | E "*" E | "x" ;"#,
            "Add `#[left(1)]` and `#[left(2)]`",
            r#"E -> #[left(1)] E "+" E | #[left(2)] E"#,
        ),
        (
            "S -> A \"a\" \"a\" \"b\" ;\n#[lookahead(2)] ‸A -> \"a\" \"a\" \"c\" | ;",
            "Add `#[lookahead(3)]`",
            "S -> A \"a\" \"a\" \"b\" ;\n#[lookahead(3)] A",
        ),
        (&many, "Add `#![rewrite]`", "#![rewrite]\nS ->"),
    ] {
        let mut client = start(&folder);
        assert!(client.open("g.ll1", text)[0]["message"].as_str().unwrap().contains("\nhelp: "));
        let (found, fixed) = client.fix();
        assert!(found == title && fixed.starts_with(start_of_fixed), "{found}: {fixed}");
        let left = client.open("g.ll1", &fixed);
        assert!(left.iter().all(|it| it["severity"] != 1), "{fixed}: {left:?}");
    }
}

#[test]
fn a_warning_has_the_name_that_allows_it() {
    let folder = Folder::new();
    let mut client = start(&folder);
    let diagnostics = client.open("g.ll1", r#"S -> "😀" ; Lost -> "b" ;"#);
    assert_eq!(
        (&diagnostics[0]["severity"], client.text_of(&diagnostics[0]["range"])),
        (&json!(2), "Lost")
    );
    assert!(diagnostics[0]["code"].as_str().unwrap().starts_with("unused"));
}

#[test]
fn rules_and_tokens_can_be_followed_in_a_grammar_with_errors() {
    let folder = Folder::new();
    let mut client = start(&folder);
    let text = "token Int = r\"[0-9]+\";\nS -> \"😀\" ‸Tail \";\" Gone Int ;\n/// The *rest*.\nTail -> \"+\" Int | ;";
    assert!(!client.open("g.ll1", text).is_empty());
    let definitions = client.ask("definition");
    assert!(client.marked([&definitions[0]["range"]]).ends_with("«Tail» -> \"+\" Int | ;"));
    assert_eq!(client.references().matches("«Tail»").count(), 2);
    assert_eq!(
        client.hover(),
        "```\nFIRST(Tail) = { +, ε }\nFOLLOW(Tail) = { ; }\n```\n\nThe \\*rest\\*."
    );
    let outline = client.ask("documentSymbol");
    assert_eq!(Vec::from_iter(items(&outline).iter().map(|it| &it["name"])), ["Int", "S", "Tail"]);

    client.open("h.ll1", r#"token Int = r"[0-9]+"; S -> Two<‸Int> ; Two<Int> -> Int Int ;"#);
    assert_eq!(
        client.references(),
        r#"token «Int» = r"[0-9]+"; S -> Two<«Int»> ; Two<Int> -> Int Int ;"#
    );
    assert_eq!(client.hover(), "```\ntoken Int = [0-9]+\n```");
}

#[test]
fn a_rename_must_give_a_name_that_is_free() {
    let folder = Folder::new();
    let mut client = start(&folder);
    client.open("g.ll1", "E -> id ‸E'\nE' -> + id E' | ε");
    assert_eq!(client.rename("Rest").unwrap(), "E -> id Rest\nRest -> + id Rest | ε");
    assert_eq!(client.rename("E").unwrap_err(), "the grammar has a `E` already");
    assert_eq!(
        client.rename("id").unwrap_err(),
        "`id` means something else in this grammar already"
    );
    assert_eq!(client.rename("a b").unwrap_err(), "`a b` cannot be a name in this grammar");

    client.open("h.ll1", "<list> ::= <one ‸item> <one item>\n<one item> ::= x");
    assert_eq!(
        client.rename("an entry").unwrap(),
        "<list> ::= <an entry> <an entry>\n<an entry> ::= x"
    );
}

#[test]
fn an_included_file_is_a_part_of_the_grammar() {
    let folder = Folder::new();
    folder.write("lib/item.ll1", r#"Item -> "(" List ")" | Gone ;"#);
    let mut client = start(&folder);
    let (list, item) = (client.uri_of("list.ll1"), client.uri_of("lib/item.ll1"));
    let diagnostics =
        client.open("list.ll1", r#"include "lib/item.ll1"; List -> "[" ‸Item* "]" ;"#);
    assert_eq!(diagnostics[0]["relatedInformation"][0]["location"]["uri"], item);
    assert_eq!(client.ask("definition")[0]["uri"], item);

    // The editor's text counts and not the file's, and `List` is known there.
    assert!(client.open("lib/item.ll1", r#"‸Item -> "(" List ")" ;"#).is_empty());
    let edit = client.try_at_cursor("rename", "Entry").unwrap();
    assert_eq!([&list, &item].map(|uri| items(&edit["changes"][uri]).len()), [1, 1]);

    client.unread.clear();
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": item } }));
    client.uri = list;
    assert_eq!(client.diagnostics().len(), 1);
    folder.write("lib/item.ll1", r#"Item -> "x" ;"#);
    while !client.diagnostics().is_empty() {}
}
