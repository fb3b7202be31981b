//! The life cycle, bad messages, and the synchronising of text.

use serde_json::{Value, json};

use crate::client::{Client, frame, items};
use crate::program::{Folder, LL1};

const SERVERS: [&[&str]; 2] = [&["lsp", "toy.ll1"], &["lsp", "--stdio"]];

#[test]
fn the_life_cycle_has_its_errors_and_exit_codes() {
    let folder = Folder::new();
    for arguments in SERVERS {
        let mut client = Client::spawn(&folder, LL1, arguments);
        assert_eq!(client.request("shutdown", Value::Null).unwrap_err()["code"], -32002);
        let started = client.request("initialize", json!({ "capabilities": {} })).unwrap();
        assert_eq!(started["capabilities"]["positionEncoding"], "utf-16");
        assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
        assert_eq!(client.request("textDocument/hover", Value::Null).unwrap_err()["code"], -32600);
        assert_eq!(client.exit(), Some(0));
        assert_eq!(Client::start(&folder, LL1, arguments, "utf-8").exit(), Some(1));
    }
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_goes_on() {
    let folder = Folder::new();
    for arguments in SERVERS {
        let mut client = Client::start(&folder, LL1, arguments, "utf-16");
        for (bytes, id, code) in [
            (frame("{ nonsense"), json!(null), -32700),
            (frame("[]"), json!(null), -32600),
            (frame(r#"{"id":"x","method":7}"#), json!("x"), -32600),
            ("Content-Length: 99999999999999\r\n\r\n{}".into(), json!(null), -32700),
            ("Content-Length: 1\r\n\r\n{\"rest\":1}".into(), json!(null), -32700),
        ] {
            client.write(&bytes);
            assert_eq!(client.request("no/such", Value::Null).unwrap_err()["code"], -32601);
            let response = client.wait_for(|it| it["error"].is_object());
            assert_eq!(
                (&response["id"], &response["error"]["code"]),
                (&id, &json!(code)),
                "{bytes}"
            );
        }
        assert_eq!(client.request("textDocument/hover", json!(3)).unwrap_err()["code"], -32602);
        assert_eq!(client.try_at_cursor("hover", "").unwrap_err()["message"], "`` is not open");
        client.notify("textDocument/didChange", json!({}));
        client.wait_for(|it| it["method"] == "window/logMessage");

        assert!(!client.open("a", "@").is_empty());
        let far = json!({ "line": 99, "character": 99 });
        let params = json!({ "textDocument": { "uri": client.uri }, "position": far });
        assert_eq!(client.request("textDocument/hover", params), Ok(Value::Null));
        client.notify("textDocument/didClose", json!({ "textDocument": { "uri": client.uri } }));
        assert!(client.diagnostics().is_empty());
    }
}

#[test]
fn random_edits_keep_both_sides_in_step_and_no_request_fails() {
    const PIECES: [&str; 14] = [
        "\r\n",
        "\n",
        "\r",
        "\"😀\"",
        "é",
        "let a=",
        ";",
        "fun f(a){",
        "}",
        "//😀",
        "print a",
        "\"",
        " ",
        "(",
    ];
    let (folder, mut rng) = (Folder::new(), fastrand::Rng::with_seed(28));
    for encoding in ["utf-8", "utf-16"] {
        let mut client = Client::start(&folder, LL1, SERVERS[0], encoding);
        let mut fresh = Client::start(&folder, LL1, SERVERS[0], encoding);
        client.open("a", "");
        for version in 2..60 {
            let text = client.text.clone();
            let is_place = |&at: &usize| {
                text.is_char_boundary(at)
                    && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
            };
            let places = Vec::from_iter((0..=text.len()).filter(is_place));
            let first = rng.usize(..places.len());
            let (start, end) =
                (places[first], places[(first + rng.usize(..3)).min(places.len() - 1)]);
            let piece = rng.choice(PIECES).unwrap();
            let range = json!({ "start": client.position(start), "end": client.position(end) });
            let params = json!({
                "textDocument": { "uri": client.uri, "version": version },
                "contentChanges": [{ "range": range, "text": piece }],
            });
            client.notify("textDocument/didChange", params);
            client.text.replace_range(start..end, piece);

            let diagnostics = client.diagnostics();
            let with_cursor = format!("{}‸{}", &client.text[..start], &client.text[start..]);
            assert_eq!(diagnostics, fresh.open("a", &with_cursor), "{with_cursor:?}");
            // This panics if a range is no place in the text.
            diagnostics.iter().for_each(|it| _ = client.text_of(&it["range"]));
            assert_eq!(client.ask("semanticTokens/full"), fresh.ask("semanticTokens/full"));
            for method in [
                "completion",
                "hover",
                "foldingRange",
                "selectionRange",
                "documentSymbol",
                "codeAction",
                "formatting",
            ] {
                fresh.ask(method);
            }
        }
    }
}

#[test]
fn a_burst_of_changes_is_analysed_once() {
    let folder = Folder::new();
    let mut client = Client::start(&folder, LL1, SERVERS[0], "utf-16");
    client.open("a", "");
    let change = |version: usize| {
        let params = json!({
            "textDocument": { "uri": client.uri, "version": version },
            "contentChanges": [{ "text": "let a = 1;"[..version].to_string() }],
        });
        frame(&json!({ "method": "textDocument/didChange", "params": params }).to_string())
    };
    let burst = String::from_iter((2..=10).map(change));
    client.write(&burst);
    let first = client.wait_for(|it| it["method"] == "textDocument/publishDiagnostics");
    assert_eq!(
        (&first["params"]["version"], items(&first["params"]["diagnostics"])),
        (&json!(10), &[][..])
    );
    client.request("shutdown", Value::Null).unwrap();
    assert!(client.unread.is_empty());
}
