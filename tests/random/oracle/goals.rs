//! The grammar as written, seen as what a predictive parser has on its stack.
//!
//! Every choice is one [`Choice`]: among alternatives or operators, and whether a `?`, `*` or `+`
//! goes on. Its options are lists of goals, with the option that stops last.

use super::sets::{Sets, Start};
use crate::grammar::terminal::{END, Set, Terminal};
use crate::grammar::{Alternative, Fixity, Grammar, List, Position, Term};

#[derive(Clone, Copy)]
pub enum Goal<'g> {
    Token(Terminal),
    Choose(Choice<'g>),
    /// These operators must not come next, since they would chain with a `nonassoc` one.
    Unchained(Set),
    Build(Build<'g>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Choice<'g> {
    /// Among the alternatives of a rule that have no left operand.
    Operand(usize, Position),
    /// Among the others, after an operand.
    Operator(usize, Position),
    Group(&'g [Alternative]),
    Optional(&'g Term),
    Item(&'g Term, List),
    Separator(&'g Term, List, Terminal),
}

/// A step on the stack of derivations.
#[derive(Clone, Copy)]
pub enum Build<'g> {
    Rule(usize, &'g Alternative),
    Group(&'g Alternative),
    Present,
    Absent,
    NewList,
    Append,
    Discard,
}

/// A goal on the stack, with what surrounds it.
#[derive(Clone, Copy)]
pub struct Frame<'g> {
    pub goal: Goal<'g>,
    /// The rule that it is a part of.
    pub rule: usize,
    /// What can follow it anywhere in the grammar.
    pub follow: Set,
    /// What can come next this time, when it is on top.
    pub expected: Set,
}

/// The top is the end.
pub type Stack<'g> = Vec<Frame<'g>>;

pub fn expected(stack: &[Frame]) -> Set {
    stack.last().map_or(0, |top| top.expected)
}

#[derive(Clone, Copy)]
pub struct Goals<'g> {
    pub grammar: &'g Grammar,
    pub sets: &'g Sets,
}

impl<'g> Goals<'g> {
    /// The stack before any input.
    pub fn first_stack(self) -> Stack<'g> {
        let end = Frame { goal: Goal::Token(END), rule: 0, follow: 0, expected: END.bit() };
        self.pushed(vec![end], &self.call(0, Position::alone(0)), &end)
    }

    /// Puts the goals of one of the options of `parent` on the stack that was below it.
    pub fn pushed(self, mut stack: Stack<'g>, goals: &[Goal<'g>], parent: &Frame) -> Stack<'g> {
        let mut follow = parent.follow;
        for &goal in goals.iter().rev() {
            let start = self.start(&[goal]);
            let barred = if let Goal::Unchained(operators) = goal { operators } else { 0 };
            let expected = start.before(expected(&stack)) & !barred;
            stack.push(match goal {
                Goal::Choose(Choice::Operand(rule, _) | Choice::Operator(rule, _)) => {
                    Frame { goal, rule, follow: self.sets.follow[rule], expected }
                }
                _ => Frame { goal, rule: parent.rule, follow, expected },
            });
            follow = start.before(follow);
        }
        stack
    }

    pub fn options(self, choice: Choice<'g>) -> Vec<Vec<Goal<'g>>> {
        match choice {
            Choice::Operand(id, position) => {
                self.operands(id, position).map(|one| self.alternative(id, one, position)).collect()
            }
            Choice::Operator(id, position) => {
                let go_on = |one: &'g Alternative| {
                    let mut goals = self.alternative(id, one, position);
                    if one.operator.is_some_and(|it| it.fixity == Fixity::Nonassoc) {
                        let all = self.operators(id, position);
                        let alike: Vec<_> = all.filter(|it| it.operator == one.operator).collect();
                        goals.push(Goal::Unchained(self.sets.after_operand(&alike).first));
                    }
                    goals.push(Goal::Choose(choice));
                    goals
                };
                self.operators(id, position).map(go_on).chain([Vec::new()]).collect()
            }
            Choice::Group(all) => {
                let goals = |one: &'g Alternative| {
                    let terms = one.terms().flat_map(|term| self.term(term));
                    terms.chain([Goal::Build(Build::Group(one))]).collect()
                };
                all.iter().map(goals).collect()
            }
            Choice::Optional(inner) => {
                let present = [self.term(inner), vec![Goal::Build(Build::Present)]].concat();
                vec![present, vec![Goal::Build(Build::Absent)]]
            }
            Choice::Item(item, list) => vec![self.items(item, list), Vec::new()],
            Choice::Separator(item, list, separator) => {
                let mut goals = vec![Goal::Token(separator), Goal::Build(Build::Discard)];
                match list.may_trail {
                    true => goals.push(Goal::Choose(Choice::Item(item, list))),
                    false => goals.extend(self.items(item, list)),
                }
                vec![goals, Vec::new()]
            }
        }
    }

    pub fn start(self, goals: &[Goal]) -> Start {
        let of = |goal: &Goal| match *goal {
            Goal::Token(terminal) => Start::token(terminal),
            Goal::Unchained(_) | Goal::Build(_) => Start::EMPTY,
            Goal::Choose(Choice::Operand(id, at)) => self.sets.of_any(self.operands(id, at)),
            Goal::Choose(Choice::Operator(id, at)) => {
                self.sets.after_operand(&Vec::from_iter(self.operators(id, at))).or(Start::EMPTY)
            }
            Goal::Choose(Choice::Group(all)) => self.sets.of_any(all),
            Goal::Choose(Choice::Optional(term) | Choice::Item(term, _)) => {
                self.sets.of(term).or(Start::EMPTY)
            }
            Goal::Choose(Choice::Separator(.., it)) => Start::token(it).or(Start::EMPTY),
        };
        goals.iter().fold(Start::EMPTY, |start, goal| match start.is_nullable {
            true => start.then(of(goal)),
            false => start,
        })
    }

    /// The stacks that are left once `terminal` is read, whichever options are taken to it.
    pub fn after(self, mut stack: Stack<'g>, terminal: Terminal) -> Vec<Stack<'g>> {
        while let Some(top) = stack.pop().filter(|top| terminal.is_in(top.expected)) {
            match top.goal {
                Goal::Token(_) => return vec![stack],
                Goal::Choose(choice) => {
                    let options = self.options(choice).into_iter();
                    let stacks = options.map(|goals| self.pushed(stack.clone(), &goals, &top));
                    return stacks.flat_map(|stack| self.after(stack, terminal)).collect();
                }
                Goal::Unchained(_) | Goal::Build(_) => {}
            }
        }
        Vec::new()
    }

    pub fn call(self, id: usize, position: Position) -> Vec<Goal<'g>> {
        [Choice::Operand(id, position), Choice::Operator(id, position)].map(Goal::Choose).into()
    }

    fn operands(self, id: usize, position: Position) -> impl Iterator<Item = &'g Alternative> {
        let all = self.grammar.rules[id].alternatives.iter();
        all.filter(move |one| !one.has_left_operand() && one.reaches(position.floor))
    }

    fn operators(self, id: usize, position: Position) -> impl Iterator<Item = &'g Alternative> {
        let all = self.grammar.rules[id].alternatives.iter();
        all.filter(move |one| one.has_left_operand() && one.reaches(position.min))
    }

    /// The goals of an alternative, but for its left operand, which has been read.
    fn alternative(self, id: usize, one: &'g Alternative, position: Position) -> Vec<Goal<'g>> {
        let terms = one.terms().enumerate().skip(usize::from(one.has_left_operand()));
        let goals = terms.flat_map(|(index, term)| match one.operator {
            Some(operator) if one.is_operand(index) => {
                let min = self.grammar.rules[id].right_min(operator.level);
                self.call(id, Position { min, ..position })
            }
            _ => self.term(term),
        });
        goals.chain([Goal::Build(Build::Rule(id, one))]).collect()
    }

    fn term(self, term: &'g Term) -> Vec<Goal<'g>> {
        match term {
            Term::Token(terminal) => vec![Goal::Token(*terminal)],
            Term::Rule(id, floor) => self.call(*id, Position::alone(*floor)),
            Term::Optional(inner) => vec![Goal::Choose(Choice::Optional(inner))],
            Term::Group(all) => vec![Goal::Choose(Choice::Group(all))],
            Term::List(item, list) if list.may_be_empty => {
                vec![Goal::Build(Build::NewList), Goal::Choose(Choice::Item(item, *list))]
            }
            Term::List(item, list) => {
                [vec![Goal::Build(Build::NewList)], self.items(item, *list)].concat()
            }
        }
    }

    /// One item and the rest of its list, so that a trial of going on covers all of that rest.
    fn items(self, item: &'g Term, list: List) -> Vec<Goal<'g>> {
        let separated = list.separator.map(|separator| Choice::Separator(item, list, separator));
        let more = Goal::Choose(separated.unwrap_or(Choice::Item(item, list)));
        [self.term(item), vec![Goal::Build(Build::Append), more]].concat()
    }
}
