//! Real Lua files, and one-token corruptions of them.

use std::collections::BTreeSet;
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;
use std::process::Command;

use fastrand::Rng;
use ll1::inspect::SyntaxKind;

use crate::grammar::{GRAMMAR, parse};

const PACKAGES: [&str; 3] = ["lua-penlight", "luarocks", "nmap-common"];

/// One of each kind of token.
const TOKENS: &str = "name 42 'text' and break do else elseif end false for function goto if in \
    local nil not or repeat return then true until while \
    + - * / % ^ # & ~ | << >> // == ~= <= >= < > = ( ) { } [ ] :: ; : , . .. ...";

pub struct File {
    pub path: PathBuf,
    pub text: String,
}

/// Every `.lua` file of the packages, once however many links it has.
pub fn files() -> Vec<File> {
    let listed = Command::new("dpkg").arg("-L").args(PACKAGES).output().expect("dpkg runs");
    assert!(listed.status.success(), "install {PACKAGES:?}");
    let listed = String::from_utf8(listed.stdout).unwrap();
    let paths = listed.lines().filter(|path| path.ends_with(".lua"));
    let paths: BTreeSet<_> = paths.map(|path| std::fs::canonicalize(path).unwrap()).collect();
    assert!(paths.len() > 200, "the packages have only {} Lua files", paths.len());
    let read = |path| File { text: std::fs::read_to_string(&path).unwrap(), path };
    paths.into_iter().map(read).collect()
}

/// A valid file, with the places where it can be corrupted.
pub struct Subject {
    pub file: File,
    tokens: Vec<Range<usize>>,
    statement_starts: Vec<usize>,
}

/// The files with at least this many top-level statements.
pub fn subjects(least_statements: usize) -> Vec<Subject> {
    let subjects = files().into_iter().map(Subject::new);
    subjects.filter(|subject| subject.statement_starts.len() >= least_statements).collect()
}

impl Subject {
    fn new(file: File) -> Self {
        let tree = GRAMMAR.syntax_tree(&file.text);
        let tokens = tree.leaves().filter(|leaf| matches!(leaf.kind(), SyntaxKind::Token(_)));
        let tokens = tokens.map(|token| token.span().range()).collect();
        let block = parse(&file.text).unwrap().block;
        let spans = block.stats.iter().map(|stat| stat.span());
        let spans = spans.chain(block.ret.iter().map(|ret| ret.span()));
        let statement_starts = spans.map(|span| span.start).collect();
        drop(block);
        Self { file, tokens, statement_starts }
    }

    /// An edit of this kind. Each token of the file is as likely a place as any other, and each
    /// kind of token as likely to be put there.
    pub fn edit(&self, kind: Kind, rng: &mut Rng) -> Edit {
        let token = rng.choice(&self.tokens).unwrap().clone();
        let new = rng.choice(TOKENS.split(' ').collect::<Vec<_>>()).unwrap();
        match kind {
            Kind::Delete => Edit { old: token, new: "" },
            Kind::Insert => Edit { old: token.start..token.start, new },
            Kind::Replace => Edit { old: token, new },
        }
    }

    /// The number of the top-level statement that an edit lies in.
    pub fn statement_of(&self, edit: &Edit) -> usize {
        self.statement_starts.partition_point(|&start| start <= edit.old.start)
    }

    /// The text after `edits`, which are in order. Spaces keep each from joining its neighbours.
    pub fn edited(&self, edits: &[&Edit]) -> String {
        let mut text = self.file.text.clone();
        for edit in edits.iter().rev() {
            text.replace_range(edit.old.clone(), &format!(" {} ", edit.new));
        }
        text
    }

    pub fn describe(&self, edit: &Edit) -> impl fmt::Display {
        let File { path, text } = &self.file;
        let line = 1 + text[..edit.old.start].matches('\n').count();
        format!("{}:{line}: {:?} to {:?}", path.display(), &text[edit.old.clone()], edit.new)
    }
}

#[derive(Clone, Copy)]
pub enum Kind {
    Delete,
    Insert,
    Replace,
}

impl Kind {
    /// Each kind in turn.
    pub fn nth(n: usize) -> Self {
        [Self::Delete, Self::Insert, Self::Replace][n % 3]
    }
}

pub struct Edit {
    pub old: Range<usize>,
    new: &'static str,
}
