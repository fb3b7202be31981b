//! A logos lexer, and a pass over its tokens that turns indentation into `Indent` and `Dedent`.

use std::ops::Range;

use logos::Logos;

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(skip r"[ \t]+")]
#[logos(skip(r"#[^\n]*", allow_greedy = true))]
pub enum Tok<'src> {
    #[regex(r"[A-Za-z_][A-Za-z0-9_-]*")]
    Key(&'src str),
    #[regex(r#"=[ \t]*"[^"\n]*""#, |lexer| lexer.slice()[1..].trim().trim_matches('"'))]
    #[regex(r##"=[ \t]*[^\s"#]\S*([ \t]+[^\s#]\S*)*"##, |lexer| lexer.slice()[1..].trim())]
    Value(&'src str),
    #[token(":")]
    Colon,
    #[token("\n")]
    Newline,
    Indent,
    Dedent,
}

pub type Lexeme<'src> = (Result<Tok<'src>, &'static str>, Range<usize>);

pub fn tokens(text: &str) -> Vec<Lexeme<'_>> {
    let mut tokens = Vec::new();
    // The indentation of each open block, as text: a tab is never taken for some number of spaces.
    let mut margins = vec![""];
    let (mut line_start, mut is_blank) = (0, true);
    let last_newline = (Ok(Tok::Newline), text.len()..text.len());
    for (token, span) in Tok::lexer(text).spanned().chain([last_newline]) {
        let ends_line = token == Ok(Tok::Newline);
        if is_blank && !ends_line {
            let layout = change_margin(&mut margins, &text[line_start..span.start]);
            tokens.extend(layout.into_iter().map(|token| (token, span.start..span.start)));
        }
        if !(is_blank && ends_line) {
            tokens.push((token.map_err(|()| complaint(&text[span.clone()])), span.clone()));
        }
        (line_start, is_blank) = (span.end, ends_line);
    }
    let closing = change_margin(&mut margins, "");
    tokens.extend(closing.into_iter().map(|token| (token, text.len()..text.len())));
    tokens
}

fn complaint(unread: &str) -> &'static str {
    if unread.starts_with('=') {
        "a value that is empty or starts with `#` needs a pair of double quotes"
    } else {
        "unexpected character"
    }
}

fn change_margin<'src>(
    margins: &mut Vec<&'src str>,
    margin: &'src str,
) -> Vec<Result<Tok<'src>, &'static str>> {
    if let Some(level) = margins.iter().position(|open| *open == margin) {
        margins.drain(level + 1..).map(|_| Ok(Tok::Dedent)).collect()
    } else if margins.last().is_some_and(|innermost| margin.starts_with(innermost)) {
        margins.push(margin);
        vec![Ok(Tok::Indent)]
    } else {
        vec![Err("this indentation matches no open section")]
    }
}
