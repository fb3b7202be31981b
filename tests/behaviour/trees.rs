//! The types that rules make, and what can be done with their values.

use std::collections::HashSet;

use ll1::{Child, Span, Spanned, Token};

pub mod config {
    ll1::grammar! {
        skip r"\s+";
        skip r"#[^\n]*";
        token Name: String = r"[A-Za-z_]\w*";
        token Int: i64 = r"[0-9]+";

        File -> entries:Entry* ;
        /// One setting.
        Entry -> key:Name "=" value:Expr ";" ;
        Expr -> #[left(1)]   lhs:Expr "+" rhs:Expr => Add
              | #[left(2)]   lhs:Expr "*" rhs:Expr => Mul
              | #[prefix(3)] "-" operand:Expr      => Neg
              | "[" items:Expr* %% "," "]"         => List
              | "(" inner:Expr ")"                 => { inner }
              | Int
              | Name ;
    }
}

fn value(text: &str) -> config::Expr {
    config::parse(&format!("x = {text};")).unwrap().entries.remove(0).value
}

#[test]
fn labels_make_fields() {
    use config::{Entry, Expr};
    let mut file = config::parse("a = -1 + 2 * [b, 3,]; # note\nc = (d);").unwrap();
    let Entry { key, value: Expr::Add { lhs, rhs, .. }, span } = file.entries.remove(0) else {
        panic!()
    };
    assert_eq!((key.as_str(), span.range()), ("a", 0..21));
    assert!(matches!(*lhs, Expr::Neg { .. }));
    let Expr::Mul { rhs: list, .. } = rhs.into_inner() else { panic!() };
    let Expr::List { items, .. } = &*list else { panic!() };
    assert!(matches!(&items[..], [Expr::Name(b), Expr::Int(three)] if **b == "b" && **three == 3));
    assert!(matches!(file.entries[0].value, Expr::Name(_)));
}

#[test]
fn equality_ignores_spans_and_nothing_else() {
    assert_eq!(value("1+2*a"), value(" 1 + ( 2 * a )"));
    for other in ["(1+2)*a", "1+2*b", "1+3*a", "1+2+a", "1+2*[a]"] {
        assert_ne!(value("1+2*a"), value(other));
    }
    assert_ne!(value("[1]"), value("[1, 1]"));
}

#[test]
fn nodes_are_built_and_changed_by_hand() {
    use config::Expr;
    let (original, span) = (value("-1"), Span::default());
    let mut copy = original.clone();
    let Expr::Neg { operand, .. } = &mut copy else { panic!() };
    **operand = Expr::Neg { operand: Child::new(Expr::Int(Spanned::new(7, span))), span };
    assert_eq!((original, copy), (value("-1"), value("--7")));
}

#[test]
fn leaves_are_made_from_plain_values_and_stand_nowhere() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Type: String = r"[A-Z]+";
        token Int: u8 = r"[0-9]+";
        Field -> Name Type Int ;
    }
    let parsed = parse("  size U 8").unwrap();
    assert_eq!(Field("size".into(), "U".into(), 8.into()), parsed);
    assert_eq!(Field("length".into(), parsed.1, 8.into()).span().range(), 7..8);
}

#[test]
fn debug_prints_as_the_derive_would() {
    let list = value("[1]");
    assert_eq!(format!("{list:?}"), "List { items: [Int(1 @ 5..6)], span: 4..7 }");
    let pretty = [
        "List {",
        "    items: [",
        "        Int(",
        "            1 @ 5..6,",
        "        ),",
        "    ],",
        "    span: 4..7,",
        "}",
    ];
    assert_eq!(format!("{list:#?}"), pretty.join("\n"));
}

#[test]
fn ebnf_makes_options_lists_and_tuples() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Int: u8 = r"[0-9]+";
        record_line -> sign:"-"? names:Name+ ty:(":" Name)? "[" pairs:(Name "=" Int)* % "," "]"
            end:(";" | "." Int) ;
    }
    let line: RecordLine = parse("- a b : c [d = 1, e = 2] .3").unwrap();
    let (sign, names, ty): (Option<Span>, Vec<Token>, Option<Token>) =
        (line.sign, line.names, line.ty);
    assert_eq!((sign, names[1].text(), ty.unwrap().text()), (Some(Span::new(0, 1)), "b", "c"));
    let pairs: Vec<(Token, Spanned<u8>)> = line.pairs;
    assert_eq!((pairs.len(), pairs[1].0.text(), *pairs[1].1), (2, "e", 2));
    assert!(matches!(line.end, RecordLineEnd::Dot(_, three) if *three == 3));
    let bare = parse("a [];").unwrap();
    assert!(bare.sign.is_none() && bare.ty.is_none() && bare.pairs.is_empty());
}

#[test]
fn only_a_double_percent_allows_a_trailing_separator() {
    ll1::grammar! { S -> "a" "x"* % "," | "b" "x"+ % "," | "c" "x"* %% "," | "d" "x"+ %% "," ; }
    let lists = ["", "x", "x,x", "x,", ",", "x,,"];
    let taken = |lead| lists.map(|list| u8::from(parse(&format!("{lead} {list}")).is_ok()));
    assert_eq!(
        ["a", "b", "c", "d"].map(taken),
        [[1, 1, 1, 0, 0, 0], [0, 1, 1, 0, 0, 0], [1, 1, 1, 1, 0, 0], [0, 1, 1, 1, 0, 0]]
    );
}

#[test]
fn reordering_alternatives_renames_no_variant() {
    mod forwards {
        ll1::grammar! { #[rewrite] S -> + | ( ) | x y | x z | Int | ; Int -> 0 ; }
    }
    mod backwards {
        ll1::grammar! { #[rewrite] S -> | Int | x z | x y | ( ) | + ; Int -> 0 ; }
    }
    let variants = [("+", "Plus("), ("()", "LParen("), ("xy", "XY("), ("0", "Int("), ("", "Empty")];
    for (text, name) in variants {
        let tree = format!("{:?}", forwards::parse(text).unwrap());
        assert!(tree.starts_with(name), "{tree}");
        assert_eq!(tree, format!("{:?}", backwards::parse(text).unwrap()));
    }
}

#[test]
fn spans_leave_out_trivia_and_empty_parts() {
    ll1::grammar! {
        S -> "(" X Y Z ")" ;
        X -> "a"? "foo" "b"? ;
        Y -> before:"c"? bar:"bar"? after:"d"? ;
        Z -> "z"* ;
    }
    let S(_, x, y, z, _) = parse("(  foo  bar  )").unwrap();
    assert_eq!((x.span().range(), y.span().range()), (3..6, 8..11));
    assert!(z.span().is_empty());
    assert!(parse("(  foo  )").unwrap().2.span().is_empty());
}

#[test]
fn derived_hash_agrees_with_equality() {
    ll1::grammar! {
        #![derive(Debug, PartialEq, Eq, Hash)]
        token Name = r"[a-z]+";
        token Int: u8 = r"[0-9]+";
        Term -> name:Name arguments:("(" Term* ")")? => Call | "-" Term | Int ;
    }
    let texts = ["f(-1 a)", " f ( - 1 a )", "f(-2 a)", "f(-1 b)", "f()", "f", " f"];
    assert_eq!(HashSet::from(texts.map(|text| parse(text).unwrap())).len(), 5);
}

#[test]
fn without_derives_the_users_types_need_no_traits() {
    mod bare {
        pub struct Opaque(pub usize);
        ll1::grammar! {
            #![derive()]
            S -> word:Word rest:S? ;
            Word: Opaque -> "xy" => { Opaque(span.end) } ;
        }
    }
    assert_eq!(bare::parse("xy xy").unwrap().rest.unwrap().word.0, 5);
}

#[cfg(feature = "serde")]
#[test]
fn serde_gives_back_the_tree_with_its_spans() {
    ll1::grammar! {
        #![derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        token Name = r"[a-z]+";
        token Int: u8 = r"[0-9]+";
        Term -> name:Name arguments:("(" Term* ")")? => Call | "-" Term | Int ;
    }
    let tree = parse("f(-1 a)").unwrap();
    let json = serde_json::to_string(&tree).unwrap();
    assert_eq!(format!("{:?}", serde_json::from_str::<Term>(&json).unwrap()), format!("{tree:?}"));
}

#[cfg(feature = "serde")]
#[test]
fn json_gives_back_text_with_a_quote_only_to_an_owned_token() {
    mod borrowed {
        ll1::grammar! {
            #![derive(serde::Serialize, serde::Deserialize)]
            token Str = r#""[a-z]*""#;
            S -> Str ;
        }
    }
    ll1::grammar! {
        #![derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        token Str: String = r#""[a-z]*""#;
        S -> Str ;
    }
    let json = serde_json::to_string(&borrowed::parse("\"a\"").unwrap()).unwrap();
    let error = serde_json::from_str::<borrowed::S>(&json).err().unwrap();
    assert!(error.to_string().contains("expected a borrowed string"), "{error}");
    let tree = parse("\"a\"").unwrap();
    assert_eq!(serde_json::from_str::<S>(&serde_json::to_string(&tree).unwrap()).unwrap(), tree);
}

#[cfg(feature = "arena")]
#[test]
fn an_arena_tree_holds_references_and_slices() {
    ll1::grammar! {
        #![arena]
        token Int: u8 = r"[0-9]+";
        Tree -> "[" items:Tree* "]" => List | "-" inner:Tree => Neg | Int ;
    }
    let arena = ll1::Arena::new();
    let Tree::List { items, .. } = parse(&arena, "[[1 2] -3 []]").unwrap() else { panic!() };
    let items: &[Tree] = items;
    let [Tree::List { items: [_, _], .. }, Tree::Neg { inner, .. }, Tree::List { items: [], .. }] =
        *items
    else {
        panic!()
    };
    let inner: &Tree = inner;
    assert_eq!(*inner, parse(&arena, "3").unwrap());
}

#[cfg(target_pointer_width = "64")]
#[test]
fn sizes_are_pinned() {
    use config::{Entry, Expr};
    assert_eq!([size_of::<Span>(), size_of::<Token>(), size_of::<Child<Expr>>()], [16, 24, 8]);
    assert_eq!([size_of::<Expr>(), size_of::<Entry>(), size_of::<ll1::Error>()], [48, 104, 8]);
}
