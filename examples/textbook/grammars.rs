//! The grammars of the other examples, by name.

// Some stand in a whole program, of which only the grammar is wanted.
#![allow(dead_code, clippy::duplicate_mod)]

#[path = "../c/grammar.rs"]
mod c;
#[path = "../calc/main.rs"]
mod calc;
#[path = "../calc_natural/main.rs"]
mod calc_natural;
#[path = "../indent/main.rs"]
mod indent;
#[path = "../json/grammar.rs"]
mod json;
#[path = "../lua/grammar.rs"]
mod lua;
#[path = "../pl0/grammar.rs"]
mod pl0;
#[path = "../query/grammar.rs"]
mod query;
#[cfg(feature = "format")]
#[path = "../refactor/grammar.rs"]
mod refactor;
#[path = "../sql/grammar.rs"]
mod sql;
#[path = "../template/grammar.rs"]
mod template;
#[path = "../toml"]
mod toml {
    mod datetime;
    mod document;
    pub mod grammar;
    mod scalars;
}

mod textbook {
    ll1::grammar_file!("examples/textbook/expressions.ll1");
}

pub static ALL: &[(&str, &ll1::Grammar)] = &[
    ("c", &c::GRAMMAR),
    ("calc", &calc::GRAMMAR),
    ("calc_natural", &calc_natural::GRAMMAR),
    ("indent", &indent::GRAMMAR),
    ("json", &json::GRAMMAR),
    ("lua", &lua::GRAMMAR),
    ("pl0", &pl0::GRAMMAR),
    ("query", &query::GRAMMAR),
    #[cfg(feature = "format")]
    ("refactor", &refactor::GRAMMAR),
    ("sql", &sql::GRAMMAR),
    ("template", &template::GRAMMAR),
    ("textbook", &textbook::GRAMMAR),
    ("toml", &toml::grammar::GRAMMAR),
];
