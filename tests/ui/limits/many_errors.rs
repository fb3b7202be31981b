mod conflicts {
    ll1::grammar! {
        S -> A B C D E F G H I J ;
        A -> a | a ;
        B -> b | b ;
        C -> c | c ;
        D -> d | d ;
        E -> e | e ;
        F -> f | f ;
        G -> g | g ;
        H -> h | h ;
        I -> i | i ;
        J -> j | j ;
    }
}

mod undefined_names {
    ll1::grammar! {
        S -> "s" a b c d e f g h i j k l m n o p q r s t u v w x y z aa ;
    }
}

fn main() {}
