//! Tables of contestants against workloads, shared by the speed and memory reports.

use common::protocol::Contestant;

use crate::contest::{self, CONTESTS};
use crate::samples::Samples;
use crate::table::{Table, ratio};
use crate::worker::Trial;
use crate::workload::Workload;

pub struct Comparison<'a> {
    workloads: Vec<&'a Workload>,
    trials: &'a [Trial<'a>],
    /// One entry for each trial.
    samples: &'a [Samples],
    table: Table,
}

/// Prints a table for each contest: the ratios to the baseline, then the rows that `finish` adds.
pub fn print(
    title: &str,
    method: &str,
    trials: &[Trial],
    samples: &[Samples],
    finish: impl Fn(&mut Comparison),
) {
    println!("## {title}\n\n{method} Lower is better.\n");
    for contest in CONTESTS {
        let workloads = contest::by_workload(trials).map(|rivals| rivals[0].workload);
        let workloads: Vec<_> =
            workloads.filter(|workload| contest.languages.contains(&workload.language)).collect();
        if workloads.is_empty() {
            continue;
        }
        let names = workloads.iter().map(|workload| workload.name.as_str());
        let table = Table::new([""].into_iter().chain(names));
        let mut comparison = Comparison { workloads, trials, samples, table };
        let mut rivals = Vec::new();
        for rival in contest.languages.iter().flat_map(|&one| &contest::contestants(one)[1..]) {
            if !rivals.contains(&rival) {
                rivals.push(rival);
                comparison.add_row(&rival.to_string(), |this, workload| {
                    this.ratio(*rival, contest::baseline(workload), workload)
                });
            }
        }
        finish(&mut comparison);
        println!("### {}\n\n{}\n\n{}", contest.title, contest.legend, comparison.table);
    }
}

impl Comparison<'_> {
    pub fn add_ratios(&mut self, contestant: Contestant, reference: Contestant) {
        let label = format!("{contestant} against {reference}");
        self.add_row(&label, |this, workload| this.ratio(contestant, reference, workload));
    }

    /// Adds the baseline's own medians, which `convert` puts in the unit.
    pub fn add_baseline(&mut self, unit: &str, convert: impl Fn(f64, &Workload) -> f64) {
        let label = format!("{}, {unit}", contest::baseline(self.workloads[0]));
        self.add_row(&label, |this, workload| {
            let median = this.samples(contest::baseline(workload), workload)?.median();
            Some(format!("{:.1}", convert(median, workload)))
        });
    }

    fn ratio(&self, one: Contestant, reference: Contestant, on: &Workload) -> Option<String> {
        Some(ratio(self.samples(one, on)?.ratio_to(self.samples(reference, on)?)))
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
