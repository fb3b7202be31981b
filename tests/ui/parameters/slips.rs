mod alternatives_as_an_argument {
    ll1::grammar! {
        token Name = r"[a-z]+";
        File -> Block<Name | ";"> | "!" Block<Block<Name Name>>* "?" ;
        Block<T> -> "{" T* "}" ;
    }
}

mod a_list_spelled_out {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Int: u8 = r"[0-9]+";
        File -> Comma<Name> ";" Comma<Int> ";" Ended<Name, ":"> ";" Ints ";" Sum ";" Open<Name> ;
        Comma<T>: Vec<T> -> T ("," T)* ;
        Ended<T, S>: Vec<T> -> T (S T)* ;
        Ints: Vec<u8> -> Int Int* ;
        Sum: Vec<u16> -> Int ("+" Int)* ;
        Open<T>: Vec<T> -> T ("," T)* ","? ;
    }
}

fn main() {}
