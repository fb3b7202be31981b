mod a_line_break_as_a_literal {
    ll1::grammar! {
        layout Newline Indent Dedent;
        Block -> ":" "\n" Indent "a" Newline Dedent ;
    }
}

#[deny(deprecated)]
mod a_skip_that_takes_line_breaks {
    ll1::grammar! {
        layout Newline Indent Dedent;
        skip r"\s+";
        Block -> ":" Newline Indent "a" Newline Dedent ;
    }
}

fn main() {}
