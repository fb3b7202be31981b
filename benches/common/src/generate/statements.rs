//! Lines of `print`, assignments, calls and lambdas, of at least a given size.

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

/// Definitions of lambdas and tuples. Each group starts with a name or a group, so that no plain
/// token decides it.
pub fn lambdas(bytes: usize) -> String {
    lines(bytes, |random| format!("{} = {};", random.word(), lambda_or_tuple(random, 2)))
}

/// Definitions of tuples that nest 50 deep for each megabyte. More bytes give no more lines.
pub fn nested_tuples(bytes: usize) -> String {
    let depth = bytes / 20_000;
    lines(bytes, |random| {
        let opened: String = (0..depth).map(|_| format!("({}, ", random.word())).collect();
        format!("{} = {opened}1{};", random.word(), ")".repeat(depth))
    })
}

fn lambda_or_tuple(random: &mut Random, depth: usize) -> String {
    let value = |random: &mut Random| match random.below(4) {
        0 if depth > 0 => lambda_or_tuple(random, depth - 1),
        1 => random.below(1000).to_string(),
        _ => random.word().to_owned(),
    };
    if random.one_in(2) {
        format!("({}) => {}", random.list(1..=3, ", ", |it| pattern(it, depth)), value(random))
    } else {
        format!("({}, {})", random.word(), random.list(1..=2, ", ", value))
    }
}

fn pattern(random: &mut Random, depth: usize) -> String {
    match depth > 0 && random.one_in(5) {
        true => format!("({})", random.list(2..=3, ", ", |it| pattern(it, depth - 1))),
        false => random.word().to_owned(),
    }
}
