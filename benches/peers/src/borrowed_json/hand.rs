use common::ast::{BorrowedJson as Json, unquote};

use crate::tokens::{self, SyntaxError};

#[derive(logos::Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
enum Token {
    #[token("{")]
    LBrace,
    #[token("}")]
    RBrace,
    #[token("[")]
    LBracket,
    #[token("]")]
    RBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("null")]
    Null,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1F]|\\(["\\/bfnrt]|u[0-9a-fA-F]{4}))*""#)]
    String,
}

type Cursor<'src> = tokens::Cursor<'src, Token>;

pub fn parse(text: &str) -> Result<Json<'_>, SyntaxError> {
    let mut cursor = Cursor::new(text);
    let document = value(&mut cursor)?;
    if cursor.at_end() { Ok(document) } else { Err(cursor.error()) }
}

fn value<'src>(cursor: &mut Cursor<'src>) -> Result<Json<'src>, SyntaxError> {
    let leaf = match cursor.peek() {
        Some(Token::LBracket) => {
            return cursor.list(value, Token::Comma, Token::RBracket).map(Json::Array);
        }
        Some(Token::LBrace) => {
            return cursor.list(member, Token::Comma, Token::RBrace).map(Json::Object);
        }
        Some(Token::Number) => Json::Number(cursor.text()),
        Some(Token::String) => Json::String(unquote(cursor.text())),
        Some(Token::Null) => Json::Null,
        Some(Token::True) => Json::Bool(true),
        Some(Token::False) => Json::Bool(false),
        _ => return Err(cursor.error()),
    };
    cursor.advance();
    Ok(leaf)
}

fn member<'src>(cursor: &mut Cursor<'src>) -> Result<(&'src str, Json<'src>), SyntaxError> {
    let key = cursor.text();
    cursor.expect(Token::String)?;
    cursor.expect(Token::Colon)?;
    Ok((unquote(key), value(cursor)?))
}
