mod rule_needs_the_token {
    ll1::grammar! {
        skip " ";
        token Newline = r"\n";
        Expr -> "(" #[skip(Newline)] Expr ")" => Group | Block | "x" ;
        Block -> "do" Newline Expr "end" ;
    }
}

mod undecided_gap {
    ll1::grammar! {
        Call -> "(" (#[skip(",")] "x"+)? ")" ;
    }
}

mod lookahead_disagrees {
    ll1::grammar! {
        #[lookahead(2)]
        Item -> "(" #[skip(",")] "a" ")" => A | "(" "b" ")" => B ;
    }
}

mod swallowed {
    ll1::grammar! {
        Lines -> (Line ";")* ;
        Line -> "=" #[skip(";")] "x"+ ;
    }
}

mod cannot_be_skipped {
    ll1::grammar! {
        layout Newline Indent Dedent;
        Line -> "(" #[skip(Newline)] Sum ")" #[keep(Sum)] "." #[skip("-")] #[keep("-")] Newline ;
        Sum -> #[left(1)] Sum "+" #[skip("-")] Sum | "x" ;
    }
}

mod misplaced {
    ll1::grammar! {
        #[skip(",")]
        List -> "a" #[skip] "b" #[left(1)] "c" #[keep(",")] ;
    }
}

mod skips_something {
    ll1::grammar! {
        skip none;
        skip " ";
        Word -> "a" ;
    }
}

fn main() {}
