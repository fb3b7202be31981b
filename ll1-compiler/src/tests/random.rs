//! Random small grammars, as text with one rule to a line.

use fastrand::Rng;

/// A longer text tends to have many conflicts, and advice for them all is too slow for a test.
pub const LONGEST_ADVISED: usize = 70;

const RULES: [&str; 4] = ["A", "B", "C", "D"];
const TERMINALS: [&str; 4] = ["a", "b", "c", "d"];

#[derive(Clone, Copy, PartialEq)]
pub enum Features {
    Bnf,
    Ebnf,
    /// Attributes, labels, types and actions too, whether they make sense or not.
    Everything,
}

pub fn grammar(seed: u64, features: Features) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut writer = Writer { rules: rng.usize(1..=RULES.len()), rng, features };
    let mut text = writer.extra(&["#![rewrite]\n", "#![backtrack]\n", "#![greedy]\n"]).to_string();
    text += writer.extra(&["#![arena]\n", "#![state(u8)]\n", "#![derive(Debug, Hash)]\n"]);
    text +=
        writer.extra(&["token N: u8 = \"[0-9]\";\n", "token N = \"[a-z]+\"; soft \"a\" as N;\n"]);
    for name in &RULES[..writer.rules] {
        text += writer.extra(&["#[rewrite] ", "#[greedy] ", "#[backtrack] "]);
        text += writer.extra(&["#[start] ", "#[recover] "]);
        let has_operators = writer.rng.u8(..6) == 0;
        text += &match writer.extra(&["operators", "actions"]) {
            kind if has_operators || kind == "operators" => writer.operators(name),
            "actions" => {
                let alternatives = writer.alternatives(1).join(" => { 1 } | ");
                format!("{name}: u8 -> {alternatives} =>? {{ f(span) }} ;\n")
            }
            _ => format!("{name} -> {} ;\n", writer.alternatives(1).join(" | ")),
        };
    }
    text
}

struct Writer {
    rng: Rng,
    rules: usize,
    features: Features,
}

impl Writer {
    fn pick(&mut self, options: &[&'static str]) -> &'static str {
        options[self.rng.usize(..options.len())]
    }

    fn extra(&mut self, options: &[&'static str]) -> &'static str {
        let is_wanted = self.features == Features::Everything && self.rng.u8(..3) == 0;
        if is_wanted { self.pick(options) } else { "" }
    }

    fn operators(&mut self, name: &str) -> String {
        let mut rule = format!("{name} -> {}", self.symbol(0));
        for level in 0..self.rng.u8(1..=3) {
            let (fixity, sign) = (self.pick(&["left", "right", "nonassoc"]), self.term(1));
            let (fixity, symbols) = match self.rng.u8(..4) {
                0 => ("prefix", format!("{sign} {name}")),
                1 => ("postfix", format!("{name} {sign}")),
                _ => (fixity, format!("{name} {sign} {name}")),
            };
            rule += &match self.features {
                Features::Everything => format!(" | #[{fixity}({level})] {symbols}"),
                Features::Bnf | Features::Ebnf => format!(" | {symbols}"),
            };
        }
        rule + " ;\n"
    }

    fn alternatives(&mut self, depth: usize) -> Vec<String> {
        (0..self.rng.usize(1..=3)).map(|_| self.sequence(depth)).collect()
    }

    fn sequence(&mut self, depth: usize) -> String {
        let shortest = usize::from(depth == 0 || self.rng.bool());
        let len = self.rng.usize(shortest..=2 + depth);
        let element = |label| format!("{}{}", self.extra(&[label]), self.term(depth));
        ["x:", "y:", "type:"][..len].iter().copied().map(element).collect::<Vec<_>>().join(" ")
    }

    fn term(&mut self, depth: usize) -> String {
        let symbol = self.symbol(depth);
        if self.features == Features::Bnf || self.rng.u8(..4) > 0 {
            return symbol;
        }
        symbol + self.pick(&["?", "?", "*", "+", "+ % \"d\"", "* %% \"c\""])
    }

    fn symbol(&mut self, depth: usize) -> String {
        match (self.rng.u8(..10), self.features) {
            (0..3, _) => self.pick(&RULES[..self.rules]).into(),
            (_, Features::Bnf) => self.pick(&TERMINALS).into(),
            (3, _) if depth > 0 => format!("({})", self.alternatives(depth - 1).join(" | ")),
            _ => format!("{:?}", self.pick(&TERMINALS)),
        }
    }
}
