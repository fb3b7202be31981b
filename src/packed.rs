//! Reads the trees that the macro packs into strings. `GRAMMAR` holds them whether or not they are
//! used, and as a string a tree takes a tenth of the room that it would as static data.
//!
//! A node is a letter, then perhaps a length and a text, then perhaps its parts in parentheses:
//! `Q(L2:0xC2:09)` is a `Q` of an `L` with the text `0x` and a `C` with the text `09`.

use alloc::vec::Vec;

pub struct Packed {
    pub tag: u8,
    pub text: &'static str,
    pub parts: Vec<Packed>,
}

pub fn unpack(mut packed: &'static str) -> Vec<Packed> {
    nodes(&mut packed)
}

fn nodes(rest: &mut &'static str) -> Vec<Packed> {
    let mut all = Vec::new();
    while let Some((tag, after)) = rest.split_at_checked(1) {
        *rest = after;
        if tag == ")" {
            break;
        }
        let mut node = Packed { tag: tag.as_bytes()[0], text: "", parts: Vec::new() };
        if rest.starts_with(|c: char| c.is_ascii_digit())
            && let Some((len, after)) = rest.split_once(':')
        {
            (node.text, *rest) = after.split_at(len.parse().unwrap_or(0));
        }
        if let Some(inside) = rest.strip_prefix('(') {
            *rest = inside;
            node.parts = nodes(rest);
        }
        all.push(node);
    }
    all
}
