//! Decisions that read more than one token.
//!
//! A decision tree is built for all callers of its rule at once, as in strong LL(k). That is enough
//! while a token reads the same everywhere. A token that is lexed by context, or a soft keyword,
//! does not, and lookahead must read it just as the parse then will. So for those it follows the real
//! stack with a [`Prediction`], lexes by what that allows, and shows the tree a soft keyword as a name
//! wherever the keyword cannot come.
//!
//! The input may also be cut short before a decision is made. With `Body -> Node*` and the cut after
//! `{%`, the list goes on if `if` comes next and stops if `endif` does. The parse is then run once for
//! each guess at the next token. Terminals that would lead every decision the same way count as one
//! guess, which leaves just a few.

use core::ptr;

use ll1_grammar::{
    Call, ChainCheckId, Decision, Fork, Level, Prediction, Stack, Tables, TerminalId, TerminalSet,
};

use super::Engine;
use crate::{Context, Cursor};

/// `#[lookahead(k)]` allows no larger k.
const MOST_TOKENS: usize = 8;

/// Whose decision is to be made.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Call(Call),
    ChainCheck(ChainCheckId),
}

/// A decision that is to be made at the token `next`, which ends at the cursor.
pub(super) struct Question<'a> {
    pub subject: Subject,
    /// What the parser must read after the subject.
    pub below: &'a Stack,
    pub next: (TerminalId, Cursor),
}

impl Question<'_> {
    #[inline(always)]
    pub fn root(&self, tables: &'static Tables) -> &'static Decision {
        match self.subject {
            Subject::Call(call) => &tables.bnf[call.rule].decision,
            Subject::ChainCheck(check) => &tables[check].decision,
        }
    }

    /// The part of `decision` that one more token leads to.
    #[inline(always)]
    pub fn step(
        &self,
        tables: &Tables,
        decision: &'static Decision,
        token: TerminalId,
    ) -> &'static Decision {
        let min = match self.subject {
            Subject::Call(call) => call.min,
            Subject::ChainCheck(_) => Level::LOWEST,
        };
        decision.step(token, min, |keyword| self.below.expects(tables, keyword))
    }

    /// Whether only the real stack can tell how to read this token.
    fn depends_on_callers(&self, tables: &Tables, token: TerminalId) -> bool {
        let rule = match self.subject {
            Subject::Call(call) => call.rule,
            Subject::ChainCheck(check) => tables[check].operators,
        };
        tables.lexes_by_context || tables[token].soft_as.is_some() && tables.bnf[rule].asks_callers
    }
}

/// What one token beyond the cut is taken to be.
pub(super) struct Guess {
    terminal: TerminalId,
    /// The terminals not yet tried that no decision so far tells from it.
    alike: TerminalSet,
    untried: TerminalSet,
}

impl Guess {
    fn among(untried: TerminalSet) -> Option<Self> {
        let terminal = untried.iter().next()?;
        Some(Self { terminal, alike: untried.clone(), untried })
    }

    pub fn stands_for(&self, terminal: TerminalId) -> bool {
        self.alike.contains(terminal)
    }
}

/// Finishes a decision whose first token has led to `decision`, which needs a second.
pub(super) fn look_ahead(
    engine: &mut Engine,
    question: &Question,
    decision: &'static Decision,
) -> &'static Decision {
    engine.memory.names.version = question.below.names().version;
    match by_plain_tokens(engine, question, decision) {
        Decision::ByGroups(tree) => engine.decide_by_groups(question, tree),
        leaf => leaf,
    }
}

fn by_plain_tokens(
    engine: &mut Engine,
    question: &Question,
    mut decision: &'static Decision,
) -> &'static Decision {
    let (tables, (mut token, mut at)) = (engine.job.tables, question.next);
    let mut beyond_cut = 0;
    while !question.depends_on_callers(tables, token) {
        let Decision::ByToken(fork) = decision else { return decision };
        token =
            engine.peek(&mut at, &mut beyond_cut, Context::after(fork.gap(), tables), Some(fork));
        decision = question.step(tables, decision, token);
    }
    look_ahead_on_stack(engine, question)
}

/// Makes a decision from its first token on, with each token read as the real stack allows.
fn look_ahead_on_stack(engine: &mut Engine, question: &Question) -> &'static Decision {
    let (tables, (first, mut at)) = (engine.job.tables, question.next);
    let mut prediction = match question.subject {
        Subject::Call(call) => Prediction::of_call(tables, call, question.below),
        Subject::ChainCheck(_) => Prediction::new(tables, question.below),
    };
    let (mut tokens, mut count, mut names, mut beyond_cut) = ([first; MOST_TOKENS], 1, [0; 2], 0);
    loop {
        // The last token of all needs no prediction, unless it can change how a soft keyword is read.
        let has_keyword = tokens[..count].iter().any(|&token| tables[token].soft_as.is_some());
        if has_keyword {
            prediction.advance(tokens[count - 1]);
            names = prediction.names().unwrap_or(names.map(|names| names << 1));
        }
        // A later token can overturn the reading of an earlier one, so the walk starts at the root.
        let walk = |names: u32| {
            let mut decision = question.root(tables);
            for (&token, distance) in tokens.iter().zip((0..count).rev()) {
                let name = tables[token].soft_as.filter(|_| names >> distance & 1 == 1);
                decision = question.step(tables, decision, name.unwrap_or(token));
            }
            decision
        };
        // The best reading counts only once the tree has no more tokens that could rule it out.
        let [certain, best] = names;
        let decision = match walk(certain) {
            undecided @ Decision::ByToken(_) => undecided,
            decided if certain == best => decided,
            _ => walk(best),
        };
        let Decision::ByToken(fork) = decision else { return decision };
        if !has_keyword {
            prediction.advance(tokens[count - 1]);
        }
        let context = match tables.lexes_by_context {
            true => Context::Ahead(&prediction),
            false => Context::after(fork.gap(), tables),
        };
        let fork = Some(&**fork).filter(|_| !prediction.has_several_readings());
        tokens[count] = engine.peek(&mut at, &mut beyond_cut, context, fork);
        count += 1;
    }
}

impl Engine<'_> {
    /// Reads the token `at` a cursor and moves past it, or guesses the token if it is beyond the cut.
    /// `fork` is the only thing that will look at the token, if that is known.
    #[inline]
    pub(super) fn peek(
        &mut self,
        at: &mut Cursor,
        beyond_cut: &mut usize,
        context: Context,
        fork: Option<&Fork>,
    ) -> TerminalId {
        self.peeked = self.peeked.max(at.place());
        if self.is_cut(*at) {
            *beyond_cut += 1;
            return self.guess(*beyond_cut - 1, fork);
        }
        if at.place() >= self.job.end {
            return TerminalId::END;
        }
        let lexeme = self.read_in(*at, context);
        *at = lexeme.next;
        lexeme.kind
    }

    fn guess(&mut self, distance: usize, fork: Option<&Fork>) -> TerminalId {
        let tables = self.job.tables;
        if self.guesses.len() == distance {
            self.guesses.extend(Guess::among(tables.terminal_ids().collect()));
        }
        let Guess { terminal, alike, .. } = &mut self.guesses[distance];
        let is_soft = |id: TerminalId| tables[id].soft_as.is_some();
        let is_alike = |&id: &TerminalId| {
            let is_same_arm = fork.is_some_and(|fork| ptr::eq(fork.on(id), fork.on(*terminal)));
            id == *terminal || is_same_arm && !is_soft(id) && !is_soft(*terminal)
        };
        *alike = alike.iter().filter(is_alike).collect();
        *terminal
    }

    /// Moves on to the next guess or branch, the latest first, and says whether there were any left.
    pub(super) fn guess_again(&mut self) -> bool {
        while !self.branches.take_next(self.guesses.len()) {
            let Some(Guess { alike, untried, .. }) = self.guesses.pop() else { return false };
            if let Some(guess) = Guess::among(untried.without(&alike)) {
                self.guesses.push(guess);
                break;
            }
        }
        true
    }
}
