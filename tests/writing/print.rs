//! `print` writes a text that reads back as an equal tree, or says why there is none.

use ll1::{Child, ErrorKind, Span};

use crate::lines;

const NOWHERE: Span = Span::new(0, 0);

/// The text of each parse is printed as given, or as it is where only one is given.
macro_rules! assert_prints {
    ($($text:expr $(=> $printed:expr)?),* $(,)?) => {$({
        let tree = parse($text).unwrap();
        let printed = print(&tree).unwrap();
        assert_eq!(printed.trim_end_matches('\n'), [$text $(, $printed)?].last().unwrap().trim_end_matches('\n'));
        assert_eq!(parse(&printed).unwrap(), tree);
    })*};
}

mod arithmetic {
    ll1::grammar! {
        #![print]
        token Int: u32 = r"[0-9]+";
        Expr -> #[nonassoc(1)] lhs:Expr "<" rhs:Expr => Less
              | #[prefix(2)] "not" operand:Expr => Not
              | #[left(3)] lhs:Expr op:("+" | "-") rhs:Expr => Binary
              | #[left(4)] lhs:Expr op:("*" | "/") rhs:Expr => Binary
              | #[prefix(5)] "-" operand:Expr => Negate
              | #[right(6)] lhs:Expr "^" rhs:Expr => Power
              | #[postfix(7)] operand:Expr "!" => Factorial
              | "[" low:Expr@4 "+" high:Expr "]" => Range
              | "(" inner:Expr ")" => { inner }
              | Int ;
    }
}

#[test]
fn parentheses_stand_where_precedence_needs_them_and_nowhere_else() {
    use arithmetic::*;
    assert_prints! {
        "(1 + 2) * 3", "1 - (2 - 3)", "(1 ^ 2) ^ 3", "(1 < 2) < 3", "1 < (2 < 3)", "(-1) ^ 2", "(-1)!",
        "1 * (not 2) + 3",
        "[(1 + 2) + 3 + 4]",
        "((1 * 2)) + (3)" => "1 * 2 + 3",
        "(1 - 2) - (3 ^ (4 ^ 5))" => "1 - 2 - 3 ^ 4 ^ 5",
        "1 ^ (-(2!))" => "1 ^ -2!",
        "007" => "7",
    }
}

/// Every tree with this many operators.
fn expressions(operators: usize) -> Vec<String> {
    let Some(rest) = operators.checked_sub(1) else { return vec!["1".into()] };
    let mut all = Vec::new();
    for operand in expressions(rest) {
        all.extend([format!("not ({operand})"), format!("-({operand})"), format!("({operand})!")]);
    }
    for left in 0..=rest {
        for (lhs, rhs) in expressions(left)
            .iter()
            .flat_map(|lhs| expressions(rest - left).into_iter().map(move |rhs| (lhs, rhs)))
        {
            all.extend(["<", "+", "*", "^"].map(|sign| format!("({lhs}) {sign} ({rhs})")));
        }
    }
    all
}

#[test]
fn no_pair_of_parentheses_can_be_left_out() {
    use arithmetic::*;
    for text in expressions(3) {
        let tree = parse(&text).unwrap();
        let printed = print(&tree).unwrap();
        assert_eq!(parse(&printed).unwrap(), tree, "{printed}");
        let mut open = Vec::new();
        for (at, character) in printed.char_indices() {
            open.extend((character == '(').then_some(at));
            if let Some(start) = open.pop_if(|_| character == ')') {
                let without =
                    [&printed[..start], &printed[start + 1..at], &printed[at + 1..]].join(" ");
                assert_ne!(parse(&without).as_ref(), Ok(&tree), "{printed}");
            }
        }
    }
}

#[test]
fn a_ladder_of_rules_gets_parentheses_too() {
    ll1::grammar! {
        #![print]
        #![rewrite]
        token Name = r"[a-z]+";
        Stmt -> "if" test:Sum<Plain> "{" "}" | "do" value:Expr ;
        Expr -> Sum<Any> ;
        #[into(Expr)] Sum<A> -> lhs:Sum<A> "+" rhs:Product<A> => Add | Product<A> ;
        #[into(Expr)] Product<A> -> lhs:Product<A> "*" rhs:A => Multiply | A ;
        #[into(Expr)] Plain -> Name | _:"(" Expr _:")" ;
        #[into(Expr)] Any -> Plain | name:Name "{" "}" => Struct ;
    }
    assert_prints! {
        "do (a + b) * (c * d)",
        "do (a * b) + (s {})" => "do a * b + s {}",
        "if (s {}) {}",
        "if (a + s {}) {}" => "if a + (s {}) {}",
    }
}

mod script {
    ll1::grammar! {
        #![print]
        skip r"\s+|#.*";
        token Name = r"[a-z]+";
        soft "say" as Name;
        File -> stmts:Stmt* ;
        #[greedy] #[recover] #[allow(lost_name)]
        Stmt -> "if" test:Sum then:Child otherwise:("else" Stmt)? => If
              | "{" stmts:Stmt* "}" => Block
              | "say" words:Name+ % "," ";" => Say
              | "let" name:Name ":" ty:Name "=" value:Sum ";" => Let
              | target:Name "!" => Call ;
        Child -> "then" stmt:Stmt ;
        Sum -> #[left(1)] lhs:Sum "+" rhs:Sum => Add
             | #[left(2)] lhs:Sum "*" rhs:Sum => Multiply
             | "(" inner:Sum ")" => Group
             | Name ;
    }
}

#[test]
fn statements_get_a_line_each() {
    use script::*;
    let text = "let a :b=c+d; {say a,say; {} {a! # gone\n}} if a then {b!} else c!";
    let expected = "
        let a: b = c + d;
        {
            say a, say;
            {}
            {
                a!
            }
        }
        if a then {
            b!
        } else c!
        ";
    assert_eq!(print(&parse(text).unwrap()).unwrap(), lines(expected));
}

#[test]
fn a_tree_that_has_no_text_is_an_error_that_names_the_node() {
    use script::*;
    let refusal = |stmt| {
        let error = print(&File { stmts: vec![stmt], span: NOWHERE }).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unprintable);
        error.message().to_string()
    };
    let name = |text: &'static str| ll1::Child::new(Sum::Name(text.into()));
    let call = |target: &'static str| Stmt::Call { target: target.into(), span: NOWHERE };

    let sum = ll1::Child::new(Sum::Add { lhs: name("a"), rhs: name("b"), span: NOWHERE });
    let value = Sum::Multiply { lhs: sum, rhs: name("c"), span: NOWHERE };
    assert_eq!(
        refusal(Stmt::Let { name: "x".into(), ty: "t".into(), value, span: NOWHERE }),
        "`Sum::Add` cannot stand as `lhs` of `Sum::Multiply` without parentheses, \
         and the grammar has none that only pass their value on"
    );
    for text in ["let", "two words", ""] {
        assert_eq!(
            refusal(call(text)),
            format!("`{text}` as `target` of `Stmt::Call` would not be read as one `Name`")
        );
    }
    assert_eq!(
        refusal(call("say")),
        "`Stmt::Call` as `stmts` of `File` would be read as something else, near `say !`"
    );
    assert_eq!(
        refusal(Stmt::Say { words: Vec::new(), span: NOWHERE }),
        "the list as `words` of `Stmt::Say` needs at least one item"
    );
    assert_eq!(
        refusal(Stmt::Error(NOWHERE)),
        "the `Error` of a `#[recover]` rule as `stmts` of `File` has no text"
    );
}

#[test]
fn an_else_never_changes_its_owner() {
    mod bare {
        ll1::grammar! {
            #![print]
            #[greedy] Stmt -> "if" then:Stmt otherwise:("else" Stmt)? => If | "go" ;
        }
    }
    mod wrapped {
        ll1::grammar! {
            #![print]
            #[greedy] Stmt -> "if" then:Stmt otherwise:("else" Stmt)? => If
                            | "(" inner:Stmt ")" => { inner } | "[" items:Stmt* % "," "]" | "go" ;
        }
    }
    let text = "if go else go";
    let mut tree = bare::parse(text).unwrap();
    let bare::Stmt::If { then, .. } = &mut tree else { panic!() };
    *then = Child::new(bare::parse("if go").unwrap());
    assert_eq!(
        bare::print(&tree).unwrap_err().message(),
        "`Stmt::If` as `then` of `Stmt::If` would be read as something else, near `if if go else go`"
    );

    use wrapped::*;
    assert_prints!("if (if go) else go", "if (if go else go) else go" => "if if go else go else go");
    let many = format!("[{}]", ["if (if go) else go", "if if go else go"].repeat(400).join(","));
    let printed = print(&parse(&many).unwrap()).unwrap();
    assert_eq!(printed.split_whitespace().collect::<String>(), many.replace(' ', ""));
}

#[test]
fn what_the_tree_has_dropped_is_written_as_short_as_it_can_be() {
    ll1::grammar! {
        #![print]
        #![greedy]
        token Name = r"[a-z]+";
        token Version = r"v[0-9]+\.[0-9]+";
        File -> Version Note* "{" stmts:Stmt* "}" Ending ;
        Stmt -> value:Call ";"? ;
        Call -> head:Head arguments:("(" Name* %% "," ")")* ;
        Head -> Name | "(" name:Name ")" => Nested ;
        Note -> "@" Name ;
        Ending -> "the" "end" | "." ;
    }
    assert_prints!("v12.3 @a { f(x,); g; (h) } the end" => "v0.0 {\n    f(x)\n    g;\n    (h)\n}.");
}

fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

#[test]
fn values_of_your_own_types_are_written_by_display_or_by_a_function() {
    ll1::grammar! {
        #![print]
        token Name: String = r"[a-z]+";
        token Float: f64 = r"[0-9]+\.[0-9]+";
        #[print(|number| format!("{number:#x}"))]
        token Hex: u8 = r"0x[0-9a-f]+" => |text| u8::from_str_radix(&text[2..], 16);
        #[print(quoted)]
        token Text: String = r"'([^']|'')*'" => |text| text[1..text.len() - 1].replace("''", "'");

        Row -> cells:Between<"[", Comma<Cell>, "]"> tagged:Tagged<Hex>? ;
        Cell -> Float | Key | Size | "=" name:Name => Named | "~" name:Text => Named ;
        Key: String -> Name | Text ;
        #[print(|(across, down)| format!("size {across:#x}*{down:#x}"))]
        Size: (u8, u8) -> "size" across:Hex "*" down:Hex => { (across, down) } ;
        Tagged<T> -> "#" values:Comma<T> ;
        Comma<T>: Vec<T> -> T* % "," ;
        Between<Open, T, Close>: T -> Open T Close ;
    }
    assert_prints! {
        "[1.0, 2.50, a, 'b', 'it''s', size 0x01 * 0xa]" => "[1.0, 2.5, a, b, 'it''s', size 0x1 * 0xa]",
        "[= a, ~'b c'] #0x1, 0x2",
    }
}

#[test]
fn printing_runs_no_actions_and_works_from_any_start_rule() {
    ll1::grammar! {
        #![print]
        #![state(u32)]
        token Name = r"[a-z]+";
        File -> items:TypeName* ;
        #[start]
        TypeName -> name:Name a:">" b:">" =>? { *state += 1; if a.end == b.start { Ok(()) } else { Err("apart") } } ;
    }
    let mut count = 0;
    let name = parse_type_name(&mut count, "a >>").unwrap();
    assert_eq!((print_type_name(&name).unwrap().as_str(), count), ("a >>\n", 1));
}

#[cfg(feature = "arena")]
#[test]
fn an_arena_tree_prints_alike() {
    ll1::grammar! {
        #![print]
        #![arena]
        token Int: u8 = r"[0-9]+";
        Tree -> #[left(1)] lhs:Tree "+" rhs:Tree => Sum | "(" inner:Tree ")" => { inner } | "[" items:Comma<Tree> "]" | Int ;
        Comma<T>: &'src [T] -> T* % "," ;
    }
    let (arena, text) = (ll1::Arena::new(), "[ 01,(2+3)+(4+5) ]");
    let tree = parse(&arena, text).unwrap();
    assert_eq!(print(&tree).unwrap(), "[1, 2 + 3 + (4 + 5)]\n");
    assert_eq!(reprint(text, &tree).unwrap(), text);
}

#[test]
fn context_and_layout_are_written_as_the_lexer_needs() {
    ll1::grammar! {
        #![print]
        #![contextual]
        layout Newline Indent Dedent;
        skip r"[ \t]+";
        token Name = r"[a-z]+";
        #[raw] token Chars = r#"[^"{\n]+"#;
        Block -> stmts:Stmt+ ;
        Stmt -> "if" test:Name ":" Newline Indent body:Block Dedent | "say" text:Str Newline ;
        Str -> "\"" parts:(Chars | "{" name:Name "}")* "\"" ;
    }
    assert_prints! {
        "if a :\n if b:\n  say\" x {y}{z} \"\nsay \"\"" => "if a:\n    if b:\n        say \" x { y }{ z } \"\nsay \"\"",
    }
}

#[test]
fn two_pieces_of_raw_text_get_a_comment_between_them() {
    ll1::grammar! {
        #![print]
        #![contextual]
        #[raw] token Text = r"[^{]+";
        #[raw] skip r"\{#[^#]*#\}";
        Page -> pieces:Text* ;
    }
    assert_prints!("a{# note #}b" => "a{##}b");
}

#[test]
fn nesting_beyond_the_limit_is_the_error_that_parse_would_give() {
    use arithmetic::*;
    let nest = |operand, _| Expr::Negate { operand: Child::new(operand), span: NOWHERE };
    let tree = (0..2 * ll1::DEFAULT_MAX_DEPTH).fold(Expr::Int(1.into()), nest);
    assert_eq!(print(&tree).unwrap_err().kind(), ErrorKind::TooDeep);
}

fn write_a_chain(terms: usize) {
    use arithmetic::*;
    let work = move || {
        let text = format!("1{}", " + 2".repeat(terms));
        let mut tree = parse(&text).unwrap();
        assert!(print(&tree).unwrap().split_whitespace().eq(text.split(' ')));
        let Expr::Binary { rhs, .. } = &mut tree else { panic!() };
        **rhs = Expr::Int(3.into());
        assert!(reprint(&text, &tree).unwrap() == format!("{}3", &text[..text.len() - 1]));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_long_chain_takes_no_stack() {
    write_a_chain(10_000);
}

#[test]
#[ignore = "takes minutes in a debug build"]
fn a_chain_of_a_million_terms_takes_no_stack() {
    write_a_chain(if cfg!(debug_assertions) { 100_000 } else { 1_000_000 });
}
