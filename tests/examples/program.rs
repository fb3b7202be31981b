use std::collections::HashMap;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// This test's own features, so that Cargo finds the examples already built.
const FEATURES: [(&str, bool); 6] = [
    ("arena", cfg!(feature = "arena")),
    ("format", cfg!(feature = "format")),
    ("miette", cfg!(feature = "miette")),
    ("railroad", cfg!(feature = "railroad")),
    ("render", cfg!(feature = "render")),
    ("serde", cfg!(feature = "serde")),
];

/// Each example's executable. `cargo test --test examples` alone would leave them stale.
static EXAMPLES: LazyLock<HashMap<String, PathBuf>> = LazyLock::new(|| {
    let examples = built(&["--examples"]).into_iter().filter_map(|artifact| {
        let name = artifact["target"]["name"].as_str()?;
        Some((name.into(), artifact["executable"].as_str()?.into()))
    });
    examples.collect()
});

/// Cargo's messages about all that it needed for a debug build of `targets`.
pub fn built(targets: &[&str]) -> Vec<serde_json::Value> {
    let features = FEATURES.iter().filter(|(_, is_on)| *is_on).map(|(name, _)| ["-F", name]);
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--message-format=json-render-diagnostics"]);
    let output = cargo.args(targets).args(features.flatten()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter();
    messages.map(Result::unwrap).collect()
}

/// Standard output after exit code 0, or standard error after exit code 1. All else is a crash.
pub fn run(example: &str, arguments: &[&str]) -> Result<String, String> {
    run_typing(example, arguments, "")
}

/// The same, with a few lines on standard input.
pub fn run_typing(example: &str, arguments: &[&str], typed: &str) -> Result<String, String> {
    let mut command = Command::new(&EXAMPLES[example]);
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut program = command.spawn().unwrap();
    program.stdin.take().unwrap().write_all(typed.as_bytes()).unwrap();
    let output = program.wait_with_output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr]
        .map(|bytes| String::from_utf8(bytes).unwrap().trim_end().to_string());
    match output.status.code() {
        Some(0) if stderr.is_empty() => Ok(stdout),
        Some(1) if !stderr.is_empty() => Err(stderr),
        _ => panic!("{example} ended with {}: {stderr}", output.status),
    }
}

/// Runs an example on a file with these contents, which its errors call `FILE`.
pub fn run_on(example: &str, contents: impl AsRef<[u8]>) -> Result<String, String> {
    static FILES: AtomicUsize = AtomicUsize::new(0);
    let (process, number) = (std::process::id(), FILES.fetch_add(1, Ordering::Relaxed));
    let path = format!("{}/input-{process}-{number}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, contents).unwrap();
    let result = run(example, &[&path]);
    std::fs::remove_file(&path).unwrap();
    result.map_err(|errors| errors.replace(&path, "FILE"))
}
