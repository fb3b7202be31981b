//! Nullable, FIRST and FOLLOW of the grammar as written, by going round until nothing changes.

use crate::grammar::terminal::{END, Set, Terminal};
use crate::grammar::{Alternative, Element, Grammar, HIGHEST_LEVEL, Term};

/// How the matches of something start.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Start {
    pub first: Set,
    pub is_nullable: bool,
}

impl Start {
    pub const EMPTY: Self = Self { first: 0, is_nullable: true };

    pub fn token(terminal: Terminal) -> Self {
        Self { first: terminal.bit(), is_nullable: false }
    }

    pub fn or(self, other: Self) -> Self {
        Self { first: self.first | other.first, is_nullable: self.is_nullable || other.is_nullable }
    }

    pub fn then(self, next: Self) -> Self {
        Self { first: self.before(next.first), is_nullable: self.is_nullable && next.is_nullable }
    }

    /// What can come where it starts, if `follow` can come after it.
    pub fn before(self, follow: Set) -> Set {
        if self.is_nullable { self.first | follow } else { self.first }
    }
}

#[derive(Clone, PartialEq)]
pub struct Sets {
    /// For each rule, by the level after its `@`.
    starts: Vec<[Start; HIGHEST_LEVEL as usize + 2]>,
    pub follow: Vec<Set>,
    /// What can follow a rule where it is not an operand of one of its own operators.
    pub outer_follow: Vec<Set>,
}

impl Sets {
    pub fn new(grammar: &Grammar) -> Self {
        let count = grammar.rules.len();
        let ends = |id: usize| if id == 0 || grammar.rules[id].is_entry { END.bit() } else { 0 };
        let follow: Vec<_> = (0..count).map(ends).collect();
        let starts = vec![Default::default(); count];
        let mut sets = Self { starts, outer_follow: follow.clone(), follow };
        loop {
            let before = sets.clone();
            for (id, rule) in grammar.rules.iter().enumerate() {
                sets.starts[id] = std::array::from_fn(|floor| {
                    let all = rule.alternatives.iter().filter(|one| one.reaches(floor as u8));
                    let (operators, operands): (Vec<_>, _) =
                        all.partition(|one| one.has_left_operand());
                    sets.of_any(operands).then(sets.after_operand(&operators).or(Start::EMPTY))
                });
                sets.pass_to_each(&rule.alternatives, sets.follow[id]);
            }
            if sets == before {
                return sets;
            }
        }
    }

    pub fn of(&self, term: &Term) -> Start {
        match term {
            Term::Token(token) => Start::token(*token),
            Term::Rule(rule, floor) => self.starts[*rule][usize::from(*floor)],
            Term::Optional(inner) => self.of(inner).or(Start::EMPTY),
            Term::List(item, list) => {
                let more = list.separator.map_or(Start::EMPTY, Start::token).or(Start::EMPTY);
                let items = self.of(item).then(more);
                Start { is_nullable: items.is_nullable || list.may_be_empty, ..items }
            }
            Term::Group(alternatives) => self.of_any(alternatives),
        }
    }

    pub fn of_all<'a>(&self, terms: impl Iterator<Item = &'a Term>) -> Start {
        terms.fold(Start::EMPTY, |start, term| start.then(self.of(term)))
    }

    /// How these operators start, after their left operand.
    pub fn after_operand(&self, operators: &[&Alternative]) -> Start {
        let starts = operators.iter().map(|one| self.of_all(one.terms().skip(1)));
        starts.fold(Start::default(), Start::or)
    }

    pub fn of_any<'a>(&self, alternatives: impl IntoIterator<Item = &'a Alternative>) -> Start {
        alternatives
            .into_iter()
            .map(|one| self.of_all(one.terms()))
            .fold(Start::default(), Start::or)
    }

    fn pass_to_each(&mut self, alternatives: &[Alternative], follow: Set) {
        for alternative in alternatives {
            let mut follow = follow;
            for (index, Element { term, .. }) in alternative.elements.iter().enumerate().rev() {
                match term {
                    Term::Rule(rule, _) if alternative.is_operand(index) => {
                        self.follow[*rule] |= follow;
                    }
                    _ => self.pass(term, follow),
                }
                follow = self.of(term).before(follow);
            }
        }
    }

    fn pass(&mut self, term: &Term, follow: Set) {
        match term {
            Term::Token(_) => {}
            Term::Rule(rule, _) => {
                self.follow[*rule] |= follow;
                self.outer_follow[*rule] |= follow;
            }
            Term::Optional(inner) => self.pass(inner, follow),
            Term::List(item, list) => {
                self.pass(item, follow | list.separator.map_or(self.of(item).first, Terminal::bit));
            }
            Term::Group(alternatives) => self.pass_to_each(alternatives, follow),
        }
    }
}
