//! A tool with a lexer and diagnostics of its own, for lists such as `open 8080 8443 close 9000`.
//!
//! `echo open 80 | cargo run --example ports -- check`

use std::ops::Range;

use ll1::Error;

#[derive(Clone)]
enum Word<'src> {
    Keyword(&'src str),
    Port(u16),
}

ll1::grammar! {
    extern token Word<'src> {
        "open" = Word::Keyword("open"),
        "close" = Word::Keyword("close"),
        #[sample("8080")]
        Port: u16 = Word::Port(_),
    }

    Rules -> rules:Rule* ;
    Rule -> action:("open" | "close") ports:Port+ ;
}

fn lex(text: &str) -> impl Iterator<Item = (Result<Word<'_>, &'static str>, Range<usize>)> + Clone {
    text.split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let token = match word.starts_with(char::is_alphabetic) {
            true => Ok(Word::Keyword(word)),
            false => word.parse().map(Word::Port).map_err(|_| "this is no port"),
        };
        (token, start..start + word.len())
    })
}

fn reserved_ports(text: &str) -> Vec<Error> {
    let tree = parse(lex(text)).expect("the tool passes on only text without syntax errors");
    let reserved = tree.rules.iter().flat_map(|rule| &rule.ports).filter(|port| port.value < 1024);
    reserved.map(|port| Error::custom(port.span, format!("port {port} is reserved"))).collect()
}

fn main() -> std::process::ExitCode {
    ll1_cli::Tool::with_lexer(&GRAMMAR, lex).version("1.0").diagnostics(reserved_ports).run()
}
