//! What the `ll1` command needs of a [`Grammar`]: to make one at run time, and to hold one whatever
//! its lexer. None of it is a public interface.

use alloc::boxed::Box;

use ll1_engine::{Methods, Program};
use ll1_grammar::wire::{Wire, encode};
use ll1_grammar::{Compiled, RuleId};
use ll1_runtime::internal::Embedded;

use super::Grammar;
use crate::lexer::Text;

/// Makes a grammar that was compiled at run time usable like a `GRAMMAR`. It calls no `scan`
/// function, and gives `None` for a grammar with `extern token`.
///
/// The grammar's memory is never freed, since errors and trees refer to it with `'static` names.
pub fn load(compiled: &Compiled) -> Option<Grammar> {
    let lexer = Text::of_scanner(leak(embed(compiled.scanner.as_ref()?)));
    Some(load_rules(compiled).with_lexer(lexer))
}

/// The same for any grammar, but with only the methods that read no input.
pub fn load_rules(
    Compiled { tables, scanner: _, written, ebnf, syntax }: &Compiled,
) -> Grammar<()> {
    let methods = Methods::new(true, true, true);
    let methods = if tables.classes.is_some() { methods.with_classes() } else { methods };
    let program = Program { tables: embed(tables), methods };
    let (written, ebnf) = (leak(embed(written)), leak(embed(ebnf)));
    Grammar::new(leak(program), written, ebnf, leak(embed(syntax)), ())
}

fn embed<T: Wire>(value: &T) -> Embedded<T> {
    Embedded::new(encode(value).leak())
}

fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

#[doc(hidden)]
impl<L: Copy> Grammar<L> {
    pub fn with_lexer<M>(&self, lexer: M) -> Grammar<M> {
        Grammar {
            program: self.program,
            written: self.written,
            ebnf: self.ebnf,
            #[cfg(feature = "railroad")]
            syntax: self.syntax,
            lexer,
            start: self.start,
            options: self.options,
        }
    }

    /// The rules that [`start`](Self::start) takes.
    pub fn start_rules(&self) -> impl Iterator<Item = &'static str> {
        let is_start = |index| !self.written().bnf.start(RuleId(index)).is_empty();
        (0..).zip(self.rules()).filter_map(move |(index, name)| is_start(index).then_some(name))
    }
}
