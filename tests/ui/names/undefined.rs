mod misspelt {
    ll1::grammar! {
        token Number = r"[0-9]+";
        Statement -> "print" Expresion | "skip" number | while Expresion ;
        Expression -> Number ;
    }
}

mod run_together {
    ll1::grammar! {
        E -> TEp ;
        Ep -> + T Ep | ;
        T -> id ;
    }
}

mod soft {
    ll1::grammar! {
        token Name = r"[a-z]+";
        soft "type" as Nmae;
        soft "from" "from" as Name;
        S -> "type" "from" Name ;
    }
}

fn main() {}
