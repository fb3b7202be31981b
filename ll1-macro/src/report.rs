//! The one sink for errors and warnings. Each pass adds to it and goes on as far as it can.

use crate::source::Loc;

/// More than this many errors bury the first, which is usually the cause.
pub const MOST_ERRORS: usize = 25;

#[derive(Default)]
pub struct Report {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
}

pub struct Diagnostic {
    pub loc: Loc,
    /// A headline, then any further lines.
    pub message: String,
    /// Other places that it is about.
    pub related: Vec<(Loc, String)>,
}

impl Report {
    pub fn error(&mut self, loc: Loc, message: impl Into<String>) -> &mut Diagnostic {
        self.errors.push(Diagnostic::new(loc, message.into()));
        let last = self.errors.len() - 1;
        &mut self.errors[last]
    }

    pub fn warn(&mut self, loc: Loc, message: impl Into<String>) {
        self.warnings.push(Diagnostic::new(loc, message.into()));
    }

    pub fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }
}

impl Diagnostic {
    pub fn new(loc: Loc, message: String) -> Self {
        let related = Vec::new();
        Self { loc, message, related }
    }

    pub fn line(&mut self, line: impl AsRef<str>) -> &mut Self {
        self.message.extend(["\n", line.as_ref()]);
        self
    }

    pub fn help(&mut self, help: impl AsRef<str>) -> &mut Self {
        self.line(format!("help: {}", help.as_ref()))
    }

    pub fn also(&mut self, loc: Loc, message: impl Into<String>) -> &mut Self {
        self.related.push((loc, message.into()));
        self
    }
}

/// Users' text with its control and invisible characters written as escapes.
pub fn readable(text: &str) -> String {
    let mut shown = String::new();
    for c in text.chars() {
        match c {
            '"' | '\'' | '\\' => shown.push(c),
            _ if c.is_alphabetic() => shown.push(c),
            _ => shown.extend(c.escape_debug()),
        }
    }
    shown
}

/// "a, b and c", cut short if it is long.
pub fn listed(items: impl IntoIterator<Item = String>, conjunction: &str) -> String {
    const MOST_SHOWN: usize = 8;
    let mut items: Vec<String> = items.into_iter().collect();
    if items.len() > MOST_SHOWN {
        let more = items.split_off(MOST_SHOWN - 1).len();
        items.push(format!("{more} more"));
    }
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} {conjunction} {last}", items.join(", ")),
        only => only.unwrap_or_default(),
    }
}

/// The candidate that `name` is most likely a misspelling of.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let wanted: Vec<char> = name.to_lowercase().chars().collect();
    let most = wanted.len().div_ceil(3).min(wanted.len().saturating_sub(1));
    let close = |candidate: &'a str| {
        let letters: Vec<char> = candidate.to_lowercase().chars().collect();
        let comparable = letters.len().abs_diff(wanted.len()) <= most && letters.len() <= 64;
        let distance = comparable.then(|| edit_distance(&wanted, &letters))?;
        (distance <= most).then_some((distance, candidate))
    };
    let best = candidates.into_iter().filter_map(close).min_by_key(|(distance, _)| *distance);
    best.map(|(_, candidate)| candidate)
}

/// Insertions, deletions, replacements and swaps of neighbours each cost one.
fn edit_distance(a: &[char], b: &[char]) -> usize {
    let mut rows = vec![(0..=b.len()).collect::<Vec<_>>()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut cost = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                cost = cost.min(rows[i - 2][j - 2] + 1);
            }
            row.push(cost);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
