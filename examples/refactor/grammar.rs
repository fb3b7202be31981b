//! A small language of build files. `#![print]` gives it `print` and `reprint`.

ll1::grammar! {
    #![print]
    skip r"\s+";
    skip r"#.*";
    #[name("a name")]
    token Name: String = r"[a-z_][a-z0-9_]*";
    #[name("a number")]
    token Int: u64 = r"[0-9]+";
    #[name("a string")]
    #[print(|text| format!("\"{text}\""))]
    token Text: String = r#""[^"\n]*""# => |quoted| quoted.trim_matches('"').to_string();

    File -> items:Item* ;
    Item -> "let" variable:Variable "=" value:Expr ";" => Let
          | "target" name:Name "{" settings:Setting* "}" => Target ;
    #[start]
    Setting -> key:Name "=" value:Expr ";" ;
    Variable -> name:Name ;

    #[name("an expression")]
    Expr -> #[left(1)] lhs:Expr "+" rhs:Expr => Sum
          | #[left(2)] lhs:Expr "*" rhs:Expr => Product
          | "(" inner:Expr ")"               => { inner }
          | "[" items:Expr* %% "," "]"       => List
          | Variable | Int | Text ;
}
