//! Makes a grammar from a seed, with a bias towards those that the macro can take.

use fastrand::Rng;

use super::earley::Recogniser;
use super::model::{Alternative, Grammar, List, NAME, Rule, Symbol, TOKENS, Term};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    /// Under `#![rewrite]` alone, and in need of it.
    Rewritten,
    /// With any ways out, precedence, soft keywords and `#[recover]`.
    Mixed,
}

pub fn grammar(family: Family, seed: u64) -> Grammar {
    let mut rng = Rng::with_seed(seed);
    loop {
        let rules = rng.usize(2..=4);
        let (deck, written) = (Vec::new(), Vec::new());
        let mut generator =
            Generator { rng: rng.fork(), rules, deck, written, variants: 0, clashes: true };
        let grammar = generator.grammar(family);
        let is_wanted = family == Family::Mixed
            || match seed % 4 {
                0 => grammar.has_direct_left_recursion(),
                1 => grammar.has_hidden_common_prefix(),
                _ => grammar.has_indirect_left_recursion() || grammar.has_hidden_common_prefix(),
            };
        if is_wanted && Recogniser::new(&grammar).is_tidy() {
            return grammar;
        }
    }
}

struct Generator {
    rng: Rng,
    rules: usize,
    /// Tokens are dealt from a deck, so that few conflicts come by chance.
    deck: Vec<char>,
    written: Vec<Vec<Term>>,
    variants: usize,
    /// Whether alternatives may start alike on purpose.
    clashes: bool,
}

impl Generator {
    fn grammar(&mut self, family: Family) -> Grammar {
        let is_mixed = family == Family::Mixed;
        let mut ways_out = vec!["rewrite"];
        if is_mixed {
            ways_out.extend(["greedy", "backtrack"]);
            ways_out.retain(|_| self.chance(35));
        }
        self.clashes = ways_out.iter().any(|&way| way != "greedy");
        let recurs_left = ways_out.contains(&"rewrite");
        let ids = 0..self.rules;
        let rule = |id| {
            let count = self.rng.usize(1..=3);
            let mut alternatives: Vec<_> =
                (0..count).map(|_| self.alternative(id, recurs_left)).collect();
            if is_mixed && self.chance(20) {
                alternatives.extend((1..=self.rng.u8(1..=3)).map(|level| self.operator(id, level)));
            }
            Rule { alternatives, acts: self.rng.bool(), recovers: is_mixed && self.chance(40) }
        };
        let rules: Vec<Rule> = ids.map(rule).collect();
        let literals = self.written.iter().flatten().filter_map(|term| match term {
            Term::Symbol(Symbol::Token(token)) if *token != NAME => Some(*token),
            _ => None,
        });
        let soft = self.rng.choice(literals.collect::<Vec<_>>());
        let soft = soft.filter(|_| is_mixed && self.chance(40));
        Grammar { rules, ways_out, soft, in_arena: self.chance(20) }
    }

    fn alternative(&mut self, rule: usize, recurs_left: bool) -> Alternative {
        let lowest_lead = if recurs_left { 0 } else { rule + 1 };
        let mut terms = match self.rng.u8(..100) {
            0..10 => return self.numbered(Vec::new()),
            10..45 if lowest_lead < self.rules => {
                vec![Term::Symbol(Symbol::Rule(self.rng.usize(lowest_lead..self.rules)))]
            }
            45..70 if self.clashes && !self.written.is_empty() => {
                let earlier = &self.written[self.rng.usize(..self.written.len())];
                earlier[..self.rng.usize(1..=earlier.len())].to_vec()
            }
            70..80 => vec![self.ebnf()],
            _ => vec![self.token()],
        };
        if self.chance(80) {
            terms.push(self.token());
        }
        for _ in 0..self.rng.u8(..3) {
            terms.push(if self.chance(25) { self.ebnf() } else { self.symbol() });
        }
        self.written.push(terms.clone());
        self.numbered(terms)
    }

    fn operator(&mut self, rule: usize, level: u8) -> Alternative {
        let kinds = ["left", "right", "nonassoc", "prefix", "postfix"];
        let (kind, operand) = (self.rng.choice(kinds).unwrap(), Term::Symbol(Symbol::Rule(rule)));
        let mut terms = Vec::from_iter((kind != "prefix").then(|| operand.clone()));
        terms.push(if self.chance(20) { self.choice() } else { self.token() });
        if self.chance(25) {
            terms.extend([operand.clone(), self.token()]);
        }
        terms.extend((kind != "postfix").then_some(operand));
        Alternative { operator: Some((kind, level)), ..self.numbered(terms) }
    }

    fn ebnf(&mut self) -> Term {
        let inner = match self.rng.u8(..10) {
            0 => return self.choice(),
            1 => self.choice(),
            2..5 => Term::Sequence(vec![self.token(), self.symbol()]),
            _ => self.symbol(),
        };
        if self.chance(40) {
            return Term::Optional(Box::new(inner));
        }
        let separator = Some(self.letter()).filter(|&token| token != NAME && self.rng.bool());
        let list = List { may_be_empty: self.rng.bool(), separator, may_trail: self.rng.bool() };
        Term::List(Box::new(inner), list)
    }

    fn choice(&mut self) -> Term {
        let choices = [vec![self.token()], vec![self.token(), self.symbol()]];
        Term::Choice(choices.map(|terms| self.numbered(terms)).into())
    }

    fn symbol(&mut self) -> Term {
        match self.rng.bool() {
            true => Term::Symbol(Symbol::Rule(self.rng.usize(..self.rules))),
            false => self.token(),
        }
    }

    fn token(&mut self) -> Term {
        Term::Symbol(Symbol::Token(self.letter()))
    }

    fn letter(&mut self) -> char {
        if self.deck.is_empty() {
            self.deck = TOKENS.to_vec();
            self.rng.shuffle(&mut self.deck);
        }
        self.deck.pop().unwrap()
    }

    fn numbered(&mut self, terms: Vec<Term>) -> Alternative {
        self.variants += 1;
        Alternative { id: self.variants, terms, operator: None }
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }
}
