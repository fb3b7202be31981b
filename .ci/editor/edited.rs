pub mod lang {
    ll1::grammar! {
        /// An identifier.
        token Name = r"[a-z]+";
        token Int: i64 = r"[0-9]+";
        soft "let" as Name;

        File -> entries:Entry* ;
        Entry ::= "let" key:Name "=" value:Expr ";" | if_stmt ;
        if_stmt -> "if" Size ;
        Expr -> #[left(1)] lhs:Expr "+" rhs:Expr => Add
              | "[" items:Comma<Expr> "]" => List
              | "(" Expr@2 ")"
              | Atom ;
        Expr -> "!" ;
        #[into(Expr)] Atom -> Int ;
        Comma<T> -> items:T* %% "," ;
        #[start]
        Size: Size -> count:Int unit:Name => { Size(count + 1, unit.text().len()) } ;
    }

    #[derive(Debug, Clone, PartialEq)]
    pub struct Size(i64, usize);
}

mod plain {
    ll1::grammar! { <stmt> ::= id := <sum> | x : = y ; <sum> ::= one ; }

    fn fields(tree: Stmt) {
        match tree {
            Stmt::Id(_, _, assigned) => {}
            Stmt::X(_, _, _, apart) => {}
        }
    }
}

fn inside() {
    ll1::grammar! { Outer -> "(" inner:Inner? ")" ; Inner: u8 -> "1" => { 1 } ; }
    let held = parse("()").unwrap().inner;
}

fn main() {
    let file = lang::parse("").unwrap();
    let size = lang::parse_size("");
    let is_sum = |tree: lang::Expr| matches!(tree, lang::Expr::Add { .. });
    let is_int = |tree: lang::Expr| matches!(tree, lang::Expr::Int(_));
}
