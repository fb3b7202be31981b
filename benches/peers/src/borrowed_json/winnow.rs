//! On bytes, with `dispatch!`, and with white space taken once, after each token.

use common::ast::BorrowedJson as Json;
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, preceded, repeat, separated, separated_pair,
    terminated,
};
use winnow::error::{ContextError, ParseError};
use winnow::stream::Stream;
use winnow::token::{any, one_of, take_while};
use winnow::{Parser, Result};

type Bytes<'src> = &'src [u8];

pub fn parse(text: &str) -> Result<Json<'_>, ParseError<Bytes<'_>, ContextError>> {
    preceded(blank, value).parse(text.as_bytes())
}

fn value<'src>(input: &mut Bytes<'src>) -> Result<Json<'src>> {
    let items = || separated(0.., value, (b',', blank));
    let members = || separated(0.., member, (b',', blank));
    let bare = dispatch! {peek(any);
        b'"' => string.map(Json::String),
        b'-' | b'0'..=b'9' => number.map(Json::Number),
        b'[' => delimited((b'[', blank), items(), b']').map(Json::Array),
        b'{' => delimited((b'{', blank), members(), b'}').map(Json::Object),
        b'n' => "null".map(|_| Json::Null),
        b't' => "true".map(|_| Json::Bool(true)),
        b'f' => "false".map(|_| Json::Bool(false)),
        _ => fail,
    };
    terminated(bare, blank).parse_next(input)
}

fn member<'src>(input: &mut Bytes<'src>) -> Result<(&'src str, Json<'src>)> {
    separated_pair(string, (blank, b':', blank), value).parse_next(input)
}

fn number<'src>(input: &mut Bytes<'src>) -> Result<&'src str> {
    let whole = alt((b'0'.void(), digits));
    let fraction = (b'.', digits).void();
    let exponent = (one_of((b'e', b'E')), opt(one_of((b'+', b'-'))), digits).void();
    (opt(b'-'), whole, opt(fraction), opt(exponent)).take().map(as_text).parse_next(input)
}

fn string<'src>(input: &mut Bytes<'src>) -> Result<&'src str> {
    let inside = (unescaped, repeat::<_, _, (), _, _>(0.., (escape, unescaped))).take();
    delimited(b'"', inside, b'"').map(as_text).parse_next(input)
}

#[inline(always)]
fn digits(input: &mut Bytes) -> Result<()> {
    if pass_while(input, |byte| byte.is_ascii_digit()) > 0 { Ok(()) } else { fail(input) }
}

#[inline(always)]
fn unescaped(input: &mut Bytes) -> Result<()> {
    pass_while(input, |byte| byte >= b' ' && byte != b'"' && byte != b'\\');
    Ok(())
}

fn escape(input: &mut Bytes) -> Result<()> {
    let letter = dispatch! {any;
        b'u' => take_while(4, |byte: u8| byte.is_ascii_hexdigit()).void(),
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        _ => fail,
    };
    preceded(b'\\', letter).parse_next(input)
}

#[inline(always)]
fn blank(input: &mut Bytes) -> Result<()> {
    pass_while(input, |byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
    Ok(())
}

/// Like `take_while`, which is not inlined in a build with one codegen unit.
#[inline(always)]
fn pass_while(input: &mut Bytes, wanted: impl Fn(u8) -> bool) -> usize {
    let len = input.offset_for(|byte| !wanted(byte)).unwrap_or(input.eof_offset());
    input.next_slice(len).len()
}

#[allow(unsafe_code, reason = "checking UTF-8 again is work that no other contestant does")]
fn as_text(bytes: &[u8]) -> &str {
    // SAFETY: `number` and `string` cut a `str`, and only beside ASCII bytes.
    unsafe { str::from_utf8_unchecked(bytes) }
}
