//! `Debug` that prints what the derive would, without recursion.
//!
//! The printer is a stack of pieces still to be written. When a node comes to the top, it is replaced
//! by its name, brackets and fields.

use alloc::vec::Vec;
use core::fmt::{self, Debug};

use super::{Child, Node, for_tuples};
use crate::{Span, Spanned, Token};

/// Past this depth `{:#?}` indents no further, or a chain would print in quadratic space.
const MAX_INDENTS: usize = 64;

pub trait TreeDebug {
    /// Describes this value to the printer, with exactly one call.
    fn print<'a>(&'a self, printer: &mut Printer<'a>);
}

/// What is still to be written, with the next piece last.
pub struct Printer<'a>(Vec<Piece<'a>>);

enum Piece<'a> {
    Text(&'static str),
    Leaf(&'a dyn Debug),
    Tree(&'a dyn TreeDebug),
    Open(&'static Brackets),
    Comma,
    Close(&'static Brackets),
}

struct Brackets {
    open: &'static str,
    close: &'static str,
    /// What stands just inside the brackets when they are on one line.
    padding: &'static str,
}

const CURLY: Brackets = Brackets { open: " {", close: "}", padding: " " };
const ROUND: Brackets = Brackets { open: "(", close: ")", padding: "" };
const SQUARE: Brackets = Brackets { open: "[", close: "]", padding: "" };

impl<'a> Printer<'a> {
    /// Prints a struct or variant. `names` is its name and then any labels, as in `"Add lhs rhs span"`,
    /// because rustc checks one string much faster than an array of them.
    pub fn node(&mut self, names: &'static str, fields: &[&'a dyn TreeDebug]) {
        match names.split_once(' ') {
            Some((name, labels)) => self.group(name, &CURLY, labels, fields.iter().copied()),
            None if fields.is_empty() => self.0.push(Piece::Text(names)),
            None => self.group(names, &ROUND, "", fields.iter().copied()),
        }
    }

    fn list<T: TreeDebug>(&mut self, items: &'a [T]) {
        if items.is_empty() {
            self.0.push(Piece::Text("[]"));
        } else {
            self.group("", &SQUARE, "", items.iter().map(|item| item as &dyn TreeDebug));
        }
    }

    fn group(
        &mut self,
        name: &'static str,
        brackets: &'static Brackets,
        labels: &'static str,
        parts: impl DoubleEndedIterator<Item = &'a dyn TreeDebug> + ExactSizeIterator,
    ) {
        let mut labels = labels.split_ascii_whitespace();
        self.0.push(Piece::Close(brackets));
        for (index, part) in parts.enumerate().rev() {
            self.0.push(Piece::Tree(part));
            if let Some(label) = labels.next_back() {
                self.0.extend([Piece::Text(": "), Piece::Text(label)]);
            }
            if index > 0 {
                self.0.push(Piece::Comma);
            }
        }
        self.0.extend([Piece::Open(brackets), Piece::Text(name)]);
    }
}

pub fn debug_tree(root: &dyn TreeDebug, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut printer = Printer(Vec::new());
    root.print(&mut printer);
    let mut depth = 0;
    let break_line = |f: &mut fmt::Formatter<'_>, depth: usize, on_one_line: &str| {
        if f.alternate() {
            write!(f, "\n{:1$}", "", 4 * depth.min(MAX_INDENTS))
        } else {
            f.write_str(on_one_line)
        }
    };
    while let Some(piece) = printer.0.pop() {
        match piece {
            Piece::Text(text) => f.write_str(text)?,
            Piece::Leaf(leaf) => leaf.fmt(f)?,
            Piece::Tree(part) => part.print(&mut printer),
            Piece::Open(brackets) => {
                depth += 1;
                f.write_str(brackets.open)?;
                break_line(f, depth, brackets.padding)?;
            }
            Piece::Comma => {
                f.write_str(",")?;
                break_line(f, depth, " ")?;
            }
            Piece::Close(brackets) => {
                depth -= 1;
                f.write_str(if f.alternate() { "," } else { "" })?;
                break_line(f, depth, brackets.padding)?;
                f.write_str(brackets.close)?;
            }
        }
    }
    Ok(())
}

impl TreeDebug for Span {
    fn print<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.0.push(Piece::Leaf(self));
    }
}

impl TreeDebug for Token<'_> {
    fn print<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.0.push(Piece::Leaf(self));
    }
}

impl<T: Debug> TreeDebug for Spanned<T> {
    fn print<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.0.push(Piece::Leaf(self));
    }
}

impl<T: Node + TreeDebug> TreeDebug for Child<T> {
    fn print<'a>(&'a self, printer: &mut Printer<'a>) {
        T::print(self, printer);
    }
}

impl<T: TreeDebug> TreeDebug for &T {
    fn print<'a>(&'a self, printer: &mut Printer<'a>) {
        T::print(self, printer);
    }
}

impl<T: TreeDebug> TreeDebug for Option<T> {
    fn print<'a>(&'a self, printer: &mut Printer<'a>) {
        match self {
            Some(value) => printer.node("Some", &[value]),
            None => printer.node("None", &[]),
        }
    }
}

impl<T: TreeDebug> TreeDebug for Vec<T> {
    fn print<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.list(self);
    }
}

impl<T: TreeDebug> TreeDebug for &[T] {
    fn print<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.list(self);
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: TreeDebug),*> TreeDebug for ($($name,)*) {
            fn print<'a>(&'a self, printer: &mut Printer<'a>) {
                printer.node("", &[$(&self.$index),*]);
            }
        }
    };
}
for_tuples!(tuple);
