//! The node types and visitors compile whatever the names and lints around them.

macro_rules! nodes {
    ($($attributes:tt)*) => {
        ::ll1::grammar! {
            $($attributes)*
            #![derive(Debug, Clone, PartialEq, Eq, Hash)]
            token Name = r"[a-z]+";
            token Int: u8 = r"[0-9]+";
            List -> "[" allItems:Item* "]" pair:(Name Int)? ;
            Item -> "-" Item => minus_item | List | Int | Signed<Int> ;
            Signed<value> -> "+" Signed<value> | "#" value Int ;
        }
    };
}

#[forbid(non_snake_case, non_camel_case_types, unused_imports)]
#[deny(unused_variables, dead_code, unreachable_patterns, private_interfaces)]
mod strict {
    nodes!();

    pub mod private_value {
        struct Secret;
        ll1::grammar! {
            #![derive()]
            S -> a:Value | "!" Value ;
            Value: Secret -> "x" => { Secret } ;
        }
    }
}

#[test]
fn under_strict_lints() {
    let list = strict::parse("[-1]").unwrap();
    assert!(matches!(list.allItems[..], [strict::Item::minus_item(..)]));
    assert!(strict::private_value::parse("x").is_ok());
}

#[allow(dead_code, non_upper_case_globals, non_camel_case_types)]
#[no_implicit_prelude]
mod crowded {
    macro_rules! constants {
        ($($name:ident)*) => { $(const $name: u8 = 0;)* };
    }
    constants!(a0 a1 b0 inner node pass teardown search printer original other hasher list_depth);
    static visitor: u8 = 0;
    struct each;

    trait Captures: ::core::marker::Sized {
        fn iter(self) {}
        fn iter_mut(self) {}
        fn walk(self) {}
        fn visit_item(self) {}
        fn visit_item_mut(self) {}
        fn node(self) {}
        fn compare(self) {}
        fn release(self) {}
        fn fill(self) {}
        fn leaf(self) {}
        fn fields(self) {}
        fn then(self) {}
    }
    impl<T> Captures for T {}

    nodes!();
}

#[test]
fn among_constants_and_blanket_traits_with_no_prelude() {
    use crowded::visit::Visit;
    struct Sum(u8);
    impl Visit<'_> for Sum {
        fn visit_int(&mut self, int: &ll1::Spanned<u8>) {
            self.0 += **int;
        }
    }
    let (list, mut sum) = (crowded::parse("[1 -[2] a 3] b 4").unwrap(), Sum(0));
    sum.visit_list(&list);
    assert_eq!((sum.0, &list), (10, &list.clone()));
}
