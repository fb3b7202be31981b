mod empty_alternative {
    ll1::grammar! {
        Block -> Stmt* ;
        Stmt  -> Kind End ;
        Kind  -> "a" "x"? | "b" "x"? | "c" "x"? | "d" "x"? | "e" "x"? | "f" "x"? | "x" ;
        End   -> ";" | ;
    }
}

mod one_symbol {
    ll1::grammar! {
        S -> Stmt "x" ;
        Stmt -> "a" "x"? | "b" "x"? | "c" "x"* | "d" "x"+ ;
    }
}

fn main() {}
