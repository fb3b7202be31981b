//! Preprocessed C11, in the shape of the standard's annex A.2.
//!
//! The annex's left-recursive lists are written with `*` and `+`. A comment gives the reason for each
//! larger change. Digraphs, such as `<:` for `[`, are not read.

ll1::grammar! {
    skip r"\s+";
    skip r"//[^\n]*|/\*([^*]|\*+[^*/])*\*+/";
    // The preprocessor leaves line markers and pragmas behind.
    skip r"#[^\n]*";

    #[name("an identifier")]
    token Identifier = r"([A-Za-z_$]|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8})([A-Za-z0-9_$]|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8})*";
    /// An `object` is any other ordinary identifier: a variable, a function or an enumerator.
    #[name("a typedef name")]
    token TypedefName = Identifier if refers(typedef, not object);
    #[name("a constant")]
    token Constant = r"(?x)
        ([1-9][0-9]* | 0[0-7]* | 0[xX][0-9a-fA-F]+) ([uU] (l|L|ll|LL)? | (l|L|ll|LL) [uU]?)?
      | (([0-9]*\.[0-9]+ | [0-9]+\.) ([eE][-+]?[0-9]+)? | [0-9]+ [eE][-+]?[0-9]+) [flFL]?
      | 0[xX] ([0-9a-fA-F]*\.[0-9a-fA-F]+ | [0-9a-fA-F]+\.?) [pP][-+]?[0-9]+ [flFL]?
      | [LuU]? ' ([^'\\\n] | \\.)+ '
    ";
    #[name("a string")]
    token StringLiteral = r#"(u8|[LuU])?"([^"\\\n]|\\.)*""#;

    // ---- A.2.4 External definitions

    /// Like compilers, it also takes an empty file and a stray `;`.
    TranslationUnit -> declarations:ExternalDeclaration* ;
    #[name("a declaration")]
    ExternalDeclaration -> Specified<AtFileScope> | StaticAssertDeclaration | ";" => Empty ;

    /// What follows the specifiers. The parameters of a definition stay in scope for its body, and
    /// those of a declaration do not. So the parser looks past them to see which of the two it is.
    AtFileScope -> ";" => Nothing
                 | pointer:Pointer? rest:DefinitionOrDeclaration => Declarators ;
    #[lookahead(3, brackets)]
    DefinitionOrDeclaration
        -> #[defines(object)] FunctionDefinition
         | #[defines(object, after)] first:DirectDeclarator value:("=" Initializer)?
               more:("," InitDeclarator)* ";" => Declaration ;

    #[scope]
    FunctionDefinition -> declarator:FunctionDeclarator parameters:Declaration* body:CompoundStatement ;
    /// A declarator whose first list of parameters has no scope of its own.
    #[lookahead(3)]
    FunctionDeclarator
        -> name:DeclaredName "(" parameters:Parameters? ")" => Plain
         | "(" name:DeclaredName ")" "(" parameters:Parameters? ")" => Parenthesized
         | "(" pointer:Pointer? inner:FunctionDeclarator ")" suffix:Suffix<Parameters>? => Nested ;

    // ---- A.2.1 Expressions

    PrimaryExpression -> #[refers(object)] Identifier
                       | Constant
                       | StringLiteral+ => Strings
                       | "(" Expression ")" => Parenthesized
                       | GenericSelection ;
    GenericSelection -> "_Generic" "(" AssignmentExpression "," GenericAssociation+ % "," ")" ;
    GenericAssociation -> TypeName ":" AssignmentExpression => Type
                        | "default" ":" AssignmentExpression ;
    #[rewrite]
    PostfixExpression -> PrimaryExpression
                       | PostfixExpression "[" Expression "]" => Index
                       | PostfixExpression "(" AssignmentExpression* % "," ")" => Call
                       | PostfixExpression "." Name => Member
                       | PostfixExpression "->" Name => Arrow
                       | PostfixExpression "++" => Increment
                       | PostfixExpression "--" => Decrement
                       | "(" TypeName ")" InitializerList => CompoundLiteral ;
    #[rewrite]
    UnaryExpression -> PostfixExpression
                     | "++" UnaryExpression => Increment
                     | "--" UnaryExpression => Decrement
                     | UnaryOperator CastExpression => Operator
                     | "sizeof" UnaryExpression => SizeOf
                     | "sizeof" "(" TypeName ")" => SizeOfType
                     | "_Alignof" "(" TypeName ")" => AlignOf ;
    UnaryOperator -> "&" | "*" | "+" | "-" | "~" | "!" ;
    #[rewrite]
    #[name("an expression")]
    CastExpression -> UnaryExpression | "(" TypeName ")" CastExpression => Cast ;

    /// The annex's ten rules from multiplicative-expression to logical-OR-expression.
    Binary -> CastExpression
            | #[left(10)] Binary ("*" | "/" | "%") Binary => Multiplicative
            | #[left(9)] Binary ("+" | "-") Binary => Additive
            | #[left(8)] Binary ("<<" | ">>") Binary => Shift
            | #[left(7)] Binary ("<" | ">" | "<=" | ">=") Binary => Relational
            | #[left(6)] Binary ("==" | "!=") Binary => Equality
            | #[left(5)] Binary "&" Binary => And
            | #[left(4)] Binary "^" Binary => ExclusiveOr
            | #[left(3)] Binary "|" Binary => InclusiveOr
            | #[left(2)] Binary "&&" Binary => LogicalAnd
            | #[left(1)] Binary "||" Binary => LogicalOr ;
    ConditionalExpression -> test:Binary branches:("?" Expression ":" ConditionalExpression)? ;
    /// As in compilers, any operand can stand on the left, and a later pass asks for an lvalue.
    AssignmentExpression -> ConditionalExpression (AssignmentOperator AssignmentExpression)? ;
    AssignmentOperator -> "=" | "*=" | "/=" | "%=" | "+=" | "-=" | "<<=" | ">>=" | "&=" | "^=" | "|=" ;
    Expression -> operands:AssignmentExpression+ % "," ;
    ConstantExpression -> ConditionalExpression ;

    // ---- A.2.2 Declarations

    #[name("a declaration")]
    Declaration -> Specified<InitDeclarators> | StaticAssertDeclaration ;
    /// The specifiers and what they declare. `typedef` may stand anywhere among them, and decides the
    /// kind of the names.
    #[lookahead(2)]
    Specified<Objects> -> before:Modifier* rest:(
        "typedef" DeclarationSpecifiers Typedefs => Typedef
      | Type<Modifier> ("typedef" (BasicType | Modifier)* Typedefs => Typedef | Objects => Objects) => Type
    ) ;
    Typedefs -> declarators:(#[defines(typedef, after)] Declarator)* % "," ";" ;
    InitDeclarators -> declarators:InitDeclarator* % "," ";" ;
    InitDeclarator -> #[defines(object, after)] declarator:Declarator value:("=" Initializer)? ;

    #[lookahead(2)]
    DeclarationSpecifiers -> before:Modifier* ty:Type<Modifier> ;
    #[lookahead(2)]
    SpecifierQualifierList -> before:MemberModifier* ty:Type<MemberModifier> ;
    /// The constraint of 6.7.2 on type specifiers. It is why the second `T` of `T T;` and of `int T;`
    /// is the name that is declared.
    Type<Other> -> first:BasicType rest:(BasicType | Other)* => Basic
                 | first:SoleType rest:Other* => Sole ;
    BasicType -> "void" | "char" | "short" | "int" | "long" | "float" | "double" | "signed"
               | "unsigned" | "_Bool" | "_Complex" ;
    SoleType -> AtomicTypeSpecifier | StructOrUnionSpecifier | EnumSpecifier
              | #[refers(typedef)] TypedefName ;
    Modifier -> StorageClassSpecifier | TypeQualifier | FunctionSpecifier | AlignmentSpecifier ;
    MemberModifier -> TypeQualifier | AlignmentSpecifier ;
    StorageClassSpecifier -> "extern" | "static" | "_Thread_local" | "auto" | "register" ;
    TypeQualifier -> "const" | "restrict" | "volatile" | "_Atomic" ;
    FunctionSpecifier -> "inline" | "_Noreturn" ;
    AlignmentSpecifier -> "_Alignas" "(" (TypeName | ConstantExpression) ")" ;
    AtomicTypeSpecifier -> "_Atomic" "(" TypeName ")" ;

    /// Tags, members and labels have name spaces of their own, so they may be spelled like a typedef.
    #[name("an identifier")]
    Name -> Identifier | TypedefName ;
    #[name("an identifier")]
    DeclaredName -> #[binder] Identifier | #[binder] TypedefName ;

    #[rewrite]
    StructOrUnionSpecifier -> StructOrUnion Name? "{" StructDeclaration+ "}" => Definition
                            | StructOrUnion Name => Tag ;
    StructOrUnion -> "struct" | "union" ;
    StructDeclaration -> SpecifierQualifierList StructDeclarator* % "," ";" => Members
                       | StaticAssertDeclaration ;
    StructDeclarator -> #[defines(member)] Declarator (":" ConstantExpression)? => Named
                      | ":" ConstantExpression => Padding ;
    #[rewrite]
    EnumSpecifier -> "enum" Name? "{" Enumerator+ %% "," "}" => Definition
                   | "enum" Name => Tag ;
    Enumerator -> #[defines(object, from = end)] name:DeclaredName value:("=" ConstantExpression)? ;

    Declarator -> pointer:Pointer? direct:DirectDeclarator ;
    DirectDeclarator -> name:DeclaredName suffixes:Suffix<Parameters>* => Named
                      | "(" inner:Declarator ")" suffixes:Suffix<Parameters>* => Nested ;
    /// What the annex repeats in direct-declarator and direct-abstract-declarator.
    Suffix<List> -> "[" size:ArraySize "]" => Array
            | #[scope] "(" parameters:List? ")" => Function ;
    Parameters -> ParameterTypeList | #[defines(object)] Identifier+ % "," => IdentifierList ;
    ArraySize -> "static" TypeQualifier* AssignmentExpression => Static
               | TypeQualifier+ ("static" AssignmentExpression => Static | Length? => Plain) => Qualified
               | Length? => Plain ;
    #[lookahead(2)]
    Length -> AssignmentExpression | "*" => Unspecified ;
    Pointer -> levels:("*" TypeQualifier*)+ ;
    #[lookahead(2)]
    ParameterTypeList -> parameters:ParameterDeclaration+ % "," ellipsis:("," "...")? ;
    ParameterDeclaration -> specifiers:DeclarationSpecifiers
                            #[defines(object, after)] declarator:ParameterDeclarator<DeclaredName>? ;
    /// A declarator or an abstract one, since only the place of the name tells them apart. By 6.7.6.3,
    /// a typedef name right after a `(` is a type, and not the parameter's name.
    ParameterDeclarator<First> -> Pointer DirectParameter<DeclaredName>? => Pointer
                                | DirectParameter<First> => Direct ;
    #[lookahead(2)]
    DirectParameter<First> -> First Suffix<ParameterTypeList>* => Named
                            | "(" ParameterDeclarator<PlainName> ")" Suffix<ParameterTypeList>* => Nested
                            | Suffix<ParameterTypeList>+ => Abstract ;
    PlainName -> #[binder] Identifier ;

    #[name("a type")]
    TypeName -> specifiers:SpecifierQualifierList declarator:AbstractDeclarator? ;
    AbstractDeclarator -> Pointer DirectAbstractDeclarator? => Pointer | DirectAbstractDeclarator ;
    #[lookahead(2)]
    DirectAbstractDeclarator -> "(" AbstractDeclarator ")" Suffix<ParameterTypeList>* => Nested
                              | Suffix<ParameterTypeList>+ => Suffixes ;

    Initializer -> AssignmentExpression | InitializerList ;
    InitializerList -> "{" items:(Designation? Initializer)+ %% "," "}" ;
    Designation -> Designator+ "=" ;
    Designator -> "[" ConstantExpression "]" => Index | "." Name => Member ;
    StaticAssertDeclaration -> "_Static_assert" "(" ConstantExpression "," StringLiteral+ ")" ";" ;

    // ---- A.2.3 Statements

    #[name("a statement")]
    #[lookahead(2)]
    Statement -> LabeledStatement | CompoundStatement | ExpressionStatement | SelectionStatement
               | IterationStatement | JumpStatement ;
    LabeledStatement -> Name ":" Statement => Label
                      | "case" ConstantExpression ":" Statement
                      | "default" ":" Statement ;
    #[scope]
    CompoundStatement -> "{" items:BlockItem* "}" ;
    #[lookahead(2)]
    BlockItem -> Declaration | Statement ;
    ExpressionStatement -> Expression? ";" ;
    /// By 6.8.4 and 6.8.5, each of these statements is a block, and so is each of their bodies.
    #[scope]
    #[greedy]
    SelectionStatement -> "if" "(" Expression ")" Body ("else" Body)?
                        | "switch" "(" Expression ")" Body ;
    #[scope]
    IterationStatement -> "while" "(" Expression ")" Body
                        | "do" Body "while" "(" Expression ")" ";"
                        | "for" "(" (Declaration | ExpressionStatement) Expression? ";" Expression? ")" Body ;
    #[scope]
    Body -> Statement ;
    JumpStatement -> "goto" Name ";" | "continue" ";" | "break" ";" | "return" Expression? ";" ;
}
