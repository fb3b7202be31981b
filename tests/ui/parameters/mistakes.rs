mod uses {
    ll1::grammar! {
        token Name = r"[a-z]+";
        S -> "1" Pair | "2" Pair<Name> | "3" Name<S> | "4" Piar<Name, Name> | "5" Pair<Nmae, S> ;
        Pair<Key, Value> -> Key<Name> ":" Vaule ;
    }
}

mod heads {
    ll1::grammar! {
        List<T> -> T* ;
        #[start] Two<T> -> T T ;
        Two<A, B> -> A B ;
        Two -> "two" ;
    }
}

mod notation {
    ll1::grammar! {
        S -> Two<> | Two<"a" "b"> | Two<first:"a"> ;
        Two<T, T> -> T T ;
        Three<"a"> -> "a" ;
    }
}

mod plain {
    ll1::grammar! {
        S -> List<a> ;
        List<T> -> T List<T> | ;
    }
}

mod types {
    ll1::grammar! {
        token Int: u8 = r"[0-9]+";
        Expr -> Tag<Int> | "!" Tag<"x"> ;
        #[into(Expr)] Tag<T> -> "#" value:T => Tag ;
    }
}

fn main() {}
