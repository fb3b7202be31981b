//! One SQL query of at least a given size: many `select`s, joined by `union`.

use super::random::Random;

pub fn ascii_names(bytes: usize) -> String {
    const NAMES: [&str; 8] =
        ["id", "name", "size", "state", "fiscal_year", "number", "quantity", "order_id"];
    query(bytes, |random| random.pick(&NAMES))
}

/// Every name has letters outside ASCII: at its start, in its middle or throughout.
pub fn unicode_names(bytes: usize) -> String {
    const NAMES: [&str; 8] =
        ["größe", "état", "año_fiscal", "číslo", "количество", "όνομα", "名前", "注文_id"];
    query(bytes, |random| random.pick(&NAMES))
}

fn query(bytes: usize, name: fn(&mut Random) -> &'static str) -> String {
    let (mut random, mut text) = (Random::new(), String::from("select 1"));
    while text.len() < bytes {
        let columns = random.list(1..=5, ", ", |random| name(random).to_owned());
        let [table, key, other] = [(); 3].map(|()| name(&mut random));
        let bound = random.below(1000);
        text += &format!(
            "\nunion select {columns} from {table} where {key} < {bound} and {table}.{other} = 'a'"
        );
    }
    text
}
