//! The rules of `greedy`, `backtrack`, `lookahead`, `nonassoc` and soft keywords, run on the
//! grammar as written.
//!
//! These give up sentences, so a recogniser cannot say what a parser must refuse. With
//! `S -> A "b" "c"; #[backtrack] A -> "a" "b" | "a"`, the text `a b c` is taken: `c` cannot follow
//! `A`, so its first alternative is given up. Add `S -> "d" A "c"`, and the same text is refused.
//!
//! Lookahead runs every option on the real stack, and the parse then reads the very tokens that
//! the lookahead has lexed.

use super::derivation::{Derivation, Match};
use super::goals::{Build, Choice, Frame, Goal, Goals, Stack, expected};
use super::lexer::{Cursor, Lexeme, Source};
use super::sets::{Sets, Start};
use crate::grammar::terminal::{END, NAME, Set, Terminal, Token};
use crate::grammar::{Alternative, Grammar};

pub struct Prediction<'g> {
    /// The derivation and its tokens, if the text is taken.
    pub parse: Option<(Derivation<'g>, Vec<Token>)>,
    pub notes: Notes,
}

/// What the predictor saw on its way, in failed trials too.
#[derive(Default)]
pub struct Notes {
    /// The furthest token that was read, and all that was looked for there.
    pub furthest: Option<(Lexeme, Set)>,
    /// Whether an operator was refused for following one of its level.
    pub met_a_chain: bool,
    /// Whether the tokens of a lookahead fitted two options, so that the macro must refuse the grammar.
    pub met_a_tie: bool,
    /// Whether lookahead would have seen another token, or a keyword in place of a name, had it
    /// gone by what can follow its rule anywhere.
    pub caller_mattered: bool,
}

/// Whether the model covers `grammar`. The manual does not say how other mixes choose, and the
/// model tells a chain of `nonassoc` operators by one token.
/// It knows nothing of regions, `brackets` and types, for which the recogniser is the only model.
pub fn covers(grammar: &Grammar) -> bool {
    let looks_ahead = grammar.uses(|ways| ways.lookahead.is_some());
    !(grammar.has_regions()
        || grammar.lexicon.has_types
        || grammar.uses(|ways| ways.brackets || ways.rewrite || ways.greedy && ways.backtrack)
        || looks_ahead && (!grammar.is_proved() || grammar.has_nonassoc())
        || grammar.has_levels() && grammar.uses(|ways| ways.backtrack))
}

/// `grammar` has no left recursion but its operators', and no list of things that can be empty.
pub fn predict<'g>(grammar: &'g Grammar, sets: &'g Sets, text: &'g str) -> Prediction<'g> {
    let (goals, source) = (Goals { grammar, sets }, Source { lexicon: &grammar.lexicon, text });
    let mut predictor = Predictor { goals, source, notes: Notes::default() };
    let mut state = State { stack: goals.first_stack(), ..State::default() };
    predictor.lex(&mut state.input, std::slice::from_ref(&state.stack));
    let is_taken = predictor.run(&mut state, 1).is_some() && predictor.is_at(&state, END.bit());
    let parse = is_taken.then(|| (state.values.remove(0).1, state.tokens));
    Prediction { parse, notes: predictor.notes }
}

#[derive(Clone, Default)]
struct State<'g> {
    stack: Stack<'g>,
    /// The derivations that wait for their parent, each after the index of its first token.
    values: Vec<(usize, Derivation<'g>)>,
    /// The tokens that have been matched, each as the terminal that it was taken for.
    tokens: Vec<Token>,
    input: Input,
}

#[derive(Clone, Default)]
struct Input {
    /// The tokens that have been lexed and not yet matched. There is always at least one.
    ahead: Vec<Lexeme>,
    /// The places before and after the last of them.
    before: Cursor,
    cursor: Cursor,
}

/// One way in which an option can have read the tokens of a lookahead so far.
struct Path<'g> {
    /// For each token, whether it was a soft keyword read as a name. The least wins a tie.
    as_names: Vec<bool>,
    option: usize,
    stack: Stack<'g>,
}

struct Predictor<'g> {
    goals: Goals<'g>,
    source: Source<'g>,
    notes: Notes,
}

impl<'g> Predictor<'g> {
    /// Reads on until only `floor` frames are left.
    fn run(&mut self, state: &mut State<'g>, floor: usize) -> Option<()> {
        while state.stack.len() > floor {
            let top = state.stack.pop()?;
            match top.goal {
                Goal::Token(terminal) => self.token(state, terminal)?,
                Goal::Choose(choice) => self.choose(state, &top, &self.goals.options(choice))?,
                // A soft keyword that can come here is read as the keyword, so it does not chain as a name.
                Goal::Unchained(operators)
                    if self.is_at(state, operators) && !state.is_before(top.expected) =>
                {
                    self.notes.met_a_chain = true;
                    return None;
                }
                Goal::Unchained(_) => {}
                Goal::Build(step) => state.build(step),
            }
        }
        Some(())
    }

    fn readings(&self, lexeme: &Lexeme) -> Set {
        lexeme.terminal.map_or(0, |terminal| self.source.lexicon.readings(terminal))
    }

    fn is_at(&self, state: &State, terminals: Set) -> bool {
        self.readings(&state.input.ahead[0]) & terminals != 0
    }

    fn token(&mut self, state: &mut State<'g>, terminal: Terminal) -> Option<()> {
        let lexeme = self.is_at(state, terminal.bit()).then(|| state.input.ahead.remove(0))?;
        state.values.push((state.tokens.len(), Derivation::Token(state.tokens.len())));
        state.tokens.push((terminal, lexeme.span));
        if state.input.ahead.is_empty() {
            self.lex(&mut state.input, std::slice::from_ref(&state.stack));
        }
        Some(())
    }

    /// Lexes one more token, by what any of these stacks can take.
    fn lex(&mut self, input: &mut Input, stacks: &[Stack<'g>]) {
        input.before = input.cursor.clone();
        let context = |tokens: &[Terminal]| self.expected_after(stacks, tokens);
        let (lexeme, expected) = (self.source.read(&mut input.cursor, &context), context(&[]));
        let place = |lexeme: &Lexeme| (lexeme.span.start, lexeme.terminal == Some(END));
        match &mut self.notes.furthest {
            Some((furthest, _)) if place(furthest) > place(&lexeme) => {}
            furthest => *furthest = Some((lexeme.clone(), expected)),
        }
        input.ahead.push(lexeme);
    }

    fn expected_after(&self, stacks: &[Stack<'g>], tokens: &[Terminal]) -> Set {
        let after = |stack: &Stack<'g>| match tokens {
            [] => expected(stack),
            [next, rest @ ..] => self.expected_after(&self.goals.after(stack.clone(), *next), rest),
        };
        stacks.iter().fold(0, |set, stack| set | after(stack))
    }

    fn choose(
        &mut self,
        state: &mut State<'g>,
        top: &Frame,
        options: &[Vec<Goal<'g>>],
    ) -> Option<()> {
        let (goals, ways_out) = (self.goals, self.goals.grammar.rules[top.rule].ways_out);
        let take = |state: &mut State<'g>, option: usize| {
            state.stack = goals.pushed(std::mem::take(&mut state.stack), &options[option], top);
        };
        let starts: Vec<Start> = options.iter().map(|option| goals.start(option)).collect();
        let next = state.input.ahead[0].terminal?;
        let is_name = next.is_in(self.source.lexicon.soft) && !next.is_in(top.expected);
        let next = if is_name { NAME } else { next };
        let selects = |&option: &usize| next.is_in(starts[option].before(top.follow));
        let selected: Vec<_> = (0..options.len()).filter(selects).collect();

        if let Some(most) = ways_out.lookahead.filter(|_| options.len() > 1) {
            let option = self.look_ahead(state, top, options, most.into())?;
            take(state, option);
        } else if ways_out.backtrack && selected.len() > 1 {
            let floor = state.stack.len();
            *state = selected.into_iter().find_map(|option| {
                let mut trial = state.clone();
                take(&mut trial, option);
                // A trial lexes for itself, from its first token on.
                trial.input = Input { cursor: trial.input.before, ..Input::default() };
                self.lex(&mut trial.input, std::slice::from_ref(&trial.stack));
                self.run(&mut trial, floor)?;
                self.is_at(&trial, top.follow).then_some(trial)
            })?;
        } else {
            let going_on = starts.iter().position(|start| next.is_in(start.first));
            take(state, going_on.or(starts.iter().position(|start| start.is_nullable))?);
        }
        Some(())
    }

    /// The option that can read the next `most` tokens. A tie goes to the path that takes a soft
    /// keyword as the keyword soonest, and then to the innermost operand, which is the first option.
    fn look_ahead(
        &mut self,
        state: &mut State<'g>,
        top: &Frame,
        options: &[Vec<Goal<'g>>],
        most: usize,
    ) -> Option<usize> {
        let (goals, floor) = (self.goals, state.stack.len());
        let path = |(option, own): (usize, &Vec<_>)| Path {
            as_names: Vec::new(),
            option,
            stack: goals.pushed(state.stack.clone(), own, top),
        };
        let mut paths: Vec<_> = options.iter().enumerate().map(path).collect();
        for distance in 0..most {
            if state.input.ahead.len() == distance {
                let stacks: Vec<_> = paths.iter().map(|path| path.stack.clone()).collect();
                self.lex(&mut state.input, &stacks);
                self.note_callers(&state.input, &paths, floor, top.follow);
            }
            let lexeme = &state.input.ahead[distance];
            let mut longer = Vec::new();
            for Path { as_names, option, stack } in paths {
                for reading in Terminal::members(self.readings(lexeme) & expected(&stack)) {
                    let as_names = [&as_names[..], &[Some(reading) != lexeme.terminal]].concat();
                    let path = |stack| Path { as_names: as_names.clone(), option, stack };
                    longer.extend(goals.after(stack.clone(), reading).into_iter().map(path));
                }
            }
            paths = longer;
            if lexeme.terminal == Some(END) || paths.iter().all(|it| it.option == paths[0].option) {
                break;
            }
        }
        let best = paths.iter().min_by_key(|path| (&path.as_names, path.option))?;
        let is_operator = matches!(top.goal, Goal::Choose(Choice::Operator(..)));
        let rivals = best.option + 1..options.len() - usize::from(is_operator);
        self.notes.met_a_tie |= paths
            .iter()
            .any(|path| path.as_names == best.as_names && rivals.contains(&path.option));
        Some(best.option)
    }

    /// Notes whether the token just lexed goes on with one option, though what can follow another
    /// option elsewhere would have taken its text.
    fn note_callers(&mut self, input: &Input, paths: &[Path<'g>], floor: usize, follow: Set) {
        let seen = input.ahead.last().unwrap();
        let rest = |path: &Path| {
            let frames = path.stack.iter().skip(floor).rev();
            self.goals.start(&Vec::from_iter(frames.map(|frame| frame.goal)))
        };
        let going_on = paths.iter().find(|path| rest(path).first & self.readings(seen) != 0);
        let Some(going_on) = going_on else { return };
        if paths.iter().any(|path| path.option != going_on.option && rest(path).is_nullable) {
            let real = paths.iter().fold(0, |set, path| set | expected(&path.stack));
            let other = self.source.read(&mut input.before.clone(), &|_| real | follow);
            self.notes.caller_mattered |= other.terminal.is_some_and(|it| it.is_in(follow & !real));
        }
    }
}

impl<'g> State<'g> {
    /// Whether the next token, read as itself, is one of these.
    fn is_before(&self, terminals: Set) -> bool {
        self.input.ahead[0].terminal.is_some_and(|terminal| terminal.is_in(terminals))
    }

    fn build(&mut self, step: Build<'g>) {
        let here = self.tokens.len();
        let value = match step {
            Build::Rule(id, alternative) => {
                let found = self.matched(alternative);
                (found.tokens.start, Derivation::Rule(id, found))
            }
            Build::Group(alternative) => {
                let found = self.matched(alternative);
                (found.tokens.start, Derivation::Group(found))
            }
            Build::Absent => (here, Derivation::Optional(None)),
            Build::NewList => (here, Derivation::List(Vec::new())),
            Build::Present => {
                let (start, inner) = self.values.pop().unwrap();
                (start, Derivation::Optional(Some(Box::new(inner))))
            }
            Build::Append => {
                let (_, item) = self.values.pop().unwrap();
                let Some((_, Derivation::List(items))) = self.values.last_mut() else {
                    unreachable!("an item follows its list")
                };
                return items.push(item);
            }
            Build::Discard => return self.values.truncate(self.values.len() - 1),
        };
        self.values.push(value);
    }

    fn matched(&mut self, alternative: &'g Alternative) -> Match<'g> {
        let parts = self.values.split_off(self.values.len() - alternative.elements.len());
        let tokens = parts.first().map_or(self.tokens.len(), |part| part.0)..self.tokens.len();
        Match { alternative, parts: parts.into_iter().map(|part| part.1).collect(), tokens }
    }
}
