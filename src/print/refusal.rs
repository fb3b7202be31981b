//! The errors of `print` and `reprint`. Each names the node at fault, and has its span if it has one.

use alloc::format;
use alloc::string::String;

use ll1_grammar::ebnf::{AlternativeId, RuleKind, Site, Symbol, Yield};
use ll1_grammar::{Excerpt, TerminalId};
use ll1_runtime::{Error, ErrorKind, Span};

use super::plan::Plan;
use super::routes::Bounds;
use super::task::{Job, Placing};
use super::values::{ValueId, ValueKind};
use crate::format::{Parse, PartKind, lexing};

/// How many words on each side of a misreading its error quotes.
const QUOTED_WORDS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Refusals<'a>(pub Job<'a>);

impl Refusals<'_> {
    pub fn cannot_stand(self, &Placing { value, symbol, site, .. }: &Placing) -> Error {
        let (routes, place) = (self.0.routes, self.place(site));
        let is_taken = |symbol| {
            routes.from(symbol, Bounds::of(symbol)).iter().any(|it| routes.takes(it.end, value))
        };
        let Some(name) = self.name(value) else {
            return self
                .error(value, format!("the `Error` of a `#[recover]` rule {place} has no text"));
        };
        let mut rules =
            self.0.ebnf.rule_ids().filter(|&rule| self.0.ebnf[rule].kind == RuleKind::Named);
        let is_operand =
            symbol.rule().is_some_and(|rule| self.0.ebnf[rule].kind == RuleKind::Named)
                && rules.any(|rule| is_taken(Symbol::Rule(rule, None)));
        let why = if is_operand {
            " without parentheses, and the grammar has none that only pass their value on"
        } else {
            ""
        };
        self.error(value, format!("{name} cannot stand {place}{why}"))
    }

    pub fn empty_list(self, site: Site, owner: ValueId) -> Error {
        self.error(owner, format!("the list {} needs at least one item", self.place(Some(site))))
    }

    pub fn not_a_token(self, value: ValueId, terminal: TerminalId, site: Option<Site>) -> Error {
        let text = Excerpt(
            self.0.values.spellings(value, Symbol::Terminal(terminal)).next().unwrap_or(""),
        );
        let name = self.0.language.job.tables.terminal(terminal).name();
        self.error(
            value,
            format!("`{text}` {} would not be read as one `{name}`", self.place(site)),
        )
    }

    pub fn no_sample(self, terminal: TerminalId) -> Error {
        let name = self.0.language.job.tables.terminal(terminal).name();
        let message = format!(
            "the tree does not keep the text of a `{name}`: give that token a `#[sample(\"...\")]`"
        );
        Error::new(ErrorKind::Unprintable, Span::default(), &message)
    }

    /// The error for a misreading at `word` that no other plan can cure: a text that is no such token,
    /// or nesting beyond the limit.
    pub fn incurable(self, plan: &Plan, draft: &Parse, word: usize) -> Option<Error> {
        if let Some(error) = draft.errors.first().filter(|error| error.kind() == ErrorKind::TooDeep)
        {
            return Some(Error::new(ErrorKind::TooDeep, Span::default(), &error.message()));
        }
        (word.saturating_sub(1)..plan.words.len().min(word + 2)).find_map(|index| {
            let (kind, part) = (plan.words[index].kind, plan.words[index].part);
            let value = plan.values[part]
                .filter(|_| !lexing::reads_as(self.0.language, plan.word(index), kind))?;
            Some(self.not_a_token(value, kind, plan.parts[part].site))
        })
    }

    /// The parser does not read the plan's `part`, which ends or goes wrong at `word`.
    pub fn misread(self, plan: &Plan, part: usize, word: usize) -> Error {
        let holds = |&outer: &usize| plan.parts[outer].end > part && plan.values[outer].is_some();
        let is_rule = |&it: &usize| matches!(plan.parts[it].kind, PartKind::Match(id) if self.0.ebnf[id.rule].kind != RuleKind::Group);
        let culprit = (0..=part).rev().filter(holds).find(is_rule).unwrap_or(0);
        let name = match plan.parts[culprit].kind {
            PartKind::Match(id) => self.alternative(id),
            _ => "the tree".into(),
        };
        let quoted = word.saturating_sub(QUOTED_WORDS)..plan.words.len().min(word + QUOTED_WORDS);
        let quoted = ll1_grammar::columns::spaced(quoted.map(|word| Excerpt(plan.word(word))));
        let message = format!(
            "{name} {} would be read as something else, near `{quoted}`",
            self.place(plan.parts[culprit].site)
        );
        self.error(plan.values[culprit].unwrap_or(ValueId(0)), message)
    }

    fn error(self, value: ValueId, message: String) -> Error {
        let values = self.0.values;
        let mut inside = core::iter::successors(Some(value), |&value| values.parts(value).next());
        let span =
            inside.find_map(|value| Some(values[value].span).filter(|span| !span.is_empty()));
        Error::new(ErrorKind::Unprintable, span.unwrap_or_default(), &message)
    }

    /// `None` for a node that no alternative builds.
    fn name(self, value: ValueId) -> Option<String> {
        let (ebnf, ValueKind::Node(own)) = (self.0.ebnf, self.0.values[value].kind) else {
            return Some("this value".into());
        };
        let mut alternatives = ebnf.rule_ids().flat_map(|rule| ebnf.alternatives_of(rule));
        let (id, _) = alternatives
            .find(|(_, it)| matches!(it.yields, Yield::Node(made, _) if made == own))?;
        Some(self.alternative(id))
    }

    fn alternative(self, id: AlternativeId) -> String {
        let (ebnf, rule) = (self.0.ebnf, &self.0.language.written.bnf[id.rule].name);
        match &ebnf[id].variant {
            Some(variant) if ebnf[id.rule].kind == RuleKind::Group => format!("`{variant}`"),
            Some(variant) => format!("`{rule}::{variant}`"),
            None => format!("`{rule}`"),
        }
    }

    /// "as `lhs` of `Expr::Sum`". A site in a group without labels is named for that group's site.
    fn place(self, site: Option<Site>) -> String {
        let ebnf = self.0.ebnf;
        let Some(site) = site else { return "at the root".into() };
        let label = ebnf.element(site).and_then(|element| element.label.as_ref());
        let user = ebnf.rule_ids().flat_map(|rule| ebnf.alternatives_of(rule)).find_map(
            |(alternative, it)| {
                let position = it
                    .elements
                    .iter()
                    .position(|it| it.symbol.rule() == Some(site.alternative.rule))?;
                Some(Site {
                    alternative,
                    slot: ll1_grammar::ebnf::Slot { position: position as u32, ..site.slot },
                })
            },
        );
        match (label, ebnf[site.alternative.rule].kind) {
            (Some(label), RuleKind::Group) => format!("as `{label}`"),
            (None, RuleKind::Group) => self.place(user),
            (Some(label), _) => format!("as `{label}` of {}", self.alternative(site.alternative)),
            (None, _) => format!("in {}", self.alternative(site.alternative)),
        }
    }
}
