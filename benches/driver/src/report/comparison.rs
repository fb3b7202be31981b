//! A table of contestants against workloads, shared by the speed and memory reports.

use common::protocol::Contestant::{self, Hand, Ll1Arena, Logos};

use crate::contest::{self, CONTESTANTS};
use crate::samples::Samples;
use crate::table::{Table, ratio};
use crate::worker::Trial;
use crate::workload::Workload;

pub struct Comparison<'a> {
    workloads: Vec<&'a Workload>,
    trials: &'a [Trial<'a>],
    /// One entry for each trial.
    samples: Vec<Samples>,
    pub table: Table,
}

impl<'a> Comparison<'a> {
    /// Starts the table with each contestant's ratio to the hand-written parser.
    pub fn new(trials: &'a [Trial<'a>], samples: Vec<Samples>) -> Self {
        let workloads: Vec<_> =
            contest::by_workload(trials).map(|rivals| rivals[0].workload).collect();
        let names = workloads.iter().map(|workload| workload.name.as_str());
        let table = Table::new([""].into_iter().chain(names));
        let mut comparison = Self { workloads, trials, samples, table };
        for contestant in CONTESTANTS {
            comparison.add_ratios(&contestant.to_string(), contestant, Hand);
        }
        comparison
    }

    pub fn add_ratios(&mut self, label: &str, contestant: Contestant, reference: Contestant) {
        self.add_row(label, |this, workload| {
            let reference = this.samples(reference, workload)?;
            Some(ratio(this.samples(contestant, workload)?.ratio_to(reference)))
        });
    }

    /// Adds a contestant's own medians, which `convert` puts in the unit of the label.
    pub fn add_figures(
        &mut self,
        label: &str,
        contestant: Contestant,
        convert: impl Fn(f64, &Workload) -> f64,
    ) {
        self.add_row(label, |this, workload| {
            let median = this.samples(contestant, workload)?.median();
            Some(format!("{:.1}", convert(median, workload)))
        });
    }

    /// Says what the ratios are, and which contestants do less work than the rest.
    pub fn legend(&self) -> String {
        let mut legend =
            "Ratios are to `hand`, recursive descent over logos; lower is better.".to_owned();
        let ran = |contestant| self.trials.iter().any(|trial| trial.contestant == contestant);
        if ran(Ll1Arena) {
            legend += " `ll1-arena` keeps strings as borrowed tokens and does not unescape them.";
        }
        if ran(Logos) {
            legend += " `logos` only lexes.";
        }
        legend
    }

    /// Adds a row unless all its cells are empty.
    fn add_row(&mut self, label: &str, cell: impl Fn(&Self, &Workload) -> Option<String>) {
        let cells: Vec<_> = self.workloads.iter().map(|workload| cell(self, workload)).collect();
        if cells.iter().any(Option::is_some) {
            self.table.row(label, cells.into_iter().map(Option::unwrap_or_default));
        }
    }

    fn samples(&self, contestant: Contestant, workload: &Workload) -> Option<&Samples> {
        let matches = |trial: &Trial| trial.contestant == contestant && trial.is_on(workload);
        Some(&self.samples[self.trials.iter().position(matches)?])
    }
}
