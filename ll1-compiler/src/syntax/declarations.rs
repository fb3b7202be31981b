//! `token`, `skip`, `soft`, `layout` and `extern token`.

use super::Cursor;
use super::ast::{
    Document, ExternBlock, ExternSymbol, LayoutDeclaration, PatternDeclaration, SoftDeclaration,
    TokenDeclaration,
};
use super::attributes::{AttributeTarget, Attributes};
use crate::source::{Kind, Loc};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declaration {
    Token,
    Skip,
    SkipNone,
    Soft,
    Layout,
    Extern,
}

impl Cursor<'_> {
    /// The declaration that starts at `index`. Its words are not reserved: rules may use them.
    pub fn declaration_at(&self, index: usize) -> Option<Declaration> {
        let is_quoted = matches!(self.kind(index + 1), Some(Kind::Quoted(_) | Kind::Bad));
        let is_assigned = self.is(index + 2, "=") || self.is(index + 2, ":");
        match (self.name_at(index)?, self.name_at(index + 1)) {
            ("token", Some(_)) if is_assigned && self.after_arrow(index + 2).is_none() => {
                Some(Declaration::Token)
            }
            ("skip", _) if is_quoted => Some(Declaration::Skip),
            ("skip", Some("none")) => Some(Declaration::SkipNone),
            ("soft", _) if is_quoted => Some(Declaration::Soft),
            ("layout", Some(_)) => Some(Declaration::Layout),
            ("extern", Some("token")) => Some(Declaration::Extern),
            _ => None,
        }
    }

    pub fn declaration(
        &mut self,
        kind: Declaration,
        attributes: Attributes,
        document: &mut Document,
    ) {
        self.at += 1;
        let read = match kind {
            Declaration::Extern => {
                document.externs.extend(self.extern_block(attributes));
                self.eat(";");
                return;
            }
            Declaration::Token => self.token(attributes, document),
            Declaration::Skip => {
                let raw = self.skip_attributes(attributes);
                self.pattern(None, raw, document)
            }
            Declaration::SkipNone => {
                self.allowed(attributes, AttributeTarget::Other);
                self.at += 1;
                document.skips_nothing = Some(Loc::of(self.at - 2..self.at));
                Some(())
            }
            Declaration::Layout => {
                self.allowed(attributes, AttributeTarget::Other);
                self.layout(document)
            }
            Declaration::Soft => {
                self.allowed(attributes, AttributeTarget::Other);
                self.soft(document)
            }
        };
        if read.is_none() {
            self.at = self.end_of_declaration();
            self.eat(";");
        } else if !self.eat(";") && !self.may_end_without_semicolon(self.at) {
            self.missing_semicolon(self.at, "this declaration");
        }
    }

    pub fn end_of_declaration(&self) -> usize {
        self.find(|index| self.is(index, ";") || index > self.at && self.starts_statement(index))
    }

    fn token(&mut self, attributes: Attributes, document: &mut Document) -> Option<()> {
        let mut token = self.token_head()?;
        let raw = self.token_attributes(attributes, AttributeTarget::Token, &mut token);
        if self.name_at(self.at).is_some() && self.name_at(self.at + 1) == Some("if") {
            document.splits.push(self.split(token, raw)?);
            return Some(());
        }
        self.pattern(Some(token), raw, document)
    }

    /// `Name =` or `Name: Type =`.
    fn token_head(&mut self) -> Option<TokenDeclaration> {
        let name = self.need(Cursor::eat_name, "a token's name")?;
        let mut ty = None;
        if self.eat(":") {
            let end = self.find(|index| self.is(index, "=") || self.is(index, ";"));
            ty = Some(self.user_type(end)?);
        }
        self.need(|cursor| cursor.eat("=").then_some(()), "`=`")?;
        Some(TokenDeclaration { ty, ..TokenDeclaration::named(name) })
    }

    fn pattern(
        &mut self,
        mut token: Option<TokenDeclaration>,
        raw: Option<Loc>,
        document: &mut Document,
    ) -> Option<()> {
        let pattern = self.need(Cursor::eat_quoted, "a pattern, such as r\"[a-z]+\"")?;
        let mut scan = None;
        if self.eat_keyword("scan") {
            let end = self.end_of_declaration().min(self.find(|index| self.is(index, "=>")));
            scan = Some(self.checked::<syn::Expr>(end, "a function")?);
        }
        if self.eat("=>") {
            let converter = self.checked::<syn::Expr>(self.end_of_declaration(), "a function")?;
            match &mut token {
                Some(token) if token.ty.is_some() => token.converter = Some(converter),
                _ => {
                    let error = self
                        .report
                        .error(converter.loc, "only a token with a type has a converter");
                    error.help("write `token Name: Type = r\"...\" => function;`");
                }
            }
        }
        document.patterns.push(PatternDeclaration { token, pattern, scan, raw });
        Some(())
    }

    fn soft(&mut self, document: &mut Document) -> Option<()> {
        let keywords: Vec<_> = std::iter::from_fn(|| self.eat_quoted()).collect();
        self.need(|cursor| cursor.eat_keyword("as").then_some(()), "another keyword, or `as`")?;
        let token = self.need(Cursor::eat_name, "a token's name")?;
        document.softs.push(SoftDeclaration { keywords, token });
        Some(())
    }

    fn layout(&mut self, document: &mut Document) -> Option<()> {
        let start = self.at - 1;
        let mut token = |what: &str, shown: &str| {
            let is_name =
                self.name_at(self.at) != Some("except") && !self.starts_statement(self.at);
            let name = is_name.then(|| self.eat_name()).flatten();
            if name.is_none() {
                self.expected(&format!("a name for {what}"))
                    .help("write `layout Newline Indent Dedent;`");
            }
            Some(TokenDeclaration { display: Some(shown.into()), ..TokenDeclaration::named(name?) })
        };
        let tokens = [
            token("the line break", "end of line")?,
            token("the indent", "an indented block")?,
            token("the dedent", "end of block")?,
        ];
        let loc = Loc::of(start..self.at);
        let mut brackets = Vec::new();
        if self.eat_keyword("except") {
            while brackets.is_empty() || matches!(self.kind(self.at), Some(Kind::Quoted(_))) {
                let opener = self.need(Cursor::eat_quoted, "brackets, such as `\"(\" \")\"`")?;
                let what = format!("the bracket that closes `{:?}`", opener.text);
                brackets.push([opener, self.need(Cursor::eat_quoted, &what)?]);
            }
        }
        if let Some(first) = document.layout.replace(LayoutDeclaration { tokens, brackets, loc }) {
            let error = self.report.error(loc, "a grammar has one `layout` at most");
            error.also(first.loc, "this is the first");
        }
        Some(())
    }

    fn extern_block(&mut self, attributes: Attributes) -> Option<ExternBlock> {
        let error = self.allowed(attributes, AttributeTarget::ExternBlock).pop();
        let error = error.and_then(|attribute| self.type_argument(&attribute));
        self.at += 1;
        let open = self.find(|index| self.is(index, ";") || self.after_group(index, '{').is_some());
        let ty = self.user_type(open);
        self.at = open;
        let after = self.need(|cursor| cursor.after_group(open, '{'), "`{`")?;
        self.at += 1;
        let mut entries = Vec::new();
        self.within(after - 1, |cursor| {
            while !cursor.is_done() {
                let (start, attributes) = (cursor.at, cursor.attributes());
                let lints = attributes.lints.clone();
                let symbol = match cursor.eat_quoted() {
                    Some(literal) => {
                        cursor.allowed(attributes, AttributeTarget::Other);
                        cursor.need(|cursor| cursor.eat("=").then_some(()), "`=`")?;
                        ExternSymbol::Literal(literal)
                    }
                    None => {
                        let mut token = cursor.token_head()?;
                        cursor.token_attributes(
                            attributes,
                            AttributeTarget::ExternToken,
                            &mut token,
                        );
                        ExternSymbol::Token(token)
                    }
                };
                let arm = cursor.extern_pattern()?;
                cursor.allow(&lints, start..cursor.at);
                entries.push((symbol, arm));
                cursor.eat(",");
            }
            Some(())
        });
        self.at = after;
        Some(ExternBlock { ty: ty?, error, entries })
    }

    /// In text, a statement also ends at the line that starts the next.
    pub fn may_end_without_semicolon(&self, next: usize) -> bool {
        self.source.is_text_at(next.saturating_sub(1))
            && self.source.words.get(next).is_none_or(|next| next.starts_line)
    }

    pub fn missing_semicolon(&mut self, next: usize, what: &str) {
        let error =
            self.report.error(Loc::of(next..next), format!("missing `;` at the end of {what}"));
        error.help("add `;` after this");
    }
}
