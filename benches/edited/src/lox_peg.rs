//! The same Lox for rust-peg, with a tree that is written by hand. Its nodes have spans and the
//! derives that ll1's have, but no visitors.

use std::ops::Range;

pub use lox::program as parse;

#[derive(Debug, Clone, PartialEq)]
pub struct Spanned<T> {
    pub value: T,
    pub span: Range<usize>,
}

pub type Name<'a> = Spanned<&'a str>;
pub type Statement<'a> = Spanned<StatementKind<'a>>;
pub type Expr<'a> = Box<Spanned<ExprKind<'a>>>;

#[derive(Debug, Clone, PartialEq)]
pub struct Function<'a> {
    pub name: Name<'a>,
    pub parameters: Vec<Name<'a>>,
    pub body: Vec<Statement<'a>>,
}

#[derive(Debug, Clone, PartialEq)]
pub enum StatementKind<'a> {
    Class(Name<'a>, Option<Name<'a>>, Vec<Function<'a>>),
    Fun(Function<'a>),
    Var(Name<'a>, Option<Expr<'a>>),
    Expr(Expr<'a>),
    For(Option<Box<Statement<'a>>>, Option<Expr<'a>>, Option<Expr<'a>>, Box<Statement<'a>>),
    If(Expr<'a>, Box<Statement<'a>>, Option<Box<Statement<'a>>>),
    Print(Expr<'a>),
    Return(Option<Expr<'a>>),
    While(Expr<'a>, Box<Statement<'a>>),
    Block(Vec<Statement<'a>>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum ExprKind<'a> {
    Assign(Expr<'a>, Expr<'a>),
    Binary(Expr<'a>, &'a str, Expr<'a>),
    Unary(&'a str, Expr<'a>),
    Call(Expr<'a>, Vec<Expr<'a>>),
    Field(Expr<'a>, Name<'a>),
    Super(Name<'a>),
    Bool(bool),
    Nil,
    This,
    Number(f64),
    Text(&'a str),
    Name(&'a str),
}

const KEYWORDS: [&str; 16] = [
    "and", "class", "else", "false", "for", "fun", "if", "nil", "or", "print", "return", "super",
    "this", "true", "var", "while",
];

peg::parser! {
    grammar lox() for str {
        use StatementKind as S;
        use ExprKind as E;

        pub rule program() -> Vec<Statement<'input>> = _ all:spanned(<declaration()>)* { all }

        rule declaration() -> S<'input>
            = key("class") name:name() parent:("<" _ n:name() { n })? "{" _ methods:function()* "}" _
                { S::Class(name, parent, methods) }
            / key("fun") function:function() { S::Fun(function) }
            / variable()
            / statement()

        rule function() -> Function<'input>
            = name:name() "(" _ parameters:name() ** ("," _) ")" _ body:block()
                { Function { name, parameters, body } }

        rule variable() -> S<'input>
            = key("var") name:name() value:("=" _ e:expr() { e })? ";" _ { S::Var(name, value) }

        rule block() -> Vec<Statement<'input>> = "{" _ all:spanned(<declaration()>)* "}" _ { all }

        rule statement() -> S<'input>
            = key("for") "(" _ start:start() test:expr()? ";" _ step:expr()? ")" _ body:body()
                { S::For(start, test, step, body) }
            / key("if") "(" _ test:expr() ")" _ then:body() otherwise:(key("else") b:body() { b })?
                { S::If(test, then, otherwise) }
            / key("print") value:expr() ";" _ { S::Print(value) }
            / key("return") value:expr()? ";" _ { S::Return(value) }
            / key("while") "(" _ test:expr() ")" _ body:body() { S::While(test, body) }
            / all:block() { S::Block(all) }
            / evaluation()

        rule evaluation() -> S<'input> = value:expr() ";" _ { S::Expr(value) }

        rule body() -> Box<Statement<'input>> = body:spanned(<statement()>) { Box::new(body) }

        rule start() -> Option<Box<Statement<'input>>>
            = start:spanned(<variable() / evaluation()>) { Some(Box::new(start)) }
            / ";" _ { None }

        rule expr() -> Expr<'input> = precedence! {
            start:position!() value:@ end:position!() { Box::new(Spanned { value, span: start..end }) }
            --
            target:@ "=" _ value:(@) { E::Assign(target, value) }
            --
            lhs:(@) key("or") rhs:@ { E::Binary(lhs, "or", rhs) }
            --
            lhs:(@) key("and") rhs:@ { E::Binary(lhs, "and", rhs) }
            --
            lhs:(@) op:$("==" / "!=") _ rhs:@ { E::Binary(lhs, op, rhs) }
            --
            lhs:(@) op:$("<=" / "<" / ">=" / ">") _ rhs:@ { E::Binary(lhs, op, rhs) }
            --
            lhs:(@) op:$("+" / "-") _ rhs:@ { E::Binary(lhs, op, rhs) }
            --
            lhs:(@) op:$("*" / "/") _ rhs:@ { E::Binary(lhs, op, rhs) }
            --
            op:$("!" / "-") _ operand:(@) { E::Unary(op, operand) }
            --
            callee:(@) "(" _ arguments:expr() ** ("," _) ")" _ { E::Call(callee, arguments) }
            of:(@) "." _ name:name() { E::Field(of, name) }
            --
            "(" _ inner:expr() ")" _ { inner.value }
            key("super") "." _ method:name() { E::Super(method) }
            key("true") { E::Bool(true) }
            key("false") { E::Bool(false) }
            key("nil") { E::Nil }
            key("this") { E::This }
            number:number() _ { E::Number(number) }
            text:$("\"" [^ '"']* "\"") _ { E::Text(text) }
            name:name() { E::Name(name.value) }
        }

        rule number() -> f64
            = text:$(['0'..='9']+ ("." ['0'..='9']+)?) {? text.parse().or(Err("a number")) }

        rule word() -> &'input str
            = $([c if c.is_ascii_alphabetic() || c == '_'] [c if c.is_ascii_alphanumeric() || c == '_']*)

        rule key(keyword: &'static str)
            = word:word() _ {? if word == keyword { Ok(()) } else { Err(keyword) } }

        rule name() -> Name<'input>
            = name:spanned(<word()>) _
                {? if KEYWORDS.contains(&name.value) { Err("a name") } else { Ok(name) } }

        rule spanned<T>(inner: rule<T>) -> Spanned<T>
            = start:position!() value:inner() end:position!() { Spanned { value, span: start..end } }

        rule _ = quiet! { ([' ' | '\t' | '\r' | '\n'] / "//" [^ '\n']*)* }
    }
}
