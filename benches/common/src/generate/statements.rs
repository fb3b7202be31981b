//! Lines of `print`, assignments and calls, of at least a given size.

use super::random::Random;

/// Assignments and calls, each to a plain name.
pub fn to_names(bytes: usize) -> String {
    lines(bytes, |random| statement(random, 1))
}

/// Assignments and calls, each to a path of up to three names.
pub fn to_paths(bytes: usize) -> String {
    lines(bytes, |random| statement(random, 3))
}

/// One call, in the middle of statements that their first token decides.
pub fn one_call(bytes: usize) -> String {
    let half = lines(bytes / 2, |random| format!("print {};", sum(random)));
    format!("{half}node.parent.count(1);\n{half}")
}

fn lines(bytes: usize, line: impl Fn(&mut Random) -> String) -> String {
    let (mut random, mut text) = (Random::new(), String::new());
    while text.len() < bytes {
        text += &line(&mut random);
        text.push('\n');
    }
    text
}

fn statement(random: &mut Random, longest_path: usize) -> String {
    let target = random.list(1..=longest_path, ".", |random| random.word().to_owned());
    if random.one_in(2) {
        format!("{target} = {};", sum(random))
    } else {
        format!("{target}({});", random.list(0..=2, ", ", sum))
    }
}

fn sum(random: &mut Random) -> String {
    random.list(1..=3, " + ", |random| match random.one_in(3) {
        true => random.below(1000).to_string(),
        false => random.word().to_owned(),
    })
}
