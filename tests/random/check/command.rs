//! The `ll1` command, on the same Rust file, against the parser that rustc made of that file.
//!
//! The command is built in a workspace of its own, so this runs only if `LL1_COMMAND` has its path.

use std::collections::BTreeSet;
use std::process::Command;
use std::{env, fs};

use ll1::Recovery;

use super::Case;
use crate::grammar::Lexer;

/// About how many of a grammar's texts are tried.
const TEXTS: usize = 40;

impl Case<'_> {
    pub(super) fn agrees_with_the_command(&self, seed: u64, texts: &BTreeSet<String>) {
        let Some(program) = env::var_os("LL1_COMMAND") else { return };
        let folder = env::current_exe().unwrap().with_file_name(format!("texts{seed}"));
        fs::create_dir_all(&folder).unwrap();
        let mut command = Command::new(program);
        command.current_dir(&folder).args(["parse", "--dot", &format!("../grammar{seed}.rs")]);

        let (mut trees, mut errors) = (String::new(), Vec::new());
        for (name, text) in texts.iter().enumerate().step_by(texts.len().div_ceil(TEXTS)) {
            fs::write(folder.join(name.to_string()), text).unwrap();
            command.arg(name.to_string());
            let tree = (self.subject.syntax_tree)(text, Recovery::default());
            trees += &format!("{}\n", tree.dot());
            for error in tree.errors() {
                errors.push(format!("error: {}", error.message()));
                errors.push(format!("--> {name}:{}", error.line()));
            }
        }
        let output = command.output().expect("`LL1_COMMAND` is the path of a program");
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        if self.grammar.lexicon.lexer == Lexer::Extern {
            return assert!(
                stderr.starts_with("error: this grammar has `extern token`"),
                "{stderr}"
            );
        }
        let shown = stderr.lines().filter_map(|line| match line.trim_start() {
            place if place.starts_with("--> ") => Some(place.rsplit_once(':')?.0),
            _ => line.starts_with("error: ").then_some(line),
        });
        assert_eq!(Vec::from_iter(shown), errors);
        assert_eq!(stdout, trees);
        assert_eq!(output.status.code(), Some(i32::from(!errors.is_empty())));
    }
}
