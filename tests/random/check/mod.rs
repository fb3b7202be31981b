//! The program that checks one compiled grammar, and the list of the properties that it must have.
//!
//! A property is a method of [`Case`] that panics where it does not hold. The program goes on after
//! a panic, and reports the shortest input that it can find for each assertion that failed.

mod command;
mod driving;
mod faults;
mod inputs;
mod lossless;
mod models;
mod names;
mod navigation;
mod recovery;
mod watchdog;
mod writing;

use std::collections::BTreeSet;

use fastrand::Rng;
use ll1::{DEFAULT_MAX_DEPTH, Error, ErrorKind, Span, Terminal};

use crate::grammar::Grammar;
use crate::oracle::earley::{Recogniser, Verdict};
use crate::oracle::sample::samples;
use crate::oracle::sets::Sets;
use crate::subject::{Log, Subject};
use faults::Faults;

const DERIVATIONS: usize = 40;

/// What the checks must have met, or they would pass for want of work. Each is printed as it occurs.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    ValidText,
    InvalidText,
    TreeCompared,
    CompletionCompared,
    OneMistake,
    SeveralErrors,
    RepairsApplied,
    SeveralRepairsApplied,
    LineFinished,
    ShorterPrefix,
    BlockClosed,
    KeywordAsName,
    CallerMattered,
    TokenSkipped,
    PlaceCompared,
    Reformatted,
    Printed,
    /// The printer's search has failed on a tree that `parse` made. It must stay rare.
    Unprinted,
    Grafted,
    TypeResolved,
    /// A name has been defined as a type, but a variable is nearer.
    TypeHidden,
    /// A name has been defined as a type, but that is not visible yet, or no longer.
    TypeOutOfScope,
}

impl Event {
    pub const ALL: [Self; 21] = [
        Self::ValidText,
        Self::InvalidText,
        Self::TreeCompared,
        Self::CompletionCompared,
        Self::OneMistake,
        Self::SeveralErrors,
        Self::RepairsApplied,
        Self::SeveralRepairsApplied,
        Self::LineFinished,
        Self::ShorterPrefix,
        Self::BlockClosed,
        Self::KeywordAsName,
        Self::CallerMattered,
        Self::TokenSkipped,
        Self::PlaceCompared,
        Self::Reformatted,
        Self::Printed,
        Self::Grafted,
        Self::TypeResolved,
        Self::TypeHidden,
        Self::TypeOutOfScope,
    ];

    fn note_if(self, has_occurred: bool) {
        if has_occurred {
            println!("{self:?}");
        }
    }
}

struct Case<'a> {
    grammar: &'a Grammar,
    recogniser: Recogniser<'a>,
    sets: Sets,
    subject: &'a Subject,
}

/// An input, with what `parse` and the recogniser made of it.
struct Run<'a> {
    text: &'a str,
    parsed: Result<String, Error>,
    log: Log,
    verdict: Verdict,
}

/// Checks the grammar whose seed is the program's argument. Each subject comes after its seed and
/// the attempt that gave its grammar.
pub fn main(subjects: &[(u64, u64, &Subject)]) {
    let seed: u64 = std::env::args().nth(1).expect("a seed").parse().unwrap();
    let (_, attempt, subject) = subjects.iter().find(|it| it.0 == seed).expect("an accepted seed");
    let grammar = &crate::seeds::grammar(seed, *attempt);
    let (recogniser, sets) = (Recogniser::new(grammar), Sets::new(grammar));
    let case = Case { grammar, recogniser, sets, subject };
    let (rng, mut faults) = (&mut Rng::with_seed(seed), Faults::catch());
    watchdog::start();

    let mut texts = BTreeSet::from_iter(case.shortest_texts(rng));
    for sample in samples(grammar, rng, DERIVATIONS) {
        let text = case.spell(&sample.tokens, rng);
        let once = case.with_one_mistake(&sample.tokens, rng);
        faults.check(&text, || case.follows_the_derivation(&text, &sample));
        faults.check(&once, || case.finds_one_mistake(&text, &once));
        texts.extend(case.damaged(&sample.tokens, &text, rng));
        texts.extend([text, once]);
    }
    for text in &texts {
        faults.check_and_shrink(text, |text| case.check(text));
    }
    faults.check("its sentences", || case.sentences_parse_and_leave_nothing_out(&texts));
    faults.check("the command", || case.agrees_with_the_command(seed, &texts));
    faults.report();
}

impl Case<'_> {
    /// The properties that hold for any text at all.
    fn check(&self, text: &str) {
        let mut log = Log::new();
        let parsed = (self.subject.parse)(&mut log, text, DEFAULT_MAX_DEPTH);
        let run = &Run { text, parsed, log, verdict: self.recogniser.read(text) };
        Event::ValidText.note_if(run.parsed.is_ok());
        Event::InvalidText.note_if(run.parsed.is_err());
        self.agrees_with_the_recogniser(run);
        self.agrees_with_the_predictor(run);
        self.has_a_lossless_tree_as_written(run);
        self.knows_its_grammar(run);
        self.classes_agree_with_resolution(run);
        self.is_written_back(run);
        self.recovers(run);
        self.a_prefix_is_a_parse(run);
        self.each_is_one_prefix_after_another(text);
        self.a_range_is_a_text(run);
        Event::TokenSkipped.note_if(run.verdict.accepts && run.verdict.has_skipped);
    }

    fn parse(&self, text: &str) -> Result<String, Error> {
        (self.subject.parse)(&mut Log::new(), text, DEFAULT_MAX_DEPTH)
    }
}

/// What of an error stays the same in every release.
fn essence(error: &Error) -> (ErrorKind, Span, &[Terminal]) {
    (error.kind(), error.span(), error.expected())
}
