//! Finds undeclared names before the program runs, with a visitor.

use ll1::{Error, Token};

use crate::grammar::visit::{self, Visit};
use crate::grammar::{Block, Program};

pub fn undeclared(program: &Program) -> Vec<Error> {
    let mut names = Names::default();
    names.visit_program(program);
    names.errors
}

#[derive(Default)]
struct Names<'src> {
    in_scope: Vec<&'src str>,
    errors: Vec<Error>,
}

impl<'src> Visit<'src> for Names<'src> {
    fn visit_block(&mut self, block: &'src Block<'src>) {
        let outer = self.in_scope.len();
        let constants = block.constants.iter().map(|constant| &constant.name);
        let variables = block.variables.iter();
        let procedures = block.procedures.iter().map(|procedure| &procedure.name);
        self.in_scope.extend(constants.chain(variables).chain(procedures).map(Token::text));
        visit::visit_block(self, block);
        self.in_scope.truncate(outer);
    }

    fn visit_name(&mut self, name: &'src Token<'src>) {
        if !self.in_scope.contains(&name.text()) {
            self.errors.push(Error::custom(name.span(), format!("`{name}` is not declared")));
        }
    }
}
