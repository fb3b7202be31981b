//! What the grammar accepts, and the trees that it builds.

use crate::grammar::{Exp, PrefixExp, RetStat, Stat, Var, parse};

#[test]
fn every_construct_parses() {
    let chunks = [
        include_str!("../../examples/lua/sample.lua"),
        "",
        "local a <const>, b <close> = 1, nil; local c",
        "function m.n:o(x, ...) return ...; end local function f(...) end",
        "for i = 1, #t, 2 do if a then break elseif b then goto l else ::l:: end end",
        "for k, v in pairs { [1] = 2; a = 'b', a == b, f[[s]], } do end",
        "repeat (f)().x[1], y = nil, function() end until true while false do end",
        "x = 3 + 3. + .5e-3 + 0xA.8p+1 + 0x.1 + 0xe+1",
        "x = '\\a\\'\\x41\\255\\u{7FFFFFFF}\\z \n \\\r\né'",
        "x = [==[ ]] ]=] ]==] --[=[ \n ]] ]=] --[= not long\n--",
    ];
    for chunk in chunks {
        assert_eq!(parse(chunk).err(), None, "{chunk}");
    }
}

#[test]
fn near_misses_are_refused() {
    let chunks = ["f() = 1", "(a) = 1", "a.b", "a:b", "return 1 x = 2", "x = {,}", "f(a,)"];
    for chunk in chunks.into_iter().chain(["function f(..., a) end", "x = {a.b = 1}", "x = é"]) {
        assert!(parse(chunk).is_err(), "{chunk}");
    }
}

#[test]
fn bad_tokens_say_why() {
    let cases = [
        ("3x", "malformed number"),
        ("1..2", "malformed number"),
        ("0x", "malformed number"),
        ("'a\n'", "unfinished string"),
        ("[=[ ]]", "unfinished long string"),
        ("--[[", "unfinished long comment"),
        (r"'\é'", "invalid escape sequence"),
        (r"'\256'", "a decimal escape stops at 255"),
        (r"'\x4'", r"`\x` takes two hexadecimal digits"),
        (r"'\u{80000000}'", r"`\u{…}` takes a hexadecimal number up to 7FFFFFFF"),
    ];
    for (token, reason) in cases {
        let error = parse(&format!("x = {token}")).unwrap_err();
        let column = 5 + token.find('\\').unwrap_or(0);
        assert_eq!(error.to_string(), format!("1:{column}: {reason}"));
        assert_eq!(error.is_incomplete(), reason.starts_with("unfinished long"), "{token}");
    }
}

fn bracketed(exp: &Exp, text: &str) -> String {
    match exp {
        Exp::Or { lhs, rhs, .. }
        | Exp::And { lhs, rhs, .. }
        | Exp::Compare { lhs, rhs, .. }
        | Exp::Concat { lhs, rhs, .. }
        | Exp::Sum { lhs, rhs, .. }
        | Exp::Power { lhs, rhs, .. } => {
            let operator = &text[lhs.span().end..rhs.span().start];
            format!("({}{operator}{})", bracketed(lhs, text), bracketed(rhs, text))
        }
        Exp::Unary { op, operand, .. } => {
            format!("({}{})", &text[op.span()], bracketed(operand, text))
        }
        _ => text[exp.span()].into(),
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    let cases = [
        ("a or b and c < d < e", "(a or (b and ((c < d) < e)))"),
        ("a .. b .. c - d - e", "(a .. (b .. ((c - d) - e)))"),
        ("-a ^ -b ^ c + d", "((-(a ^ (-(b ^ c)))) + d)"),
    ];
    for (exp, expected) in cases {
        let text = format!("return {exp}");
        let Some(RetStat::Return { values: Some(list), .. }) = parse(&text).unwrap().block.ret
        else {
            panic!("{text} returns nothing");
        };
        assert_eq!(bracketed(&list.exps[0], &text), expected);
    }
}

#[test]
fn suffixes_lean_left_and_go_on_past_a_line_end() {
    let text = "a.b\n(c)[d] = 1";
    let stats = parse(text).unwrap().block.stats;
    let [Stat::Assign { vars, .. }] = &stats[..] else { panic!("{stats:?}") };
    let [Var::Index { table, .. }] = &vars[..] else { panic!("{vars:?}") };
    let PrefixExp::FunctionCall(call) = &**table else { panic!("{table:?}") };
    assert_eq!(&text[call.callee.span()], "a.b");
}
