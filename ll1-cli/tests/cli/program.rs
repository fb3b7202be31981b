//! A scratch folder, and the programs that run in it.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

pub const LL1: &str = env!("CARGO_BIN_EXE_ll1");
pub const CHECKOUT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// It starts with `toy.ll1` in it. Its name has characters that a URI must escape.
pub struct Folder(pub PathBuf);

#[derive(Debug, PartialEq)]
pub struct Output {
    pub code: i32,
    pub stdout: String,
    pub stderr: String,
}

/// An example's program, which `cargo test` builds unless it is told to build only some targets.
pub fn example(name: &str) -> PathBuf {
    Path::new(LL1).with_file_name("examples").join(name)
}

impl Folder {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let name = format!("é {}-{}", std::process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let folder = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name));
        folder.write("toy.ll1", include_str!("toy.ll1"));
        folder
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.join(name)).unwrap()
    }

    pub fn command(&self, program: impl AsRef<Path>, arguments: &[&str]) -> Command {
        let mut command = Command::new(program.as_ref());
        command.current_dir(&self.0).args(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Runs `ll1` with the words of `line` as its arguments.
    pub fn ll1(&self, line: &str, input: impl AsRef<[u8]>) -> Output {
        self.run(LL1, &Vec::from_iter(line.split_whitespace()), input)
    }

    pub fn run(
        &self,
        program: impl AsRef<Path>,
        arguments: &[&str],
        input: impl AsRef<[u8]>,
    ) -> Output {
        let mut child = self.command(program, arguments).spawn().unwrap();
        // A program may end before it reads its input.
        _ = child.stdin.take().unwrap().write_all(input.as_ref());
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert!(!stderr.contains("panicked"), "{stderr}");
        Output { code: output.status.code().unwrap(), stdout, stderr }
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        _ = fs::remove_dir_all(&self.0);
    }
}

impl Output {
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!((self.code, self.stderr.as_str()), (0, ""));
        self.stdout
    }

    /// Checks the exit code, and the start of standard error.
    #[track_caller]
    pub fn fails(self, code: i32, start: &str) -> Self {
        assert!(
            self.code == code && self.stderr.starts_with(start),
            "{}: {}",
            self.code,
            self.stderr
        );
        self
    }
}
