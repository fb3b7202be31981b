//! `GRAMMAR.sentences`.

use std::collections::BTreeSet;

use crate::support::assert_sentences_cover;

mod lists {
    ll1::grammar! {
        token Int = r"[0-9]+";
        Value -> Int | "[" items:Value* % "," "]" => List ;
        #[start]
        Pair -> Int ":" Int ;
    }
}

fn texts(sentences: ll1::Sentences, count: usize) -> Vec<String> {
    sentences.take(count).collect()
}

#[test]
fn a_seed_gives_its_own_sentences_every_time() {
    let of = |seed| texts(lists::GRAMMAR.sentences(seed), 50);
    assert_eq!(of(1), of(1));
    assert_ne!(of(1), of(2));
    assert!(BTreeSet::from_iter(of(1)).len() > 40);
}

#[test]
fn the_size_bounds_the_tokens_and_is_reached() {
    for size in [10, 100, 3000] {
        let sentences = lists::GRAMMAR.sentences(3).size(size).take(15);
        let longest = sentences.map(|text| text.split(' ').count()).max().unwrap();
        assert!((size / 2..=size).contains(&longest), "{longest} for {size}");
    }
    let smallest = lists::GRAMMAR.sentences(3).size(0).skip(10).take(10);
    assert!({ smallest }.all(|text| text.parse::<u64>().is_ok()));
}

#[test]
fn the_start_rule_and_the_depth_limit_are_kept() {
    let pairs = texts(lists::GRAMMAR.start("Pair").sentences(1), 10);
    assert!(pairs.iter().all(|text| lists::parse_pair(text).is_ok()));
    for text in lists::GRAMMAR.max_depth(3).sentences(1).size(300).take(20) {
        assert!(lists::parser().max_depth(3).parse(&text).is_ok(), "{text}");
    }
}

#[test]
fn precedence_and_greed_cost_no_size() {
    ll1::grammar! {
        #[greedy]
        Stat -> "if" Expr "then" Stat ("else" Stat)? | "{" Stat* "}" | "go" ;
        Expr -> #[nonassoc(1)] Expr "<" Expr | #[nonassoc(1)] Expr "=" Expr
              | #[left(2)] Expr "and" Expr
              | #[nonassoc(3)] Expr "between" Expr@4 "and" Expr
              | #[right(4)] Expr "^" Expr | #[prefix(5)] "-" Expr | "(" Expr ")" | "x" ;
    }
    assert_sentences_cover(GRAMMAR, 30);
    let long = GRAMMAR.sentences(1).size(2000).take(5).max_by_key(String::len).unwrap();
    assert!(long.split(' ').count() > 800 && parse(&long).is_ok(), "{long}");
}

#[test]
fn a_name_is_never_a_reserved_word_and_sometimes_a_soft_one() {
    ll1::grammar! {
        token Name = r"[a-c]";
        soft "c" as Name;
        Line -> "a" names:Name+ "." | "c" "." => Keyword ;
    }
    let names = GRAMMAR.sentences(1).take(30).flat_map(|text| match parse(&text).unwrap() {
        Line::A { names, .. } => names.iter().map(ToString::to_string).collect(),
        Line::Keyword { .. } => Vec::new(),
    });
    assert_eq!(String::from_iter(BTreeSet::from_iter(names)), "bc");
}

#[test]
fn lookahead_trials_and_rewriting_are_respected() {
    mod ahead {
        ll1::grammar! {
            #![lookahead(3)]
            token Name = r"[a-z]+";
            Body -> Node* ;
            Node -> Name "=" Name | Name "." Name => Field | Name "." "*" => All
                  | "{%" "if" Body "{%" "end" ;
        }
    }
    mod tried {
        ll1::grammar! {
            #[backtrack]
            E -> "(" E ")" "=>" E => Arrow | "(" E ")" => Group | "x" ;
        }
    }
    mod rewritten {
        ll1::grammar!("#![rewrite] A -> A a | B b | c d | c e ; B -> A f | g ;");
    }
    for grammar in [ahead::GRAMMAR, tried::GRAMMAR, rewritten::GRAMMAR] {
        assert_sentences_cover(grammar, 40);
    }
}

#[test]
fn a_deeply_buried_alternative_comes_soon() {
    ll1::grammar!(
        "A -> a | 1 B ; B -> b | 2 C ; C -> c | 3 D ; D -> d | 4 E ; E -> x | 5 F ; F -> f | 6 G ;
         G -> g | 7 H ; H -> h | 8 I ; I -> i | 9 J ; J -> j | k ;"
    );
    assert_sentences_cover(GRAMMAR, 11);
}

#[test]
fn tokens_are_parted_by_whatever_the_lexer_skips() {
    mod glued {
        ll1::grammar! { skip "_"; token Name = r"[a-z]+"; Path -> (Name | "/" | "//")+ ; }
    }
    mod lines {
        ll1::grammar! { token Note = r"#.*"; token Greek = r"[α-ω]{2}"; File -> (Note | Greek)+ ; }
    }
    assert_sentences_cover(glued::GRAMMAR, 30);
    assert!(glued::GRAMMAR.sentences(1).take(30).any(|text| text.contains("/_/")));
    assert_sentences_cover(lines::GRAMMAR, 30);
}

#[test]
fn text_is_written_as_the_context_will_read_it() {
    mod template {
        ll1::grammar! {
            #![contextual]
            token Name = r"[a-z]+";
            token Regex = r"/[^/\n]+/";
            #[raw] token Text = r"[^{]+";
            #[raw] token Chars = r#"[^"$]+"#;

            #[lookahead(2)]
            Body -> nodes:Node* ;
            Node -> Text | "{{" Expr "}}" => Show | "{%" "if" Expr "%}" Body "{%" "end" "%}" => If ;
            Expr -> #[left(1)] Expr "/" Expr | Name | Regex | "{" Expr "}" => Set
                  | "\"" (Chars | "${" Expr "}")* "\"" => Str ;
        }
    }
    assert_sentences_cover(template::GRAMMAR, 60);
    let longest = template::GRAMMAR.sentences(1).size(1000).take(4).max_by_key(String::len);
    assert!(longest.unwrap().len() > 1000);
}

#[test]
fn blocks_are_indented_and_never_stand_inside_brackets() {
    ll1::grammar! {
        layout Newline Indent Dedent except "(" ")";
        token Name = r"[a-z]+";
        File -> Stat* ;
        Stat -> "if" Expr Block | Name "=" Expr Newline ;
        Block -> ":" Newline Indent Stat+ Dedent ;
        Expr -> Name | "(" Expr ")" | "do" Block "end" ;
    }
    assert_sentences_cover(GRAMMAR, 60);
    let long = GRAMMAR.sentences(1).size(1000).take(5).max_by_key(String::len).unwrap();
    assert!(long.lines().count() > 50 && long.contains("\n        "), "{long}");
}

fn quoted(_: &str, rest: &str) -> Result<usize, &'static str> {
    rest.find('\'').map(|at| at + 1).ok_or("unclosed")
}

#[test]
fn samples_stand_in_for_the_pattern() {
    ll1::grammar! {
        #[sample("''")]
        #[sample("'a b'")]
        token Text = "'" scan quoted;
        Value -> Text ;
    }
    assert_eq!(Vec::from_iter(BTreeSet::from_iter(GRAMMAR.sentences(1).take(20))), ["''", "'a b'"]);
}

#[test]
#[should_panic(
    expected = "cannot make a text for the token `Text`: give it a `#[sample(\"...\")]`"
)]
fn a_token_that_cannot_be_made_is_not_silently_left_out() {
    ll1::grammar! { token Text = "'" scan quoted; Value -> "null" | Text ; }
    _ = GRAMMAR.sentences(1);
}

#[test]
#[should_panic(expected = "the lexer does not read the sample \"'open\" as one `Text`")]
fn a_sample_that_the_scan_refuses_is_named() {
    ll1::grammar! { #[sample("''")] #[sample("'open")] token Text = "'" scan quoted; S -> Text ; }
    _ = GRAMMAR.sentences(1);
}

#[test]
#[should_panic(expected = "found no text that `S` accepts")]
fn a_grammar_that_accepts_nothing_does_not_hang() {
    ll1::grammar! { skip r"#.*"; S -> "-" "-" | "--" "-" "-" ; }
    GRAMMAR.sentences(1).next();
}

#[test]
fn extern_tokens_are_their_samples_between_spaces() {
    ll1::grammar! {
        extern token char { "<" = '<', #[sample("1")] #[sample("2")] Digit = '0'..='9' }
        Expr -> #[nonassoc(1)] Expr "<" Expr | Digit ;
    }
    let all = BTreeSet::from_iter(GRAMMAR.sentences(1).take(100));
    assert_eq!(Vec::from_iter(all), ["1", "1 < 1", "1 < 2", "2", "2 < 1", "2 < 2"]);
}
