//! `#[name]` and "an operator" in the errors of a rule that `#[rewrite]` has taken apart.

/// What a message expects, in any order: that depends on which way the rules are decided.
fn items(message: &str) -> Vec<&str> {
    let list = message.strip_prefix("expected ").unwrap().split(", found").next().unwrap();
    let mut items: Vec<&str> = list.split(", ").flat_map(|part| part.split(" or ")).collect();
    items.sort();
    items
}

/// The same rules decided both ways must give these messages.
macro_rules! says {
    ({ $($rules:tt)* } $($text:literal => $expected:literal,)*) => {
        mod rewritten {
            ll1::grammar! { #![rewrite] token N = "[a-z]+"; $($rules)* }
        }
        mod looking_ahead {
            ll1::grammar! {
                #![lookahead(4)] #![allow(needless_attribute)]
                token N = "[a-z]+"; $($rules)*
            }
        }
        for (text, expected) in [$(($text, $expected)),*] {
            for error in [rewritten::parse(text).err(), looking_ahead::parse(text).err()] {
                assert_eq!(items(&error.unwrap().message()), items(expected), "{text}");
            }
        }
    };
}

#[test]
fn with_precedence() {
    says! {
        {
            Check -> "check" (N ":")? Expr ";" ;
            #[name("an expression")]
            Expr -> #[left(1)] Expr "+" Expr => Add | #[left(2)] Expr "*" Expr => Mul
                  | "(" Expr ")" => Group | "1" | N ;
        }
        "check ;" => "expected an expression",
        "check a: ;" => "expected an expression",
        "check a b;" => "expected `:`, `;` or an operator",
        "check 1 b;" => "expected `;` or an operator",
    }
}

#[test]
fn with_a_ladder_that_is_left_nowhere_whole() {
    says! {
        {
            Check -> "check" N ":" "!" => Named | "check" N "+" "!" => Up | "check" Sum ";" ;
            #[name("a sum")] Sum -> Product (("+" | "-") Product)* ;
            Product -> Atom (("*" | "/") Atom)* ;
            Atom -> "1" | N ;
        }
        "check ;" => "expected a sum",
        "check a b;" => "expected `:`, `;` or an operator",
        "check 1 b;" => "expected `;` or an operator",
        "check a * 1 b;" => "expected `;` or an operator",
    }
}

#[test]
fn with_a_name_that_does_not_apply_after_the_shared_part() {
    says! {
        {
            Line -> "(" Type ")" => Cast | "(" N N "]" => Pair ;
            #[name("a type")] Type -> N ;
        }
        "( ]" => "expected a type",
        "( a ]" => "expected N or `)`",
    }
}
