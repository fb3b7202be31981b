//! Lua 5.4, in the shape of "The Complete Syntax of Lua" in its reference manual.

use ll1::Complaint;

ll1::grammar! {
    skip r"[ \t\r\n\x0B\x0C]+";
    skip r"--" scan comment;
    #[name("a `#!` line")]
    token Shebang = r"#![^\n]*";
    #[name("a name")]
    token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name("a string")]
    #[sample("''")]
    #[sample(r#""a\tb\u{e9}""#)]
    #[sample("[==[two]]\nlines]==]")]
    token LiteralString = r#"["']|\[=*\["# scan string;
    #[name("a number")]
    token Numeral = r"(?x)
        ([0-9]+ (\. [0-9]*)? | \. [0-9]+) ([eE] [-+]? [0-9]+)?
      | 0[xX] ([0-9a-fA-F]+ (\. [0-9a-fA-F]*)? | \. [0-9a-fA-F]+) ([pP] [-+]? [0-9]+)?
    " scan end_of_numeral;

    Chunk -> shebang:Shebang? block:Block ;
    Block -> stats:Stat* ret:RetStat? ;

    #[name("a statement")]
    #[rewrite]
    #[recover]
    Stat -> ";"                                                         => Empty
          | vars:Var+ % "," "=" values:ExpList                          => Assign
          | FunctionCall                                                => Call
          | "::" #[defines(label, hoisted)] name:Name "::"              => Label
          | "break"                                                     => Break
          | "goto" #[refers(label)] label:Name                          => Goto
          | #[scope] "do" body:Block "end"                              => Do
          | #[scope] "while" condition:Exp "do" body:Block "end"        => While
          | #[scope] "repeat" body:Block "until" condition:Exp          => Repeat
          | "if" branches:Branch+ % "elseif"
                otherwise:("else" #[scope] Block)? "end"                => If
          | #[scope] "for" #[defines(local, from = body)] name:Name
                "=" start:Exp "," limit:Exp step:("," Exp)?
                "do" body:Block "end"                                   => NumericFor
          | #[scope] "for" #[defines(local, from = body)] names:NameList
                "in" values:ExpList "do" body:Block "end"               => GenericFor
          | "function" name:FuncName body:FuncBody                      => Function
          | "local" "function" #[defines(local)] name:Name body:FuncBody => LocalFunction
          | "local" #[defines(local, from = end)] names:AttName+ % ","
                values:("=" ExpList)?                                   => Local ;

    Branch   -> condition:Exp "then" #[scope] body:Block ;
    AttName  -> #[binder] name:Name #[format(spaced)] attrib:("<" Name ">")? ;
    #[recover]
    RetStat  -> "return" values:ExpList? ";"? => Return ;
    FuncName -> #[refers(local)] first:Name path:("." Name)* method:(#[format(tight_before, tight_after)] ":" Name)? ;
    NameList -> #[binder] names:Name+ % "," ;
    ExpList  -> exps:Exp+ % "," ;

    #[name("an expression")]
    Exp -> "nil" | "false" | "true" | Numeral | LiteralString
         | "..."                                                        => Varargs
         | "function" body:FuncBody                                     => Function
         | PrefixExp
         | TableConstructor
         | #[left(1)]    lhs:Exp "or" rhs:Exp                           => Or
         | #[left(2)]    lhs:Exp "and" rhs:Exp                          => And
         | #[left(3)]    lhs:Exp op:("<" | ">" | "<=" | ">=" | "~=" | "==") rhs:Exp => Compare
         | #[left(4)]    lhs:Exp "|" rhs:Exp                            => BitOr
         | #[left(5)]    lhs:Exp "~" rhs:Exp                            => BitXor
         | #[left(6)]    lhs:Exp "&" rhs:Exp                            => BitAnd
         | #[left(7)]    lhs:Exp op:("<<" | ">>") rhs:Exp               => Shift
         | #[right(8)]   lhs:Exp ".." rhs:Exp                           => Concat
         | #[left(9)]    lhs:Exp op:("+" | "-") rhs:Exp                 => Sum
         | #[left(10)]   lhs:Exp op:("*" | "/" | "//" | "%") rhs:Exp    => Product
         | #[prefix(11)] op:("not" | "#" | "-" | "~") operand:Exp       => Unary
         | #[right(12)]  lhs:Exp "^" rhs:Exp                            => Power ;

    /// A `(` after one of these always starts a call, even on a new line.
    #[rewrite]
    #[greedy]
    PrefixExp -> Var | FunctionCall | "(" inner:Exp ")"                 => Parenthesized ;

    Var -> #[refers(local)] Name
         | table:PrefixExp "[" key:Exp "]"                              => Index
         | table:PrefixExp "." name:Name                                => Member ;

    FunctionCall -> callee:PrefixExp method:(#[format(tight_before, tight_after)] ":" Name)?
                    args:Args ;
    #[name("arguments")]
    Args -> "(" list:ExpList? ")"                                       => List
          | TableConstructor
          | LiteralString ;

    #[boxed]
    #[scope]
    FuncBody -> "(" #[defines(local)] params:ParList? ")" block:Block "end" ;
    #[rewrite]
    ParList -> names:NameList varargs:("," "...")?                      => Named
             | "..."                                                    => Varargs ;

    TableConstructor -> "{" fields:Field* %% ("," | ";") "}" ;
    #[rewrite]
    Field -> "[" key:Exp "]" "=" value:Exp                              => Keyed
           | name:Name "=" value:Exp                                    => Named
           | Exp                                                        => Positional ;
}

/// The length of a token after its opening, or why it is bad.
type Scan = Result<usize, Complaint>;

/// To Lua, `3x` and `1..2` are each one bad numeral.
fn end_of_numeral(_numeral: &str, rest: &str) -> Scan {
    match rest.as_bytes().first() {
        Some(b'a'..=b'z' | b'A'..=b'Z' | b'_' | b'.') => Err("malformed number".into()),
        _ => Ok(0),
    }
}

fn comment(_dashes: &str, rest: &str) -> Scan {
    let after_level = rest.strip_prefix('[').map(|after| after.trim_start_matches('='));
    match after_level.and_then(|after| after.strip_prefix('[')) {
        Some(body) => {
            let opening = &rest[..rest.len() - body.len()];
            let len = long_bracket(opening, body, "unfinished long comment")?;
            Ok(opening.len() + len)
        }
        None => Ok(rest.bytes().position(is_newline).unwrap_or(rest.len())),
    }
}

fn string(opening: &str, rest: &str) -> Scan {
    let &[quote] = opening.as_bytes() else {
        return long_bracket(opening, rest, "unfinished long string");
    };
    let (bytes, mut len) = (rest.as_bytes(), 0);
    loop {
        match bytes.get(len) {
            None | Some(b'\n' | b'\r') => return Err("unfinished string".into()),
            Some(b'\\') => match escape(&rest[len + 1..]) {
                Ok(escaped) => len += 1 + escaped,
                Err(why) => return Err(Complaint::at(len..len + 2, why)),
            },
            Some(&byte) if byte == quote => return Ok(len + 1),
            Some(_) => len += 1,
        }
    }
}

/// The length of `body` up to and including the bracket that closes `opening`.
fn long_bracket(opening: &str, body: &str, unfinished: &str) -> Scan {
    let closing = opening.replace('[', "]");
    Ok(body.find(&closing).ok_or_else(|| Complaint::incomplete(unfinished))? + closing.len())
}

/// The length of the escape whose backslash comes just before `rest`.
fn escape(rest: &str) -> Result<usize, &'static str> {
    let bytes = rest.as_bytes();
    match bytes {
        [] => Err("unfinished string"),
        [b'\r', b'\n', ..] | [b'\n', b'\r', ..] => Ok(2),
        [byte, ..] if b"abfnrtv\\\"'\n\r".contains(byte) => Ok(1),
        [b'z', after @ ..] => Ok(1 + count(after, |byte| matches!(byte, b' ' | b'\t'..=b'\r'))),
        [b'x', high, low, ..] if high.is_ascii_hexdigit() && low.is_ascii_hexdigit() => Ok(3),
        [b'x', ..] => Err("`\\x` takes two hexadecimal digits"),
        [b'u', b'{', after @ ..] => {
            let end = 2 + count(after, u8::is_ascii_hexdigit);
            match (i32::from_str_radix(&rest[2..end], 16), bytes.get(end)) {
                (Ok(_), Some(b'}')) => Ok(end + 1),
                _ => Err("`\\u{…}` takes a hexadecimal number up to 7FFFFFFF"),
            }
        }
        [b'0'..=b'9', ..] => {
            let digits = count(bytes, u8::is_ascii_digit).min(3);
            rest[..digits].parse::<u8>().map(|_| digits).or(Err("a decimal escape stops at 255"))
        }
        _ => Err("invalid escape sequence"),
    }
}

fn count(bytes: &[u8], wanted: fn(&u8) -> bool) -> usize {
    bytes.iter().take_while(|byte| wanted(byte)).count()
}

fn is_newline(byte: u8) -> bool {
    byte == b'\n' || byte == b'\r'
}
