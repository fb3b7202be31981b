//! Any tree that a text gives, and that tree with its parts moved, through `print` and `reprint`.

#![no_main]

use visit::VisitMut;

ll1::grammar! {
    #![print]
    skip r"\s+|//.*|/\*[^*]*\*/";
    token Name: String = r"[a-z]+";
    token Int: u8 = r"[0-9]+";
    soft "in" as Name;

    File -> body:Stmt* ;
    #[greedy]
    Stmt -> "let" name:Name "=" value:Expr ";" => Let
          | "if" "(" test:Expr ")" then:Stmt otherwise:("else" Stmt)? => If
          | "for" name:Name "in" list:Expr "do" body:Stmt => For
          | "{" body:Stmt* "}" => Block ;
    Expr -> #[right(1)] test:Expr "?" then:Expr ":" otherwise:Expr => Choice
          | #[nonassoc(2)] lhs:Expr "<" rhs:Expr => Less
          | #[left(3)] lhs:Expr op:("-" | "/" | "*") rhs:Expr => Binary
          | #[prefix(4)] op:("-" | "--" | "*") operand:Expr => Unary
          | #[postfix(5)] callee:Expr "(" arguments:Expr* %% "," ")" => Call
          | "(" inner:Expr ")" => { inner }
          | Name
          | Int ;
}

/// Swaps some nodes with the last one that it took. The bytes of the text decide which.
struct Shuffle<'src> {
    choices: std::str::Bytes<'src>,
    expr: Option<Expr>,
    stmt: Option<Stmt>,
}

fn swap<T: Clone>(choice: Option<u8>, node: &mut T, held: &mut Option<T>) {
    if choice.is_some_and(|byte| byte % 3 == 0) {
        std::mem::swap(node, held.get_or_insert_with(|| node.clone()));
    }
}

impl VisitMut for Shuffle<'_> {
    fn visit_expr_mut(&mut self, node: &mut Expr) {
        visit::visit_expr_mut(self, node);
        swap(self.choices.next(), node, &mut self.expr);
    }

    fn visit_stmt_mut(&mut self, node: &mut Stmt) {
        visit::visit_stmt_mut(self, node);
        swap(self.choices.next(), node, &mut self.stmt);
    }
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let Ok(mut tree) = parse(text) else { return };
    assert_eq!(parse(&print(&tree).unwrap()).unwrap(), tree);
    assert_eq!(reprint(text, &tree).unwrap(), text);

    Shuffle { choices: text.bytes(), expr: None, stmt: None }.visit_file_mut(&mut tree);
    // A dangling `else` may now have no text, and a tree may have become too deep.
    for written in [print(&tree), reprint(text, &tree)].into_iter().flatten() {
        assert_eq!(parse(&written).unwrap(), tree);
    }
});
