//! How often recovery reports as many errors as a real file has mistakes.

use fastrand::Rng;
use ll1::{Error, Recovery};

use crate::corpus::{self, Edit, Kind, Subject};
use crate::grammar::{GRAMMAR, parse};

/// `LL1_CASES` draws more or fewer.
pub fn cases() -> usize {
    std::env::var("LL1_CASES").map_or(2100, |cases| cases.parse().unwrap())
}

/// `LL1_SEED` draws another sample.
pub fn rng() -> Rng {
    Rng::with_seed(std::env::var("LL1_SEED").map_or(1, |seed| seed.parse().unwrap()))
}

/// The text with every repair made, if each error has one.
pub fn repaired(text: &str, errors: &[Error]) -> Option<String> {
    let mut text = text.to_owned();
    for error in errors.iter().rev() {
        text.replace_range(error.repair()?.span().range(), error.replacement()?);
    }
    Some(text)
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
        let [errors, unrepaired] =
            [Recovery::Repair, Recovery::Panic].map(|way| GRAMMAR.recovery(way).check(&text));
        self.repair += usize::from(errors.len() == edits.len());
        self.panic += usize::from(unrepaired.len() == edits.len());
        if errors.len() != edits.len() && std::env::var_os("LL1_MISSES").is_some() {
            edits.iter().for_each(|edit| println!("{}", subject.describe(edit)));
            println!("{errors}\n");
        }
        if let Some(text) = repaired(&text, &errors) {
            assert_eq!(
                parse(&text).err(),
                None,
                "after {errors}, in {}",
                subject.describe(edits[0])
            );
        }
    }

    /// Holds both rates to those in the manual's row that starts with `row`.
    fn must_reach(&self, row: &str) {
        let [repair, panic] = [self.repair, self.panic].map(|n| 100.0 * n as f64 / cases() as f64);
        println!("{row}, of {}: Repair {repair:.1}%, Panic {panic:.1}%", cases());
        for (rate, printed) in [repair, panic].into_iter().zip(printed(row)) {
            assert!(rate >= printed - noise(printed), "{rate:.1}%, and the manual has {printed}%");
        }
    }
}

/// The percentages in the manual's row that starts with `row`.
pub fn printed(row: &str) -> Vec<f64> {
    percentages(include_str!("../../docs/performance.md"), row)
}

pub fn percentages(page: &str, row: &str) -> Vec<f64> {
    let mut lines = page.lines();
    let line = lines.find(|line| line.starts_with(&format!("| {row}"))).expect("a row of figures");
    let rates = line.split('|').filter_map(|cell| cell.trim().strip_suffix('%')?.parse().ok());
    let rates: Vec<f64> = rates.collect();
    assert!(rates.len() >= 2, "{line}");
    rates
}

/// How far another sample may fall short: three standard errors, and 0.2 for a rate printed as 100.
pub fn noise(percent: f64) -> f64 {
    3.0 * (percent * (100.0 - percent) / cases() as f64).sqrt() + 0.2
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
    while case < cases() {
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
    while case < cases() {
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
