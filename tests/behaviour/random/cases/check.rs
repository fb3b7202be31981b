//! The properties that each compiled grammar must have.

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use fastrand::Rng;
use ll1::inspect::{SyntaxKind, SyntaxNode};
use ll1::{DEFAULT_MAX_DEPTH, Error, Recovery, Span, Terminal};

use super::earley::Recogniser;
use super::generate::{Family, grammar};
use super::model::{Grammar, Symbol, TOKENS};
use super::sample::{Sample, sample};
use super::subject::{Log, Subject};

const DERIVATIONS: usize = 80;
const LONGEST_SENTENCE: usize = 24;
/// It is no token of any grammar.
const STRAY: char = '@';

pub fn all(family: Family, subjects: &[(u64, Subject)]) {
    let fails = |(seed, subject): &&(u64, Subject)| {
        let grammar = &grammar(family, *seed);
        let case = Case { grammar, recogniser: Recogniser::new(grammar), subject };
        let outcome = catch_unwind(|| case.check(Rng::with_seed(*seed)));
        outcome.inspect_err(|_| eprintln!("seed {seed}: {grammar}")).is_err()
    };
    assert_eq!(subjects.iter().filter(fails).count(), 0, "grammars that failed");
}

struct Case<'a> {
    grammar: &'a Grammar,
    recogniser: Recogniser,
    subject: &'a Subject,
}

fn spell(tokens: &[char]) -> String {
    tokens.iter().flat_map(|&token| [token, ' ']).collect()
}

fn letters(terminals: &[Terminal]) -> BTreeSet<char> {
    terminals.iter().flat_map(|terminal| terminal.name().chars()).collect()
}

fn essence(error: &Error) -> (Span, &str, &[Terminal]) {
    (error.span(), error.message(), error.expected())
}

impl Case<'_> {
    fn check(&self, mut rng: Rng) {
        let mut inputs = BTreeSet::from([Vec::new()]);
        inputs.extend(TOKENS.iter().flat_map(|&a| TOKENS.map(|b| vec![a, b])));
        for _ in 0..DERIVATIONS {
            let sample = sample(self.grammar, &mut rng);
            let Some(sample) = sample.filter(|one| one.tokens.len() <= LONGEST_SENTENCE) else {
                continue;
            };
            if self.grammar.must_be_unambiguous() {
                self.builds_the_written_tree(&sample);
            }
            let mut tokens = sample.tokens;
            for _ in 0..3 {
                inputs.insert(tokens.clone());
                let start = rng.usize(..=tokens.len());
                let end = tokens.len().min(start + rng.usize(..2));
                let new = TOKENS.get(rng.usize(..=TOKENS.len())).unwrap_or(&STRAY);
                tokens.splice(start..end, (start == end || rng.bool()).then_some(*new));
            }
        }
        for tokens in inputs {
            let (text, mut log) = (spell(&tokens), Log::new());
            let parsed = (self.subject.parse)(&mut log, &text, DEFAULT_MAX_DEPTH);
            self.agrees_with_the_recogniser(&tokens, &text, parsed.as_ref().err());
            self.engines_agree(&text);
            self.recovers(&text, &parsed, &log);
            self.has_a_lossless_tree(&text, parsed.is_ok().then_some(&log));
        }
    }

    fn builds_the_written_tree(&self, sample: &Sample) {
        let (text, mut log) = (spell(&sample.tokens), Log::new());
        let parsed = (self.subject.parse)(&mut log, &text, DEFAULT_MAX_DEPTH);
        assert_eq!(parsed.as_ref(), Ok(&sample.tree), "the tree of {text:?}");
        assert_eq!(log, sample.log, "the actions of {text:?}");
    }

    fn agrees_with_the_recogniser(&self, tokens: &[char], text: &str, error: Option<&Error>) {
        if !self.grammar.keeps_its_language() {
            assert!(error.is_some() || self.recogniser.may_accept(tokens), "accepted {text:?}");
            return;
        }
        let stuck = error.map(|error| (error.span().start.div_ceil(2), letters(error.expected())));
        assert_eq!(stuck, self.recogniser.recognise(tokens).err(), "the error of {text:?}");
        if let Some((index, expected)) = stuck {
            let offered = self.subject.grammar.expected_at(&text[..2 * index], 2 * index);
            assert_eq!(letters(&offered), expected, "completion in {text:?}");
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

    fn recovers(&self, text: &str, parsed: &Result<String, Error>, log: &Log) {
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

    /// `log` holds the actions of valid input, which show the shape of its typed tree.
    fn has_a_lossless_tree(&self, text: &str, log: Option<&Log>) {
        for recovery in [Recovery::Repair, Recovery::Panic] {
            let tree = self.subject.grammar.recovery(recovery).syntax_tree(text);
            assert_eq!(tree.leaves().map(|leaf| leaf.text()).collect::<String>(), text);
        }
        let Some(log) = log else { return };
        let mut nodes = Vec::new();
        self.written_symbol(self.subject.grammar.syntax_tree(text).root(), &mut nodes);
        nodes.retain(|&(rule, _)| self.grammar.rules[rule].acts);
        let acted: Vec<_> = log.iter().map(|&(rule, span)| (rule, &text[span])).collect();
        assert_eq!(nodes, acted, "the nodes of {text:?}");
    }

    /// Checks that each node is an alternative as written, and lists the nodes in postorder.
    fn written_symbol<'src>(
        &self,
        node: SyntaxNode<'_, 'src>,
        nodes: &mut Vec<(usize, &'src str)>,
    ) -> Option<Symbol> {
        match node.kind() {
            SyntaxKind::Trivia => None,
            SyntaxKind::Token(_) => node.text().chars().next().map(Symbol::Token),
            SyntaxKind::Rule(name) => {
                let rule: usize = name[1..].parse().unwrap();
                let symbols: Vec<_> =
                    node.children().filter_map(|child| self.written_symbol(child, nodes)).collect();
                let alternatives = &self.grammar.rules[rule].alternatives;
                let fits = Recogniser::fits(alternatives, &symbols, self.grammar.soft);
                assert!(fits, "{name} of {:?} holds {symbols:?}", node.text());
                nodes.push((rule, node.text().trim()));
                Some(Symbol::Rule(rule))
            }
            other => panic!("{other:?} in valid input"),
        }
    }
}
