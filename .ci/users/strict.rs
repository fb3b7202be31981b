//! A library that allows generated code nothing.

#![no_std]
#![forbid(unsafe_code)]
#![deny(warnings, missing_docs, clippy::pedantic)]

extern crate alloc;

// It would clash with the handler of `std`, if any dependency brought that in.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

/// Generated nodes, with most of what a grammar can have.
pub mod config {
    use alloc::string::String;

    syntax::grammar! {
        token Name: String = r"[a-z]+";
        token Int: i64 = r"[0-9]+";
        soft "let" as Name;

        File -> entries:Entry* ;
        #[recover] #[rewrite] #[lookahead(2)]
        Entry -> key:Name "=" value:Expr ";" => Set | Name ";" | "let" Entry ;
        #[start]
        Expr -> #[left(1)]   lhs:Expr op:("+" | "-") rhs:Expr => Binary
              | #[prefix(2)] "-" operand:Expr                 => Neg
              | "[" items:Expr* %% "," "]"                    => List
              | "(" inner:Expr ")"                            => { inner }
              | Int ;
    }
}

/// A tree in an arena.
pub mod lisp {
    syntax::grammar! {
        #![arena]
        token Atom = r"[a-z]+";
        Form -> Atom | "'" Form | "(" Form* ")" ;
    }
}

/// Actions and state, over the crate's own lexer.
pub mod sums {
    /// The tokens.
    #[derive(logos::Logos, Clone)]
    pub enum Tok {
        /// `+`
        #[token("+")]
        Plus,
        /// A number.
        #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
        Int(u32),
    }

    syntax::grammar! {
        #![state(usize)]
        extern token Tok { "+" = Tok::Plus, Int: u32 = Tok::Int(_) }

        Sum: u32 -> #[left(1)] a:Sum "+" b:Sum =>? { a.checked_add(b).ok_or("overflow") }
                  | n:Int => { *state += 1; n } ;
    }

    /// The sum in `text`.
    #[must_use]
    pub fn total(text: &str) -> Option<u32> {
        parse(&mut 0, <Tok as logos::Logos>::lexer(text).spanned()).ok()
    }
}
