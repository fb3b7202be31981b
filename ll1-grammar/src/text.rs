//! Facts about words that the compiler and the parser must agree on.

use alloc::vec::Vec;

/// Whether the character can be a part of a keyword or a name.
#[inline]
pub fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// How many slips turn one word into the other, if no more than `most` do.
///
/// Inserting, deleting or replacing a letter is one slip, and so is swapping two neighbours. This is
/// the optimal string alignment distance.
pub fn edit_distance(a: &[char], b: &[char], most: usize) -> Option<usize> {
    if a.len().abs_diff(b.len()) > most {
        return None;
    }
    let (mut older, mut last): (Vec<usize>, Vec<usize>) = (Vec::new(), (0..=b.len()).collect());
    for i in 1..=a.len() {
        let mut row = Vec::with_capacity(last.len());
        row.push(i);
        for j in 1..=b.len() {
            let replace = last[j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut cost = replace.min(last[j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost = cost.min(older[j - 2] + 1);
            }
            row.push(cost);
        }
        if row.iter().all(|&cost| cost > most) {
            return None;
        }
        older = core::mem::replace(&mut last, row);
    }
    Some(last[b.len()]).filter(|&distance| distance <= most)
}
