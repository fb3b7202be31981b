//! Shows the textbook's expression grammar at work on an input, or draws its tree.
//!
//! `cargo run --example textbook -- "(0+1)*0"`
//!
//! `cargo run --example textbook -- --dot "(0+1)*0" | dot -Tpng -o tree.png`
//!
//! With the feature `railroad` it also draws any example's grammar:
//!
//! `cargo run --example textbook --features railroad -- --railroad lua > lua.html`

#[path = "../common/mod.rs"]
mod common;
#[cfg(feature = "railroad")]
mod grammars;

use std::process::ExitCode;

ll1::grammar_file!("examples/textbook/expressions.ll1");

fn lesson(grammar: ll1::Grammar, text: &str) -> String {
    let row = |rule: &str, first: &str, follow: &str| format!("{rule:4}{first:13}{follow}");
    let mut sets = vec![row("", "FIRST", "FOLLOW")];
    sets.extend(grammar.rules().map(|rule| {
        row(rule, &grammar.first(rule).to_string(), &grammar.follow(rule).to_string())
    }));
    let trace = grammar.trace(text);
    let derivation = trace.leftmost().map(|derivation| derivation.to_string());
    let sections = [
        ("Grammar", grammar.to_string()),
        ("Sets", sets.join("\n")),
        ("Table", grammar.table().to_string()),
        ("Trace", trace.to_string()),
        ("Leftmost derivation", derivation.unwrap_or("None: the input has errors.".into())),
        ("Tree", grammar.syntax_tree(text).to_string()),
    ];
    let underline = |title: &str| "-".repeat(title.len());
    sections.map(|(title, body)| format!("{title}\n{}\n{body}", underline(title))).join("\n\n")
}

#[cfg(feature = "railroad")]
fn railroad(example: &str) -> common::Outcome {
    let Some((_, grammar)) = grammars::ALL.iter().find(|(name, _)| *name == example) else {
        let names: Vec<_> = grammars::ALL.iter().map(|(name, _)| *name).collect();
        return Err(format!("no example is named {example:?}; try {}", names.join(", ")).into());
    };
    Ok(grammar.railroad())
}

#[cfg(not(feature = "railroad"))]
fn railroad(_example: &str) -> common::Outcome {
    Err("`--railroad` needs `cargo run --features railroad`".into())
}

fn main() -> ExitCode {
    let grammar = GRAMMAR.recovery(ll1::Recovery::Panic);
    let arguments = common::arguments();
    let (output, text) = match &arguments[..] {
        [flag, text] | [text, flag] if flag == "--dot" => {
            (grammar.syntax_tree(text).dot().to_string(), text)
        }
        [flag, example] if flag == "--railroad" => return common::finish(railroad(example)),
        [text] if !text.starts_with("--") => (lesson(grammar, text), text),
        _ => {
            return common::finish(Err(
                "usage: textbook [--dot] EXPRESSION | --railroad EXAMPLE".into()
            ));
        }
    };
    // Broken input is worth showing too, so its errors come after the output.
    let (shown, errors) = (common::finish(Ok(output)), grammar.check(text));
    if errors.is_empty() { shown } else { common::finish(Err(errors.into())) }
}
