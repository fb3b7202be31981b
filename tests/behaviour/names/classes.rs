//! Tokens that are classified by what they name, in every reader of a grammar.

use super::mistakes::assert_refused;

ll1::grammar! {
    #![ignore_case]
    token Name: String = r"[a-zA-Z]+";
    token Type = Name if refers(type, not variable);
    token Macro = Name if refers(macro);

    File -> body:Stmt* ;
    #[start]
    #[recover]
    #[lookahead(2)]
    Stmt -> "type" #[defines(type, from = end)] names:Pattern+ % "," of:("=" Type)? ";" => Alias
          | "macro" #[defines(macro)] name:Name ";" => Definition
          | ty:Type "*" #[defines(variable)] name:Pattern ";" => Declare
          | lhs:Name "*" rhs:Name ";" => Multiply
          | "(" Type ")" ";" => Cast
          | "(" Name ")" ";" => Group
          | Macro "!" => Expand
          | #[scope] "{" body:Stmt* "}" => Block
          | #[scope] "for" #[defines(variable)] name:Pattern body:Stmt => For ;
    Pattern -> #[binder] Name | #[binder] Type | "[" items:Pattern* % "," "]" => List ;
}

/// The variants of the statements, from the lossless tree, once all readers agree on the verdict.
fn variants(text: &str) -> String {
    let tree = GRAMMAR.syntax_tree(text);
    assert_eq!(
        parse(text).err().map(|it| it.span()),
        tree.errors().first().map(|it| it.span()),
        "{text}"
    );
    let recovered = parser().recover(text);
    assert_eq!(recovered.errors.len(), tree.errors().len(), "{text}");
    let is_statement =
        |node: &ll1::inspect::SyntaxNode| node.kind() == ll1::inspect::SyntaxKind::Rule("Stmt");
    let lossless = Vec::from_iter(tree.nodes().filter(is_statement).filter_map(|it| it.variant()));
    if let Ok(file) = parse(text) {
        let shown = format!("{file:?}");
        let typed = shown.split(|c: char| !c.is_alphabetic());
        let all = [
            "Alias",
            "Definition",
            "Declare",
            "Multiply",
            "Cast",
            "Group",
            "Expand",
            "Block",
            "For",
        ];
        assert_eq!(Vec::from_iter(typed.filter(|word| all.contains(word))), lossless, "{text}");
    }
    lossless.join(" ") + &" error".repeat(tree.errors().len())
}

#[test]
fn a_name_is_what_its_nearest_definition_says() {
    assert_eq!(variants("t * x; type t; T * x; (t); (x);"), "Multiply Alias Declare Cast Group");
    assert_eq!(
        variants("type t; { t * t; t * x; } t * x;"),
        "Alias Block Declare Multiply Declare"
    );
    assert_eq!(variants("type t; for [a, t] (t); (t);"), "Alias For Group Cast");
    assert_eq!(
        variants("{ type t; } t * x; macro m; m!"),
        "Block Alias Multiply Definition Expand"
    );
    assert!(parse("type t = t;").is_err() && parse("type t; type u, t = t;").is_ok());
}

#[test]
fn recovery_classifies_alike() {
    assert_eq!(variants("type t t * x; (t);"), "Alias Declare Cast error");
    assert_eq!(variants("type t; { t * t; ( ; } (t);"), "Alias Block Declare Cast Cast error");
    let recovered = parser().recover("type t; (t; t * x;");
    assert!(matches!(recovered.tree.unwrap().body[..], [_, Stmt::Cast(..), Stmt::Declare { .. }]));
    // A name that recovery makes up defines nothing, and least of all the name before it.
    assert_eq!(variants("a * b; type ; (b);"), "Multiply Alias Group error");
}

#[test]
fn broken_texts_get_the_same_first_error_from_every_reader() {
    let words = Vec::from_iter("type macro for a a b b * ; ; ( ) { } [ ] , = !".split(' '));
    let mut rng = fastrand::Rng::with_seed(27);
    for sentence in GRAMMAR.sentences(3).size(25).take(300) {
        let tree = GRAMMAR.syntax_tree(&sentence);
        let mut tokens = Vec::from_iter(tree.leaves().map(|it| it.text()).filter(|it| *it != " "));
        for _ in 0..rng.u8(1..4) {
            let at = rng.usize(..=tokens.len());
            tokens.splice(
                at..tokens.len().min(at + rng.usize(..2)),
                rng.bool().then(|| *rng.choice(&words).unwrap()),
            );
        }
        let text = tokens.join(" ");
        variants(&text);
        let panicking = GRAMMAR.recovery(ll1::Recovery::Panic).syntax_tree(&text);
        assert_eq!(panicking.leaves().map(|it| it.text()).collect::<String>(), text);
    }
}

#[test]
fn completion_knows_the_classes() {
    assert_eq!(GRAMMAR.expected_at("type t; t * ", 12).to_string(), "{ Type, Name, [ }");
    assert_eq!(GRAMMAR.expected_at("type t; { t * t; t * ", 21).to_string(), "{ Name }");
}

#[test]
fn completion_offers_no_chain_after_an_empty_operand() {
    let source = r#"token Name = "[a-z]+"; token Type = Name if refers(t);
        S -> #[defines(t)] Name E ";" ;
        E -> Type? | #[nonassoc(1)] E "<" E => Less | #[left(2)] E "+" E => Sum ;"#;
    let grammar = super::load(source).unwrap();
    assert_eq!(grammar.expected_at("t t < ", 6).to_string(), "{ ;, Type, + }");
}

#[test]
fn sentences_use_defined_names() {
    let all = Vec::from_iter(GRAMMAR.sentences(1).take(200).map(|text| {
        assert!(parse(&text).is_ok(), "{text}");
        variants(&text)
    }));
    for variant in ["Declare", "Cast", "Expand", "Multiply"] {
        assert!(all.iter().any(|it| it.contains(variant)), "{variant}");
    }
}

#[test]
fn each_keeps_the_names_of_earlier_matches() {
    let all = Vec::from_iter(parser().each_stmt("type t; (t); t * [a]; t * ;"));
    assert!(matches!(all[..3], [Ok(_), Ok(Stmt::Cast(..)), Ok(Stmt::Declare { .. })]));
    assert_eq!(
        all[3].as_ref().unwrap_err().to_string(),
        "1:27: expected Type, Name or `[`, found `;`"
    );
}

#[test]
fn a_range_is_repaired_like_a_text_after_an_opener_is_made_up() {
    let grammar = super::load(
        r#"token Name = "[a-z]+"; token Type = Name if refers(t); token Str = "'[a-z]*'";
        S -> "[" #[defines(t)] Name "," Str Name "]" | Type ;"#,
    );
    for before in ["", "another line\n"] {
        let errors =
            grammar.clone().unwrap().range(before.len()..).check(&format!("{before}a, '1"));
        let replacements = Vec::from_iter(errors.iter().map(|it| it.replacement()));
        assert_eq!(replacements, [Some("["), Some("'' x]")], "after {before:?}");
    }
}

#[test]
fn names_can_come_from_outside() {
    let (parser, text) =
        (parser().define("type", ["int"]).max_depth(9), "INT * [x]; { int * int; (int); }");
    assert!(parse(text).is_err() && parser.parse(text).is_ok());
    assert_eq!(parser.parse("int * [x").unwrap_err().span().start, 8);
    assert_eq!(parser.recover("int * [x; int * [y];").errors.len(), 1);
    let grammar = GRAMMAR.define("type", ["int"]).define("macro", vec![String::from("m")]);
    assert!(grammar.check(text).is_empty() && grammar.check("m!").is_empty());
    assert_eq!(grammar.context_at("m ", 2).candidates().len(), 1);
    assert!(grammar.sentences(1).take(50).any(|text| text.contains("m !")));
    assert_eq!(
        grammar.max_depth(9).syntax_tree("(int);").nodes().nth(1).unwrap().variant(),
        Some("Cast")
    );
}

#[test]
#[should_panic = r#"the grammar defines no names of the kind "typ""#]
fn an_unknown_kind_from_outside_panics() {
    _ = parser().define("typ", ["int"]);
}

mod rewritten {
    ll1::grammar! {
        #![rewrite]
        token Name = r"[a-z]+";
        token Type = Name if refers(type);
        S -> items:Item* ;
        Item -> #[defines(type)] Name "=" "new" "!" Type => New
              | Name "=" "new" "?" Name => Old ;
    }

    #[test]
    fn a_shared_token_is_defined_once_the_choice_is_made() {
        for (text, is_valid) in
            [("a = new ! a", true), ("a = new ? a", true), ("a = new ? a b = new ! a", false)]
        {
            assert_eq!(
                (parse(text).is_ok(), GRAMMAR.check(text).is_empty()),
                (is_valid, is_valid),
                "{text}"
            );
        }
    }
}

/// The rule is so large that each operator gets a function of its own, which must be given the level.
mod chained {
    ll1::grammar! {
        #![lookahead(2)]
        token Name = r"[a-z]+";
        token Type = Name if refers(type);
        Expr -> Name
              | Type "!" => New
              | #[nonassoc(2)] Expr "is" "in" "(" Expr+ % "," ")" Expr => Within
              | #[nonassoc(1)] Expr #[scope] ("is" "as" #[defines(type)] Name "in" Expr) => Cast
              | #[nonassoc(1)] Expr "has" "[" Expr? ":" Expr? ":" Expr? ":" Expr? ":" Expr? "]" Expr => Slice ;
    }

    #[test]
    fn lookahead_finds_a_chain_of_long_operators() {
        assert!(matches!(parse("a is as t in t! is in (x, y) b"), Ok(Expr::Cast(..))));
        let error = parse("a is as t in t! is as u in u!").unwrap_err();
        assert_eq!((error.kind(), error.span().start), (ll1::ErrorKind::NonAssociative, 19));
    }
}

#[cfg(feature = "arena")]
mod mixed {
    ll1::grammar! {
        #![arena]
        layout Newline Indent Dedent;
        token Name = r"[a-z]+";
        token Type = Name if refers(type, not variable);
        File -> body:Line* ;
        Line -> "type" #[defines(type)] Name+ % "," Newline => Alias
              | #[scope] "do" Newline Indent Line+ Dedent => Block
              | "show" Expr Newline => Show ;
        Expr -> Name
              | Type "(" #[skip("~")] Expr ")" => Convert
              | #[nonassoc(2)] Expr "<" Expr => Less
              | #[prefix(1)] #[scope] "fn" #[defines(variable)] Type ":" Expr => Lambda ;
    }

    #[test]
    fn classes_mix_with_layout_regions_precedence_and_an_arena() {
        for (text, is_valid) in [
            ("do\n  type s, t\n  show t(a ~ < s(b))\nshow t < s\n", true),
            ("do\n  type t\nshow t(a)\n", false),
            ("type t\nshow fn t: t < t\nshow t(a)\n", true),
            ("type t\nshow fn t: t(a)\n", false),
            ("type t\nshow t(a) < b < c\n", false),
        ] {
            let (arena, errors) = (ll1::Arena::new(), GRAMMAR.check(text));
            assert_eq!(
                (parse(&arena, text).is_ok(), errors.is_empty()),
                (is_valid, is_valid),
                "{text}"
            );
        }
        for text in GRAMMAR.sentences(2).take(50) {
            assert!(parse(&ll1::Arena::new(), &text).is_ok(), "{text}");
        }
    }
}

#[cfg(feature = "format")]
mod printed {
    ll1::grammar! {
        #![print]
        token Name = r"[a-z]+";
        token Type = Name if refers(type);
        File -> body:Stmt* ;
        Stmt -> "type" #[defines(type)] name:Name ";" => Alias
              | ty:Type name:Name ";" => Declare
              | name:Name ";" => Use ;
    }

    #[test]
    fn the_printer_refuses_a_tree_whose_names_would_read_differently() {
        assert_eq!(GRAMMAR.format("type  t ;\nt   x ;").unwrap(), "type t;\nt x;\n");
        assert_eq!(GRAMMAR.define("type", ["t"]).format("t   x ;").unwrap(), "t x;\n");
        let mut file = parse("type t; t x;").unwrap();
        assert_eq!(print(&file).unwrap(), "type t;\nt x;\n");
        file.body.remove(0);
        assert!(print(&file).is_err());
    }
}

#[cfg(feature = "format")]
mod printed_in_parts {
    ll1::grammar! {
        #![print]
        token Name = r"[a-z]+";
        token Type = Name if refers(type);
        File -> "type" #[defines(type)] name:Name ";" #[skip("~")] cast:Cast ;
        #[print(String::clone)]
        Cast: String -> ty:Type "!" => { format!("{ty} ~ !") } ;
        #[start]
        Twice -> #[defines(type)] name:Name Type ;
    }

    #[test]
    fn the_text_of_a_print_function_can_use_a_type_and_a_region() {
        let file = parse("type t; t!").unwrap();
        assert_eq!(parse(&print(&file).unwrap()).unwrap().cast.as_str(), "t ~ !");
    }

    #[test]
    fn the_printer_does_not_search_for_a_dropped_type() {
        let error = print_twice(&parse_twice("long long").unwrap()).unwrap_err();
        assert_eq!(error.kind(), ll1::ErrorKind::Unprintable);
    }
}

#[test]
fn what_classification_refuses() {
    let cannot = |what| format!("{what} cannot be combined with a token that has `if refers`");
    let split = |rules| format!("token T = N if refers(t); {rules}");
    let cases = [
        (
            split("S -> #[scope] (D*) N ; D -> T #[defines(t)] N ;"),
            "a choice in `S` could judge one token in two ways".into(),
        ),
        (
            split("#[lookahead(2)] S -> #[defines(t)] N T | N N ;"),
            "a choice in `S` could judge one token in two ways".into(),
        ),
        (
            split("#[rewrite] S -> #[defines(t)] N \"=\" T | N \"=\" N ;"),
            "a choice in `S` could judge one token in two ways".into(),
        ),
        (
            split(
                "#[lookahead(2, brackets)] S -> \"(\" A \")\" T | \"(\" A \")\" N ; A -> #[defines(t)] N* ;",
            ),
            "a choice in `S` needs a name's class past a bracket group".into(),
        ),
        (split("S -> #[defines(t, hoisted)] N T ;"), cannot("hoisting a `t`")),
        (split("#[backtrack] S -> #[defines(t)] N T ;"), cannot("`backtrack`")),
        (
            split("soft \"a\" as N; S -> \"a\" #[defines(t)] N T ;"),
            cannot("a soft keyword of the same pattern"),
        ),
        (split("S -> N T ;"), "nothing defines a name of the kind `t`".into()),
        (
            split("S -> #[defines(t)] N | T | #[scope] #[left(1)] S \"+\" S ;"),
            "a scope or a definition cannot begin before a left operand".into(),
        ),
        (
            "token T = M if refers(t); S -> #[defines(t)] N T ;".into(),
            "there is no token with a pattern named `M`".into(),
        ),
        (
            "token T = N if refers(not t); S -> #[defines(t)] N T ;".into(),
            "no token can be a `T`".into(),
        ),
    ];
    assert_refused(&Vec::from_iter(
        cases.iter().map(|(rules, message): &(String, String)| (&**rules, &**message)),
    ));
    // No two of these tokens start alike, so the setting would change nothing until a keyword is added.
    let contextual = r#"#![contextual] token N = "[a-z]+"; token T = N if refers(t);
        S -> #[defines(t)] N T ;"#;
    assert!(super::load(contextual).err().unwrap().starts_with(&cannot("`contextual`")));
}
