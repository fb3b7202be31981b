//! SQL's `SELECT`, with the operators' levels that PostgreSQL gives them.

ll1::grammar! {
    #![ignore_case]
    skip r"\s+";
    skip r"--.*";
    skip r"/\*([^*]|\*+[^*/])*\*+/";
    #[name("a name")]
    token Name = r#"[\p{L}_][\p{L}0-9_]*|"([^"]|"")+""#;
    #[name("a number")]
    token Number = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?";
    #[name("a text in single quotes")]
    token Text: String = r"'([^']|'')*'" => |quoted| quoted[1..quoted.len() - 1].replace("''", "'");
    // These are not reserved: `select date, left(last, 1) from t`.
    soft "by" "date" "first" "last" "left" "nulls" "right" as Name;

    Statement -> query:Query ";"? ;
    Query -> first:Select unions:Union* order:("order" "by" Sort+ % ",")?
             limit:("limit" Expr)? offset:("offset" Expr)? ;
    Union -> "union" all:"all"? select:Select ;
    Sort -> key:Expr direction:("asc" | "desc")? nulls:("nulls" ("first" | "last"))? ;
    Select -> "select" distinct:"distinct"? items:Item+ % "," from:("from" Source+ % ",")?
              filter:("where" Expr)? groups:("group" "by" Expr+ % ",")? having:("having" Expr)? ;

    // `t.*` and `t.a` differ in their third token.
    #[lookahead(3)]
    Item -> "*"                     => All
          | table:Name "." "*"      => AllOf
          | value:Expr alias:Alias? => Value ;
    Alias -> "as"? name:Name ;

    Source -> first:Table joins:Join* ;
    #[lookahead(2)] #[name("a table")]
    Table -> name:TableName alias:Alias?      => Named
           | "(" query:Query ")" alias:Alias? => Derived
           | "(" source:Source ")"            => Nested ;
    TableName -> path:Name+ % "." ;
    Join -> "cross" "join" table:Table                         => Cross
          | "inner"? "join" table:Table condition:Condition    => Inner
          | side:("left" | "right" | "full") "outer"? "join" table:Table condition:Condition => Outer ;
    Condition -> "on" test:Expr | "using" "(" columns:Column+ % "," ")" ;

    // A second token tells `not in` from `not like`, a subquery from brackets, a call from a
    // column, and `date '2020-01-31'` from a column named `date`.
    #[lookahead(2)] #[name("an expression")]
    Expr -> #[left(1)]     lhs:Expr op:("or") rhs:Expr                             => Binary
          | #[left(2)]     lhs:Expr op:("and") rhs:Expr                            => Binary
          | #[prefix(3)]   "not" operand:Expr                                      => Not
          | #[postfix(4)]  value:Expr "is" not:"not"? "null"                       => IsNull
          | #[nonassoc(5)] lhs:Expr op:("=" | "<>" | "!=" | "<" | "<=" | ">" | ">=") rhs:Expr => Binary
          | #[nonassoc(6)] value:Expr not:"not"? "between" low:Expr@7 "and" high:Expr => Between
          | #[nonassoc(6)] value:Expr not:"not"? "like" pattern:Expr               => Like
          | #[postfix(6)]  value:Expr not:"not"? "in" "(" members:Members ")"      => In
          | #[left(7)]     lhs:Expr op:("||") rhs:Expr                             => Binary
          | #[left(8)]     lhs:Expr op:("+" | "-") rhs:Expr                        => Binary
          | #[left(9)]     lhs:Expr op:("*" | "/" | "%") rhs:Expr                  => Binary
          | #[prefix(10)]  "-" operand:Expr                                        => Negate
          | "case" subject:Expr? arms:("when" Expr "then" Expr)+ otherwise:("else" Expr)? "end"
          | "cast" "(" value:Expr "as" to:Name ")"
          | "exists" "(" query:Query ")"
          | "(" query:Query ")"                                                    => Subquery
          | "(" inner:Expr ")"                                                     => { inner }
          | function:Name "(" arguments:Arguments ")"                              => Call
          | "date" text:Text
          | Column | Number | Text | "null" | "true" | "false" ;
    Members -> Query | values:Expr+ % "," => Values ;
    Arguments -> "*" => All | "distinct" value:Expr | values:Expr* % "," => Values ;
    Column -> path:Name+ % "." ;
}
