//! Lox, the language of Robert Nystrom's "Crafting Interpreters", with the tree that ll1 generates.

ll1::grammar! {
    skip r"[ \t\r\n]+|//.*";
    token Name = r"[A-Za-z_][A-Za-z0-9_]*";
    token Number: f64 = r"[0-9]+(\.[0-9]+)?";
    token Text = r#""[^"]*""#;

    Program -> declarations:Declaration* ;
    Declaration -> "class" name:Name parent:("<" Name)? "{" methods:Function* "}" => Class
                 | "fun" function:Function
                 | Variable
                 | Statement ;
    Function -> name:Name "(" parameters:Name* % "," ")" body:Block ;
    Variable -> "var" name:Name value:("=" Expr)? ";" ;
    Block -> "{" declarations:Declaration* "}" ;

    #[greedy]
    Statement -> value:Expr ";" => Expr
               | "for" "(" start:Start test:Expr? ";" step:Expr? ")" body:Statement
               | "if" "(" test:Expr ")" then:Statement otherwise:("else" Statement)?
               | "print" value:Expr ";"
               | "return" value:Expr? ";"
               | "while" "(" test:Expr ")" body:Statement
               | Block ;
    Start -> Variable | value:Expr? ";" => Expr ;

    Expr -> #[right(1)]   target:Expr "=" value:Expr                      => Assign
          | #[left(2)]    lhs:Expr op:("or") rhs:Expr                     => Binary
          | #[left(3)]    lhs:Expr op:("and") rhs:Expr                    => Binary
          | #[left(4)]    lhs:Expr op:("==" | "!=") rhs:Expr              => Binary
          | #[left(5)]    lhs:Expr op:("<=" | "<" | ">=" | ">") rhs:Expr  => Binary
          | #[left(6)]    lhs:Expr op:("+" | "-") rhs:Expr                => Binary
          | #[left(7)]    lhs:Expr op:("*" | "/") rhs:Expr                => Binary
          | #[prefix(8)]  "!" operand:Expr                                => Not
          | #[prefix(8)]  "-" operand:Expr                                => Negate
          | #[postfix(9)] callee:Expr "(" arguments:Expr* % "," ")"       => Call
          | #[postfix(9)] of:Expr "." name:Name                           => Field
          | "(" inner:Expr ")"                                            => { inner }
          | "super" "." method:Name
          | "true" | "false" | "nil" | "this" | Number | Text | Name ;
}
