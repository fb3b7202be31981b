//! The ways to write a grammar.

use crate::support::shape;

#[test]
fn quoted_terminals_in_braces() {
    ll1::grammar! {
        E  -> T Ep ;
        Ep -> "+" T Ep | ;
        T  -> F Tp ;
        Tp -> "*" F Tp | ;
        F  -> "(" E ")" | "0" | "1" ;
    }
    let tree: E = parse("(0+1)*0").unwrap();
    assert_eq!((tree.span().range(), &*tree.1), (0..7, &Ep::Empty));
}

#[test]
fn every_form_gives_the_same_grammar() {
    mod braces {
        ll1::grammar! { S -> ( L ) ; L -> x := y L | epsilon ; }
    }
    mod quoted {
        ll1::grammar! { S ::= '(' L ')' ; L ::= "x" ":=" "y" L ; L ::= ; }
    }
    mod strings {
        ll1::grammar!("S → ( L )" "L → x := y L | ε");
    }
    for grammar in [braces::GRAMMAR, quoted::GRAMMAR, strings::GRAMMAR] {
        assert_eq!(grammar.to_string(), braces::GRAMMAR.to_string());
        assert_eq!(shape(grammar, "(x:=y x:=y)"), "<( <x := y <x := y>> )>");
    }
}

#[test]
fn plain_bnf_on_request_has_no_operators() {
    ll1::grammar! { #![bnf] S -> "a" * b ? ; }
    assert_eq!(parse("a*b?").unwrap().3.range(), 3..4);
}

#[test]
fn each_start_rule_is_an_entry_point_that_reads_all_its_input() {
    ll1::grammar! {
        token Int = r"[0-9]+";
        Line -> Sum ";" ;
        #[start] Sum -> terms:Int+ % "+" ;
        #[start] TypeName -> "int" ;
    }
    assert_eq!(parse_sum("1 + 2").unwrap().terms.len(), 2);
    assert!(parse_type_name("int").is_ok());
    assert_eq!(parser().recover_sum("1 + + 2").errors.len(), 1);
    for (error, column) in [
        (parse("1; 2").unwrap_err(), 4),
        (parse_sum("1 + 2 )").unwrap_err(), 7),
        (parse_sum("1 2").unwrap_err(), 3),
        (parser().parse_sum("1;").unwrap_err(), 2),
        (parse_type_name("int int").unwrap_err(), 5),
        (GRAMMAR.start("Sum").check("1;")[0].clone(), 2),
    ] {
        assert_eq!(error.column(), column, "{error}");
        assert!(error.expected().last().unwrap().is_end(), "{error}");
    }
}

#[test]
fn more_terminals_than_a_byte_can_count() {
    macro_rules! words {
        ($($word:ident)*) => {
            ll1::grammar! { List -> Word List | ; Word -> $($word)|* ; }
            const WORDS: &[&str] = &[$(stringify!($word)),*];
        };
    }
    words! {
        aa ab ac ad ae af ag ah ai aj ak al ba bb bc bd be bf bg bh bi bj bk bl
        ca cb cc cd ce cf cg ch ci cj ck cl da db dc dd de df dg dh di dj dk dl
        ea eb ec ed ee ef eg eh ei ej ek el fa fb fc fd fe ff fg fh fi fj fk fl
        ga gb gc gd ge gf gg gh gi gj gk gl ha hb hc hd he hf hg hh hi hj hk hl
        ia ib ic id ie if ig ih ii ij ik il ja jb jc jd je jf jg jh ji jj jk jl
        ka kb kc kd ke kf kg kh ki kj kk kl la lb lc ld le lf lg lh li lj lk ll
        ma mb mc md me mf mg mh mi mj mk ml na nb nc nd ne nf ng nh ni nj nk nl
        oa ob oc od oe of og oh oi oj ok ol pa pb pc pd pe pf pg ph pi pj pk pl
        qa qb qc qd qe qf qg qh qi qj qk ql ra rb rc rd re rf rg rh ri rj rk rl
        sa sb sc sd se sf sg sh si sj sk sl ta tb tc td te tf tg th ti tj tk tl
        ua ub uc ud ue uf ug uh ui uj uk ul va vb vc vd ve vf vg vh vi vj vk vl
        wa wb wc wd we wf wg wh wi wj wk wl xa xb xc xd xe xf xg xh xi xj xk xl
        ya yb yc yd ye yf yg yh yi yj yk yl za zb zc zd ze zf zg zh zi zj zk zl
    }
    assert_eq!(WORDS.len(), 312);
    let text = WORDS.join(" ");
    assert_eq!(parse(&text).unwrap().span().end, text.len());
    assert!(matches!(parse("zl"), Ok(List::Word(Word::Zl(_), _))));
    assert_eq!(parse("zl ?").unwrap_err().expected().len(), 313);
    assert!(GRAMMAR.first("Word").has("zl"));
}
