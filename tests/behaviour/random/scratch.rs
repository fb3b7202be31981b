//! A crate of random grammars, which shares this build's dependencies.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

use super::cases::generate::{Family, grammar};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const TEMPORARY: &str = env!("CARGO_TARGET_TMPDIR");

pub struct Scratch {
    family: Family,
    folder: PathBuf,
}

impl Scratch {
    pub fn new(family: Family) -> Self {
        let name = format!("random-{family:?}").to_lowercase();
        let folder = Path::new(TEMPORARY).join(&name);
        fs::create_dir_all(folder.join("src")).unwrap();
        // With the same dependencies, cargo picks the same features and builds none of them again.
        let own = fs::read_to_string(Path::new(ROOT).join("Cargo.toml")).unwrap();
        let (_, section) = own.split_once("[dev-dependencies]").unwrap();
        let dependencies = section.split("\n[").next().unwrap();
        let manifest = format!(
            "[workspace]\n\
             [package]\nname = {name:?}\nedition = \"2024\"\n\
             [profile.dev.package.{name}]\ndebug = false\nincremental = false\n\
             [dependencies]\nll1 = {{ path = {ROOT:?}, features = [\"arena\"] }}{dependencies}"
        );
        fs::write(folder.join("Cargo.toml"), manifest).unwrap();
        fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
        Self { family, folder }
    }

    /// The seeds whose grammars the macro takes.
    pub fn accepted(&self, seeds: Vec<u64>) -> Vec<u64> {
        let modules: String = seeds.iter().map(|&seed| self.module(seed)).collect();
        // After a macro that never ends, rustc stops as soon as the others have run.
        let stop = "macro_rules! stop { () => { stop!(); } } stop!();";
        let program = modules + stop;
        let output = self.cargo(&program, &["build", "--message-format=json"]);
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
        let lines = seeds.into_iter().zip(1..);
        lines.filter(|(_, line)| !refused.contains(line)).map(|(seed, _)| seed).collect()
    }

    /// Builds the parsers, and checks each.
    pub fn run(&self, seeds: &[u64]) {
        let modules: String = seeds.iter().map(|&seed| self.module(seed)).collect();
        let subject = |&seed: &u64| {
            let arena =
                if grammar(self.family, seed).in_arena { ", &ll1::Arena::new()" } else { "" };
            format!("({seed}, subject!(g{seed}{arena})),\n")
        };
        let subjects: String = seeds.iter().map(subject).collect();
        let cases = Path::new(ROOT).join("tests/behaviour/random/cases/mod.rs");
        let program = format!(
            "#![allow(dead_code, deprecated)] {modules}\
             #[macro_use] #[path = {cases:?}] mod cases;\n\
             fn main() {{ cases::check::all(cases::generate::Family::{:?}, &[{subjects}]) }}",
            self.family,
        );
        let output = self.cargo(&program, &["run", "--quiet", "--message-format=short"]);
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    }

    /// One line.
    fn module(&self, seed: u64) -> String {
        format!("mod g{seed} {{ ll1::grammar! {{ {} }} }}\n", grammar(self.family, seed))
    }

    fn cargo(&self, program: &str, arguments: &[&str]) -> Output {
        fs::write(self.folder.join("src/main.rs"), program).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--offline").current_dir(&self.folder);
        cargo.env("CARGO_TARGET_DIR", Path::new(TEMPORARY).parent().unwrap()).output().unwrap()
    }
}

fn outermost_line(span: &Value) -> Option<u64> {
    match &span["expansion"] {
        Value::Null => span["line_start"].as_u64(),
        expansion => outermost_line(&expansion["span"]),
    }
}
