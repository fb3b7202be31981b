//! Compiles each grammar of a batch as a library, and links them with the checks into one program.
//!
//! It calls rustc itself, on the build of ll1 that this test uses. A scratch package would make
//! cargo build ll1 again, and one refused grammar would stop all the others.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::grammar::{Grammar, Lexer};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Scratch {
    folder: PathBuf,
    /// The arguments that let rustc find the libraries.
    libraries: Vec<String>,
}

/// Why a grammar does not compile, with rustc's messages.
pub enum Failure {
    Refused(String),
    /// The macro panicked, or wrote code that rustc refuses.
    Broken(String),
}

impl Scratch {
    pub fn new(batch: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("random-{batch}"));
        _ = fs::remove_dir_all(&folder);
        fs::create_dir_all(&folder).unwrap();
        let scratch = Self { folder, libraries: libraries() };
        let subject = Path::new(ROOT).join("tests/random/subject.rs");
        let source = fs::read_to_string(subject).unwrap();
        scratch.rustc("subject", &source, &["--crate-type=lib"]).unwrap();
        scratch
    }

    pub fn compile(&self, seed: u64, grammar: &Grammar) -> Result<(), Failure> {
        let arena = if grammar.in_arena { "&ll1::Arena::new()" } else { "" };
        let lexer = if grammar.lexicon.lexer == Lexer::Extern { "subject::words" } else { "" };
        let text = if seed % 4 == 3 { self.split(seed, grammar) } else { grammar.to_string() };
        let writer = match grammar.prints() {
            true => format!(
                "Some(subject::writer!([{}], [{}]))",
                arena.trim_start_matches('&'),
                grafted(grammar)
            ),
            false => "None".into(),
        };
        let source = format!(
            "ll1::grammar! {{ {text} }}\n\
             pub static SUBJECT: subject::Subject = subject::erase!([{arena}], [{lexer}], {writer});"
        );
        let optimisation = if cfg!(debug_assertions) { "-Copt-level=0" } else { "-Copt-level=3" };
        let arguments =
            ["--crate-type=lib", "--extern=subject", "--error-format=json", optimisation];
        self.rustc(&format!("grammar{seed}"), &source, &arguments).map_err(|output| {
            let messages = output.lines().map(|line| serde_json::from_str(line).expect(&output));
            let messages: Vec<Value> = messages.collect();
            let text: String = messages.iter().filter_map(|it| it["rendered"].as_str()).collect();
            // The macro's own errors have no code.
            match messages.iter().all(|it| it["code"].is_null()) && !text.contains("panicked") {
                true => Failure::Refused(text),
                false => Failure::Broken(text),
            }
        })
    }

    /// The grammar with only its first rule. The others, and the tokens, are in included files.
    fn split(&self, seed: u64, grammar: &Grammar) -> String {
        let statements = grammar.statements();
        let [settings, tokens, first, others @ ..] = &statements[..] else { unreachable!() };
        let (rules, shared) = (format!("rules{seed}.ll1"), format!("tokens{seed}.ll1"));
        fs::write(self.folder.join(&shared), tokens).unwrap();
        let others = format!("include {shared:?};\n{}", others.join("\n"));
        fs::write(self.folder.join(&rules), others).unwrap();
        let [rules, shared] = [rules, shared].map(|name| self.folder.join(name));
        format!("{settings} include {rules:?}; include {shared:?}; {first}")
    }

    /// Builds the program, which takes a seed and checks the parser of its grammar. Each seed comes
    /// with the attempt that gave the grammar.
    pub fn program(&self, seeds: &[(u64, u64)]) -> PathBuf {
        let mut source = String::from("extern crate subject;\n");
        for file in ["check/mod.rs", "grammar/mod.rs", "kinds.rs", "oracle/mod.rs", "seeds.rs"] {
            let path = Path::new(ROOT).join("tests/random").join(file);
            source +=
                &format!("#[path = {path:?}] mod {};\n", file.split(['/', '.']).next().unwrap());
        }
        source.extend(seeds.iter().map(|(seed, _)| format!("extern crate grammar{seed};\n")));
        let subjects = seeds
            .iter()
            .map(|(seed, attempt)| format!("({seed}, {attempt}, &grammar{seed}::SUBJECT), "));
        source += &format!("fn main() {{ check::main(&[{}]) }}", String::from_iter(subjects));
        self.rustc("checks", &source, &[]).unwrap_or_else(|errors| panic!("{errors}"));
        self.folder.join("checks")
    }

    fn rustc(&self, name: &str, source: &str, arguments: &[&str]) -> Result<(), String> {
        let file = format!("{name}.rs");
        fs::write(self.folder.join(&file), source).unwrap();
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.args([
            &file,
            "--edition=2024",
            "--cap-lints=allow",
            "-Awarnings",
            "-Ccodegen-units=1",
            "-L.",
        ]);
        let output = rustc.args(&self.libraries).args(arguments).current_dir(&self.folder).output();
        let output = output.expect("rustc runs");
        output.status.success().then_some(()).ok_or(String::from_utf8_lossy(&output.stderr).into())
    }
}

/// The type whose nodes are swapped, with its visitor methods: one with operators if there is any.
/// Only an owned tree can be changed.
fn grafted(grammar: &Grammar) -> String {
    let plain =
        grammar.rules.iter().enumerate().filter(|(_, rule)| !rule.acts && rule.instance.is_none());
    let best = plain.max_by_key(|(_, rule)| {
        (rule.alternatives.iter().any(|it| it.operator.is_some()), rule.alternatives.len())
    });
    let id = best.map(|(id, _)| id).filter(|_| !grammar.in_arena && !grammar.rules[0].acts);
    id.map_or(String::new(), |id| format!("R{id} visit_r{id} visit_r{id}_mut"))
}

/// Asks cargo for the files of ll1 and fastrand. With all features on, it has nothing to build.
fn libraries() -> Vec<String> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["test", "--no-run", "--offline", "--all-features", "--test=random"]);
    cargo.args((!cfg!(debug_assertions)).then_some("--release"));
    let output = cargo.arg("--message-format=json").current_dir(ROOT).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut arguments = Vec::new();
    for line in String::from_utf8_lossy(&output.stdout).lines() {
        let artifact: Value = serde_json::from_str(line).unwrap();
        if let Some(name @ ("ll1" | "fastrand")) = artifact["target"]["name"].as_str() {
            let file = Path::new(artifact["filenames"][0].as_str().unwrap());
            arguments.push(format!("--extern={name}={}", file.display()));
            arguments.push(format!("-Ldependency={}", file.parent().unwrap().display()));
        }
    }
    arguments
}
