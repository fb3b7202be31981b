//! Any text as a build recipe: indented blocks of raw text with holes in it.

#![no_main]

ll1::grammar! {
    #![contextual]
    layout Newline Indent Dedent except "(" ")";
    skip r"[ \t]+|#.*";
    token Name = r"[a-z]+";
    #[raw] token Word = r"[a-z]+|[^\s{]";
    #[raw] token Rest = r"[^\r\n{]+";

    File -> Item* ;
    #[recover]
    #[lookahead(2)]
    Item -> Name ":=" Expr Newline => Variable | Name Name* ":" Newline Block<Line>? => Recipe ;
    #[recover]
    Line -> "if" Expr ":" Newline Block<Line> ("else" ":" Newline Block<Line>)? => If
          | Word (Rest | "{{" Expr "}}")* Newline => Command ;
    Expr -> Name ("(" Expr* % "," ")")? ;
    Block<T> -> Indent items:T+ Dedent ;
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    ll1_fuzz::compare_engines(GRAMMAR, text, parse(text), parser().recover(text));
});
