//! `Debug` that prints what the derive would, from a stack on the heap.

use alloc::vec::Vec;
use core::fmt::{self, Debug};

use super::{Child, Node, for_tuples};
use crate::{Span, Spanned, Token};

/// Past this, `{:#?}` indents no further, or a chain would print in quadratic space.
const MOST_INDENTS: usize = 64;

pub trait Show {
    /// Makes one call on the printer.
    fn show<'a>(&'a self, printer: &mut Printer<'a>);
}

/// What is still to be written, the next piece last.
pub struct Printer<'a>(Vec<Piece<'a>>);

enum Piece<'a> {
    Text(&'static str),
    Leaf(&'a dyn Debug),
    Part(&'a dyn Show),
    Open(Brackets),
    Comma,
    Close(Brackets),
}

/// The opening and closing bracket, and the padding inside them on one line.
type Brackets = &'static [&'static str; 3];

impl<'a> Printer<'a> {
    pub fn record(&mut self, name: &'static str, labels: &[&'static str], fields: &[&'a dyn Show]) {
        self.group(name, &[" {", "}", " "], labels, fields.iter().copied());
    }

    pub fn tuple(&mut self, name: &'static str, fields: &[&'a dyn Show]) {
        if fields.is_empty() {
            self.0.push(Piece::Text(name));
        } else {
            self.group(name, &["(", ")", ""], &[], fields.iter().copied());
        }
    }

    fn list<T: Show>(&mut self, items: &'a [T]) {
        if items.is_empty() {
            self.0.push(Piece::Text("[]"));
        } else {
            let items = items.iter().map(|item| item as &dyn Show);
            self.group("", &["[", "]", ""], &[], items);
        }
    }

    fn group(
        &mut self,
        name: &'static str,
        brackets: Brackets,
        labels: &[&'static str],
        parts: impl DoubleEndedIterator<Item = &'a dyn Show> + ExactSizeIterator,
    ) {
        self.0.push(Piece::Close(brackets));
        for (index, part) in parts.enumerate().rev() {
            self.0.push(Piece::Part(part));
            if let Some(label) = labels.get(index) {
                self.0.extend([Piece::Text(": "), Piece::Text(label)]);
            }
            if index > 0 {
                self.0.push(Piece::Comma);
            }
        }
        self.0.extend([Piece::Open(brackets), Piece::Text(name)]);
    }
}

pub fn show(node: &dyn Show, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    let mut printer = Printer(Vec::new());
    node.show(&mut printer);
    let mut depth = 0;
    let gap = |f: &mut fmt::Formatter<'_>, depth: usize, on_one_line: &str| {
        if f.alternate() {
            write!(f, "\n{:1$}", "", 4 * depth.min(MOST_INDENTS))
        } else {
            f.write_str(on_one_line)
        }
    };
    while let Some(piece) = printer.0.pop() {
        match piece {
            Piece::Text(text) => f.write_str(text)?,
            Piece::Leaf(leaf) => leaf.fmt(f)?,
            Piece::Part(part) => part.show(&mut printer),
            Piece::Open([open, _, padding]) => {
                depth += 1;
                f.write_str(open)?;
                gap(f, depth, padding)?;
            }
            Piece::Comma => {
                f.write_str(",")?;
                gap(f, depth, " ")?;
            }
            Piece::Close([_, close, padding]) => {
                depth -= 1;
                f.write_str(if f.alternate() { "," } else { "" })?;
                gap(f, depth, padding)?;
                f.write_str(close)?;
            }
        }
    }
    Ok(())
}

impl Show for Span {
    fn show<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.0.push(Piece::Leaf(self));
    }
}

impl Show for Token<'_> {
    fn show<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.0.push(Piece::Leaf(self));
    }
}

impl<T: Debug> Show for Spanned<T> {
    fn show<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.0.push(Piece::Leaf(self));
    }
}

impl<T: Node + Show> Show for Child<T> {
    fn show<'a>(&'a self, printer: &mut Printer<'a>) {
        T::show(self, printer);
    }
}

impl<T: Show> Show for &T {
    fn show<'a>(&'a self, printer: &mut Printer<'a>) {
        T::show(self, printer);
    }
}

impl<T: Show> Show for Option<T> {
    fn show<'a>(&'a self, printer: &mut Printer<'a>) {
        match self {
            Some(value) => printer.tuple("Some", &[value]),
            None => printer.tuple("None", &[]),
        }
    }
}

impl<T: Show> Show for Vec<T> {
    fn show<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.list(self);
    }
}

impl<T: Show> Show for &[T] {
    fn show<'a>(&'a self, printer: &mut Printer<'a>) {
        printer.list(self);
    }
}

macro_rules! tuple {
    ($($name:ident $index:tt)*) => {
        impl<$($name: Show),*> Show for ($($name,)*) {
            fn show<'a>(&'a self, printer: &mut Printer<'a>) {
                printer.tuple("", &[$(&self.$index),*]);
            }
        }
    };
}
for_tuples!(tuple);
