//! A compiled grammar, with its types erased.

use std::fmt;

use ll1::{Error, Recovered, Recovery, Span};

/// The rule and the span of each action that has run.
pub type Log = Vec<(usize, Span)>;

pub struct Subject {
    pub grammar: ll1::Grammar,
    /// Takes the depth limit, and gives the tree as it prints.
    pub parse: fn(&mut Log, &str, usize) -> Result<String, Error>,
    pub recover: fn(&mut Log, &str, Recovery) -> Recovered<String>,
    pub prefix: fn(&str) -> Result<(String, usize), Error>,
    pub each: fn(&str) -> Vec<Result<(), Error>>,
}

/// What a rule with actions yields. It is `Copy`, so that an arena can hold it.
#[derive(Clone, Copy, PartialEq)]
pub struct Shown(pub &'static str);

impl fmt::Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

#[allow(unused_macros)]
macro_rules! subject {
    ($module:ident $(, $arena:expr)?) => {
        subject::Subject {
            grammar: $module::GRAMMAR,
            parse: |log, text, depth| {
                let parser = $module::parser().max_depth(depth);
                parser.parse($($arena,)? log, text).map(|tree| format!("{tree:?}"))
            },
            prefix: |text| {
                let log = &mut subject::Log::new();
                $module::parser().prefix($($arena,)? log, text)
                    .map(|(tree, end)| (format!("{tree:?}"), end))
            },
            each: |text| {
                let log = &mut subject::Log::new();
                $module::parser().each($($arena,)? log, text).map(|it| it.map(drop)).collect()
            },
            recover: |log, text, recovery| {
                match $module::parser().recovery(recovery).recover($($arena,)? log, text) {
                    ll1::Recovered { tree, errors } => {
                        ll1::Recovered { tree: tree.map(|tree| format!("{tree:?}")), errors }
                    }
                }
            },
        }
    };
}
