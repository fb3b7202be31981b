//! A grammar that is compiled again when one of its files changes on disk.
//!
//! While it has errors, the last version that had none stays in use.

use std::path::PathBuf;

use ll1_compiler::tools::Study;
use ll1_grammar::Compiled;

use crate::console::shown;
use crate::grammar_file::GrammarFile;
use crate::language::Language;
use crate::lsp::Change;
use crate::lsp::stamps::Stamps;
use crate::subject::{Subject, needs_rust};

pub struct WatchedGrammar {
    file: GrammarFile,
    included: Vec<PathBuf>,
    stamps: Stamps,
    /// A loaded grammar is never freed, so a version that compiles to the same is not loaded again.
    loaded: Option<(Compiled, Language)>,
    /// What is wrong with the version on disk.
    problem: Option<String>,
    is_problem_told: bool,
}

impl WatchedGrammar {
    pub fn new(file: GrammarFile) -> Result<Self, String> {
        let (included, stamps) = Default::default();
        let mut grammar =
            Self { file, included, stamps, loaded: None, problem: None, is_problem_told: false };
        let study = grammar.compile()?;
        grammar.problem = grammar.load(study).err();
        Ok(grammar)
    }

    pub fn language(&self) -> Option<&Language> {
        self.loaded.as_ref().map(|(_, language)| language)
    }

    pub fn poll(&mut self) -> Option<Change> {
        if self.stamps.are_stale() {
            let problem = self.compile().and_then(|study| self.load(study)).err();
            self.is_problem_told &= problem == self.problem;
            self.problem = problem;
            if self.problem.is_none() {
                return Some(Change::Reloaded);
            }
        }
        let is_told = std::mem::replace(&mut self.is_problem_told, true);
        self.problem.clone().filter(|_| !is_told).map(Change::Broken)
    }

    fn compile(&mut self) -> Result<Study, String> {
        // The stamps are taken first, so that a change during the compilation is seen next time.
        self.stamps = Stamps::default();
        self.included.iter().chain([&self.file.path]).for_each(|path| self.stamps.add(path));
        let study;
        (study, self.included) = self.file.compile()?;
        self.included.iter().for_each(|path| self.stamps.add(path));
        study.rust_lexer.map_or(Ok(study), |lexer| Err(needs_rust(lexer)))
    }

    fn load(&mut self, study: Study) -> Result<(), String> {
        let Some(compiled) = study.grammar else {
            self.stamps.add_folders();
            let (error, _) = &study.diagnostics[0];
            let (file, start) = (shown(error.location.file.as_ref()), error.location.start);
            let place = format!("{file}:{}:{}", start.line, start.column);
            return Err(format!(
                "the grammar has errors; the first is at {place}: {}",
                error.message
            ));
        };
        if self.loaded.as_ref().is_none_or(|(loaded, _)| *loaded != compiled)
            && let Subject::Language(language) = Subject::load(&compiled, None)
        {
            self.loaded = Some((compiled, language));
        }
        Ok(())
    }
}
