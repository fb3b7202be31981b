mod empty_item {
    ll1::grammar! {
        A -> B* ;
        B -> "x"? ;
    }
}

mod list_of_lists {
    ll1::grammar! {
        A -> B+ ;
        B -> "c"+ ;
    }
}

mod trailing_separator {
    ll1::grammar! {
        token Item = r"[a-z]+";
        List -> Item ("," Item)* ","? ;
    }
}

mod trailing_after_percent {
    ll1::grammar! {
        List -> "[" "x"* % "," ","? "]" ;
    }
}

mod item_follows {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Path -> (Name ".")* Name ;
    }
}

mod in_a_group {
    ll1::grammar! {
        S -> "go" ("to" "bed" | "to" "work") ;
    }
}

fn main() {}
