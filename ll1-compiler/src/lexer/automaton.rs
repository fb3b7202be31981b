//! Searches the lexer's automaton. It is built lazily, since the macro runs unoptimised and most
//! questions are answered near its start. Every method gives `None` if it grows too large.

use std::collections::{HashSet, VecDeque};

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{NFA, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind, PatternID};

use super::LexRule;

/// logos takes minutes over a pattern with more states than this.
const MOST_STATES_OF_ONE_PATTERN: usize = 4000;
const MOST_STATES: usize = 50_000;
/// About forty copies of a Unicode class such as `\w`.
const MOST_NFA_BYTES: usize = 800 * 1024;

type Found<'a> = dyn FnMut(&[usize], &[u8]) -> bool + 'a;

pub struct Automaton {
    dfa: DFA,
    cache: Cache,
    /// One byte for each class that the patterns tell apart, the most readable first.
    alphabet: Vec<u8>,
    /// What can follow a match, as far as the patterns tell it apart. `None` is the end of input.
    surroundings: &'static [Option<u8>],
}

impl Automaton {
    pub fn new(rules: &[LexRule]) -> Option<Self> {
        let hirs: Vec<_> = rules.iter().map(|rule| &rule.hir).collect();
        let written: usize = rules.iter().map(|rule| rule.regex.len()).sum();
        let nfa = NFA::config()
            .which_captures(WhichCaptures::None)
            .nfa_size_limit(Some(MOST_NFA_BYTES + 200 * written));
        let nfa = NFA::compiler().configure(nfa).build_many_from_hir(&hirs).ok()?;
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .starts_for_each_pattern(true)
            .cache_capacity(256 << 20)
            .minimum_cache_clear_count(Some(0));
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        let mut classes = HashSet::new();
        let readable_first =
            b"x1".iter().copied().chain(b'a'..=b'z').chain(b'0'..=b'Z').chain(b'!'..=b'~');
        let bytes = readable_first.chain([b' ']).chain(0..=u8::MAX);
        let alphabet: Vec<_> =
            bytes.filter(|&byte| classes.insert(dfa.byte_classes().get(byte))).collect();
        let looks_ahead = hirs.iter().any(|hir| !hir.properties().look_set().is_empty());
        let surroundings: &[_] =
            if looks_ahead { &[None, Some(b'\n'), Some(b'x')] } else { &[None] };
        Some(Self { cache: dfa.create_cache(), dfa, alphabet, surroundings })
    }

    /// The rules that match all of `text`, the winner first.
    pub fn matches(&mut self, text: &str) -> Option<Vec<usize>> {
        self.matches_before(text, None)
    }

    /// The same where the byte `next` follows, which matters to a pattern with `$`.
    pub fn matches_before(&mut self, text: &str, next: Option<u8>) -> Option<Vec<usize>> {
        let mut state = self.start(Anchored::Yes)?;
        for byte in text.bytes() {
            state = self.dfa.next_state(&mut self.cache, state, byte).ok()?;
        }
        self.matches_at(state, next)
    }

    /// A shortest match of one rule, after checking that its ASCII part is of a sane size.
    pub fn sample_alone(&mut self, rule: usize) -> Option<String> {
        let start = self.start(Anchored::Pattern(PatternID::new(rule).ok()?))?;
        let ascii: Vec<_> = self.alphabet.iter().copied().filter(u8::is_ascii).collect();
        self.search(start, &ascii, MOST_STATES_OF_ONE_PATTERN, &mut |_, _| false)?;
        let mut sample = String::new();
        self.search(start, &self.alphabet.clone(), MOST_STATES, &mut |_, text| {
            sample = String::from_utf8_lossy(text).into();
            true
        })?;
        Some(sample)
    }

    /// For each of `rules`, a shortest text on which it beats all others, if there is one.
    pub fn winning_samples(&mut self, rules: &[usize]) -> Option<Vec<Option<String>>> {
        let start = self.start(Anchored::Yes)?;
        let mut samples = vec![None; rules.len()];
        self.search(start, &self.alphabet.clone(), MOST_STATES, &mut |matches, text| {
            if let Ok(position) = rules.binary_search(&matches[0]) {
                samples[position].get_or_insert_with(|| String::from_utf8_lossy(text).into());
            }
            samples.iter().all(Option::is_some)
        })?;
        Some(samples)
    }

    /// Shows `found` the rules that match each text, the winner first, until it is content.
    pub fn each_tie(&mut self, found: &mut Found) -> Option<()> {
        let start = self.start(Anchored::Yes)?;
        self.search(start, &self.alphabet.clone(), MOST_STATES, found)
    }

    /// Shows `found` the rules and the text of each matching state, shortest first.
    fn search(
        &mut self,
        start: LazyStateID,
        alphabet: &[u8],
        most_states: usize,
        found: &mut Found,
    ) -> Option<()> {
        let mut seen = HashSet::from([start]);
        let mut queue = VecDeque::from([(start, Vec::new())]);
        while let Some((state, text)) = queue.pop_front() {
            for &byte in alphabet {
                let next = self.dfa.next_state(&mut self.cache, state, byte).ok()?;
                if next.is_dead() || !seen.insert(next) {
                    continue;
                }
                let longer = [&text[..], &[byte]].concat();
                for &after in self.surroundings {
                    let matches = self.matches_at(next, after)?;
                    if !matches.is_empty() && found(&matches, &longer) {
                        return Some(());
                    }
                }
                queue.push_back((next, longer));
            }
            (seen.len() <= most_states).then_some(())?;
        }
        Some(())
    }

    fn start(&mut self, anchored: Anchored) -> Option<LazyStateID> {
        let config = start::Config::new().anchored(anchored);
        self.dfa.start_state(&mut self.cache, &config).ok()
    }

    fn matches_at(&mut self, state: LazyStateID, next: Option<u8>) -> Option<Vec<usize>> {
        // The automaton reports a match one byte late.
        let end = match next {
            Some(byte) => self.dfa.next_state(&mut self.cache, state, byte).ok()?,
            None => self.dfa.next_eoi_state(&mut self.cache, state).ok()?,
        };
        let count = if end.is_match() { self.dfa.match_len(&self.cache, end) } else { 0 };
        let rule = |index| self.dfa.match_pattern(&self.cache, end, index).as_usize();
        let mut rules: Vec<_> = (0..count).map(rule).collect();
        rules.sort();
        Some(rules)
    }
}
