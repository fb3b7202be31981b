use common::ast::Json;
use common::unescape;

use super::lexer::Token;
use crate::tokens::{self, SyntaxError};

type Cursor<'src> = tokens::Cursor<'src, Token>;

pub fn parse(text: &str) -> Result<Json, SyntaxError> {
    let mut cursor = Cursor::new(text);
    let document = value(&mut cursor)?;
    if cursor.at_end() { Ok(document) } else { Err(cursor.error()) }
}

fn value(cursor: &mut Cursor) -> Result<Json, SyntaxError> {
    let keyword = match cursor.peek() {
        Some(Token::Number) => return cursor.take(str::parse).map(Json::Number),
        Some(Token::String) => return cursor.take(unescape).map(Json::String),
        Some(Token::LBracket) => {
            return cursor.list(value, Token::Comma, Token::RBracket).map(Json::Array);
        }
        Some(Token::LBrace) => {
            return cursor.list(member, Token::Comma, Token::RBrace).map(Json::Object);
        }
        Some(Token::Null) => Json::Null,
        Some(Token::True) => Json::Bool(true),
        Some(Token::False) => Json::Bool(false),
        _ => return Err(cursor.error()),
    };
    cursor.advance();
    Ok(keyword)
}

fn member(cursor: &mut Cursor) -> Result<(String, Json), SyntaxError> {
    if cursor.peek() != Some(Token::String) {
        return Err(cursor.error());
    }
    let key = cursor.take(unescape)?;
    cursor.expect(Token::Colon)?;
    Ok((key, value(cursor)?))
}
