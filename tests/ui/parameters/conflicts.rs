mod in_one_instance {
    ll1::grammar! {
        token Name = r"[a-z]+";
        S -> "(" Comma<Name> ")" | "[" Row<Name> "]" ;
        Row<T> -> Comma<(T T)> "," "end" ;
        Comma<T> -> T+ % "," ;
    }
}

mod between_arguments {
    ll1::grammar! {
        S -> Either<"a", "b"> Either<("a" "b"), ("a" "c")> ;
        Either<A, B> -> A | B ;
    }
}

mod left_recursion {
    ll1::grammar! {
        S -> List<"a"> ;
        List<T> -> List<T> T | T ;
    }
}

fn main() {}
