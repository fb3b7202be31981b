mod grows {
    ll1::grammar! {
        S -> G<"a"> ;
        G<T> -> T ("," G<(T T)>)? ;
    }
}

mod through_another_rule {
    ll1::grammar! {
        S -> A<"a"> ;
        A<T> -> "(" B<"b", T> ")" | T ;
        B<X, Y> -> X A<Y?> ;
    }
}

mod doubles {
    ll1::grammar! {
        S -> A<("a" "a" "a")> ;
        A<T> -> B<(T T T T)> ; B<T> -> C<(T T T T)> ; C<T> -> D<(T T T T)> ; D<T> -> T ;
    }
}

fn main() {}
