//! Wirth's PL/0, with `!` to print a number. All the types of its tree are generated.

ll1::grammar! {
    #![ignore_case]
    skip r"\s+";
    skip r"\{[^}]*\}";
    #[name("a name")]
    token Name = r"[A-Za-z][A-Za-z0-9]*";
    #[name("a number")]
    token Number: i64 = r"[0-9]+";

    Program -> block:Block "." ;
    #[scope]
    Block -> constants:Section<"const", Constant>
             variables:Section<"var", (#[defines(name)] Name)>
             procedures:Procedure*
             body:Statement ;
    Section<Word, T>: Vec<T> -> items:(_:Word T+ % "," ";")? => { items.unwrap_or_default() } ;
    Constant -> #[defines(name)] name:Name "=" value:Number ;
    Procedure -> "procedure" #[defines(name, hoisted)] name:Name ";" block:Block ";" ;

    #[name("a statement")]
    Statement -> #[refers(name)] target:Name ":=" value:Sum => Assign
               | "call" #[refers(name)] target:Name
               | "!" value:Sum                              => Print
               | "begin" body:Statement+ % ";" "end"
               | "if" test:Condition "then" body:Statement
               | "while" test:Condition "do" body:Statement
               | ;
    #[name("a condition")]
    Condition -> "odd" value:Sum
               | lhs:Sum op:Relation rhs:Sum => Compare ;
    #[name("a comparison")]
    Relation -> "=" | "#" => NotEq | "<" | "<=" | ">" | ">=" ;

    #[name("an expression")]
    Sum -> sign:Sign? first:Product rest:(Sign Product)* ;
    Sign -> "+" | "-" ;
    Product -> first:Factor rest:(Scale Factor)* ;
    Scale -> "*" | "/" ;
    Factor -> #[refers(name)] Name | Number | "(" inner:Sum ")" => Nested ;
}
