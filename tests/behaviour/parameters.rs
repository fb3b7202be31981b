//! Rules with parameters.

use std::collections::HashSet;

use ll1::{Child, Span, Spanned, Token};

use crate::support::{refusal, shape};

mod calls {
    ll1::grammar! {
        #![derive(Debug, Clone, PartialEq, Eq, Hash)]
        #![cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        token Name = r"[a-z]+";
        token Int: i64 = r"[0-9]+";

        Expr -> Tagged<Expr> | "!" Tagged<Int> => Constant | Call<Expr> | Parens<Expr> | Int
              | "{" fields:Comma<(Name "=" Int)> "}" => Record
              | Between<"[", Int+, "]"> ;
        /// A value with a name.
        Tagged<T> -> "#" tag:Name value:T ;
        Call<T> -> name:Name "(" arguments:Comma<T> ")" ;
        Comma<T>: Vec<T> -> items:T* %% "," => { items } ;
        Parens<T>: T -> "(" T ")" ;
        Between<Open, T, Close> -> Open value:T Close ;
    }
}

#[test]
fn a_rule_makes_one_generic_type_of_the_parameters_that_it_holds() {
    use calls::{Between, Call, Expr, Tagged, parse};
    fn tag<'src, T>(tagged: &Tagged<'src, T>) -> &'src str {
        tagged.tag.text()
    }
    let Expr::Tagged(outer) = parse("#a !#b 7").unwrap() else { panic!() };
    let outer: Child<Tagged<Expr>> = outer;
    let Expr::Constant(_, inner) = &outer.value else { panic!() };
    let inner: &Tagged<Spanned<i64>> = inner;
    assert_eq!((tag(&outer), tag(inner), *inner.value), ("a", "b", 7));
    assert_eq!(inner.span().range(), 4..8);

    let Expr::Between(list) = parse("[1 2]").unwrap() else { panic!() };
    let list: Between<Vec<Spanned<i64>>> = list;
    assert_eq!(list.value.len(), 2);
    let Expr::Call(call) = parse("f(1, g(),)").unwrap() else { panic!() };
    let call: Call<Expr> = call;
    assert_eq!(call.arguments.len(), 2);
}

#[test]
fn a_parameter_in_a_type_is_its_arguments_type_as_an_action_sees_it() {
    use calls::{Expr, parse};
    let Expr::Record { fields, .. } = parse("{a = 1, b = 2}").unwrap() else { panic!() };
    let fields: Spanned<Vec<(Token, i64)>> = fields;
    assert_eq!((fields[1].0.text(), fields[1].1, fields.span.range()), ("b", 2, 1..13));
    let Expr::Parens(inner) = parse("(3)").unwrap() else { panic!() };
    assert_eq!(Child::into_inner(inner), parse("3").unwrap());
}

#[test]
fn generic_nodes_clone_compare_hash_and_print() {
    let texts = ["#a f([1], (2))", " #a f( [1], ( 2 ), )", "#a f([2], (2))", "#b f([1], (2))"];
    let trees = texts.map(|text| calls::parse(text).unwrap());
    assert_eq!(HashSet::from(trees.clone()).len(), 3);
    assert_eq!(
        format!("{:?}", calls::parse("#a 1").unwrap()),
        r#"Tagged(Tagged { tag: "a" @ 1..2, value: Int(1 @ 3..4), span: 0..4 })"#
    );
}

#[cfg(feature = "serde")]
#[test]
fn generic_nodes_go_through_serde() {
    let tree = calls::parse("#a f([1], {b = 2}, !#c 3)").unwrap();
    let json = serde_json::to_string(&tree).unwrap();
    let read: calls::Expr = serde_json::from_str(&json).unwrap();
    assert_eq!(format!("{read:?}"), format!("{tree:?}"));
}

#[test]
fn visitors_have_a_method_for_each_instance_and_look_inside_its_lists() {
    use calls::visit::{self, Visit, VisitMut};
    use calls::{Expr, Tagged, parse};
    struct Words(String);
    impl<'a> Visit<'a> for Words {
        fn visit_name(&mut self, name: &Token) {
            self.0 += name.text();
        }
        fn visit_tagged_int(&mut self, _: &Tagged<Spanned<i64>>) {
            self.0 += "!";
        }
        fn visit_comma_expr(&mut self, list: &'a Spanned<Vec<Expr>>) {
            self.0 += "<";
            visit::visit_comma_expr(self, list);
            self.0 += ">";
        }
    }
    struct Double;
    impl VisitMut for Double {
        fn visit_int_mut(&mut self, int: &mut Spanned<i64>) {
            **int *= 2;
        }
    }
    let (mut tree, mut words) =
        (parse("#a f([1], {b = 2}, !#c 3, g((4)))").unwrap(), Words("".into()));
    words.visit_expr(&tree);
    assert_eq!(words.0, "af<b!g<>>");
    Double.visit_expr_mut(&mut tree);
    assert_eq!(tree, parse("#a f([2], {b = 2}, !#c 6, g((8)))").unwrap());
}

#[test]
fn errors_and_inspection_see_instances_as_rules() {
    let message = refusal(calls::parse("[1 x"));
    assert!(message.starts_with("1:4: expected Int or `]`, found `x`"), "{message}");
    assert_eq!(calls::parser().recover("f(1 2, 3)").errors.len(), 1);
    let table = calls::GRAMMAR.table().to_string();
    assert!(
        table.contains("Tagged<Expr>") && table.contains(r#"Comma<(Name "=" Int)>"#),
        "{table}"
    );
}

#[test]
fn actions_are_made_for_each_instance() {
    ll1::grammar! {
        token Int: u32 = r"[0-9]+";
        token Float: f64 = r"[0-9]+\.[0-9]+";
        S: (u32, Vec<f64>) -> a:Sum<Int> ";" b:Group<"(", Sum<Float>, ")"> => { (a, b) } ;
        Sum<T>: T -> #[left(1)] a:Sum<T> "+" b:Sum<T> => { a + b } | T ;
        Group<Open, T, Close>: Vec<T> -> Open Comma<T> Close ;
        Comma<T>: Vec<T> -> T* % "," ;
    }
    assert_eq!(parse("1 + 2; (0.5 + 1.0, 2.0)"), Ok((3, vec![1.5, 2.0])));
}

#[test]
fn a_generic_rule_has_precedence_and_a_chain_of_any_length() {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        token Name = r"[a-z]+";
        S -> numbers:Sum<Int> ";" names:Sum<Name>@2 "+" ;
        #[recover]
        Sum<A> -> #[left(1)] lhs:Sum<A> op:("+" | "-") rhs:Sum<A> => Binary
                | #[left(2)] lhs:Sum<A> op:("*") rhs:Sum<A> => Binary
                | A ;
    }
    let tree = parse("1 - 2 * 3; a * b +").unwrap();
    assert!(matches!(tree.numbers, Sum::Binary { op: SumOp::Minus(_), .. }));
    let Sum::Binary { op: SumOp::Star(_), rhs, .. } = &tree.names else { panic!() };
    assert!(matches!(**rhs, Sum::A(name) if name.text() == "b"));
    assert_eq!(shape(GRAMMAR, "1-2*3;a+"), "<<1 - <2 * 3>> ; a +>");
    assert!(matches!(parser().recover("999; a +").tree.unwrap().numbers, Sum::Error(_)));

    let text = "1+".repeat(50_000) + "1; a +";
    let long = parse(&text).unwrap();
    assert!(long.clone() == long);
}

#[test]
fn one_enum_serves_two_ladders_that_differ_in_their_atoms() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Stmt -> "if" condition:Sum<Atom> "{" "}" => If | "let" Expr => Let ;
        Expr -> Sum<Value> ;
        #[into(Expr)]
        Sum<A> -> #[left(1)] lhs:Sum<A> op:("+" | "-") rhs:Sum<A> => Binary
                | #[postfix(2)] Sum<A> "?"
                | A ;
        #[into(Expr)] Atom -> Name | "(" Expr ")" => Group ;
        #[into(Expr)] #[rewrite] Value -> name:Name "{" "}" => Struct | Atom ;
    }
    let Stmt::If { condition, .. } = parse("if a? + (b {}) {}").unwrap() else { panic!() };
    let Stmt::Let(_, value) = parse("let a? + (b {})").unwrap() else { panic!() };
    assert_eq!(condition, value);
    let Expr::Binary { lhs, op: ExprOp::Plus(_), .. } = value else { panic!() };
    assert!(matches!(*lhs, Expr::Sum(..)));
    assert!(parse("let a + b {}").is_ok() && parse("if a + b {} {}").is_err());
}

#[test]
fn arguments_are_passed_on_and_may_be_choices() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        S -> signs:Pair<("+" | "-"), Name?> Swap<"x", "y"> nest:Nest<Name> ;
        Pair<K, V> -> key:K ":" value:Wrap<(V ";" K)> more:("&" key:K)? ;
        Wrap<T> -> "<" T ">" ;
        Swap<A, B> -> A Swap<B, A>? ;
        Nest<T> -> T | "(" Nest<("." ".")> ")" ;
    }
    let tree = parse("+ : <a; -> & + x y x ((..))").unwrap();
    let signs: Pair<SSigns, Option<Token>> = tree.signs;
    assert!(matches!(signs.value, Wrap(_, (Some(_), SSigns::Minus(_)), _)));
    assert!(matches!(signs.more, Some(PairMore { key: SSigns::Plus(_), .. })));
    let Nest::LParen(_, inner, _) = tree.nest else { panic!() };
    let _: &Nest<(Span, Span)> = &inner;
    assert!(parse("+ : <; -> x x a").is_err());
}

#[test]
fn a_value_that_is_held_with_its_span_and_without_has_two_parameters() {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        S -> Table<Int> ";" Line<S> ;
        Table<T> -> "[" rows:Row<T>* "]" ;
        Row<T> -> first:T ":" rest:Comma<T> "." ;
        Line<T> -> first:T? "!" rest:Comma<T> "." ;
        Comma<T>: Vec<T> -> T* % "," ;
    }
    let S(table, _, line) = parse("[1: 2, 3.]; !.").unwrap();
    let (row, line): (&Row<Spanned<u8>, u8>, &Line<S>) = (&table.rows[0], &line);
    assert_eq!((*row.first, &row.rest[..], line.rest.len()), (1, &[2, 3][..], 0));
}

#[test]
fn the_ways_out_of_a_conflict_hold_for_each_instance() {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        S -> Either<(Int "a"), (Int "b")> Far<"c"> Try<"d"> List<"e"> Pair<(Int "x" Int)> ;
        #[rewrite] Either<A, B> -> A | B ;
        #[lookahead(2)] Far<T> -> T "1" => One | T "2" => Two ;
        #[backtrack] Try<T> -> T+ "!" => Bang | T+ "?" => Query ;
        #[rewrite] List<T> -> List<T> T | T ;
        #[rewrite] Pair<T>: u8 -> pair:T "+" => { pair.0 + pair.1 } | pair:T "-" => { pair.0 - pair.1 } ;
    }
    let S(either, far, tried, list, difference) = parse("7 b c 2 d d ? e e 5 x 3 -").unwrap();
    assert!(matches!((either, far, tried), (Either::B(_), Far::Two(..), Try::Query(..))));
    assert!(matches!(list, List::List(first, _) if matches!(*first, List::T(_))));
    assert_eq!(*difference, 2);
}

#[cfg(feature = "arena")]
#[test]
fn generic_nodes_live_in_an_arena() {
    ll1::grammar! {
        #![arena]
        #![derive(Debug, PartialEq, Eq)]
        token Int: u8 = r"[0-9]+";
        Tree -> "[" Comma<Tree> "]" => List | Many<Int> | Signed<Tree> ;
        Comma<T>: &[T] -> T* % "," ;
        Many<T> -> items:T+ ;
        Signed<T> -> "-" Signed<T> | "+" T ;
    }
    struct Sum(u8);
    impl visit::Visit<'_> for Sum {
        fn visit_int(&mut self, int: &Spanned<u8>) {
            self.0 += **int;
        }
    }
    let (arena, mut sum) = (ll1::Arena::new(), Sum(0));
    let tree = parse(&arena, "[1 2, --+[3]]").unwrap();
    visit::Visit::visit_tree(&mut sum, &tree);
    assert_eq!(sum.0, 6);
    let Tree::List(_, list, _) = tree else { panic!() };
    let [Tree::Many(Many { items: [_, _], .. }), Tree::Signed(&Signed::Minus(_, _))] = **list
    else {
        panic!()
    };
}

#[test]
fn angle_brackets_in_plain_bnf_are_names_and_terminals_as_ever() {
    mod angled {
        ll1::grammar!("<list> ::= x<rest>\n<rest> ::= , x<rest> | ε");
    }
    ll1::grammar!("Type -> vec<Type> | int");
    assert_eq!(shape(angled::GRAMMAR, "x,x"), "<x <, x>>");
    assert!(parse("vec<int>").is_ok());
}

#[test]
fn parameters_work_in_text_and_with_your_own_lexer() {
    ll1::grammar!(
        r#"extern token char { "," = ',', ";" = ';', X = 'x' }
           S → List<List<X, ",">, ";"> ;
           List<Item, Separator> → items:Item+ % Separator ;
        "#
    );
    let tokens = "x,x;x".char_indices().map(|(at, c)| (Ok::<_, ()>(c), at..at + 1));
    let rows: List<List<Span>> = parse(tokens).unwrap().0;
    assert_eq!(rows.items.iter().map(|row| row.items.len()).collect::<Vec<_>>(), [2, 1]);
}

#[test]
fn a_list_in_an_arena_has_its_declared_type_whatever_its_items_are() {
    ll1::grammar! {
        #![arena]
        token Int: i64 = r"[0-9]+";
        token Name = r"[a-z]+";
        File -> ints:Comma<Int> ";" names:Comma<Name> ";" rows:Rows ";" tagged:Tagged ;
        Comma<T>: &'src [T] -> T+ %% "," ;
        Rows: &[&[i64]] -> ("[" Int* "]")* ;
        Tagged: Option<(i64, &[i64])> -> (Int ":" Int+)? ;
        #[start]
        Owned: (Vec<i64>, Vec<ll1::Token<'src>>) -> (Many<Int> Many<Name>) ;
        Many<T>: Vec<T> -> T* ;
    }
    struct Sum(i64);
    impl visit::Visit<'_> for Sum {
        fn visit_name(&mut self, name: &ll1::Token) {
            self.0 += name.text().len() as i64;
        }
    }
    let (arena, mut sum) = (ll1::Arena::new(), Sum(0));
    let file = parse(&arena, "1, 2, 3, ; a, bc ; [4 5] [] ; 6: 7 8").unwrap();
    assert_eq!(*file.ints, [1, 2, 3]);
    assert_eq!(*file.rows, [&[4, 5][..], &[]]);
    assert_eq!(*file.tagged, Some((6, &[7, 8][..])));
    visit::Visit::visit_file(&mut sum, &file);
    assert_eq!(sum.0, 3);
    let (ints, names) = parse_owned(&arena, "1 2 x").unwrap();
    assert_eq!((ints, names[0].text()), (vec![1, 2], "x"));
}

#[test]
fn a_parameter_counts_for_equality_though_its_first_argument_is_a_literal() {
    ll1::grammar! {
        #![derive(Debug, Clone, PartialEq, Eq, Hash)]
        token Name = r"[a-z]+";
        Both -> mark:Tagged<"!"> name:Tagged<Name> ;
        Tagged<T> -> "#" value:T ;
    }
    let [a, spaced, b] = ["#!#a", "# ! # a", "#!#b"].map(|text| parse(text).unwrap());
    assert_eq!(a, spaced);
    assert_ne!(a, b);
}

#[test]
fn a_rewritten_instance_may_be_dropped_in_a_variant_without_its_argument() {
    ll1::grammar! {
        #![rewrite]
        token Name = r"[a-z]+";
        Line: bool -> Item<Name> "!" => { true } | Item<Int> "?" => { false } ;
        Item<T> -> "(" ")" => Empty | "#" T => Tagged ;
        token Int = r"[0-9]+";
    }
    assert_eq!(["()!", "()?", "#1?"].map(|text| parse(text).unwrap()), [true, false, false]);
}
