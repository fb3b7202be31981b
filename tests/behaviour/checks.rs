//! A `=>?` beside a variant, which may refuse it.

use ll1::ErrorKind;

use crate::support::refusal;

macro_rules! ranges {
    ($($attributes:tt)*) => {
        ll1::grammar! {
            $($attributes)*
            #![state(usize)]
            token Int: u8 = r"[0-9]+";

            List -> items:Item* % "," ;
            #[rewrite] #[recover]
            Item -> low:Int ".." high:Int => Range =>? {
                      *state += 1;
                      if **low <= **high { Ok(()) } else { Err(format!("{low} is above {high}")) }
                  }
                  | Int
                  | "-" inner:Item =>? {
                      if let Item::Negated { .. } = **inner { Err("twice negated") } else { Ok(()) }
                  } => Negated
                  | "!" => Bang =>? { if span.start == 0 { Ok(()) } else { Err("not first") } } ;
        }
    };
}

#[test]
fn a_check_sees_the_fields_and_keeps_the_variant() {
    ranges!();
    let mut checked = 0;
    let list = parse(&mut checked, "!, 1..2, 3, -4..4").unwrap();
    assert!(matches!(&list.items[1], Item::Range { low, high, .. } if (**low, **high) == (1, 2)));
    assert!(matches!(list.items[..], [Item::Bang(_), _, Item::Int(_), Item::Negated { .. }]));
    assert_eq!(checked, 2);

    let error = parse(&mut 0, "1, 5..2").unwrap_err();
    assert_eq!((error.kind(), error.span().range()), (ErrorKind::Action, 3..7));
    assert_eq!(error.to_string(), "1:4: 5 is above 2");
    assert_eq!(refusal(parse(&mut 0, "--1")), "1:1: twice negated");
    assert_eq!(refusal(parse(&mut 0, "1, !")), "1:4: not first");

    let recovered = parser().recover(&mut 0, "5..2, 1");
    assert_eq!(recovered.errors.len(), 1);
    assert!(matches!(recovered.tree.unwrap().items[..], [Item::Error(_), Item::Int(_)]));
}

#[cfg(feature = "arena")]
#[test]
fn a_check_in_an_arena() {
    ranges!(#![arena]);
    let arena = ll1::Arena::new();
    assert_eq!(parse(&arena, &mut 0, "-1..2").unwrap().items.len(), 1);
    assert_eq!(refusal(parse(&arena, &mut 0, "--1")), "1:1: twice negated");
}

#[test]
fn the_only_alternative_of_a_rule_needs_no_name_and_may_use_a_question_mark() {
    ll1::grammar! {
        token Word = r"[a-z0-9]+";
        S -> Element<Port> ;
        Element<T> -> "<" open:Word ">" body:T "</" close:Word ">" =>? {
            if open == close { Ok(()) } else { Err(format!("`{close}` cannot close `{open}`")) }
        } ;
        Port -> number:Word =>? { number.text().parse::<u16>()?; Ok(()) } ;
    }
    let Element { body: Port { number, .. }, .. } = parse("<a>80</a>").unwrap().0;
    assert_eq!(number.text(), "80");
    assert_eq!(refusal(parse("<a>80</b>")), "1:1: `b` cannot close `a`");
    assert_eq!(refusal(parse("<a>x</a>")), "1:4: invalid digit found in string");
}

#[test]
fn a_rule_of_its_arguments_type_recovers_with_its_own_value() {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        S -> Parens<Item> ;
        Item -> Int | _:"?" => Unknown ;
        #[recover(Item::Unknown)] Parens<T>: T -> "(" T ")" ;
    }
    assert_eq!(parser().recover("(999)").tree, Some(S(Item::Unknown)));
}
