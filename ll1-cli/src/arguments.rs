//! The command line. Its doc comments are the text of `--help`.
//!
//! `G` is the part that names the grammar, which a program with a grammar of its own does not have.

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};

use crate::grammar_file::GrammarFile;
use crate::subject::Origin;

#[derive(Parser)]
#[command(after_help = "The exit code is 0, or 1 for errors in the grammar or the input, \
                        or 2 for a wrong call or an unreadable file.")]
pub struct Arguments<G: Args> {
    #[command(subcommand)]
    pub command: Command<G>,
}

#[derive(Subcommand)]
pub enum Command<G: Args> {
    /// Print only errors and warnings
    Check {
        #[command(flatten)]
        grammar: G,
        /// The files to check; `-` is standard input
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Print the tree of each file, or its errors
    Parse {
        #[command(flatten)]
        grammar: G,
        #[command(flatten)]
        inputs: Inputs,
        #[command(flatten)]
        form: TreeFlags,
    },
    /// Print FIRST and FOLLOW of each rule
    Sets {
        #[command(flatten)]
        grammar: G,
    },
    /// Print the numbered productions and the LL(1) table
    Table {
        #[command(flatten)]
        grammar: G,
    },
    /// Print each move of the parser
    Trace {
        #[command(flatten)]
        grammar: G,
        #[command(flatten)]
        inputs: Inputs,
    },
    /// Print random texts that the grammar accepts
    Sentences {
        #[command(flatten)]
        grammar: G,
        #[command(flatten)]
        options: SentenceOptions,
    },
    /// Print an HTML page with a diagram of each rule
    Railroad {
        #[command(flatten)]
        grammar: G,
    },
    /// Format files in place
    Fmt {
        #[command(flatten)]
        grammar: G,
        #[command(flatten)]
        inputs: Inputs,
        /// Change nothing; list the files that would change, and exit with 1 if there are any
        #[arg(long)]
        check: bool,
    },
    /// Run a language server on standard input and output
    Lsp {
        #[command(flatten)]
        grammar: G,
        /// Has no effect; some editors pass it to every server
        #[arg(long, hide = true)]
        stdio: bool,
    },
}

#[derive(Args)]
pub struct GrammarArguments {
    /// A grammar file, or a Rust file with a `grammar!` in it
    #[arg(required = true)]
    grammar: Option<PathBuf>,
    /// The module that holds the grammar, in a Rust file with several
    #[arg(long, requires = "grammar")]
    module: Option<String>,
}

#[derive(Args)]
pub struct NoArguments {}

#[derive(Args)]
pub struct Inputs {
    /// The files to read; without any, or for `-`, standard input
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,
    /// Read the input as this `#[start]` rule
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
}

#[derive(Args)]
#[group(multiple = false)]
pub struct TreeFlags {
    /// Print one line of JSON for each file, with its errors and its tree
    #[arg(long)]
    json: bool,
    /// Print the tree for Graphviz
    #[arg(long)]
    dot: bool,
    /// Print only errors
    #[arg(long, short)]
    quiet: bool,
}

#[derive(Clone, Copy)]
pub enum TreeForm {
    Indented,
    Json,
    Dot,
    Quiet,
}

#[derive(Args)]
pub struct SentenceOptions {
    /// How many to print
    #[arg(long, short = 'n', default_value_t = 10)]
    pub count: usize,
    /// The same seed gives the same sentences
    #[arg(long, default_value_t = 0)]
    pub seed: u64,
    /// About how many tokens a sentence may have
    #[arg(long, value_name = "TOKENS", default_value_t = 50)]
    pub size: usize,
    /// Make sentences of this `#[start]` rule
    #[arg(long, value_name = "RULE")]
    pub start: Option<String>,
    /// Print each as a JSON string, so that it takes one line
    #[arg(long)]
    pub json: bool,
}

impl GrammarArguments {
    pub fn origin(self) -> Origin {
        match self.grammar {
            Some(path) => Origin::File(GrammarFile { path, module: self.module }),
            None => Origin::Absent,
        }
    }
}

impl TreeFlags {
    pub fn form(&self) -> TreeForm {
        match self {
            Self { json: true, .. } => TreeForm::Json,
            Self { dot: true, .. } => TreeForm::Dot,
            Self { quiet: true, .. } => TreeForm::Quiet,
            _ => TreeForm::Indented,
        }
    }
}
