//! Compile errors and warnings, in folders by kind of mistake.
//!
//! The `.stderr` files hold rustc's words as well as ours, so they are compared exactly only on
//! the compiler that made them, or with `LL1_UI=exact`. Otherwise, or with `LL1_UI=messages`, each
//! case must fail to compile and give ll1's own messages. `TRYBUILD=overwrite` renews the files.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

const SNAPSHOT_COMPILER: &str = "rustc 1.95.";
const CASES: &str = "tests/ui";
/// Names a copy of the cases whose snapshots this process is to write.
const RECORD_IN: &str = "LL1_UI_RECORD_IN";

#[test]
fn mistakes_are_refused() {
    if let Some(copy) = env::var_os(RECORD_IN) {
        return compile(Path::new(&copy));
    }
    // `grammar_file!` starts at the root of the package, which here is one that trybuild makes.
    let package = target_directory().join("tests/trybuild").join(env!("CARGO_PKG_NAME"));
    copy_files(&Path::new(CASES).join("files"), &package.join("grammars"), "ll1");
    let is_exact = match env::var("LL1_UI").as_deref() {
        Ok("exact") => true,
        Ok("messages") => false,
        Ok(other) => panic!("LL1_UI is `exact` or `messages`, not `{other}`"),
        Err(_) => output_of("RUSTC", "rustc", &["--version"]).starts_with(SNAPSHOT_COMPILER),
    };
    if is_exact { compile(Path::new(CASES)) } else { compare_messages() }
}

/// Each `text` block of these pages that starts as an error does is a part of some snapshot.
#[test]
fn the_manual_quotes_real_messages() {
    let snapshots: Vec<String> =
        snapshots().iter().map(|path| own_lines(&read(path)).join("\n")).collect();
    let pages = ["README.md", "docs/conflicts.md"].map(|page| read(Path::new(page))).concat();
    let blocks = pages.split("```text\n").filter_map(|rest| rest.split("```").next());
    let quotes: Vec<&str> = blocks.filter(|block| block.starts_with("error: ")).collect();
    assert!(!quotes.is_empty());
    for quote in quotes {
        let lines = own_lines(quote).join("\n");
        let is_real = |snapshot: &String| unnumbered(snapshot).contains(&unnumbered(&lines));
        assert!(snapshots.iter().any(is_real), "no case gives this message:\n{quote}");
    }
}

fn compile(cases: &Path) {
    trybuild::TestCases::new().compile_fail(cases.join("*/*.rs"));
}

/// trybuild reads its mode from the environment, so a second process records today's output.
fn compare_messages() {
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join("ui");
    _ = fs::remove_dir_all(&copy);
    let in_copy = |path: &Path| copy.join(path.strip_prefix(CASES).unwrap());
    entries(Path::new(CASES)).for_each(|folder| copy_files(&folder, &in_copy(&folder), "rs"));
    let recorded = Command::new(env::current_exe().unwrap())
        .args(["--exact", "mistakes_are_refused"])
        .env(RECORD_IN, &copy)
        .env("TRYBUILD", "overwrite")
        .output()
        .unwrap();
    assert!(recorded.status.success(), "{}", String::from_utf8_lossy(&recorded.stderr));
    for snapshot in snapshots() {
        let (expected, actual) = (read(&snapshot), read(&in_copy(&snapshot)));
        let lines = own_lines(&expected);
        assert!(!lines.is_empty(), "{} has nothing to compare", snapshot.display());
        for line in lines {
            assert!(actual.contains(line), "{} lacks `{line}`:\n{actual}", snapshot.display());
        }
    }
}

/// The lines that ll1 wrote, less its excerpts, and the codes of rustc's own errors.
fn own_lines(stderr: &str) -> Vec<&str> {
    let mut lines = Vec::new();
    for message in stderr.split("\n\n") {
        let Some((headline, rest)) = message.split_once('\n') else { continue };
        if let Some(coded) = headline.strip_prefix("error[") {
            lines.extend(coded.split(']').next());
        } else if let Some(text) = headline.strip_prefix("error: ") {
            lines.push(text.split_once("::warning`: ").map_or(text, |(_, note)| note));
            let is_excerpt = |line: &&str| {
                line.starts_with(|c: char| c.is_ascii_digit() || "|=".contains(c))
                    && line.contains(['|', '='])
            };
            let is_rustcs = |line: &&str| {
                is_excerpt(line) || ["-->", "note:", "..."].iter().any(|it| line.starts_with(it))
            };
            lines.extend(rest.lines().map(str::trim).filter(|line| !is_rustcs(line)));
        }
    }
    lines
}

/// A page counts lines from the start of its example.
fn unnumbered(text: &str) -> String {
    let parts = text.split("(line ");
    parts.map(|part| part.trim_start_matches(|c: char| c.is_ascii_digit())).collect()
}

fn snapshots() -> Vec<PathBuf> {
    entries(Path::new(CASES)).flat_map(|folder| files(&folder, "stderr")).collect()
}

fn copy_files(from: &Path, to: &Path, extension: &str) {
    fs::create_dir_all(to).unwrap();
    for file in files(from, extension) {
        fs::copy(&file, to.join(file.file_name().unwrap())).unwrap();
    }
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    entries(folder).filter(|path| path.extension().is_some_and(|e| e == extension)).collect()
}

fn entries(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path())
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

fn target_directory() -> PathBuf {
    let metadata = output_of("CARGO", "cargo", &["metadata", "--no-deps", "--format-version=1"]);
    let metadata: serde_json::Value = serde_json::from_str(&metadata).unwrap();
    metadata["target_directory"].as_str().unwrap().into()
}

fn output_of(variable: &str, default: &str, arguments: &[&str]) -> String {
    let program = env::var_os(variable).unwrap_or(default.into());
    String::from_utf8(Command::new(program).args(arguments).output().unwrap().stdout).unwrap()
}
