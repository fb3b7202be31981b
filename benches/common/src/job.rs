//! The worker's side of the [protocol](crate::protocol).

use std::convert::Infallible;
use std::error::Error;
use std::fmt::Debug;
use std::hint::black_box;
use std::time::Instant;
use std::{env, fs};

use crate::protocol::{Contestant, FILE_SEPARATOR, Language, Task};
use crate::resident;

/// What a worker's `main` returns.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

pub struct Job {
    pub contestant: Contestant,
    pub language: Language,
    pub text: String,
    task: Task,
}

impl Job {
    pub fn from_args() -> Outcome<Self> {
        let args: Vec<String> = env::args().collect();
        let [_, contestant, language, file, task] = &args[..] else {
            return Err("expected the arguments CONTESTANT LANGUAGE FILE TASK".into());
        };
        Ok(Self {
            contestant: contestant.parse()?,
            language: language.parse()?,
            text: fs::read_to_string(file)?,
            task: task.parse()?,
        })
    }

    /// Does the task with `parse` and prints the answer.
    pub fn run<'text, T, E: Debug>(
        &'text self,
        parse: impl Fn(&'text str) -> Result<T, E>,
        digest: impl Fn(&T) -> u64,
    ) -> Outcome {
        self.run_passes(|| self.end_pass(parse(black_box(&self.text)), &digest))
    }

    /// Like [`run`](Self::run), where errors are the result, and not a failure.
    pub fn run_on_errors<'text, T>(
        &'text self,
        diagnose: impl Fn(&'text str) -> T,
        count_errors: impl Fn(&T) -> usize,
    ) -> Outcome {
        self.run(|text| Ok::<_, Infallible>(diagnose(text)), |result| count_errors(result) as u64)
    }

    /// Like [`run`](Self::run), on each file of the workload. Its digest is how many parsed.
    pub fn run_on_each_file<'text, T, E: Debug>(
        &'text self,
        mut parse: impl FnMut(&'text str) -> Result<T, E>,
    ) -> Outcome {
        let files: Vec<&str> = self.text.split(FILE_SEPARATOR).collect();
        self.run_passes(|| {
            files.iter().map(|file| self.end_pass(parse(black_box(file)), |_| 1)).sum()
        })
    }

    /// Does the task on each file with a stray `]` after it. `error_at` gives the offset of the error.
    pub fn run_failing(&self, mut error_at: impl FnMut(&str) -> Option<usize>) -> Outcome {
        let files = Vec::from_iter(self.text.split(FILE_SEPARATOR).map(|it| format!("{it}\n]")));
        self.run_passes(|| {
            let fails_at_end = |file: &String| error_at(black_box(file)) == Some(file.len() - 1);
            files.iter().all(fails_at_end).then_some(0).ok_or("no error at the end".into())
        })
    }

    /// Like [`run`](Self::run), for a parser whose tree borrows from state that is
    /// kept between passes. `pass` gives its result to [`end_pass`](Self::end_pass).
    pub fn run_passes(&self, mut pass: impl FnMut() -> Outcome<u64>) -> Outcome {
        let answer = match self.task {
            Task::Digest => pass()?,
            Task::Memory => {
                let before = resident::peak_data_bytes()?;
                pass()?;
                resident::peak_data_bytes()?.saturating_sub(before)
            }
            Task::Time { passes } => {
                let mut fastest = u128::MAX;
                for _ in 0..passes {
                    let start = Instant::now();
                    pass()?;
                    fastest = fastest.min(start.elapsed().as_nanos());
                }
                fastest.try_into()?
            }
        };
        println!("{answer}");
        Ok(())
    }

    /// Drops the result of a parse, after digesting it if that is the task.
    pub fn end_pass<T, E: Debug>(
        &self,
        result: Result<T, E>,
        digest: impl Fn(&T) -> u64,
    ) -> Outcome<u64> {
        let tree = black_box(result).map_err(|error| format!("the parse failed: {error:?}"))?;
        Ok(match self.task {
            Task::Digest => digest(&tree),
            Task::Memory | Task::Time { .. } => 0,
        })
    }

    pub fn unsupported(&self) -> Outcome {
        Err(format!("this worker has no {} for {}", self.contestant, self.language).into())
    }
}
