mod unknown_kind {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Type = Name if refers(typedef);
        Stmt -> "let" #[defines(variable)] Name
              | "show" #[refers(varaible)] Name
              | "new" Type ;
    }
}

mod idle_binder {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Stmt -> "let" Pattern "=" Name ;
        Pattern -> #[binder] Name | "(" Pattern* % "," ")" ;
    }
}

mod judged_twice {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Type = Name if refers(type);
        Block -> #[scope] (Alias*) Name ;
        Alias -> Type #[defines(type)] Name ;
    }
}

mod trial {
    ll1::grammar! {
        token Name = r"[a-z]+";
        token Type = Name if refers(type);
        #[backtrack]
        Stmt -> "type" #[defines(type)] Name ";" | Type "(" Name ")" | Type "(" ")" ;
    }
}

fn main() {}
