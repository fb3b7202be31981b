//! The rules of `greedy`, `backtrack`, `nonassoc` and soft keywords, run on the grammar as written.
//!
//! These give up sentences, so a recogniser cannot say what a parser must refuse. With
//! `S -> A "b" "c"; #[backtrack] A -> "a" "b" | "a"`, the text `a b c` is taken: `c` cannot follow
//! `A`, so its first alternative is given up. Add `S -> "d" A "c"`, and the same text is refused.

use super::derivation::{Derivation, Match};
use super::model::{Alternative, END, Fixity, Grammar, List, NAME, Position, Term};
use super::sets::{Letters, Sets, Start, only};

pub struct Prediction<'g> {
    pub derivation: Option<Derivation<'g>>,
    /// The index of the last token that was looked at, and all that was looked for there.
    pub furthest: (usize, Letters),
    /// The index of the last operator that was refused for following one of its level.
    pub chained_at: Option<usize>,
    /// Whether there was a choice that one token could not make.
    pub is_contested: bool,
}

/// Whether the model covers `grammar`. The manual does not say how other mixes choose.
pub fn covers(grammar: &Grammar) -> bool {
    let is_mixed = grammar
        .uses(|ways| ways.rewrite || ways.lookahead.is_some() || ways.greedy && ways.backtrack);
    !(is_mixed || grammar.has_levels() && grammar.uses(|ways| ways.backtrack))
}

/// `grammar` has no left recursion but its operators', and no list of things that can be empty.
pub fn predict<'g>(grammar: &'g Grammar, sets: &Sets, tokens: &[char]) -> Prediction<'g> {
    let result =
        Prediction { derivation: None, furthest: (0, 0), chained_at: None, is_contested: false };
    let mut predictor = Predictor { grammar, sets, tokens, at: 0, barred: (0, 0), result };
    let derivation =
        predictor.rule(0, Position::alone(0), only(END)).filter(|_| predictor.token(END).is_some());
    Prediction { derivation, ..predictor.result }
}

/// What surrounds a part of a rule.
#[derive(Clone, Copy)]
struct Context {
    backtracks: bool,
    /// The rule that it is a part of, and the level after that use's `@`.
    rule: usize,
    floor: u8,
    /// What can follow the part anywhere in the grammar.
    follow: Letters,
    /// What can follow it this time.
    comes_next: Letters,
}

impl Context {
    fn then(self, rest: Start) -> Self {
        Self { follow: rest.before(self.follow), comes_next: rest.before(self.comes_next), ..self }
    }
}

#[derive(Clone, Copy)]
enum Due {
    Item,
    OptionalItem,
    Separator(char),
}

struct Predictor<'g, 'a> {
    grammar: &'g Grammar,
    sets: &'a Sets,
    tokens: &'a [char],
    at: usize,
    /// An index, and the operators that would make a chain there.
    barred: (usize, Letters),
    result: Prediction<'g>,
}

impl<'g> Predictor<'g, '_> {
    fn peek(&self) -> char {
        self.tokens.get(self.at).copied().unwrap_or(END)
    }

    fn is_at(&self, letters: Letters) -> bool {
        let as_name = if self.grammar.soft == Some(self.peek()) { only(NAME) } else { 0 };
        letters & (only(self.peek()) | as_name) != 0
    }

    fn look_for(&mut self, letters: Letters) {
        let letters = if self.barred.0 == self.at { letters & !self.barred.1 } else { letters };
        let furthest = &mut self.result.furthest;
        if self.at > furthest.0 {
            *furthest = (self.at, 0);
        }
        if self.at == furthest.0 {
            furthest.1 |= letters;
        }
    }

    fn token(&mut self, token: char) -> Option<Derivation<'g>> {
        self.look_for(only(token));
        let found = self.is_at(only(token)).then_some(Derivation::Token(token, self.at))?;
        self.at += 1;
        Some(found)
    }

    /// Every choice: among alternatives or operators, and whether a `?`, `*` or `+` goes on.
    fn choose<T>(
        &mut self,
        ways: &[Start],
        context: Context,
        take: impl Fn(&mut Self, usize) -> Option<T>,
    ) -> Option<T> {
        let all = ways.iter().copied().fold(Start::default(), Start::or);
        self.look_for(all.first);
        let can_come = all.before(context.comes_next) & only(self.peek()) != 0;
        let is_name = self.grammar.soft == Some(self.peek()) && !can_come;
        let token = only(if is_name { NAME } else { self.peek() });
        let selected = (0..ways.len()).filter(|&way| ways[way].before(context.follow) & token != 0);
        let selected: Vec<_> = selected.collect();
        self.result.is_contested |= selected.len() > 1;
        if !context.backtracks || selected.len() < 2 {
            let going_on = ways.iter().position(|way| way.first & token != 0);
            return take(self, going_on.or(ways.iter().position(|way| way.is_nullable))?);
        }
        let start = self.at;
        selected.into_iter().find_map(|way| {
            self.at = start;
            let found = take(self, way)?;
            self.look_for(0);
            self.is_at(context.follow).then_some(found)
        })
    }

    fn rule(
        &mut self,
        id: usize,
        Position { floor, min, .. }: Position,
        comes_next: Letters,
    ) -> Option<Derivation<'g>> {
        let rule = &self.grammar.rules[id];
        let backtracks = rule.ways_out.backtrack;
        let context =
            Context { backtracks, rule: id, floor, follow: self.sets.follow[id], comes_next };
        let (mut operators, operands): (Vec<_>, Vec<_>) = rule
            .alternatives
            .iter()
            .filter(|one| one.reaches(floor))
            .partition(|one| one.has_left_operand());
        operators.retain(|one| one.reaches(min));
        let inner = context.then(self.sets.after_operand(&operators).or(Start::EMPTY));
        let left = self.one_of(&operands, inner)?;
        self.climb(left, &operators, context)
    }

    fn climb(
        &mut self,
        left: Match<'g>,
        operators: &[&'g Alternative],
        context: Context,
    ) -> Option<Derivation<'g>> {
        let ways =
            operators.iter().map(|one| self.sets.after_operand(&[one])).chain([Start::EMPTY]);
        let inner = context.then(self.sets.after_operand(operators).or(Start::EMPTY));
        self.choose(&ways.collect::<Vec<_>>(), context, |this, way| {
            let operand = Derivation::Rule(context.rule, left.clone());
            let Some(&chosen) = operators.get(way) else { return Some(operand) };
            let found = this.finish(chosen, left.tokens.start, vec![operand], inner)?;
            if chosen.operator?.fixity == Fixity::Nonassoc {
                let alike = operators.iter().copied().filter(|one| one.operator == chosen.operator);
                this.refuse_chain(this.sets.after_operand(&alike.collect::<Vec<_>>()).first)?;
            }
            this.climb(found, operators, context)
        })
    }

    fn refuse_chain(&mut self, operators: Letters) -> Option<()> {
        let earlier = if self.barred.0 == self.at { self.barred.1 } else { 0 };
        self.barred = (self.at, earlier | operators);
        if !self.is_at(operators) {
            return Some(());
        }
        self.result.chained_at = Some(self.at);
        None
    }

    fn one_of(&mut self, alternatives: &[&'g Alternative], context: Context) -> Option<Match<'g>> {
        let ways: Vec<_> = alternatives.iter().map(|one| self.sets.of_all(one.terms())).collect();
        self.choose(&ways, context, |this, way| {
            this.finish(alternatives[way], this.at, Vec::new(), context)
        })
    }

    /// Reads what `parts` still lacks of `alternative`.
    fn finish(
        &mut self,
        alternative: &'g Alternative,
        start: usize,
        mut parts: Vec<Derivation<'g>>,
        context: Context,
    ) -> Option<Match<'g>> {
        for (index, term) in alternative.terms().enumerate().skip(parts.len()) {
            let context = context.then(self.sets.of_all(alternative.terms().skip(index + 1)));
            parts.push(
                if alternative.has_right_operand() && index + 1 == alternative.elements.len() {
                    let min =
                        self.grammar.rules[context.rule].right_min(alternative.operator?.level);
                    self.rule(
                        context.rule,
                        Position { min, ..Position::alone(context.floor) },
                        context.comes_next,
                    )?
                } else {
                    self.term(term, context)?
                },
            );
        }
        Some(Match { alternative, parts, tokens: start..self.at })
    }

    fn term(&mut self, term: &'g Term, context: Context) -> Option<Derivation<'g>> {
        match term {
            Term::Token(token) => self.token(*token),
            Term::Rule(id, min) => self.rule(*id, Position::alone(*min), context.comes_next),
            Term::Group(all) => self.one_of(&Vec::from_iter(all), context).map(Derivation::Group),
            Term::Optional(inner) => {
                self.choose(&[self.sets.of(inner), Start::EMPTY], context, |this, way| {
                    let inner = if way == 0 { Some(this.term(inner, context)?) } else { None };
                    Some(Derivation::Optional(inner.map(Box::new)))
                })
            }
            Term::List(item, list) => {
                let due = if list.may_be_empty { Due::OptionalItem } else { Due::Item };
                self.items(item, *list, due, context).map(Derivation::List)
            }
        }
    }

    /// The rest of a list. To go on is to match all of that rest.
    fn items(
        &mut self,
        item: &'g Term,
        list: List,
        due: Due,
        context: Context,
    ) -> Option<Vec<Derivation<'g>>> {
        let separator = list.separator.map(Start::token);
        let (going_on, next) = match due {
            Due::Item => {
                let more = separator.unwrap_or(self.sets.of(item)).or(Start::EMPTY);
                let first = self.term(item, context.then(more))?;
                let next = list.separator.map_or(Due::OptionalItem, Due::Separator);
                return Some([vec![first], self.items(item, list, next, context)?].concat());
            }
            Due::Separator(_) if list.may_trail => (separator?, Due::OptionalItem),
            Due::Separator(_) => (separator?, Due::Item),
            Due::OptionalItem => (self.sets.of(item), Due::Item),
        };
        self.choose(&[going_on, Start::EMPTY], context, |this, way| {
            if way == 1 {
                return Some(Vec::new());
            }
            if let Due::Separator(separator) = due {
                this.token(separator)?;
            }
            this.items(item, list, next, context)
        })
    }
}
