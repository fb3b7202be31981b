mod textbook {
    ll1::grammar! {
        E  -> T Ep ;
        Ep -> "+" T Ep | ;
        T  -> F Tp ;
        Tp -> "*" F Tp | ;
        F  -> "(" E ")" | "0" | "1" ;
    }
}

fn main() -> Result<(), ll1::Error> {
    let tree: textbook::E = textbook::parse("(0+1)*0")?;
    assert_eq!(tree.span().range(), 0..7);
    let error = textbook::parse("(0+1").unwrap_err();
    assert_eq!(error.to_string(), "1:5: expected `+`, `*` or `)`, found end of input; the `(` at 1:1 is never closed");
    Ok(())
}
