//! Derives under a condition, and attributes that are passed on to the types.

use std::collections::HashSet;

#[test]
fn a_derive_under_a_condition_adds_to_the_others() {
    mod hashed {
        pub struct Opaque;
        impl std::hash::Hash for Off {
            fn hash<H: std::hash::Hasher>(&self, _: &mut H) {}
        }
        ll1::grammar! {
            #![derive()]
            #![cfg_attr(any(), derive(Hash, Debug, no::such::Derive))]
            Off -> Value ;
            Value: Opaque -> "x" => { Opaque } ;
        }
    }
    ll1::grammar! {
        #![cfg_attr(all(), derive(Eq, Debug), cfg_attr(test, derive(Hash)))]
        On -> "x" | "(" On ")" ;
    }
    assert!(hashed::parse("x").is_ok());
    assert_eq!(HashSet::from(["x", " x", "(x)"].map(|text| parse(text).unwrap().clone())).len(), 2);
}

#[test]
fn one_rule_can_derive_more() {
    ll1::grammar! {
        S -> Order? "." ;
        #[derive(Copy, Default)] #[repr(u8)] #[non_exhaustive]
        Order -> #[default] _:"asc" | _:"desc" ;
    }
    let order = |text| parse(text).unwrap().0.unwrap_or_default();
    assert_eq!([".", "asc.", "desc."].map(|text| order(text) as u8), [0, 0, 1]);
}

#[cfg(feature = "serde")]
#[test]
fn serde_takes_its_attributes_from_the_grammar_the_rule_and_the_alternative() {
    ll1::grammar! {
        #![cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #![cfg_attr(feature = "serde", serde(rename_all = "UPPERCASE"))]
        token Name = r"[a-z]+";

        #[serde(tag = "kind", content = "parts")]
        Item -> #[serde(rename = "minus")] _:"-" Word => Sign
              | #[serde(rename = "minus")] _:"~" Word => Sign
              | _:"!" => Stop ;
        Word -> #[cfg_attr(feature = "serde", serde(transparent))] Name ;
    }
    let json = ["~a", "!"].map(|text| serde_json::to_string(&parse(text).unwrap()).unwrap());
    assert_eq!(json, [r#"{"kind":"minus","parts":{"text":"a","start":1}}"#, r#"{"kind":"STOP"}"#]);
    assert_eq!(serde_json::from_str::<Item>(&json[0]).unwrap(), parse("-a").unwrap());
}
