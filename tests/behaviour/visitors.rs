//! `Visit` and `VisitMut`.

use ll1::Spanned;

use crate::trees::config::visit::{self, Visit, VisitMut};
use crate::trees::config::{Entry, Expr, parse};

#[test]
fn default_methods_go_in_the_order_of_the_input() {
    struct Names<'a>(Vec<&'a str>);
    impl<'a> Visit<'a> for Names<'a> {
        fn visit_name(&mut self, name: &'a Spanned<String>) {
            self.0.push(name);
        }
    }
    let (file, mut names) = (parse("a = b + [c, -d] * e + f; g = h;").unwrap(), Names(Vec::new()));
    names.visit_file(&file);
    assert_eq!(names.0.concat(), "abcdefgh");
}

#[test]
fn an_overridden_method_sees_each_node_and_chooses_whether_to_go_below() {
    struct Outline(String);
    impl<'a> Visit<'a> for Outline {
        fn visit_entry(&mut self, entry: &'a Entry) {
            if *entry.key != "hidden" {
                visit::visit_entry(self, entry);
            }
        }
        fn visit_expr(&mut self, expr: &'a Expr) {
            self.0.push('(');
            visit::visit_expr(self, expr);
            self.0.push(')');
        }
    }
    struct Idle;
    impl Visit<'_> for Idle {}

    let file = parse("hidden = 1; a = 1 + 2 + -3;").unwrap();
    // What one visitor leaves at its default says nothing of another.
    Idle.visit_file(&file);
    let mut outline = Outline(String::new());
    (&mut outline as &mut dyn Visit).visit_file(&file);
    assert_eq!(outline.0, "((()())(()))");
}

#[test]
fn a_mutable_visitor_replaces_values_and_nodes() {
    struct Simplify;
    impl VisitMut for Simplify {
        fn visit_int_mut(&mut self, int: &mut Spanned<i64>) {
            **int *= 10;
        }
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            visit::visit_expr_mut(self, expr);
            if let Expr::Neg { operand, .. } = expr {
                *expr = Expr::clone(operand);
            }
        }
    }
    let mut file = parse("a = --1 + [-2];").unwrap();
    Simplify.visit_file_mut(&mut file);
    assert_eq!(file, parse("a = 10 + [20];").unwrap());
}

mod loops {
    ll1::grammar! {
        Stmt -> "while" Expr Stmt => While | "do" Expr => Do ;
        Expr -> "{" Stmt "}" => Block | "x" ;
    }
}

/// An optimiser gives `Outer::visit_expr` the address of the default that it calls.
#[test]
fn an_override_that_only_hands_on_to_a_default_runs() {
    use loops::visit::{self, Visit};
    struct Inner(usize);
    impl<'a> Visit<'a> for Inner {
        fn visit_stmt(&mut self, stmt: &'a loops::Stmt) {
            self.0 += 1;
            visit::visit_stmt(self, stmt);
        }
    }
    struct Outer(Inner);
    impl<'a> Visit<'a> for Outer {
        fn visit_expr(&mut self, expr: &'a loops::Expr) {
            self.0.visit_expr(expr);
        }
    }
    let mut outer = Outer(Inner(0));
    outer.visit_stmt(&loops::parse("while { do x } while { do x } do { do x }").unwrap());
    assert_eq!(outer.0.0, 3);
}

#[test]
fn visitors_of_one_name_that_borrow_are_told_apart() {
    use loops::visit::Visit;
    let (tree, mut seen) = (loops::parse("while x do x").unwrap(), 0);
    {
        struct Twin<'c>(&'c mut usize);
        impl Visit<'_> for Twin<'_> {}
        let mut twin = Twin(&mut seen);
        twin.visit_stmt(&tree);
        assert_eq!(*twin.0, 0);
    }
    {
        struct Twin<'c>(&'c mut usize);
        impl Visit<'_> for Twin<'_> {
            fn visit_expr(&mut self, _: &loops::Expr) {
                *self.0 += 1;
            }
        }
        Twin(&mut seen).visit_stmt(&tree);
    }
    assert_eq!(seen, 2);
}
