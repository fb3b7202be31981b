//! Generated code compiles cleanly wherever it stands, whatever the names around it.

/// Every feature that writes code of its own, in an owned tree or whatever the attributes ask for.
macro_rules! everything {
    ($($attributes:tt)*) => {
        ll1::grammar! {
            $($attributes)*
            #![derive(Debug, Clone, PartialEq, Eq, Hash)]
            skip r"\s+";
            token Name = r"[a-z]+";
            token Int: i64 = r"[0-9]+";
            soft "let" as Name;
            File -> items:Item* Tail ;
            #[recover] #[rewrite]
            Item -> "let" name:Name "=" value:Expr ";" => Let
                | "let" Name ";"
                | "{" Pair+ %% "," "}" ;
            #[backtrack]
            Pair -> Name ":" Count | Name ("!" Int Name)? ;
            Count: i64 -> "#" n:Int =>? { n.checked_neg().ok_or("too large") } | Int ;
            Tail ::= "." More | ;
            More -> "," Tail | "?" More ;
            #[start]
            Expr -> #[nonassoc(1)] lhs:Expr op:("<" | ">") rhs:Expr => Compare
                | #[prefix(2)] "-" Expr
                | "(" inner:Expr ")" => { inner }
                | Int ;
        }
    };
}

/// The features that `everything` cannot have, each in a block that sees all around it.
macro_rules! the_rest {
    () => {
        const _: () = {
            ll1::grammar! {
                #![contextual]
                layout Newline Indent Dedent except "(" ")";
                token Name = r"[a-z]+";
                #[raw] token Chars = r"[^']+";
                #[lookahead(4)]
                Line -> Name "." Name "=" Pair<Word> Newline
                    | Name "." Name ":" Newline Indent Line+ Dedent ;
                Pair<T> -> "(" T "," T ")" ;
                #[boxed]
                Word -> word:Name => Plain =>? { let _ = word; u8::from_str_radix("1", 2)?; Ok(()) }
                    | "'" Chars "'" ;
            }
        };
        const _: () = {
            ll1::grammar! {
                extern token ::core::option::Option<u8> {
                    "," = ::core::option::Option::None,
                    Byte: u8 = ::core::option::Option::Some(_),
                }
                Bytes -> Byte+ % "," ;
            }
        };
    };
}

const SAMPLE: &str = "let let = (1 < -2); { a: #1, b } .,.?,";

/// A public module, so that `missing_docs` applies.
#[deny(warnings, missing_docs, unused, clippy::pedantic)]
#[forbid(unsafe_code)]
pub mod strict {
    everything!();

    /// Clippy passes over more in the output of a macro of one's own.
    pub mod direct {
        ll1::grammar! {
            #![state(u8)]
            token Int: u8 = r"[0-9]+";
            #[recover] List -> "[" items:Int* % "," "]" Unit List | ;
            Unit: () -> "!" => { *state += 1 } | "?" ;
        }
    }

    /// The same in an arena.
    #[cfg(feature = "arena")]
    pub mod arena {
        everything!(#![arena]);
    }
}

#[test]
fn under_strict_lints() {
    assert_eq!(strict::parse(SAMPLE).unwrap().items.len(), 2);
    assert!(strict::direct::parse(&mut 0, "[1]!").is_ok());
    #[cfg(feature = "arena")]
    assert_eq!(strict::arena::parse(&ll1::Arena::new(), SAMPLE).unwrap().items.len(), 2);
}

#[test]
fn among_decoys() {
    #[allow(dead_code, non_camel_case_types, unused_macros)]
    mod decoys {
        type Result<T> = core::result::Result<T, ()>;
        macro_rules! decoys {
            ($($name:ident)*) => { $(pub struct $name;)* };
        }
        decoys!(Option Some None Ok Err Box Vec String Span Token Error Child Lexer Logos);
        decoys!(Clone Copy Debug Default Sized Iterator From Into FnMut Hash PartialEq);
        decoys!(usize u32 bool str);
        macro_rules! matches {
            () => {};
        }
        mod std {}
        everything!();
    }
    assert_eq!(decoys::parse(SAMPLE).unwrap().items.len(), 2);
}

#[test]
fn among_lower_case_constants() {
    #[allow(dead_code, non_upper_case_globals)]
    mod constants {
        macro_rules! constants {
            ($($name:ident)*) => { $(const $name: u8 = 1;)* };
        }
        constants!(text tokens token arena state input value start end span min lhs rhs list items);
        constants!(put pending frame next step choice region lists parsed kind levels bytes recovery);
        constants!(lex lexer lexeme offset context byte walk rest opening name op expr item payload);
        constants!(matches tree error allowed mask second label);
        const size: usize = 2;
        everything!();
        the_rest!();

        pub mod own {
            use super::{list, size, text, token, value};

            ll1::grammar! {
                token Int: u8 = r"[0-9]+" => |digits| digits.parse().map(|n: u8| n + token);
                skip "#" scan |_, _| Ok::<_, &str>(usize::from(value));
                Two: [u8; size] -> ints:Int+ => { [ints[0] + text, list] } ;
            }
        }
    }
    assert_eq!(constants::parse(SAMPLE).unwrap().items.len(), 2);
    assert_eq!(constants::own::parse("#x5"), Ok([7, 1]));
}

#[test]
fn beside_a_blanket_trait() {
    #[allow(dead_code)]
    mod captors {
        macro_rules! captors {
            ($($name:ident)*) => {
                trait Captor: Sized { $(fn $name(self) {})* }
                impl<T> Captor for T {}
            };
        }
        captors! {
            max min peek keep start end bump take expect require token text enter leave acted span to
            push pop open close map collect into_iter iter copied alloc next slice finish read
            region abandon discard ok_or or_else parsed converted parse_file mended
        }
        everything!();
        the_rest!();

        #[cfg(feature = "arena")]
        pub mod arena {
            #[allow(unused_imports)]
            use super::Captor;
            everything!(#![arena]);
        }
    }
    assert_eq!(captors::parse(SAMPLE).unwrap().items.len(), 2);
}

#[test]
fn without_the_prelude() {
    #[no_implicit_prelude]
    mod bare {
        use ::ll1;
        everything!();
        the_rest!();
    }
    assert_eq!(bare::parse(SAMPLE).unwrap().items.len(), 2);
}

#[test]
fn where_lints_are_forbidden() {
    #[forbid(non_snake_case, non_camel_case_types, unused_imports, unused_mut)]
    #[forbid(unreachable_patterns, unused_lifetimes, private_interfaces, private_bounds)]
    mod forbidding {
        everything!();
        the_rest!();
    }
    assert_eq!(forbidding::parse(SAMPLE).unwrap().items.len(), 2);
}

#[test]
fn inside_a_function() {
    everything!();
    assert!(matches!(parse_expr("1"), Ok(Expr::Int(_))));
}

#[test]
fn with_a_rule_named_option_beside_rusts() {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Option -> "option" name:Name value:Maybe<Name> inner:Inner? ";" ;
        Maybe<T>: std::option::Option<T> -> ("=" T)? ;
        Inner: Box<Option<'src>> -> "{" it:Option "}" => { Box::new(it) } ;
    }
    assert_eq!(parse("option a = b { option c; };").unwrap().value.unwrap().text(), "b");
}

#[test]
fn with_rules_named_like_common_types() {
    mod rules {
        ll1::grammar! {
            token Ident = r"[a-z]+";
            Parser -> Option? Result* Box ;
            Option -> "some" Vec => Some | "none" => None ;
            Result -> "ok" Token => Ok | "err" Error => Err ;
            Box -> "[" Box? "]" type ;
            Vec -> "vec" Span String ;
            Token -> Ident ;
            #[recover] Error -> "error" Visit ;
            type -> "type" Node ;
            Span -> "span" ; String -> "string" ; Visit -> "visit" ;
            Node -> Child ; Child -> Lexer ; Lexer -> ;
        }
    }
    let tree = rules::parse("some vec span string ok x err error visit [] type").unwrap();
    assert!(matches!(tree.0, Some(rules::Option::Some(..))));
    assert!(matches!(tree.1[..], [rules::Result::Ok(..), rules::Result::Err(..)]));
    let _: rules::Type = tree.2.3.clone();
}

#[test]
fn with_rules_named_in_other_scripts() {
    ll1::grammar! { S -> é 中 ; é -> "x" ; 中 -> "y" ; }
    let S(É(x), 中(y)) = parse("x y").unwrap();
    assert_eq!((x.start, y.start), (0, 2));
}

#[test]
fn with_labels_named_like_keywords_and_its_variables() {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        S -> type:Int fn:Int input:Int value:Int node:Int sum:Sum ;
        Sum: u8 -> match:Int parser:Int text:Int start:Int => { r#match + parser + text + start } ;
    }
    let tree = parse("1 2 3 4 5 6 7 8 9").unwrap();
    assert_eq!([*tree.r#type, *tree.r#fn, *tree.node, *tree.sum], [1, 2, 5, 30]);
}

#[test]
fn with_parts_passed_through_the_users_macro() {
    macro_rules! list {
        ($rule:ident of $ty:ty, $pattern:literal, $comma:expr, $label:ident => $action:expr) => {
            ll1::grammar! {
                #![state(usize)]
                token Item: $ty = $pattern;
                $rule: $ty -> $label:Item+ % $comma => { *state = span.end; $action } ;
            }
        };
    }
    list!(Sum of u32, r"[0-9]+", "+", terms => terms.iter().sum());
    let mut end = 0;
    assert_eq!((parse(&mut end, "1 + 2"), end), (Ok(3), 5));
}
