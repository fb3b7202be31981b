//! Packs a tree into a string, for the `ll1` crate's `packed` to read: `Q(L2:0xC2:09)`.

pub fn node(tag: char, text: &str, parts: &str) -> String {
    let mut packed = tag.to_string();
    if !text.is_empty() {
        packed += &format!("{}:{text}", text.len());
    }
    if !parts.is_empty() {
        packed += &format!("({parts})");
    }
    packed
}
