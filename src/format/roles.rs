//! The part that each element of each alternative plays in the layout, worked out from the shape of
//! the grammar and from its hints. No word of any language appears here.
//!
//! ```text
//! "if"  Expr  "then"  Block  ("else" Block)?  "end"        Name  "("     Expr* % ","  ")"
//!       Plain LinedUp Body   Clause           End                Opener  Inside       Closer
//! ```

use alloc::vec;
use alloc::vec::Vec;

use ll1_grammar::ebnf::{
    Alternative, AlternativeId, Element, Fixity, Hint, RuleKind, Site, Symbol,
};

use super::Language;
use super::shapes::Shapes;
use super::spelling::{Bracket, Spelling};
use super::statements::Statements;

pub(super) struct Roles {
    pub shapes: Shapes,
    alternatives: Vec<Vec<Construct>>,
}

/// The roles in one alternative.
pub(super) struct Construct {
    pub elements: Vec<Role>,
    /// Whether it starts with an operand that it continues, as a call does.
    pub is_left_recursive: bool,
    /// Whether it has a body or a clause.
    pub is_compound: bool,
    /// Whether it joins operands with operators.
    pub is_chain: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Role {
    pub position: Position,
    /// It applies where the element matched a single word.
    pub affix: Affix,
    /// Whether each match of its symbol is a statement, or a sequence of them.
    pub starts_statement: bool,
    /// Whether it is one statement of a sequence.
    pub is_statement: bool,
}

/// Where a line goes that starts with the element.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Position {
    /// It continues the item that it is in.
    #[default]
    Plain,
    Opener {
        holds_list: bool,
    },
    /// It stands between brackets of its own alternative.
    Inside,
    Closer,
    /// It is indented from its construct, with no brackets around it.
    Body,
    /// It is lined up with its construct, and a long line may break before it.
    Clause,
    /// It is lined up with its construct.
    LinedUp,
    /// It is the keyword that closes its construct.
    End,
}

/// How a word holds on to its neighbours.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Affix {
    #[default]
    None,
    Prefix,
    /// A sign before one operand. It is a prefix unless it continues another operand.
    Sigil,
    Postfix,
    Infix,
    /// The opening bracket of an operand, such as a list or an expression in parentheses.
    Group,
    /// The opening bracket of a call, an index or type arguments.
    Call,
    /// The same, where a keyword may stand for the name.
    Parameters,
    Closer,
}

impl Roles {
    pub fn of(language: &Language) -> Self {
        let shapes = Shapes::of(language);
        let statements = Statements::of(&shapes, language.job.start);
        let (ebnf, shapes_ref) = (shapes.ebnf, &shapes);
        let alternatives = ebnf.rule_ids().map(|rule| {
            let analyse = |(id, alternative): (_, &'static Alternative)| {
                let elements = &alternative.elements[..];
                Analysis { shapes: shapes_ref, statements: &statements, id, alternative, elements }
                    .construct()
            };
            ebnf.alternatives_of(rule).map(analyse).collect()
        });
        Self { alternatives: alternatives.collect(), shapes }
    }

    pub fn construct(&self, id: AlternativeId) -> &Construct {
        &self.alternatives[id.rule.0 as usize][id.index as usize]
    }

    pub fn element(&self, Site { alternative, slot }: Site) -> (&'static Element, Role) {
        let position = slot.position as usize;
        (
            &self.shapes.ebnf[alternative].elements[position],
            self.construct(alternative).elements[position],
        )
    }
}

struct Analysis<'a> {
    shapes: &'a Shapes,
    statements: &'a Statements,
    id: AlternativeId,
    alternative: &'a Alternative,
    elements: &'a [Element],
}

impl Analysis<'_> {
    fn construct(&self) -> Construct {
        let mut roles = vec![Role::default(); self.elements.len()];
        let is_left_recursive = self.shapes.can_start_with(self.elements, self.id.rule);
        self.mark_signs(&mut roles, is_left_recursive);
        self.mark_brackets(&mut roles);
        for at in 0..roles.len() {
            roles[at].is_statement = self.statements.is_item(self.shapes, self.id, at);
            roles[at].starts_statement = self.statements.holds_statements(self.shapes, self.id, at);
            if self.elements[at].hints.has(Hint::Indent) && roles[at].position != Position::Inside {
                roles[at].position = Position::Body;
            } else if roles[at].position == Position::Plain && roles[at].affix != Affix::Infix {
                roles[at].position = self.position(at, &roles[..at]);
            }
        }
        for at in 1..roles.len().saturating_sub(1) {
            // A keyword such as `then` opens a body, and a line should not break before it.
            let is_keyword = self.shapes.fixed(&self.elements[at]) == Some(Spelling::Keyword);
            let has_body = roles[at..].iter().any(|role| role.position == Position::Body);
            if is_keyword
                && has_body
                && roles[at - 1].position != Position::Body
                && roles[at].affix != Affix::Infix
            {
                roles[at].position = Position::LinedUp;
            }
        }
        let is_part = |role: &Role| {
            matches!(role.position, Position::Body | Position::Clause | Position::End)
        };
        let has_operator = roles.iter().any(|role| role.affix == Affix::Infix);
        let has_tail = (0..roles.len()).any(|at| self.is_chain_list(at));
        Construct {
            is_compound: roles.iter().any(is_part),
            is_chain: has_operator || has_tail,
            is_left_recursive,
            elements: roles,
        }
    }

    fn mark_signs(&self, roles: &mut [Role], is_left_recursive: bool) {
        let (shapes, last) = (self.shapes, self.elements.len().saturating_sub(1));
        let fixity = self.alternative.operator.map(|operator| operator.fixity);
        let is_own = |element: &Element| element.symbol.rule() == Some(self.id.rule);
        let is_operation = match (fixity, self.elements) {
            (Some(fixity), _) => !matches!(fixity, Fixity::Prefix | Fixity::Postfix),
            (None, [first, _, .., last])
                if first.symbol.rule().is_some() && last.symbol.rule().is_some() =>
            {
                !shapes.is_mark(first.symbol) && (is_left_recursive || is_own(last))
            }
            _ => false,
        };
        for (at, element) in
            self.elements.iter().enumerate().filter(|(_, it)| shapes.is_mark(it.symbol))
        {
            let (before, after) = (&self.elements[..at], &self.elements[at + 1..]);
            let is_sign = shapes.starts_with(element.symbol, Spelling::is_sign);
            let is_member = shapes.starts_with(element.symbol, |it| it == Spelling::Dot);
            let is_ending = |it: &Element| {
                shapes.starts_with(it.symbol, Spelling::is_terminator)
                    || it.is_optional() && shapes.is_mark(it.symbol)
            };
            roles[at].affix = match at {
                _ if last == 0 => Affix::None,
                0 if fixity == Some(Fixity::Prefix) => Affix::Prefix,
                0 if self.is_tail() => Affix::Infix,
                0 if is_member || !is_sign => Affix::None,
                0 if element.is_optional()
                    || shapes.can_start_with(after, self.id.rule) && last == 1 =>
                {
                    Affix::Prefix
                }
                0 if after[1..].iter().all(Element::is_optional) => Affix::Sigil,
                0 => Affix::None,
                _ if is_operation && at < last && !is_member && (is_sign || at == 1) => {
                    Affix::Infix
                }
                _ if is_sign && after.iter().all(is_ending) => Affix::Postfix,
                _ if shapes.text(element) == ":"
                    && shapes.starts_with(after[0].symbol, Spelling::is_terminator) =>
                {
                    Affix::Postfix
                }
                _ if shapes.text(element) == ":"
                    && before.iter().any(|it| shapes.text(it) == "?") =>
                {
                    Affix::Infix
                }
                _ => Affix::None,
            };
        }
    }

    /// Whether the alternative is an operator with its right operand: the `"+" Term` of
    /// `Term ("+" Term)*`, or the `"+" T E'` of a textbook.
    fn is_tail(&self) -> bool {
        let (shapes, rule) = (self.shapes, self.id.rule);
        let is_repeated = |it: &Alternative| {
            let is_own = |at: &usize| it.elements[*at].symbol.rule() == Some(rule);
            (0..it.elements.len())
                .filter(is_own)
                .any(|at| shapes.ends_with_operations(&it.elements[..=at]))
        };
        match self.elements {
            [mark, ..] if !shapes.is_operator(mark.symbol) => false,
            [_, _, rest] => rest.symbol.rule() == Some(rule) && shapes.is_nullable(rest),
            [_, _] => shapes.ebnf.rules.iter().flat_map(|rule| &rule.alternatives).any(is_repeated),
            _ => false,
        }
    }

    /// Whether a list is operands and operators: `Term+ % "or"`, or the `("+" Term)*` after a `Term`.
    fn is_chain_list(&self, at: usize) -> bool {
        let list = &self.elements[at];
        let has_operators = list.separator().is_some_and(|it| self.shapes.is_operator(it));
        (has_operators || self.shapes.ends_with_operations(&self.elements[..=at]))
            && !self.is_open_ended(list.symbol)
    }

    fn mark_brackets(&self, roles: &mut [Role]) {
        let (shapes, pairs) = (self.shapes, self.shapes.brackets(self.alternative));
        for &(opener, closer) in &pairs {
            roles[opener + 1..closer].iter_mut().for_each(|role| role.position = Position::Inside);
        }
        for (opener, closer) in pairs {
            let inside = &self.elements[opener + 1..closer];
            let has_commas =
                inside.iter().any(|it| shapes.is_comma_list(it) || shapes.text(it) == ",");
            let is_operand = opener == 0 && self.is_operand(inside);
            let may_be_empty = inside.iter().all(|it| shapes.is_nullable(it));
            let affix = match shapes.fixed(&self.elements[opener]) {
                Some(Spelling::Opener(Bracket::Curly)) => Affix::Group,
                _ if is_operand || self.elements[opener].symbol == self.elements[closer].symbol => {
                    Affix::Group
                }
                Some(Spelling::Opener(Bracket::Round))
                    if has_commas && may_be_empty && self.alternative.operator.is_none() =>
                {
                    Affix::Parameters
                }
                _ => Affix::Call,
            };
            let holds_list = has_commas || inside.iter().any(Element::is_list);
            roles[opener] =
                Role { position: Position::Opener { holds_list }, affix, ..Role::default() };
            roles[closer] =
                Role { position: Position::Closer, affix: Affix::Closer, ..Role::default() };
        }
    }

    /// Whether brackets that start the alternative make an operand, and continue none. They do if
    /// what they hold can be the same rule again, or if the rule can also be a name.
    fn is_operand(&self, inside: &[Element]) -> bool {
        let rule = &self.shapes.ebnf[self.id.rule];
        let is_value = |it: &Alternative| matches!(&it.elements[..], [only] if self.shapes.fixed(only) == Some(Spelling::Value));
        self.shapes.can_start_with(inside, self.id.rule)
            || self.shapes.text(&self.elements[0]).starts_with('[')
                && rule.alternatives.iter().any(is_value)
    }

    /// The position of an element outside brackets, given the roles of those `before` it.
    fn position(&self, at: usize, before: &[Role]) -> Position {
        let (shapes, element) = (self.shapes, &self.elements[at]);
        let Some(previous) = before.last() else { return Position::Plain };
        let follows_body = previous.position == Position::Body;
        let closer =
            self.elements.iter().rposition(|it| shapes.fixed(it) == Some(Spelling::Keyword));
        let closer = closer.filter(|_| shapes.has_closing_keyword(self.alternative));
        if shapes.fixed(element) == Some(Spelling::Keyword) {
            let is_between_parts = shapes.fixed(&self.elements[0]) == Some(Spelling::Keyword)
                && !shapes.is_mark(self.elements[at - 1].symbol);
            return match closer {
                Some(closer) if closer == at => Position::End,
                _ if follows_body || is_between_parts => Position::Clause,
                _ => Position::Plain,
            };
        }
        let is_clause = shapes.is_led_by_keyword(element.symbol) && !self.is_chain_list(at);
        let is_enclosed = closer > Some(at);
        let opener = shapes.fixed(&self.elements[at - 1]);
        let is_introduced = opener.is_some_and(|it| it == Spelling::Keyword || it.is_sign());
        if is_clause && self.is_open_ended(element.symbol) {
            Position::Clause
        } else if self.statements.holds_statements(shapes, self.id, at) {
            if is_enclosed || is_introduced { Position::Body } else { Position::Plain }
        } else if follows_body && is_enclosed && element.symbol.rule().is_some()
            || self.is_lone_body(at)
        {
            Position::Body
        } else if is_clause && (element.is_optional() || follows_body) {
            Position::Clause
        } else if is_clause
            && shapes.is_mark(self.elements[at - 1].symbol)
            && !opener.is_some_and(Spelling::is_sign)
        {
            Position::LinedUp
        } else {
            Position::Plain
        }
    }

    /// Whether the element is a single statement under a heading, as in `"while" Test "do" Statement`.
    fn is_lone_body(&self, at: usize) -> bool {
        let is_heading = matches!(
            self.shapes.fixed(&self.elements[at - 1]),
            Some(Spelling::Keyword | Spelling::Closer(Bracket::Round))
        );
        let is_modifier = at == 1 && self.shapes.ebnf[self.id.rule].kind != RuleKind::Group;
        let element = &self.elements[at];
        is_heading && !is_modifier && !element.is_list() && self.statements.is_statement(element)
    }

    /// Whether every match of the symbol ends in statements that nothing closes, as `"else" Block` does.
    fn is_open_ended(&self, symbol: Symbol) -> bool {
        symbol.rule().is_some_and(|rule| {
            self.shapes.ebnf.alternatives_of(rule).all(|(id, alternative)| {
                let last = alternative.elements.len().checked_sub(1).filter(|&last| last > 0);
                last.is_some_and(|last| self.statements.holds_statements(self.shapes, id, last))
            })
        })
    }
}
