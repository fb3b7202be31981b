//! Lua 5.4 source in the shape of a large module.

use super::random::Random;

const OPERATORS: [&str; 12] = ["+", "-", "*", "/", "%", "^", "..", "==", "~=", "<", "and", "or"];

/// A module of at least `bytes` bytes.
pub fn module(bytes: usize) -> String {
    let random = &mut Random::new();
    let mut text = String::from("local M = {}\n");
    while text.len() < bytes {
        let (comment, name) = (phrase(random), random.word());
        let (parameters, body) = (names(random), block(random, 1));
        text += &format!("\n--[[ {comment} ]]\nfunction M.{name}({parameters})\n{body}\nend\n");
    }
    text + "\nreturn M\n"
}

fn block(random: &mut Random, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let statements = random.list(1..=6, "\n", |random| {
        if depth < 4 && random.one_in(4) {
            format!("{indent}{}", compound_statement(random, depth))
        } else {
            format!("{indent}{}", simple_statement(random))
        }
    });
    if random.one_in(3) {
        format!("{statements}\n{indent}return {}", expression(random, 0))
    } else {
        statements
    }
}

fn compound_statement(random: &mut Random, depth: usize) -> String {
    let indent = "  ".repeat(depth);
    let body = |random: &mut Random| format!("\n{}\n{indent}", block(random, depth + 1));
    let (name, value, first) = (random.word(), expression(random, 0), body(random));
    match random.below(8) {
        0 => format!("while {value} do{first}end"),
        1 => format!("repeat{first}until {value}"),
        2 => format!("for {name} = 1, {value} do{first}end"),
        3 => format!("for _, {name} in pairs({value}) do{first}end"),
        4 => format!("local function {name}({}){first}end", names(random)),
        5 => format!(
            "if {value} then{first}elseif {name} then{}else{}end",
            body(random),
            body(random)
        ),
        _ => format!("if {value} then{first}end"),
    }
}

fn simple_statement(random: &mut Random) -> String {
    match random.below(8) {
        0 => format!("-- {}", phrase(random)),
        1 | 2 => call(random, 0),
        3 | 4 => format!("{} = {}", variable(random), expression(random, 0)),
        _ => format!("local {} = {}", names(random), expression(random, 0)),
    }
}

fn expression(random: &mut Random, depth: usize) -> String {
    let lhs = operand(random, depth);
    if random.one_in(3) {
        format!("{lhs} {} {}", random.pick(&OPERATORS), expression(random, depth))
    } else {
        lhs
    }
}

fn operand(random: &mut Random, depth: usize) -> String {
    let field =
        |random: &mut Random| format!("{} = {}", random.word(), expression(random, depth + 1));
    match random.below(16) {
        0 | 1 if depth < 2 => call(random, depth),
        2 if depth < 2 => format!("{{ {} }}", random.list(0..=4, ", ", field)),
        3 if depth < 2 => format!("({})", expression(random, depth + 1)),
        4 => format!("{}{}", random.pick(&["not ", "#", "-"]), variable(random)),
        5 => random.pick(&["nil", "true", "false", "0.5", "1e9", "0xFF", r"'\n'"]).to_owned(),
        6 | 7 => random.below(100).to_string(),
        8 => format!("\"{}\"", phrase(random)),
        _ => variable(random),
    }
}

fn call(random: &mut Random, depth: usize) -> String {
    let arguments = random.list(0..=3, ", ", |random| expression(random, depth + 1));
    if random.one_in(3) {
        format!("{}:{}({arguments})", variable(random), random.word())
    } else {
        format!("{}({arguments})", variable(random))
    }
}

fn variable(random: &mut Random) -> String {
    match random.below(6) {
        0 => format!("{}[{}]", random.word(), random.word()),
        1 => words(random, 3, "."),
        _ => random.word().to_owned(),
    }
}

fn names(random: &mut Random) -> String {
    words(random, 2, ", ")
}

fn phrase(random: &mut Random) -> String {
    words(random, 6, " ")
}

fn words(random: &mut Random, at_most: usize, separator: &str) -> String {
    random.list(1..=at_most, separator, |random| random.word().to_owned())
}
