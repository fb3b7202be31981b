mod unambiguous {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Decl -> Type Name ";" ;
        Type -> Name | ;
    }
}

mod long_chain {
    ll1::grammar! {
        Program -> Header Body ;
        Header  -> "module" Options ;
        Options -> Flag ;
        Flag    -> "!" | ;
        Body    -> Item ";" ;
        Item    -> "!" "x" | "y" ;
    }
}

mod greedy_would_lose_sentences {
    ll1::grammar! {
        S -> Sign "-" Sign ;
        Sign -> "-" | ;
    }
}

fn main() {}
