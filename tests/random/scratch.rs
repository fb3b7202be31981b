//! Compiles a family of random grammars, and runs their checks.

use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use super::cases::family::Family;
use super::cases::model::Grammar;
use crate::package::{Package, ROOT};

/// Grammars, each with its seed.
type Seeded = Vec<(u64, Grammar)>;

pub struct Scratch {
    family: Family,
    package: Package,
}

impl Scratch {
    pub fn new(family: Family) -> Self {
        Self { family, package: Package::new(&format!("grammars-{family:?}").to_lowercase()) }
    }

    /// Those that the macro takes.
    pub fn accepted(&self, grammars: Seeded) -> Seeded {
        // After a macro that never ends, rustc stops as soon as the others have run.
        let stop = "macro_rules! stop { () => { stop!(); } } stop!();";
        let output =
            self.package.cargo(&(modules(&grammars) + stop), &["build", "--message-format=json"]);
        let mut refused = BTreeSet::new();
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            let message = &serde_json::from_str::<Value>(line).unwrap()["message"];
            if message["level"] == "error" {
                let text = message["rendered"].as_str().unwrap();
                assert!(!text.contains("panicked"), "{text}");
                refused.extend(outermost_line(&message["spans"][0]));
            }
        }
        assert!(!refused.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
        let lines = grammars.into_iter().zip(1..);
        lines.filter(|(_, line)| !refused.contains(line)).map(|(seeded, _)| seeded).collect()
    }

    /// Builds the parsers, and checks each in a process of its own.
    pub fn run(&self, grammars: &Seeded) {
        let subject = |(seed, grammar): &(u64, Grammar)| {
            let arena = if grammar.in_arena { ", &ll1::Arena::new()" } else { "" };
            format!("({seed}, subject!(g{seed}{arena})),\n")
        };
        let subjects: String = grammars.iter().map(subject).collect();
        let here = Path::new(ROOT).join("tests/random");
        let program = format!(
            "#![allow(dead_code, deprecated)] {}\
             #[path = {:?}] mod cases;\n\
             #[macro_use] #[path = {:?}] mod subject;\n\
             fn main() {{ cases::check::main(cases::family::Family::{:?}, &[{subjects}]) }}",
            modules(grammars),
            here.join("cases/mod.rs"),
            here.join("subject.rs"),
            self.family,
        );
        let output = self.package.cargo(&program, &["build", "--quiet", "--message-format=short"]);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let program = self.package.executable();
        let fault = |(seed, grammar): &(u64, Grammar)| {
            let output = Command::new(&program)
                .arg(seed.to_string())
                .env("RUST_BACKTRACE", "0")
                .output()
                .unwrap();
            let fault = String::from_utf8_lossy(&output.stderr);
            (!output.status.success()).then(|| format!("seed {seed}: {grammar}\n{fault}"))
        };
        let faults: Vec<_> = grammars.iter().filter_map(fault).collect();
        assert!(faults.is_empty(), "{}", faults.join("\n"));
    }
}

/// One line for each.
fn modules(grammars: &Seeded) -> String {
    let module = |(seed, grammar): &_| format!("mod g{seed} {{ ll1::grammar! {{ {grammar} }} }}\n");
    grammars.iter().map(module).collect()
}

fn outermost_line(span: &Value) -> Option<u64> {
    match &span["expansion"] {
        Value::Null => span["line_start"].as_u64(),
        expansion => outermost_line(&expansion["span"]),
    }
}
