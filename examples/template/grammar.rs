//! A template language in the manner of Jinja. There are no lexer modes: `Text` is tried only
//! between tags, and `}}` and `%}` only where a tag can end.

ll1::grammar! {
    #![contextual]
    #[raw] #[name("text")] token Text = r"[^{]+|\{";
    #[raw] #[name("text")] token Remark = r"[^#]+|#";
    #[name("a name")]      token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    #[name("a number")]    token Int: i64 = r"[0-9]+";
    #[name("a string")]    token Str = r#""[^"\n]*""#;

    // Only the word after `{%` tells whether the body goes on.
    #[lookahead(2)]
    Body -> pieces:Piece* ;
    #[lookahead(2)]
    Piece -> Text
           | "{#" Remark* "#}" => Comment
           | "{{" value:Expr "}}" => Print
           | "{%" "if" test:Expr "%}" then:Body otherwise:("{%" "else" "%}" Body)?
             "{%" "endif" "%}" => If
           | "{%" "for" name:Name "in" items:Expr "%}" body:Body "{%" "endfor" "%}" => For ;

    #[name("an expression")]
    Expr -> #[left(1)]     lhs:Expr "or" rhs:Expr => Or
          | #[left(2)]     lhs:Expr "and" rhs:Expr => And
          | #[prefix(3)]   "not" operand:Expr => Not
          | #[nonassoc(4)] lhs:Expr op:Comparison rhs:Expr => Compare
          | #[left(5)]     lhs:Expr op:Additive rhs:Expr => Sum
          | #[left(6)]     lhs:Expr op:Multiplicative rhs:Expr => Product
          | #[postfix(7)]  of:Expr "." name:Name => Field
          | "(" inner:Expr ")" => Group
          | "[" items:Expr* %% "," "]" => List
          | "{" fields:(Name ":" Expr)* %% "," "}" => Map
          | Name | Int | Str ;

    Comparison -> "==" => Equal | "!=" => Unequal | "<" => Less | ">" => Greater ;
    Additive -> "+" => Plus | "-" => Minus ;
    Multiplicative -> "*" => Times | "/" => Divide | "%" => Remainder ;
}
