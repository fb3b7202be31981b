//! Arithmetic as many short statements: one long chain would overflow the stack
//! when a boxed tree is dropped.

use super::random::Random;

const MAX_DEPTH: usize = 5;

/// A program of at least `tokens` tokens.
pub fn program(tokens: usize) -> String {
    let mut writer = Writer { random: Random::new(), text: String::new(), tokens: 0 };
    while writer.tokens < tokens {
        writer.expression(0);
        writer.token(";\n");
    }
    writer.text
}

struct Writer {
    random: Random,
    text: String,
    tokens: usize,
}

impl Writer {
    fn expression(&mut self, depth: usize) {
        self.operand(depth);
        for _ in 0..self.random.within(1..=6) {
            let operator = self.random.pick(&[" + ", " - ", " * ", " / "]);
            self.token(operator);
            self.operand(depth);
        }
    }

    fn operand(&mut self, depth: usize) {
        if self.random.one_in(10) {
            self.token("-");
        }
        if depth < MAX_DEPTH && self.random.one_in(6) {
            self.token("(");
            self.expression(depth + 1);
            self.token(")");
        } else {
            let bound = self.random.pick(&[10, 100, 10_000]);
            let number = self.random.below(bound);
            self.token(&number.to_string());
        }
    }

    fn token(&mut self, token: &str) {
        self.text += token;
        self.tokens += 1;
    }
}
