//! How often recovery reports as many errors as a real file has mistakes.

use fastrand::Rng;
use ll1::Recovery;

use crate::corpus::{self, Edit, Kind, Subject};
use crate::grammar::{GRAMMAR, parse};

const CASES: usize = 2100;

/// `LL1_SEED` draws another sample.
fn rng() -> Rng {
    Rng::with_seed(std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

/// Counts the inputs that give the right number of errors.
#[derive(Default)]
struct Score {
    repair: usize,
    panic: usize,
}

impl Score {
    fn add(&mut self, subject: &Subject, edits: &[&Edit]) {
        let text = subject.edited(edits);
        let is_exact = |recovery| GRAMMAR.recovery(recovery).check(&text).len() == edits.len();
        self.repair += usize::from(is_exact(Recovery::Repair));
        self.panic += usize::from(is_exact(Recovery::Panic));
    }

    /// Holds both rates to those in the manual's row that starts with `row`.
    fn must_reach(&self, row: &str) {
        let [repair, panic] = [self.repair, self.panic].map(|n| 100.0 * n as f64 / CASES as f64);
        println!("{row}, of {CASES}: Repair {repair:.1}%, Panic {panic:.1}%");
        for (rate, printed) in [repair, panic].into_iter().zip(printed(row)) {
            assert!(rate >= printed - noise(printed), "{rate:.1}%, and the manual has {printed}%");
        }
    }
}

fn printed(row: &str) -> [f64; 2] {
    let mut lines = include_str!("../../docs/errors.md").lines();
    let line = lines.find(|line| line.starts_with(&format!("| {row}"))).expect("a row of figures");
    let rates = line.split('|').filter_map(|cell| cell.trim().strip_suffix('%')?.parse().ok());
    rates.collect::<Vec<_>>().try_into().expect("one figure for each way to recover")
}

/// How far another sample may fall short: three standard errors, and 0.2 for a rate printed as 100.
fn noise(percent: f64) -> f64 {
    3.0 * (percent * (100.0 - percent) / CASES as f64).sqrt() + 0.2
}

/// An edit that makes a syntax error by itself, unless this draw does not.
fn mistake(subject: &Subject, kind: Kind, rng: &mut Rng) -> Option<Edit> {
    let edit = subject.edit(kind, rng);
    parse(&subject.edited(&[&edit])).is_err().then_some(edit)
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn one_mistake_gives_one_error() {
    let (subjects, mut rng, mut score) = (corpus::subjects(1), rng(), Score::default());
    let mut case = 0;
    while case < CASES {
        let subject = rng.choice(&subjects).unwrap();
        if let Some(edit) = mistake(subject, Kind::nth(case), &mut rng) {
            score.add(subject, &[&edit]);
            case += 1;
        }
    }
    score.must_reach("one mistake");
}

#[test]
#[ignore = "needs Debian's Lua packages"]
fn two_mistakes_give_two_errors() {
    let (subjects, mut rng, mut score) = (corpus::subjects(2), rng(), Score::default());
    let mut case = 0;
    while case < CASES {
        let subject = rng.choice(&subjects).unwrap();
        if let Some(first) = mistake(subject, Kind::nth(case), &mut rng)
            && let Some(second) = mistake(subject, Kind::nth(case / 3), &mut rng)
            && subject.statement_of(&first) < subject.statement_of(&second)
        {
            score.add(subject, &[&first, &second]);
            case += 1;
        }
    }
    score.must_reach("two mistakes");
}
