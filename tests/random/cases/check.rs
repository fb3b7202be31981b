//! The properties that each compiled grammar must have.

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::{DEFAULT_MAX_DEPTH, Error, ErrorKind, Recovery, Span, Terminal};

use super::derivation::{Derivation, Outcome, log, without_types};
use super::driving;
use super::earley::{Reading, Recogniser};
use super::family::Family;
use super::lossless;
use super::model::{Grammar, NAME, TOKENS};
use super::predictor::{covers, predict};
use super::sample::samples;
use super::sets::{Sets, spelt};
use super::subject::{Log, Subject};
use super::watchdog;

const DERIVATIONS: usize = 80;
/// It is no token of any grammar.
const STRAY: char = '@';

/// Checks the grammar whose seed is the program's argument, and panics at its first fault.
pub fn main(family: Family, subjects: &[(u64, Subject)]) {
    let seed: u64 = std::env::args().nth(1).expect("a seed").parse().unwrap();
    let (_, subject) = subjects.iter().find(|(own, _)| *own == seed).expect("an accepted seed");
    let grammar = &family.grammar(seed);
    watchdog::start();
    let (recogniser, sets) = (Recogniser::new(grammar), Sets::new(grammar));
    let case = Case { grammar, recogniser, sets, subject };
    case.check(Rng::with_seed(seed));
}

struct Case<'a> {
    grammar: &'a Grammar,
    recogniser: Recogniser,
    sets: Sets,
    subject: &'a Subject,
}

/// An input, and what `parse` made of it.
struct Run {
    tokens: Vec<char>,
    text: String,
    parsed: Result<String, Error>,
    log: Log,
}

impl Run {
    /// The index of the token at fault, and what was expected there.
    fn stuck(&self) -> Option<(usize, BTreeSet<char>)> {
        let error = self.parsed.as_ref().err()?;
        Some((error.span().start.div_ceil(2), letters(error.expected())))
    }
}

fn letters(terminals: &[Terminal]) -> BTreeSet<char> {
    terminals.iter().flat_map(|terminal| terminal.name().chars()).collect()
}

fn essence(error: &Error) -> (ErrorKind, Span, &[Terminal]) {
    (error.kind(), error.span(), error.expected())
}

/// Inserts, deletes or replaces one token.
fn damaged(mut tokens: Vec<char>, rng: &mut Rng) -> Vec<char> {
    let start = rng.usize(..=tokens.len());
    let end = tokens.len().min(start + rng.usize(..2));
    let new = TOKENS.get(rng.usize(..=TOKENS.len())).unwrap_or(&STRAY);
    tokens.splice(start..end, (start == end || rng.bool()).then_some(*new));
    tokens
}

impl Case<'_> {
    fn check(&self, mut rng: Rng) {
        let mut inputs = BTreeSet::from([Vec::new()]);
        inputs.extend(TOKENS.map(|token| vec![token]));
        for sample in samples(self.grammar, &mut rng, DERIVATIONS) {
            let run = self.run(self.softened(sample.tokens, &mut rng));
            let reads_keywords = self.recogniser.recognise(&run.tokens, Reading::Keyword).accepts;
            let once = damaged(run.tokens.clone(), &mut rng);
            if self.grammar.is_proved() && reads_keywords {
                self.builds(&run, &sample.derivation);
                self.is_one_error(self.run(once.clone()));
            }
            // A stretch said twice makes a chain of operators, or a longer list.
            let start = rng.usize(..=run.tokens.len());
            let end = run.tokens.len().min(start + rng.usize(2..5));
            inputs.insert([&run.tokens[..end], &run.tokens[start..]].concat());
            inputs.insert(damaged(run.tokens[..start].to_vec(), &mut rng));
            inputs.extend([damaged(once.clone(), &mut rng), once, run.tokens]);
        }
        let mut accepted = Vec::new();
        for run in inputs.into_iter().map(|tokens| self.run(tokens)) {
            self.agrees_with_the_recogniser(&run);
            if covers(self.grammar) {
                self.agrees_with_the_predictor(&run);
            }
            self.engines_agree(&run.text);
            self.recovers(&run);
            self.has_a_lossless_tree(&run);
            driving::a_prefix_is_a_parse(self.grammar, self.subject, &run.text);
            driving::each_is_one_prefix_after_another(self.subject, &run.text);
            accepted.extend(run.parsed.is_ok().then_some(run.text));
        }
        driving::sentences_parse_and_leave_nothing_out(self.subject, &accepted);
    }

    fn run(&self, tokens: Vec<char>) -> Run {
        let text: String = tokens.iter().flat_map(|&token| [token, ' ']).collect();
        watchdog::now_reading(&text);
        let mut log = Log::new();
        let parsed = (self.subject.parse)(&mut log, &text, DEFAULT_MAX_DEPTH);
        Run { tokens, text, parsed, log }
    }

    /// Writes some names as the soft keyword, where that cannot come as itself.
    fn softened(&self, mut tokens: Vec<char>, rng: &mut Rng) -> Vec<char> {
        let Some(keyword) = self.grammar.soft else { return tokens };
        let verdict = self.recogniser.recognise(&tokens, Reading::Keyword);
        for (token, expected) in tokens.iter_mut().zip(verdict.expected) {
            if *token == NAME && !expected.contains(&keyword) && rng.bool() {
                *token = keyword;
            }
        }
        tokens
    }

    fn builds(&self, Run { tokens, text, parsed, .. }: &Run, derivation: &Derivation) {
        let Outcome { tree, nodes } = Outcome::of(derivation, self.grammar, tokens);
        assert_eq!(parsed.as_deref().map(without_types), Ok(tree), "the tree of {text:?}");
        let lossless = self.subject.grammar.syntax_tree(text);
        assert_eq!(lossless::nodes(self.grammar, lossless.root()), nodes, "the nodes of {text:?}");
    }

    /// One edit undoes the damage, so recovery must find that edit or one as good.
    fn is_one_error(&self, run: Run) {
        if run.parsed.is_err() && !run.tokens.contains(&STRAY) {
            let errors = self.subject.grammar.check(&run.text);
            assert_eq!(errors.len(), 1, "one mistake in {:?}:\n{errors}", run.text);
        }
    }

    fn agrees_with_the_recogniser(&self, run @ Run { tokens, text, .. }: &Run) {
        let verdict = self.recogniser.recognise(tokens, Reading::Keyword);
        assert!(!(verdict.is_ambiguous && self.grammar.is_proved()), "{text:?} shows an ambiguity");
        let looks_past_keywords = self.grammar.uses(|ways| ways.lookahead.is_some())
            && tokens.iter().any(|&token| Some(token) == self.grammar.soft);
        if !self.grammar.is_proved() || looks_past_keywords && !verdict.accepts {
            let most = self.recogniser.recognise(tokens, Reading::Either);
            assert!(run.parsed.is_err() || most.accepts, "accepted {text:?}");
            return;
        }
        assert_eq!(run.stuck(), verdict.stuck(), "the error of {text:?}");
        if looks_past_keywords {
            return;
        }
        for (index, expected) in verdict.expected.iter().enumerate() {
            let offered = self.subject.grammar.expected_at(text, 2 * index);
            assert_eq!(&letters(&offered), expected, "completion at token {index} of {text:?}");
        }
    }

    fn agrees_with_the_predictor(&self, run @ Run { tokens, text, .. }: &Run) {
        let prediction = predict(self.grammar, &self.sets, tokens);
        if let Some(derivation) = &prediction.derivation {
            return self.builds(run, derivation);
        }
        let (index, expected) = run.stuck().unwrap_or_else(|| panic!("accepted {text:?}"));
        assert_eq!(index, prediction.furthest.0, "the place of the error in {text:?}");
        if self.grammar.uses(|ways| ways.backtrack) {
            return;
        }
        let is_chain = run.parsed.as_ref().is_err_and(|it| it.kind() == ErrorKind::NonAssociative);
        assert_eq!(is_chain, prediction.chained_at.is_some(), "the kind of error in {text:?}");
        // At a chain the model gives up at once, and has not looked for all else that could come.
        if !is_chain {
            assert_eq!(expected, spelt(prediction.furthest.1), "what is expected in {text:?}");
        }
    }

    fn engines_agree(&self, text: &str) {
        for depth in [1, DEFAULT_MAX_DEPTH] {
            let error = (self.subject.parse)(&mut Log::new(), text, depth).err();
            let errors = self.subject.grammar.max_depth(depth).check(text);
            let first = errors.first().map(essence);
            assert_eq!(error.as_ref().map(essence), first, "{text:?} at depth {depth}");
        }
    }

    fn recovers(&self, Run { text, parsed, log, .. }: &Run) {
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let (mut own_log, grammar) = (Log::new(), self.subject.grammar.recovery(recovery));
            let recovered = (self.subject.recover)(&mut own_log, text, recovery);
            let context = format!("{recovery:?} on {text:?}");
            assert_eq!(recovered.errors, *grammar.check(text), "{context}");
            assert_eq!(recovered.errors, **grammar.trace(text).errors(), "{context}");
            assert_eq!(recovered.errors.is_empty(), parsed.is_ok(), "{context}");
            assert!(recovered.tree.is_some() || !self.grammar.rules[0].recovers, "{context}");
            if let Ok(tree) = parsed {
                assert_eq!((recovered.tree.as_ref(), &own_log), (Some(tree), log), "{context}");
            }
        }
    }

    fn has_a_lossless_tree(&self, run @ Run { text, .. }: &Run) {
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let tree = self.subject.grammar.recovery(recovery).syntax_tree(text);
            assert_eq!(&tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
            if run.parsed.is_ok() {
                let nodes = lossless::nodes(self.grammar, tree.root());
                assert_eq!(run.log, log(self.grammar, &nodes), "the actions of {text:?}");
            }
        }
    }
}
