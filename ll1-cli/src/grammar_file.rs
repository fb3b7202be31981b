//! Compiles the grammar in a file, which is a grammar file or else a Rust file.

use std::path::PathBuf;
use std::{fs, thread};

use ll1_compiler::tools::{Study, study, study_rust};
use ll1_compiler::{FileSystem, SourceFile};

use crate::console::{shown, unreadable};

/// Twice the stack on which rustc runs the macro.
const COMPILER_STACK: usize = 16 << 20;

pub struct GrammarFile {
    pub path: PathBuf,
    pub module: Option<String>,
}

impl GrammarFile {
    /// What the compiler makes of the file, and the other files that it read.
    pub fn compile(&self) -> Result<(Study, Vec<PathBuf>), String> {
        let bytes = fs::read(&self.path).map_err(|error| unreadable(&self.path, &error))?;
        let file = SourceFile::from_bytes(&self.path.to_string_lossy(), bytes)?;
        if self.path.extension().is_some_and(|extension| extension == "rs") {
            return on_compiler_thread(|| study_rust(&file, self.module.as_deref()))?;
        }
        if self.module.is_some() {
            return Err(format!("`--module` is for a Rust file, not for `{}`", shown(&self.path)));
        }
        on_compiler_thread(|| {
            let mut files = FileSystem::default();
            (study(&file, &mut files), files.paths().map(PathBuf::from).collect())
        })
    }
}

/// The compiler lexes Rust with `proc_macro2`, which keeps all such text until its thread ends. With
/// a thread for each compilation, a server does not grow with every keystroke.
pub fn on_compiler_thread<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(COMPILER_STACK).spawn_scoped(scope, work);
        let thread = thread.map_err(|error| format!("cannot start a thread: {error}"))?;
        thread.join().map_err(|_| "the grammar compiler crashed, which is a bug in ll1".into())
    })
}
