//! Seeded JSON, laid out as people and formatters do.

use fastrand::Rng;

#[path = "../../examples/json/grammar.rs"]
pub mod grammar;

const WORDS: &str = "id name items true-ish url http://example.org/a?b=1 size 3.5 path src/main.rs \
    note hello, world: {draft} [old] it's \\\"quoted\\\" a\\nb version";

/// Documents of ten lines to a few thousand.
pub fn documents() -> Vec<String> {
    let document = |seed| {
        let mut rng = Rng::with_seed(seed);
        let (unit, depth) = (*rng.choice(&["  ", "    ", "\t"]).unwrap(), rng.usize(2..7));
        Writer { is_compact: rng.bool(), rng, unit }.container(0, depth) + "\n"
    };
    (0..).map(document).filter(|text| text.lines().count() >= 10).take(200).collect()
}

struct Writer {
    rng: Rng,
    unit: &'static str,
    /// Whether a container of plain values stays on one line.
    is_compact: bool,
}

impl Writer {
    fn string(&mut self, most_words: usize) -> String {
        let words: Vec<_> = WORDS.split(' ').collect();
        let count = self.rng.usize(..most_words) + usize::from(most_words < 3);
        let chosen: Vec<_> = (0..count).map(|_| *self.rng.choice(&words).unwrap()).collect();
        format!("\"{}\"", chosen.join(" "))
    }

    fn value(&mut self, level: usize, depth: usize) -> String {
        match self.rng.usize(..if depth == 0 { 6 } else { 11 }) {
            0 | 1 => self.string(5),
            2 | 3 => self.rng.i32(-99..9999).to_string(),
            4 | 5 => self.rng.choice(["true", "false", "null"]).unwrap().into(),
            _ => self.container(level, depth - 1),
        }
    }

    fn container(&mut self, level: usize, depth: usize) -> String {
        let is_object = self.rng.usize(..3) > 0;
        let (open, close) = if is_object { ('{', '}') } else { ('[', ']') };
        let item = |writer: &mut Self| match is_object {
            true => format!("{}: {}", writer.string(2), writer.value(level + 1, depth)),
            false => writer.value(level + 1, depth),
        };
        let items: Vec<String> = (0..self.rng.usize(..8)).map(|_| item(self)).collect();
        if items.is_empty() || self.is_compact && depth == 0 {
            return format!("{open}{}{close}", items.join(", "));
        }
        let [outer, inner] = [level, level + 1].map(|it| format!("\n{}", self.unit.repeat(it)));
        format!("{open}{inner}{}{outer}{close}", items.join(&format!(",{inner}")))
    }
}
