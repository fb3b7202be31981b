//! JSON documents of at least a given size, each an array of one kind of record.

use super::random::Random;

/// Compact lists of coordinates.
pub fn numbers(bytes: usize) -> String {
    document(bytes, |random| {
        let point = |random: &mut Random| format!("[{}]", random.list(2..=3, ",", number));
        format!("[{}]", random.list(1..=60, ",", point))
    })
}

/// Indented, nested objects and arrays with short leaves.
pub fn structure(bytes: usize) -> String {
    document(bytes, |random| nested(random, 0))
}

/// Messages of prose, with some escapes and some text beyond ASCII.
pub fn strings(bytes: usize) -> String {
    document(bytes, |random| {
        let member = |random: &mut Random| {
            format!(r#""{}": "{}""#, random.word(), random.list(1..=30, " ", prose))
        };
        format!("{{{}}}", random.list(2..=6, ", ", member))
    })
}

fn document(bytes: usize, record: impl Fn(&mut Random) -> String) -> String {
    let mut random = Random::new();
    let mut text = format!("[\n{}", record(&mut random));
    while text.len() < bytes {
        text += ",\n";
        text += &record(&mut random);
    }
    text + "\n]\n"
}

fn number(random: &mut Random) -> String {
    let whole = format!("{}{}", random.pick(&["", "-"]), random.below(1000));
    match random.below(8) {
        0 => whole,
        1 => format!("{whole}.{}e-{}", random.below(1000), random.below(30)),
        _ => format!("{whole}.{}{}", random.below(1_000_000), random.below(1_000_000)),
    }
}

fn nested(random: &mut Random, depth: usize) -> String {
    if random.below(6) < depth {
        return leaf(random);
    }
    let line_start = format!("\n{}", "  ".repeat(depth));
    let is_array = random.one_in(3);
    let items = random.list(0..=6, ",", |random| {
        let value = nested(random, depth + 1);
        if is_array {
            format!("{line_start}  {value}")
        } else {
            format!("{line_start}  \"{}\": {value}", random.word())
        }
    });
    let (open, close) = if is_array { ('[', ']') } else { ('{', '}') };
    let before_close = if items.is_empty() { "" } else { &line_start };
    format!("{open}{items}{before_close}{close}")
}

fn leaf(random: &mut Random) -> String {
    match random.below(3) {
        0 => random.pick(&["null", "true", "false"]).to_owned(),
        1 => random.below(10_000).to_string(),
        _ => format!("\"{}\"", random.word()),
    }
}

fn prose(random: &mut Random) -> String {
    match random.below(30) {
        0 => random.pick(&[r"\n", r#"\""#, r"\\", r"\u00e9", r"\ud83d\ude00"]),
        1 => random.pick(&["déjà", "größe", "構文解析", "грамматика", "🙂"]),
        _ => random.word(),
    }
    .to_owned()
}
