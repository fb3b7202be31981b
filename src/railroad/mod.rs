//! One HTML page with a diagram for each rule. It needs no other file and has no script.

mod diagram;
mod html;

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use ll1_grammar::syntax::{Document, Origin, Pattern, Token};

use diagram::draw;
use html::{anchor, code, docs, links, prose, text};

const STYLE: &str = include_str!("style.css");
const KEY: &str = "Follow a track from the left to its end. <span class=\"literal\">Text</span> stands for \
    itself, and a <span class=\"token\">Token</span> or a <span class=\"rule\">Rule</span> links to \
    its definition.";
const OPERATORS: &str = " A note such as <i>left 2</i> gives an operator's associativity and level, and \
    a higher level binds tighter.";
const ANY_CASE: &str = "Keywords may be written in any letter case.";
const BOUNDS: &str = " <code>@2</code> after a rule allows only its operators from level 2 up.";

pub fn page(written: &Document) -> String {
    let drawings: Vec<_> = written.rules.iter().map(|rule| draw(written, rule)).collect();
    let section = |name: &str, heading: &str, body: &str| {
        let users = written.rules.iter().zip(&drawings).filter(|(_, it)| it.uses.contains(name));
        let users = links(users.map(|(rule, _)| rule.name.as_str()).filter(|&user| user != name));
        let users = line("Used by", &users);
        let id = anchor(name);
        format!("<section id=\"{id}\">\n<h3>{heading}</h3>\n{body}{users}</section>\n")
    };
    let title =
        format!("Syntax of {}", text(written.rules.first().map_or("", |rule| rule.name.as_str())));
    let operators = if drawings.iter().any(|it| it.has_operators) { OPERATORS } else { "" };
    let bounds = if drawings.iter().any(|it| it.has_bounds) { BOUNDS } else { "" };
    let mut page = format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n<body>\n<h1>{title}</h1>\n\
         {}<p>{KEY}{operators}{bounds}</p>\n<nav>\n{}{}</nav>\n<h2>Rules</h2>\n",
        docs(&written.docs) + &docs(if written.ignores_case { ANY_CASE } else { "" }),
        line("Rules:", &links(written.rules.iter().map(|rule| rule.name.as_str()))),
        line("Tokens:", &links(written.tokens.iter().map(|token| token.name.as_str()))),
    );
    for (rule, drawing) in written.rules.iter().zip(&drawings) {
        let heading = match &rule.parameters[..] {
            [] => rule.name.clone(),
            parameters => format!("{}<{}>", rule.name, parameters.join(", ")),
        };
        let body = format!("{}<figure>\n{}</figure>\n", docs(&rule.docs), drawing.svg);
        page += &section(&rule.name, &text(&heading), &body);
    }
    if !written.tokens.is_empty() {
        page += "<h2>Tokens</h2>\n";
    }
    for token in &written.tokens {
        let wording = token.display.as_ref().map(|it| format!(" <small>{}</small>", prose(it)));
        page += &section(
            &token.name,
            &(text(&token.name) + &wording.unwrap_or_default()),
            &describe(token),
        );
    }
    if !written.skips.is_empty() {
        page += "<h2>Skipped between tokens</h2>\n";
    }
    page.extend(written.skips.iter().map(describe_pattern));
    page + "</body>\n</html>\n"
}

fn describe_pattern(Pattern { regex, is_scanned }: &Pattern) -> String {
    let verb = if *is_scanned { "Starts with" } else { "Matches" };
    match regex.contains('\n') {
        true => format!("{}<pre>{}</pre>\n", line(verb, "this pattern:"), text(regex.trim_end())),
        false => line(verb, &format!("the pattern {}", code(regex))),
    }
}

fn describe(token: &Token) -> String {
    let codes = |texts: &[String]| texts.iter().map(|it| code(it)).collect::<Vec<_>>().join(", ");
    let origin = match &token.origin {
        Origin::Pattern(pattern) => describe_pattern(pattern),
        Origin::Extern => String::new(),
        Origin::Newline => docs("The end of a line."),
        Origin::Indent => docs("The start of a block of lines that are indented further."),
        Origin::Dedent => docs("The end of an indented block."),
    };
    docs(&token.docs)
        + &origin
        + &line("For example", &codes(&token.samples))
        + &line("It may also be one of the keywords", &codes(&token.soft_keywords))
}

/// A paragraph of small print, unless it has nothing to say.
fn line(lead: &str, html: &str) -> String {
    if html.is_empty() { String::new() } else { format!("<p class=\"aside\">{lead} {html}</p>\n") }
}
