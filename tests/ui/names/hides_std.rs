mod option {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Option -> "option" name:Name value:Maybe<Name> ";" ;
        Maybe<T>: Option<T> -> ("=" T)? ;
    }
}

mod others {
    ll1::grammar! {
        #![state(Vec<u8>)]
        token Text: String = r"'[a-z]*'";
        All -> Vec Box Result<Box> String Pair ;
        Vec -> "vec" ;
        Box -> "box" ;
        Result<T> -> "result" T ;
        String -> text:Text ;
        Pair: (u8, Result<Box<u8>, ()>) -> "pair" => { (1, Err(())) } ;
    }
}

mod string_without_its_lifetime {
    ll1::grammar! {
        token Text: String = r"'[a-z]*'";
        token Name = r"[a-z]+";
        Pair -> Text String ;
        String -> "$" Name ;
    }
}

fn main() {}
