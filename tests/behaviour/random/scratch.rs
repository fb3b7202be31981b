//! A crate of random grammars, which shares this build's dependencies.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

use super::cases::family::Family;
use super::cases::model::Grammar;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const TEMPORARY: &str = env!("CARGO_TARGET_TMPDIR");

/// Grammars, each with its seed.
type Seeded = Vec<(u64, Grammar)>;

pub struct Scratch {
    family: Family,
    folder: PathBuf,
}

impl Scratch {
    pub fn new(family: Family) -> Self {
        let name = format!("grammars-{family:?}").to_lowercase();
        let folder = Path::new(TEMPORARY).join(&name);
        fs::create_dir_all(folder.join("src")).unwrap();
        // With the same dependencies, cargo picks the same features and builds none of them again.
        let own = fs::read_to_string(Path::new(ROOT).join("Cargo.toml")).unwrap();
        let section = |name: &str| own.split_once(name).unwrap().1.split("\n[").next().unwrap();
        let features = section("[features]").lines().filter_map(|line| line.split_once(" = "));
        let features: Vec<_> = features.map(|(feature, _)| feature).collect();
        let manifest = format!(
            "[workspace]\n\
             [package]\nname = {name:?}\nedition = \"2024\"\n\
             [profile.dev.package.{name}]\ndebug = false\nincremental = false\n\
             [dependencies]\nll1 = {{ path = {ROOT:?}, features = {features:?} }}{}",
            section("[dev-dependencies]"),
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self { family, folder }
    }

    /// Those that the macro takes.
    pub fn accepted(&self, grammars: Seeded) -> Seeded {
        // After a macro that never ends, rustc stops as soon as the others have run.
        let stop = "macro_rules! stop { () => { stop!(); } } stop!();";
        let output = self.cargo(&(modules(&grammars) + stop), &["build", "--message-format=json"]);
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
        let here = Path::new(ROOT).join("tests/behaviour/random");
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
        let output = self.cargo(&program, &["build", "--quiet", "--message-format=short"]);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let program = target().join("debug").join(self.folder.file_name().unwrap());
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

    fn cargo(&self, program: &str, arguments: &[&str]) -> Output {
        fs::write(self.folder.join("src/main.rs"), program).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--offline").current_dir(&self.folder);
        cargo.env("CARGO_TARGET_DIR", target()).output().unwrap()
    }
}

fn target() -> &'static Path {
    Path::new(TEMPORARY).parent().unwrap()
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
