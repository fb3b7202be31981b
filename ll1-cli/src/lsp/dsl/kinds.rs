//! The kinds of names that editors have colours and icons for.

use gen_lsp_types::{CompletionItemKind, SymbolKind};

#[derive(Clone, Copy)]
pub enum NameKind {
    Variable,
    Constant,
    Parameter,
    Field,
    Function,
    Type,
    Module,
}

impl NameKind {
    /// The kind in `#[defines]` is the author's own word. One that is not known here is a variable.
    pub fn of(word: &str) -> Self {
        match word.to_ascii_lowercase().as_str() {
            "constant" | "const" => Self::Constant,
            "parameter" | "argument" => Self::Parameter,
            "field" | "property" | "key" | "column" => Self::Field,
            "function" | "procedure" | "method" | "macro" | "rule" => Self::Function,
            "type" | "class" | "struct" | "enum" | "interface" | "table" => Self::Type,
            "module" | "namespace" | "package" => Self::Module,
            _ => Self::Variable,
        }
    }

    pub fn symbol(self) -> SymbolKind {
        match self {
            Self::Variable | Self::Parameter => SymbolKind::Variable,
            Self::Constant => SymbolKind::Constant,
            Self::Field => SymbolKind::Field,
            Self::Function => SymbolKind::Function,
            Self::Type => SymbolKind::Class,
            Self::Module => SymbolKind::Module,
        }
    }

    pub fn completion(self) -> CompletionItemKind {
        match self {
            Self::Variable | Self::Parameter => CompletionItemKind::Variable,
            Self::Constant => CompletionItemKind::Constant,
            Self::Field => CompletionItemKind::Field,
            Self::Function => CompletionItemKind::Function,
            Self::Type => CompletionItemKind::Class,
            Self::Module => CompletionItemKind::Module,
        }
    }
}
