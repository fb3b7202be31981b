//! The grammar as written, unpacked from what the macro's `diagrams` wrote.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::packed::{Packed, unpack};

type Text = &'static str;

pub struct Written {
    pub docs: Vec<Text>,
    pub rules: Vec<Rule>,
    pub tokens: Vec<Token>,
    pub skips: Vec<Token>,
}

pub struct Rule {
    pub name: Text,
    pub docs: Vec<Text>,
    pub parameters: Vec<Text>,
    pub alternatives: Vec<Alternative>,
}

pub struct Token {
    pub name: Text,
    pub docs: Vec<Text>,
    /// From `#[name]`.
    pub wording: Option<Text>,
    pub pattern: Option<Text>,
    pub is_scanned: bool,
    pub samples: Vec<Text>,
    pub soft_keywords: Vec<Text>,
}

pub struct Alternative {
    pub docs: Option<Text>,
    /// Such as `left 3`.
    pub precedence: Option<Text>,
    pub terms: Vec<Term>,
}

pub enum Term {
    Literal(Text),
    /// A rule, a token or a parameter. In plain BNF, a terminal if it is none of them.
    Name {
        name: Text,
        level: Option<Text>,
        arguments: Vec<Term>,
    },
    Group(Vec<Alternative>),
    Optional(Box<Term>),
    /// One item or more.
    List {
        item: Box<Term>,
        separator: Option<Box<Term>>,
        may_trail: bool,
    },
}

fn tagged(nodes: &[Packed], tag: u8) -> impl Iterator<Item = &Packed> {
    nodes.iter().filter(move |node| node.tag == tag)
}

fn texts(nodes: &[Packed], tag: u8) -> Vec<Text> {
    tagged(nodes, tag).map(|node| node.text).collect()
}

impl Written {
    pub fn new(packed: &'static str) -> Self {
        let all = unpack(packed);
        let rule = |Packed { text, parts, .. }: &Packed| Rule {
            name: text,
            docs: texts(parts, b'D'),
            parameters: texts(parts, b'P'),
            alternatives: alternatives(parts),
        };
        let token = |Packed { text, parts, .. }: &Packed| {
            let softs = tagged(&all, b'K').filter(|soft| soft.text == *text);
            Token {
                name: text,
                docs: texts(parts, b'D'),
                wording: texts(parts, b'W').pop(),
                pattern: texts(parts, b'X').pop(),
                is_scanned: tagged(parts, b'F').next().is_some(),
                samples: texts(parts, b'E'),
                soft_keywords: softs.flat_map(|soft| texts(&soft.parts, b'L')).collect(),
            }
        };
        Self {
            docs: texts(&all, b'D'),
            rules: tagged(&all, b'R').map(rule).collect(),
            tokens: tagged(&all, b'T').map(token).collect(),
            skips: tagged(&all, b'S').map(token).collect(),
        }
    }
}

fn alternatives(nodes: &[Packed]) -> Vec<Alternative> {
    let alternative = |Packed { text, parts, .. }: &Packed| Alternative {
        docs: texts(parts, b'D').pop(),
        precedence: Some(*text).filter(|text| !text.is_empty()),
        terms: parts.iter().filter(|part| part.tag != b'D').map(term).collect(),
    };
    tagged(nodes, b'A').map(alternative).collect()
}

fn term(node @ Packed { tag, text, parts }: &Packed) -> Term {
    let name = |Packed { text, parts, .. }: &Packed, level| Term::Name {
        name: text,
        level,
        arguments: parts.iter().map(term).collect(),
    };
    let list = || Term::List {
        item: term(&parts[0]).into(),
        separator: parts.get(1).map(|separator| term(separator).into()),
        may_trail: !text.is_empty(),
    };
    match tag {
        b'L' => Term::Literal(text),
        b'G' => Term::Group(alternatives(parts)),
        b'?' => Term::Optional(term(&parts[0]).into()),
        b'*' => Term::Optional(list().into()),
        b'+' => list(),
        b'@' => name(&parts[0], Some(*text)),
        _ => name(node, None),
    }
}
