//! Follows winnow's performance advice: bytes in place of characters, `dispatch!`
//! in place of `alt`, and strings taken in runs.

use common::ast::Json;
use common::unescape;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, fail, opt, peek, preceded, repeat, separated, separated_pair,
};
use winnow::error::{ContextError, ParseError};
use winnow::token::{any, one_of, take_till};
use winnow::{Parser, Result};

pub fn parse(text: &str) -> Result<Json, ParseError<&[u8], ContextError>> {
    delimited(multispace0, value, multispace0).parse(text.as_bytes())
}

fn value(input: &mut &[u8]) -> Result<Json> {
    dispatch! {peek(any);
        b'n' => "null".map(|_| Json::Null),
        b't' => "true".map(|_| Json::Bool(true)),
        b'f' => "false".map(|_| Json::Bool(false)),
        b'-' | b'0'..=b'9' => number.map(Json::Number),
        b'"' => string.map(Json::String),
        b'[' => array.map(Json::Array),
        b'{' => object.map(Json::Object),
        _ => fail,
    }
    .parse_next(input)
}

fn array(input: &mut &[u8]) -> Result<Vec<Json>> {
    let items = separated(0.., value, padded(b','));
    delimited((b'[', multispace0), items, (multispace0, b']')).parse_next(input)
}

fn object(input: &mut &[u8]) -> Result<Vec<(String, Json)>> {
    let members = separated(0.., separated_pair(string, padded(b':'), value), padded(b','));
    delimited((b'{', multispace0), members, (multispace0, b'}')).parse_next(input)
}

fn number(input: &mut &[u8]) -> Result<f64> {
    let whole = alt(((one_of(b'1'..=b'9'), digit0).void(), b'0'.void()));
    let fraction = (b'.', digit1).void();
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1).void();
    (opt(b'-'), whole, opt(fraction), opt(exponent)).take().parse_to().parse_next(input)
}

fn string(input: &mut &[u8]) -> Result<String> {
    let plain = || take_till(0.., |byte| matches!(byte, b'"' | b'\\' | b'\0'..=b'\x1F'));
    let escapes = repeat::<_, _, (), _, _>(0.., preceded((b'\\', any), plain()));
    (b'"', plain(), escapes, b'"')
        .take()
        .try_map(str::from_utf8)
        .try_map(unescape)
        .parse_next(input)
}

fn padded<'src>(punctuation: u8) -> impl Parser<&'src [u8], u8, ContextError> {
    delimited(multispace0, punctuation, multispace0)
}
