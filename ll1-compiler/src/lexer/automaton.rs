//! Searches the lexer's automaton. It is built lazily, since the macro runs unoptimised and most
//! questions are answered near its start. Every method gives `None` if it grows too large.

use std::collections::{HashMap, HashSet, VecDeque};

use ll1_grammar::{Accept, Dfa};
use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::{NFA, WhichCaptures};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind, PatternID};

use super::LexRule;
use super::alphabet::Alphabet;

/// logos takes minutes over a pattern with more states than this.
const MOST_STATES_OF_ONE_PATTERN: usize = 4000;
const MOST_STATES: usize = 50_000;
const MOST_NFA_BYTES: usize = 800 * 1024;

type Found<'a> = dyn FnMut(&[usize], &str) -> bool + 'a;

pub struct Automaton {
    dfa: DFA,
    cache: Cache,
    pub alphabet: Alphabet,
    /// What can follow a match, as far as the patterns tell it apart. `None` is the end of input.
    surroundings: &'static [Option<u8>],
}

impl Automaton {
    pub fn new<'a>(rules: impl IntoIterator<Item = &'a LexRule>) -> Option<Self> {
        let rules: Vec<_> = rules.into_iter().collect();
        let hirs: Vec<_> = rules.iter().map(|rule| &rule.hir).collect();
        let alphabet = Alphabet::of(&hirs);
        let hirs: Vec<_> = hirs.into_iter().map(|hir| alphabet.reduce(hir)).collect();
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
        for c in text.chars() {
            state = self.next(state, self.alphabet.representative(c))?;
        }
        self.matches_at(state, next)
    }

    /// A shortest match of one rule, after checking that its ASCII part is of a sane size.
    pub fn sample_alone(&mut self, rule: usize) -> Option<String> {
        let start = self.start(Anchored::Pattern(PatternID::new(rule).ok()?))?;
        let ascii: Vec<_> = self.characters().into_iter().filter(char::is_ascii).collect();
        self.search(start, &ascii, MOST_STATES_OF_ONE_PATTERN, &mut |_, _| false)?;
        let mut sample = String::new();
        self.search(start, &self.characters(), MOST_STATES, &mut |_, text| {
            sample = text.into();
            true
        })?;
        Some(sample)
    }

    /// For each of `rules`, a shortest text on which it beats all others, if there is one.
    pub fn winning_samples(&mut self, rules: &[usize]) -> Option<Vec<Option<String>>> {
        let start = self.start(Anchored::Yes)?;
        let mut samples = vec![None; rules.len()];
        self.search(start, &self.characters(), MOST_STATES, &mut |matches, text| {
            if let Ok(position) = rules.binary_search(&matches[0]) {
                samples[position].get_or_insert_with(|| text.into());
            }
            samples.iter().all(Option::is_some)
        })?;
        Some(samples)
    }

    /// Shows `found` the rules that match each text, the winner first, until it is content.
    pub fn each_tie(&mut self, found: &mut Found) -> Option<()> {
        let start = self.start(Anchored::Yes)?;
        self.search(start, &self.characters(), MOST_STATES, found)
    }

    /// Shows `found` the rules and the text of each matching state, shortest first.
    fn search(
        &mut self,
        start: LazyStateID,
        characters: &[char],
        most_states: usize,
        found: &mut Found,
    ) -> Option<()> {
        let mut seen = HashSet::from([start]);
        let mut queue = VecDeque::from([(start, String::new())]);
        while let Some((state, text)) = queue.pop_front() {
            for &c in characters {
                let next = self.next(state, c)?;
                if next.is_dead() || !seen.insert(next) {
                    continue;
                }
                let longer = format!("{text}{c}");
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

    /// The whole automaton of one rule, as the tables that run without generated code.
    pub fn dfa(&mut self, rule: usize) -> Option<Dfa> {
        let (start, characters) =
            (self.start(Anchored::Pattern(PatternID::new(rule).ok()?))?, self.characters());
        let mut dfa = Dfa { transitions: vec![Vec::new()], accepts: vec![Accept::Nowhere] };
        let (mut numbers, mut queue) =
            (HashMap::from([(start, Dfa::START)]), VecDeque::from([start]));
        while let Some(state) = queue.pop_front() {
            let mut row = Vec::new();
            for &c in &characters {
                let (next, unused) = (self.next(state, c)?, Dfa::START + numbers.len() as u32);
                row.push(if next.is_dead() {
                    Dfa::DEAD
                } else {
                    *numbers.entry(next).or_insert(unused)
                });
                queue.extend((row.last() == Some(&unused)).then_some(next));
            }
            (numbers.len() <= MOST_STATES).then_some(())?;
            dfa.transitions.push(row);
            dfa.accepts.push(self.accept(state)?);
        }
        Some(dfa)
    }

    fn accept(&mut self, state: LazyStateID) -> Option<Accept> {
        let places = [
            (Some(b'x'), Accept::Anywhere),
            (Some(b'\n'), Accept::AtEndOfLine),
            (None, Accept::AtEndOfInput),
        ];
        for (next, accept) in places {
            if !self.matches_at(state, next)?.is_empty() {
                return Some(accept);
            }
        }
        Some(Accept::Nowhere)
    }

    fn characters(&self) -> Vec<char> {
        self.alphabet.representatives.clone()
    }

    fn next(&mut self, mut state: LazyStateID, c: char) -> Option<LazyStateID> {
        for byte in c.encode_utf8(&mut [0; 4]).bytes() {
            state = self.dfa.next_state(&mut self.cache, state, byte).ok()?;
        }
        Some(state)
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
