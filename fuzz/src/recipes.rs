//! Build recipes: indented blocks of raw text with holes in it.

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
