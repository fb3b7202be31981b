//! The inputs, as files that the workers read.

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};
use common::generate::{arithmetic, contextual, json, lua, statements};
use common::protocol::Language;

use crate::corpus;
use crate::options::Options;
use crate::workspace::Workspace;

/// A way to generate a workload at any size.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub name: &'static str,
    pub language: Language,
    pub generate: fn(size: usize) -> String,
    /// The usual size: in tokens for arithmetic, and otherwise in bytes.
    pub size: usize,
}

impl Recipe {
    const fn json(name: &'static str, generate: fn(usize) -> String) -> Self {
        Self { name, language: Language::Json, generate, size: 2_000_000 }
    }
}

pub const JSON_NUMBERS: Recipe = Recipe::json("json-numbers", json::numbers);
pub const JSON_STRUCTURE: Recipe = Recipe::json("json-structure", json::structure);
pub const JSON_STRINGS: Recipe = Recipe::json("json-strings", json::strings);
pub const ARITHMETIC: Recipe = Recipe {
    name: "arithmetic",
    language: Language::Arithmetic,
    generate: arithmetic::program,
    size: 1_000_000,
};
pub const LUA: Recipe =
    Recipe { name: "lua", language: Language::Lua, generate: lua::module, size: 2_000_000 };

pub const TOML_SETTINGS: Recipe = Recipe {
    name: "toml-settings",
    language: Language::Toml,
    generate: contextual::toml_settings,
    size: 1_000_000,
};
const TOML_LOCK: Recipe =
    Recipe { name: "toml-lock", generate: contextual::toml_lock, ..TOML_SETTINGS };

pub const BY_TWO: Recipe = Recipe {
    name: "decide-by-two",
    language: Language::Names,
    generate: statements::to_names,
    size: 2_000_000,
};
const ONE_TRIAL: Recipe = Recipe {
    name: "decide-one-trial",
    language: Language::Paths,
    generate: statements::one_call,
    size: 4_000_000,
};
pub const MANY_TRIALS: Recipe = Recipe {
    name: "decide-many-trials",
    generate: statements::to_paths,
    size: 2_000_000,
    ..ONE_TRIAL
};

const BY_GROUP: Recipe = Recipe {
    name: "decide-by-group",
    language: Language::Lambdas,
    generate: statements::lambdas,
    size: 2_000_000,
};
pub const NESTED_GROUPS: Recipe =
    Recipe { name: "decide-nested-groups", generate: statements::nested_tuples, ..BY_GROUP };

pub const LONE_BRACES: Recipe = Recipe {
    name: "template-lone-braces",
    language: Language::Template,
    generate: contextual::lone_braces,
    size: 2_000_000,
};
pub const BLANK_LINES: Recipe = Recipe {
    name: "layout-blank-lines",
    language: Language::Blocks,
    generate: contextual::blank_lines,
    size: 2_000_000,
};

pub const REAL_LUA: &str = "lua-debian";

pub struct Workload {
    pub name: String,
    pub language: Language,
    pub path: PathBuf,
    pub bytes: u64,
}

impl Workload {
    /// The generated workloads and the given files, as far as the options select them.
    pub fn selected(workspace: &Workspace, options: &Options) -> Result<Vec<Self>> {
        let mut workloads = Vec::new();
        for recipe in
            [JSON_NUMBERS, JSON_STRUCTURE, JSON_STRINGS, ARITHMETIC, TOML_LOCK, TOML_SETTINGS]
                .into_iter()
                .chain([BY_TWO, BY_GROUP, ONE_TRIAL, MANY_TRIALS])
        {
            workloads.push(Self::generate(workspace, recipe)?);
        }
        for path in data_files()?.iter().chain(&options.files) {
            let name = path.file_stem().unwrap_or_default().to_string_lossy();
            workloads.push(Self::from_file(&format!("json-{name}"), Language::Json, path)?);
        }
        let borrowed = workloads.iter().filter_map(Self::borrowed).collect::<Vec<_>>();
        workloads.extend(borrowed);
        if options.wants_workload(REAL_LUA) {
            workloads.push(Self::real_lua(workspace)?);
        }
        workloads.retain(|workload| options.wants_workload(&workload.name));
        Ok(workloads)
    }

    pub fn real_lua(workspace: &Workspace) -> Result<Self> {
        let path = workspace.output_dir("inputs")?.join(REAL_LUA);
        let files = corpus::lua_files().with_context(|| {
            format!("{REAL_LUA} needs Debian's {}", corpus::PACKAGES.join(", "))
        })?;
        fs::write(&path, files)?;
        Self::from_file(REAL_LUA, Language::Lua, &path)
    }

    /// The same JSON, to be read without copying.
    fn borrowed(&self) -> Option<Self> {
        let name = format!("borrowed-{}", self.name.strip_prefix("json-")?);
        Some(Self { name, language: Language::BorrowedJson, path: self.path.clone(), ..*self })
    }

    pub fn generate(workspace: &Workspace, recipe: Recipe) -> Result<Self> {
        let file = format!("{}-{}", recipe.name, recipe.size);
        let path = workspace.output_dir("inputs")?.join(file);
        fs::write(&path, (recipe.generate)(recipe.size))?;
        Self::from_file(recipe.name, recipe.language, &path)
    }

    fn from_file(name: &str, language: Language, path: &Path) -> Result<Self> {
        let metadata = fs::metadata(path).with_context(|| cannot_read(path))?;
        Ok(Self { name: name.to_owned(), language, path: path.to_owned(), bytes: metadata.len() })
    }
}

/// The JSON files in `$LL1_DATA/json-bench`.
fn data_files() -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    if let Some(data) = env::var_os("LL1_DATA") {
        let dir = Path::new(&data).join("json-bench");
        for entry in fs::read_dir(&dir).with_context(|| cannot_read(&dir))? {
            files.push(entry?.path());
        }
    }
    files.retain(|path| path.extension().is_some_and(|extension| extension == "json"));
    files.sort();
    Ok(files)
}

fn cannot_read(path: &Path) -> String {
    format!("could not read {}", path.display())
}
