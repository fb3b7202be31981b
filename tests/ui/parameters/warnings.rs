#![deny(deprecated)]

ll1::grammar! {
    S -> Maybe<"a"> Maybe<"b"> "." ;
    #[greedy] Maybe<T> -> T? ;
    Never<T> -> T ;
}

fn main() {}
