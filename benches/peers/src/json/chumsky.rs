//! Uses chumsky's default error type, which is its fastest.

use chumsky::prelude::*;
use common::ast::Json;
use common::unescape;

pub fn parser<'src>() -> impl Parser<'src, &'src str, Json> {
    recursive(|value| {
        let fraction = just('.').then(text::digits(10));
        let exponent = one_of("eE").then(one_of("+-").or_not()).then(text::digits(10));
        let number = just('-')
            .or_not()
            .then(text::int(10))
            .then(fraction.or_not())
            .then(exponent.or_not())
            .to_slice()
            .from_str()
            .unwrapped();

        let plain = any().filter(|c| !matches!(c, '"' | '\\' | '\0'..='\x1F'));
        let string = plain
            .or(just('\\').ignore_then(any()))
            .repeated()
            .delimited_by(just('"'), just('"'))
            .to_slice()
            .try_map(|token, _| unescape(token).map_err(|_| EmptyErr::default()));

        let array = value
            .clone()
            .separated_by(just(','))
            .collect()
            .delimited_by(just('[').padded(), just(']'));
        let object = string
            .padded()
            .then_ignore(just(':'))
            .then(value)
            .separated_by(just(','))
            .collect()
            .delimited_by(just('{').padded(), just('}'));

        choice((
            string.map(Json::String),
            number.map(Json::Number),
            object.map(Json::Object),
            array.map(Json::Array),
            just("null").to(Json::Null),
            just("true").to(Json::Bool(true)),
            just("false").to(Json::Bool(false)),
        ))
        .padded()
    })
}
