//! The bytes in which the macro embeds a compiled grammar.
//!
//! Written as Rust statics, the tables of a mid-sized grammar are thousands of expressions that rustc
//! must type-check on every edit, and each slice in them costs the program a relocation. A byte string
//! is one token. The price is that the program decodes it, once, when it first needs the data.
//!
//! A number is an unsigned LEB128. A list is its length and its items, a struct is its fields in
//! order, and an enum is the index of its variant and that variant's fields. The format is private:
//! the macro that writes it and the library that reads it always have the same version, so nothing is
//! validated, and a mismatch is a bug that panics.
//!
//! A decoded value lives as long as the program. While it is being built, its parts are held in
//! `ManuallyDrop`. Otherwise a program would carry the code to drop each of these types, only for
//! the sake of that panic.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::mem::ManuallyDrop;
use core::ops::Range;

use crate::ebnf::Hints;
use crate::naming::KindId;
use crate::syntax::{self, Origin, Term};
use crate::*;

const MISMATCH: &str = "ll1's macro and library agree on the format of a compiled grammar";

pub trait Wire: Sized {
    fn write(&self, out: &mut Vec<u8>);
    /// Takes one value off the front of `bytes`.
    fn read(bytes: &mut &[u8]) -> Self;
}

pub fn encode(value: &impl Wire) -> Vec<u8> {
    let mut bytes = Vec::new();
    value.write(&mut bytes);
    bytes
}

pub fn decode<T: Wire>(mut bytes: &[u8]) -> T {
    T::read(&mut bytes)
}

fn part<T: Wire>(bytes: &mut &[u8]) -> ManuallyDrop<T> {
    ManuallyDrop::new(T::read(bytes))
}

impl Wire for u64 {
    fn write(&self, out: &mut Vec<u8>) {
        let mut rest = *self;
        while rest >= 0x80 {
            out.push(rest as u8 | 0x80);
            rest >>= 7;
        }
        out.push(rest as u8);
    }

    #[inline(never)]
    fn read(bytes: &mut &[u8]) -> Self {
        let last = bytes.iter().position(|&byte| byte < 0x80).expect(MISMATCH);
        let digits = bytes.split_off(..=last).expect(MISMATCH);
        digits.iter().rfold(0, |value, digit| value << 7 | u64::from(digit & 0x7f))
    }
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Wire for $number {
            fn write(&self, out: &mut Vec<u8>) {
                (*self as u64).write(out);
            }

            fn read(bytes: &mut &[u8]) -> Self {
                u64::read(bytes) as Self
            }
        }
    )*};
}

numbers!(u8, u32, usize);

impl Wire for bool {
    fn write(&self, out: &mut Vec<u8>) {
        out.push(u8::from(*self));
    }

    fn read(bytes: &mut &[u8]) -> Self {
        u8::read(bytes) != 0
    }
}

impl Wire for String {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        out.extend_from_slice(self.as_bytes());
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let len = usize::read(bytes);
        bytes.split_off(..len).and_then(|text| str::from_utf8(text).ok()).expect(MISMATCH).into()
    }
}

impl Wire for [u8; 256] {
    fn write(&self, out: &mut Vec<u8>) {
        out.extend_from_slice(self);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        *bytes.split_off(..256).and_then(<[u8]>::first_chunk).expect(MISMATCH)
    }
}

impl<T: Wire> Wire for Vec<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.len().write(out);
        self.iter().for_each(|item| item.write(out));
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let items: Vec<_> = (0..usize::read(bytes)).map(|_| part::<T>(bytes)).collect();
        items.into_iter().map(ManuallyDrop::into_inner).collect()
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, out: &mut Vec<u8>) {
        self.is_some().write(out);
        self.iter().for_each(|value| value.write(out));
    }

    fn read(bytes: &mut &[u8]) -> Self {
        bool::read(bytes).then(|| T::read(bytes))
    }
}

impl<T: Wire> Wire for Box<T> {
    fn write(&self, out: &mut Vec<u8>) {
        T::write(self, out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        Box::write(Box::new_uninit(), T::read(bytes))
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, out: &mut Vec<u8>) {
        self.0.write(out);
        self.1.write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let (first, second) = (part(bytes), B::read(bytes));
        (ManuallyDrop::into_inner(first), second)
    }
}

/// A fork's row is left out, since it follows from the arms.
impl Wire for Fork {
    fn write(&self, out: &mut Vec<u8>) {
        self.arms().len().write(out);
        self.arms().iter().for_each(|arm| arm.write(out));
        self.otherwise().write(out);
        self.gap().write(out);
    }

    fn read(bytes: &mut &[u8]) -> Self {
        let ((arms, otherwise), gap) = Wire::read(bytes);
        Self::new(arms, otherwise, gap)
    }
}

macro_rules! newtypes {
    ($($name:ident),*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                self.0.write(out);
            }

            fn read(bytes: &mut &[u8]) -> Self {
                Self(Wire::read(bytes))
            }
        }
    )*};
}

newtypes!(
    TerminalId,
    RuleId,
    ProductionId,
    KindId,
    ChainCheckId,
    LexRuleId,
    Level,
    Gap,
    TerminalSet,
    Candidates,
    Hints
);

/// Implements [`Wire`] for structs. A field that is not listed is a compile error.
macro_rules! structs {
    ($($name:ty { $($field:ident),* })*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                $(self.$field.write(out);)*
            }

            fn read(bytes: &mut &[u8]) -> Self {
                $(let $field = part(bytes);)*
                Self { $($field: ManuallyDrop::into_inner($field)),* }
            }
        }
    )*};
}

structs! {
    Range<u32> { start, end }

    Tables {
        terminals, openers, phrases, bnf, chain_checks, lexes_by_context, has_soft_keywords, regions, classes
    }
    Regions { skipped, starts, raw }
    TerminalInfo { spelling, also_matches, soft_as, structural, closer, closes, pattern }
    PatternInfo { first, sample }
    Opener { text, closer, token }
    Phrase { text, first, rules, is_operator }
    ChainCheck { operators, decision }
    BracketPair { openers, closer }
    Group { brackets, then, unclosed }
    Bnf { rules, productions, starts }
    Rule {
        name, productions, empty, first, follow, decision, inputs, is_planned, asks_callers, recovers
    }
    Production { rule, first, nullable, level, items, reductions }
    Reduction { before, makes, arity, skip }

    Scanner { rules, alphabet, byte_kinds, ordinary, first_skip, whole_words, rivals, layout }
    LexRule { kind, class, matcher }
    Alphabet { ascii, runs }
    Dfa { transitions, accepts }
    Rivals { raw_tokens, plain, raw }
    Layout { newline, indent, dedent, openers, closers, after_indent }

    Written { bnf, named_rules, terminals, skips }

    ebnf::Ebnf { rules, style, naming }
    ebnf::Rule { kind, alternatives }
    ebnf::Alternative { elements, operator, variant, yields, is_checked }
    ebnf::Operator { fixity, level }
    ebnf::Constructor { node, variant }
    ebnf::Element { label, symbol, repeat, hints }
    ebnf::Style { indent, width }

    classes::Classes { splits, nameable, kinds, ignores_case }
    classes::Split { terminal, base, kinds }
    naming::Naming { kinds, ignores_case, marks }
    naming::Marks { scopes, roles }

    syntax::Document { docs, ignores_case, rules, tokens, skips }
    syntax::Rule { name, docs, parameters, alternatives }
    syntax::Token { name, docs, display, origin, samples, soft_keywords }
    syntax::Pattern { regex, is_scanned }
    syntax::Alternative { docs, operator, elements, variant }
}

/// Implements [`Wire`] for enums. Each variant is written as its index and its pattern.
macro_rules! enums {
    ($($name:ty {
        $($index:literal $variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),*
    })*) => {$(
        impl Wire for $name {
            fn write(&self, out: &mut Vec<u8>) {
                match self {$(
                    Self::$variant $(($($item),*))? $({ $($field),* })? => {
                        out.push($index);
                        $($($item.write(out);)*)?
                        $($($field.write(out);)*)?
                    }
                )*}
            }

            fn read(bytes: &mut &[u8]) -> Self {
                match u8::read(bytes) {
                    $($index => {
                        $($(let $item = part(bytes);)*)?
                        $($(let $field = part(bytes);)*)?
                        Self::$variant
                            $(($(ManuallyDrop::into_inner($item)),*))?
                            $({ $($field: ManuallyDrop::into_inner($field)),* })?
                    })*
                    _ => unreachable!("{MISMATCH}"),
                }
            }
        }
    )*};
}

enums! {
    Spelling { 0 End, 1 Literal(text), 2 Named { name, display } }
    Item { 0 Token(terminal, gap), 1 Call(rule, min), 2 Nest(rule, min), 3 Unchained(check), 4 Effect(effect) }
    classes::Effect {
        0 OpenScope, 1 CloseScope, 2 Define(kind), 3 Begin(kind), 4 BeginWaiting(kind),
        5 BeginIgnored, 6 Bind, 7 End, 8 Show(later)
    }
    Min { 0 At(level), 1 Inherited }
    Decision {
        0 Take(index), 1 Fail, 2 ByToken(fork), 3 ByLevel { level, then, otherwise },
        4 ByFollower { keyword, then, otherwise }, 5 ByTrial(candidates), 6 ByGroups(tree),
        7 PastGroup(group)
    }
    TokenClass { 0 Reserved, 1 Soft, 2 Token, 3 FreeToken, 4 Skip }
    Matcher { 0 Text(text), 1 AnyAsciiCase(text), 2 Pattern(dfa) }
    Accept { 0 Nowhere, 1 AtEndOfInput, 2 AtEndOfLine, 3 Anywhere }
    Recipe {
        0 Text(text), 1 Samples(texts), 2 Class(ranges), 3 Sequence(parts), 4 Choice(parts),
        5 Repeat { least, most, part }
    }
    Makes { 0 Sequence, 1 Separator, 2 Node(rule, index), 3 Group(index) }
    ebnf::RuleKind { 0 Named, 1 Printed, 2 Group }
    ebnf::Fixity { 0 Left, 1 Right, 2 NonAssoc, 3 Prefix, 4 Postfix }
    ebnf::Yield { 0 Node(constructor, fields), 1 Elements(kept), 2 Computed }
    ebnf::Symbol { 0 Terminal(terminal), 1 Rule(rule, level) }
    ebnf::Repeat { 0 Once, 1 Optional, 2 List { may_be_empty, separator, may_trail } }
    naming::NameRole { 0 Defines(kind, visibility), 1 Binder, 2 Refers(kinds) }
    naming::Visibility { 0 FromToken, 1 FromBoundary(boundary), 2 Hoisted }
    Origin { 0 Pattern(pattern), 1 Extern, 2 Newline, 3 Indent, 4 Dedent }
    Term {
        0 Literal(text), 1 Name { name, level, arguments }, 2 Group(alternatives), 3 Optional(term),
        4 List { item, separator, may_trail }
    }
}
