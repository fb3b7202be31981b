//! A crate for generated grammars, which shares this build's dependencies.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
const TEMPORARY: &str = env!("CARGO_TARGET_TMPDIR");

pub struct Package {
    folder: PathBuf,
}

impl Package {
    pub fn new(name: &str) -> Self {
        let folder = Path::new(TEMPORARY).join(name);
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
        Self { folder }
    }

    /// Runs Cargo with `program` as the crate's `main.rs`.
    pub fn cargo(&self, program: &str, arguments: &[&str]) -> Output {
        fs::write(self.folder.join("src/main.rs"), program).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--offline").current_dir(&self.folder);
        cargo.env("CARGO_TARGET_DIR", target()).output().unwrap()
    }

    pub fn executable(&self) -> PathBuf {
        target().join("debug").join(self.folder.file_name().unwrap())
    }
}

fn target() -> &'static Path {
    Path::new(TEMPORARY).parent().unwrap()
}

/// The seeds that `LL1_SEEDS` asks for, if it is set.
pub fn seeds_from_environment() -> Option<Range<u64>> {
    let seeds = std::env::var("LL1_SEEDS").ok()?;
    let (start, end) = seeds.split_once("..").expect("LL1_SEEDS is a range, such as 0..500");
    Some(start.parse().unwrap()..end.parse().unwrap())
}
