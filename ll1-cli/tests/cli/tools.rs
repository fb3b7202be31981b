//! Programs with a grammar compiled into them.

use serde_json::json;

use crate::client::Client;
use crate::program::{CHECKOUT, Folder, example};

#[test]
fn the_lua_example_is_a_complete_tool() {
    let folder = Folder::new();
    let lua = |arguments: &[&str], input: &str| folder.run(example("lua"), arguments, input);
    lua(&["check", &format!("{CHECKOUT}/examples/lua/sample.lua")], "").succeeds();
    lua(&["check"], "x = [==[ ]] ]==] +").fails(1, "error: expected an expression");
    assert_eq!(
        lua(&["fmt"], "if x then\nf( [[ a ]] )\nend").succeeds(),
        "if x then\n    f([[ a ]])\nend\n"
    );
    assert!(lua(&["sets"], "").succeeds().starts_with("FIRST(Chunk) = "));
    lua(&["parse", "--quiet"], &lua(&["sentences", "-n", "1"], "").succeeds()).succeeds();
    assert!(lua(&["--help"], "").succeeds().contains("Usage: lua <COMMAND>"));

    let mut client = Client::start(&folder, example("lua"), &["lsp"], "utf-16");
    client.open(
        "a.lua",
        "-- How many.\nlocal count = 1\nlocal t = {count = count}\nreturn t.count + ‸count",
    );
    let renamed = "-- How many.\nlocal n = 1\nlocal t = {count = n}\nreturn t.count + n";
    assert_eq!(client.rename("n").unwrap(), renamed);
    assert_eq!(client.hover(), "```\nlocal count = 1\n```\n\nHow many.");
    for typed in ["‸", "if ‸", "if total then\n  to‸\nend", "print(1, ‸"] {
        client.open("b.lua", &format!("local total = 1\n{typed}"));
        assert!(client.completions().contains(&"total".into()), "{typed}");
    }
    for typed in ["return total.‸", "x = 1‸", "x = 'open ‸", "--[[ open ‸"] {
        client.open("c.lua", &format!("local total = 1\n{typed}"));
        assert!(client.completions().is_empty(), "{typed}");
    }
    client.open("d.lua", "local function f(a, b)\n  local c\nend");
    let outline = client.ask("documentSymbol");
    assert_eq!(outline[0]["children"][2]["name"], "c");
}

#[test]
fn a_tool_can_have_its_own_lexer_and_diagnostics() {
    let folder = Folder::new();
    let ports = |command, input| folder.run(example("ports"), &[command], input);
    assert!(ports("parse", "open 8080").succeeds().contains("Port \"8080\" 5..9"));
    ports("parse", "open 80").fails(1, "error: port 80 is reserved\n --> <stdin>:1:6");
    ports("check", "open 80 close").fails(1, "error: expected");
    ports("fmt", "").fails(2, "error: a grammar with `extern token` has no formatter");
    assert_eq!(ports("--version", "").succeeds(), "ports 1.0\n");

    let mut client = Client::start(&folder, example("ports"), &["lsp"], "utf-16");
    assert_eq!(client.capabilities["documentFormattingProvider"], false);
    let diagnostics = client.open("a", "open 8080 22 ‸");
    assert_eq!(client.text_of(&diagnostics[0]["range"]), "22");
    assert_eq!(diagnostics[0]["source"], json!("ports"));
    assert_eq!(client.completions(), ["close", "open"]);
}
