#![deny(deprecated)]

mod dropped_label {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Var -> "var" name:Name ("=" value:Name)? ";" ;
    }
}

mod lost_literal {
    ll1::grammar! {
        E -> #[left(1)] l:E op:"or" r:E => Logic
           | #[left(2)] l:E op:"and" r:E => Logic
           | "x" ;
    }
}

mod split_word {
    ll1::grammar! {
        token Name = r"[a-z]+";
        Test -> Name "not in" Name ;
    }
}

mod skipped_token {
    ll1::grammar! {
        skip r"\s+";
        token Name = r"[a-z]+";
        File -> (Name "=" Name "\n")* ;
    }
}

mod between_brackets {
    ll1::grammar! {
        layout Newline Indent Dedent except "(" ")";
        token Name = r"[a-z]+";
        Call -> Name "(" Newline Indent Name Newline Dedent ")" ;
    }
}

mod misleading_pattern {
    ll1::grammar! {
        skip r" +|#.*$";
        token Name = r"[a-zA-Z]+";
        token Select = r"(?i)select";
        token Number = r"<[:digit:]+>";
        token Block = r"\{([^{}]|(?R))*\}";
        Query -> Select (Name | Number | Block) ;
    }
}

mod allowed {
    ll1::grammar! {
        token Name = r"[a-z]+";
        #[allow(dropped_label)]
        Var -> "var" name:Name ("=" value:Name)? ";" ;
    }
}

fn main() {}
