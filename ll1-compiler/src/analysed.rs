//! What the passes hand to code generation.

use crate::analysis::Sets;
use crate::bnf::Bnf;
use crate::grammar::Grammar;
use crate::lexer::Lexer;
use crate::shape::Shapes;
use crate::syntax::ast::Document;
use crate::table::Table;

/// All that is known of a grammar. Even one with errors has its types.
pub struct Analysed {
    /// The source, as the parser of grammars has read it.
    pub document: Document,
    pub grammar: Grammar,
    pub shapes: Shapes,
    pub lexer: Lexer,
    /// The rules before precedence and `#[rewrite]`.
    pub written: Bnf,
    pub written_sets: Sets,
    pub table: Table,
    /// Whether its notation, names, patterns and types are sound, whatever its conflicts.
    pub is_well_formed: bool,
}
