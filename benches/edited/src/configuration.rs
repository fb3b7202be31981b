//! A configuration language that is lexed by context. A key may hold a `-`, which in an expression
//! is an operator, so the two patterns with Unicode classes overlap.

ll1::grammar! {
    #![contextual]
    skip r"[ \t\r]+|\n|#.*";
    token Key = r"[\p{XID_Start}_][\p{XID_Continue}-]*";
    token Name = r"[\p{XID_Start}_]\p{XID_Continue}*";
    token Number: f64 = r"[0-9]+(\.[0-9]+)?";
    #[raw] token Chars = r#"[^"$\\\n]+|\\."#;

    File -> body:Body ;
    Body -> items:Item* %% "\n" ;
    Item -> "include" path:Text => Include
          | key:Key rest:Rest   => Entry ;
    Rest -> "=" value:Expr                 => Value
          | labels:Text* "{" body:Body "}" => Block ;

    Expr -> #[right(1)]   test:Expr "?" then:Expr ":" otherwise:Expr   => Choice
          | #[left(2)]    lhs:Expr op:("&&" | "||") rhs:Expr           => Logic
          | #[left(3)]    lhs:Expr op:("==" | "!=" | "<" | ">") rhs:Expr => Compare
          | #[left(4)]    lhs:Expr op:("+" | "-") rhs:Expr             => Sum
          | #[left(5)]    lhs:Expr op:("*" | "/") rhs:Expr             => Product
          | #[prefix(6)]  op:("-" | "!") operand:Expr                  => Unary
          | #[postfix(7)] of:Expr "." name:Name                        => Field
          | #[postfix(7)] callee:Expr "(" arguments:Expr* %% "," ")"   => Call
          | "(" inner:Expr ")"                                         => { inner }
          | "[" items:Expr* %% "," "]"                                 => List
          | "{" fields:(Key "=" Expr)* %% "," "}"                      => Map
          | Name | Number | Text | "true" | "false" | "null" ;
    Text -> "\"" parts:Part* "\"" ;
    Part -> Chars | "${" value:Expr "}" => Interpolation ;
}
