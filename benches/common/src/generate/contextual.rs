//! Text for the lexers that go by context or by indentation, of at least a given size.

use super::random::Random;

/// Like a `Cargo.lock`: an array of tables, with long strings.
pub fn toml_lock(bytes: usize) -> String {
    repeated(bytes, |random, number| {
        let (name, version) =
            (random.word(), random.list(3..=3, ".", |it| it.below(30).to_string()));
        let checksum = random.list(64..=64, "", |random| format!("{:x}", random.below(16)));
        let needs = random.list(0..=6, "", |random| format!(" \"{}\",\n", random.word()));
        format!(
            "[[package]]\nname = \"{name}-{number}\"\nversion = \"{version}\"\n\
             checksum = \"{checksum}\"\ndependencies = [\n{needs}]\n\n"
        )
    })
}

/// Settings with short values of every kind, dotted keys, inline tables and comments.
pub fn toml_settings(bytes: usize) -> String {
    repeated(bytes, |random, number| {
        let (group, mut keys) = (random.word(), 0..);
        let lines = random.list(2..=10, "\n", |random| {
            let parent = if random.one_in(6) { "more." } else { "" };
            let comment = if random.one_in(5) { "  # as it was before" } else { "" };
            let (word, serial) = (random.word(), keys.next().unwrap_or(0));
            format!("{parent}{word}{serial} = {}{comment}", toml_value(random, 2))
        });
        format!("[{group}.part{number}]\n{lines}\n\n")
    })
}

fn toml_value(random: &mut Random, depth: usize) -> String {
    match random.below(if depth == 0 { 7 } else { 9 }) {
        0 | 1 => random.below(100_000).to_string(),
        2 => format!("{}.{}", random.below(1000), random.below(1000)),
        3 => random.pick(&["true", "false"]).into(),
        4 => format!("2024-0{}-{}T07:32:00Z", random.within(1..=9), random.within(10..=28)),
        5 => format!("'{}'", random.word()),
        6 => format!("\"{}\\n\"", random.list(1..=4, " ", |random| random.word().into())),
        7 => format!("[{}]", random.list(0..=5, ", ", |random| toml_value(random, depth - 1))),
        _ => format!("{{ x = {}, y = {} }}", toml_value(random, 0), toml_value(random, depth - 1)),
    }
}

/// A template that is nothing but braces, none of which opens a tag.
pub fn lone_braces(bytes: usize) -> String {
    "{ ".repeat(bytes / 2)
}

/// One in which they all open something.
pub fn open_braces(bytes: usize) -> String {
    "{".repeat(bytes)
}

/// A hundred open blocks, and blank lines before they all close.
pub fn blank_lines(bytes: usize) -> String {
    let blocks: String = (0..100).map(|depth| format!("{}block:\n", " ".repeat(depth))).collect();
    format!("{blocks}{}line\n{}line\n", " ".repeat(100), " \n\n".repeat(bytes / 3))
}

fn repeated(bytes: usize, part: impl Fn(&mut Random, usize) -> String) -> String {
    let (mut random, mut text) = (Random::new(), String::new());
    while text.len() < bytes {
        text += &part(&mut random, text.len());
    }
    text
}
