//! Makes random rules, with a bias towards those that the macro can take.

use fastrand::Rng;

use super::model::{
    Alternative, Element, Fixity, Grammar, HIGHEST_LEVEL, List, NAME, Operator, Rule, TOKENS, Term,
    WaysOut,
};

/// What to make. The numbers are chances, in percent.
pub struct Recipe {
    /// Those of each rule.
    pub ways_out: Vec<WaysOut>,
    pub operators: u8,
    pub levels: u8,
    pub soft: u8,
}

pub fn generate(recipe: &Recipe, mut rng: Rng) -> Grammar {
    let has_operators = recipe.ways_out.iter().map(|_| rng.u8(..100) < recipe.operators).collect();
    let (deck, written) = (Vec::new(), Vec::new());
    let mut generator = Generator { recipe, rng, has_operators, deck, written, variants: 0 };
    let rules = (0..recipe.ways_out.len()).map(|id| generator.rule(id)).collect();
    let mut grammar = Grammar { rules, soft: None, in_arena: generator.chance(20) };
    let literals = grammar.terms().filter_map(|term| match term {
        Term::Token(token) if term.is_literal() => Some(*token),
        _ => None,
    });
    let soft = generator.rng.choice(literals.collect::<Vec<_>>());
    let has_names = grammar.terms().any(|term| *term == Term::Token(NAME));
    grammar.soft = soft.filter(|_| has_names && generator.chance(recipe.soft));
    grammar
}

struct Generator<'a> {
    recipe: &'a Recipe,
    rng: Rng,
    has_operators: Vec<bool>,
    /// Tokens are dealt from a deck, so that few conflicts come by chance.
    deck: Vec<char>,
    /// The alternatives so far, whose starts are copied to make conflicts on purpose.
    written: Vec<Vec<Term>>,
    variants: usize,
}

impl Generator<'_> {
    fn rule(&mut self, id: usize) -> Rule {
        let count = self.rng.usize(1..=3);
        let mut alternatives: Vec<_> = (0..count).map(|_| self.alternative(id)).collect();
        if self.has_operators[id] {
            let infixes = [Fixity::Left, Fixity::Right, Fixity::Nonassoc];
            let by_level: Vec<_> =
                (0..HIGHEST_LEVEL).flat_map(|_| self.rng.choice(infixes)).collect();
            for _ in 0..self.rng.u8(1..=4) {
                let level = self.rng.u8(1..=HIGHEST_LEVEL);
                let fixity = match self.rng.u8(..5) {
                    0 => Fixity::Prefix,
                    1 => Fixity::Postfix,
                    _ => by_level[usize::from(level - 1)],
                };
                alternatives.push(self.operator(id, Operator { fixity, level }, &alternatives));
            }
        }
        let recovers = self.chance(30);
        if let [only] = &mut alternatives[..] {
            only.variant.take_if(|_| !recovers && !only.elements.is_empty() && self.rng.bool());
        }
        Rule { alternatives, ways_out: self.recipe.ways_out[id], acts: self.chance(40), recovers }
    }

    /// Whether the rule has a way to choose among alternatives that start alike.
    fn may_clash(&self, rule: usize) -> bool {
        let ways = self.recipe.ways_out[rule];
        ways.rewrite || ways.backtrack || ways.lookahead.is_some()
    }

    fn alternative(&mut self, rule: usize) -> Alternative {
        let (ways, rules) = (self.recipe.ways_out[rule], self.has_operators.len());
        let lowest_lead = if ways.rewrite && !self.has_operators[rule] { 0 } else { rule + 1 };
        let mut terms = match self.rng.u8(..100) {
            0..10 if !self.has_operators[rule] => return self.named(Vec::new()),
            10..40 if lowest_lead < rules => vec![self.call(lowest_lead)],
            40..70 if self.may_clash(rule) && !self.written.is_empty() => self.earlier_start(),
            70..82 => vec![self.ebnf()],
            _ => vec![self.token()],
        };
        if self.chance(80) {
            terms.push(self.token());
        }
        for _ in 0..self.rng.u8(..3) {
            let term = if self.chance(30) { self.ebnf() } else { self.symbol() };
            // What comes after an option or a list may start as that does.
            let echo = term.parts().into_iter().skip(1).find(|part| matches!(part, Term::Token(_)));
            let echo = echo.filter(|_| ways != WaysOut::default() && self.chance(30)).cloned();
            terms.push(term);
            terms.extend(echo);
        }
        if self.has_operators[rule]
            && matches!(terms.last(), Some(Term::Rule(id, _)) if *id == rule)
        {
            terms.push(self.token());
        }
        self.written.push(terms.clone());
        self.named(terms)
    }

    fn earlier_start(&mut self) -> Vec<Term> {
        let nearest = if self.rng.bool() { self.written.len() - 1 } else { 0 };
        let earlier = self.written[self.rng.usize(nearest..self.written.len())].clone();
        let start = &earlier[..self.rng.usize(1..=earlier.len())];
        start
            .iter()
            .map(|term| if self.rng.bool() { self.twin(term) } else { term.clone() })
            .collect()
    }

    /// The same symbols, with other labels and names.
    fn twin(&mut self, term: &Term) -> Term {
        match term {
            Term::Token(_) | Term::Rule(..) => term.clone(),
            Term::Optional(inner) => Term::Optional(Box::new(self.twin(inner))),
            Term::List(item, list) => Term::List(Box::new(self.twin(item)), *list),
            Term::Group(all) => {
                self.group(all.iter().map(|one| one.terms().cloned().collect()).collect())
            }
        }
    }

    fn operator(
        &mut self,
        rule: usize,
        operator: Operator,
        earlier: &[Alternative],
    ) -> Alternative {
        let operand = Term::Rule(rule, 0);
        let is_prefix = operator.fixity == Fixity::Prefix;
        let mut terms = Vec::from_iter((!is_prefix).then(|| operand.clone()));
        // As `not in` beside `not like`.
        let rival = earlier.iter().rfind(|one| one.has_left_operand());
        let rival = rival.filter(|_| !is_prefix && self.may_clash(rule) && self.chance(40));
        terms.extend(rival.map(|one| one.elements[1].term.clone()));
        terms.push(if self.chance(15) { self.choice() } else { self.token() });
        match self.rng.u8(..100) {
            0..20 => terms.extend([Term::Rule(rule, self.level(rule)), self.token()]),
            20..45 if self.may_clash(rule) => terms.push(self.token()),
            _ => {}
        }
        terms.extend((operator.fixity != Fixity::Postfix).then_some(operand));
        let mut new = Alternative { operator: Some(operator), ..self.named(terms) };
        // As `=> Binary` on several operators.
        let alike = earlier.iter().find(|one| has_same_fields(one, &new));
        new.variant = alike.filter(|_| self.rng.bool()).unwrap_or(&new).variant;
        new
    }

    fn ebnf(&mut self) -> Term {
        let inner = match self.rng.u8(..12) {
            0 => return self.choice(),
            1..3 => return self.pair(),
            3 => self.choice(),
            4..8 => self.pair(),
            _ => self.symbol(),
        };
        if self.chance(40) {
            return Term::Optional(Box::new(inner));
        }
        let separator = Some(self.letter()).filter(|&token| token != NAME && self.rng.bool());
        let may_trail = separator.is_some() && self.rng.bool();
        Term::List(Box::new(inner), List { may_be_empty: self.rng.bool(), separator, may_trail })
    }

    /// If both are alike, only its labels tell it from a twin.
    fn pair(&mut self) -> Term {
        let first = self.token();
        let second = if self.chance(25) { first.clone() } else { self.symbol() };
        self.group(vec![vec![first, second]])
    }

    fn choice(&mut self) -> Term {
        let choices = vec![vec![self.token()], vec![self.token(), self.symbol()]];
        self.group(choices)
    }

    fn group(&mut self, choices: Vec<Vec<Term>>) -> Term {
        let mut alternatives: Vec<_> = choices.into_iter().map(|terms| self.named(terms)).collect();
        if let [only] = &mut alternatives[..] {
            only.variant.take_if(|_| self.chance(80));
        }
        Term::Group(alternatives)
    }

    fn symbol(&mut self) -> Term {
        if self.rng.bool() { self.call(0) } else { self.token() }
    }

    fn call(&mut self, lowest: usize) -> Term {
        let rule = self.rng.usize(lowest..self.has_operators.len());
        Term::Rule(rule, self.level(rule))
    }

    fn level(&mut self, rule: usize) -> u8 {
        let is_wanted = self.has_operators[rule] && self.chance(self.recipe.levels);
        if is_wanted { self.rng.u8(2..=HIGHEST_LEVEL + 1) } else { 0 }
    }

    fn token(&mut self) -> Term {
        Term::Token(self.letter())
    }

    fn letter(&mut self) -> char {
        if self.deck.is_empty() {
            self.deck = TOKENS.to_vec();
            self.rng.shuffle(&mut self.deck);
        }
        self.deck.pop().unwrap()
    }

    /// An alternative with labels on all of its terms, on none, on some, or on all but literals.
    fn named(&mut self, terms: Vec<Term>) -> Alternative {
        let (style, mut labels) = (self.rng.u8(..4), 0..);
        let element = |term: Term| {
            let is_labelled =
                [true, false, self.rng.bool(), !term.is_literal()][usize::from(style)];
            Element { label: if is_labelled { labels.next() } else { None }, term }
        };
        let elements = terms.into_iter().map(element).collect();
        self.variants += 1;
        Alternative { variant: Some(self.variants), elements, operator: None }
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }
}

fn has_same_fields(a: &Alternative, b: &Alternative) -> bool {
    let [a, b] = [a, b].map(|one| one.elements.iter().filter(|element| element.label.is_some()));
    let is_symbol = |element: &Element| matches!(element.term, Term::Token(_) | Term::Rule(..));
    a.clone().count() > 0 && a.clone().all(is_symbol) && a.eq(b)
}
