use common::ast::Json;
use common::job::Outcome;
use common::unescape;
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "json/pest.pest"]
struct Grammar;

pub fn parse(text: &str) -> Outcome<Json> {
    let mut pairs = Grammar::parse(Rule::document, text)?;
    value(pairs.next().expect("a document has a value"))
}

fn value(pair: Pair<Rule>) -> Outcome<Json> {
    Ok(match pair.as_rule() {
        Rule::null => Json::Null,
        Rule::boolean => Json::Bool(pair.as_str() == "true"),
        Rule::number => Json::Number(pair.as_str().parse()?),
        Rule::string => Json::String(unescape(pair.as_str())?),
        Rule::array => Json::Array(pair.into_inner().map(value).collect::<Outcome<_>>()?),
        Rule::object => {
            let mut pairs = pair.into_inner();
            let mut members = Vec::with_capacity(pairs.len() / 2);
            while let (Some(key), Some(member)) = (pairs.next(), pairs.next()) {
                members.push((unescape(key.as_str())?, value(member)?));
            }
            Json::Object(members)
        }
        rule => unreachable!("{rule:?} is not a value"),
    })
}
