//! The grammar as plain BNF, without EBNF and without precedence attributes.
//!
//! Each production is also a small program on a stack of values. A symbol pushes its value, and a
//! `Reduce` step replaces several values with one that it builds from them. Since the production
//! itself says how to build the tree, later passes can rearrange the rules freely, and the parser
//! still yields the tree of the grammar as written.

mod gaps;
mod levels;
mod lower;
mod signature;

use std::rc::Rc;

use ll1_grammar::classes::Effect;

use crate::grammar::{AlternativeId, Grammar, Region, RuleId, TerminalId};
use crate::graph::{self, Graph};
use crate::index::{IdVec, id};
use crate::shape::Ty;
use crate::source::Loc;
use crate::syntax::ast::WaysOut;
pub use gaps::Gaps;
pub use levels::Bound;
pub use lower::{lower, lower_with};
pub use signature::{Signature, Signatures};

id!(
    /// The grammar's own rules and groups keep their numbers, and the helpers come after them.
    NonterminalId
);

impl From<RuleId> for NonterminalId {
    fn from(rule: RuleId) -> Self {
        Self(rule.0)
    }
}

#[derive(Clone)]
pub struct Bnf {
    pub rules: IdVec<NonterminalId, Nonterminal>,
    pub starts: Vec<NonterminalId>,
    /// It is empty until `regions` has run, after which no rule may change.
    pub gaps: Gaps,
}

#[derive(Clone)]
pub struct Nonterminal {
    pub role: Role,
    /// The named rule that it is, or is a part of.
    pub owner: RuleId,
    /// What the user wrote for it: a name, or a piece of EBNF.
    pub text: String,
    /// For a group, a `?` or a list. Two with equal signatures can stand for each other.
    pub signature: Option<Rc<Signature>>,
    pub loc: Loc,
    /// The values on the stack that it continues, as a loop of operators continues its left operand.
    /// It leaves its output in their place.
    pub inputs: Vec<Ty>,
    pub output: Ty,
    /// Empty once nothing calls the rule any more.
    pub productions: Vec<Production>,
    pub ways_out: WaysOut,
    /// The rules that it started with before `#[rewrite]` replaced their calls by their productions.
    pub unfolded: Vec<NonterminalId>,
    /// For the group of one symbol that `#[skip]` or `#[keep]` makes. It must never be unfolded.
    pub region: Option<Rc<Region>>,
}

/// What a nonterminal stands for in the grammar as written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// A rule of the grammar, or the copy of one that `Expr@3` stands for.
    Named,
    Group,
    Optional,
    List,
    /// The items of a list after the first.
    MoreItems,
    /// What comes after a separator that may be the last thing in its list.
    AfterSeparator,
    /// The atoms and prefix operators of a rule with precedence.
    Operand,
    /// The infix and postfix operators of such a rule, as a loop.
    Operators,
    /// What comes after a shared prefix or a left corner, which `#[rewrite]` has split off.
    Rest,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Production {
    pub steps: Vec<Step>,
    /// For an operator, its level.
    pub level: Option<u32>,
    pub provenance: Provenance,
}

/// What the user wrote that a production comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Provenance {
    Alternative(AlternativeId),
    /// The choice to read an item of the `?` or list at this place, or the only production of a
    /// generated rule.
    Continue(Loc),
    /// The choice to skip a `?`, or to leave a list or another loop.
    Stop(Loc),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Step {
    Token(TerminalId, Loc),
    Call(Call),
    Reduce(Reduce),
    /// The check after a `nonassoc` operator: the next token must not be another of this level in
    /// this loop of operators.
    Unchained(NonterminalId, u32),
    /// A change of the symbol table by which tokens are classified.
    Effect(Effect),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Call {
    pub rule: NonterminalId,
    pub min: Min,
    pub loc: Loc,
}

/// The loosest operator that a call may take.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Min {
    Any,
    /// The same as for the calling rule.
    Inherited,
    /// The call is the last operand of one of `operators`, and takes those of `level` and above.
    Operand {
        operators: NonterminalId,
        level: u32,
        /// Whether the operand can contain its own operator again, and so nest to any depth.
        repeats: bool,
    },
}

/// Replaces `arity` values on the stack with one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Reduce {
    pub op: Op,
    pub arity: usize,
    /// How many newer values lie above its operands, because `#[rewrite]` has delayed it.
    pub skip: usize,
    pub output: Ty,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Op {
    Build(AlternativeId),
    Some,
    None,
    OpenList,
    Push,
    DropSeparator,
    CloseList,
}

impl Nonterminal {
    /// A new rule, without productions, that is a part of this one.
    pub fn part(&self, role: Role, inputs: Vec<Ty>, output: Ty) -> Self {
        let (text, productions) = (self.text.clone(), Vec::new());
        Self {
            role,
            text,
            signature: None,
            inputs,
            output,
            productions,
            unfolded: Vec::new(),
            region: None,
            ..*self
        }
    }
}

impl Role {
    /// Whether it stands for a whole piece of EBNF that the user wrote.
    pub fn is_ebnf(self) -> bool {
        matches!(self, Role::Group | Role::Optional | Role::List)
    }

    /// Whether it is the loop of a list, or the second half of that loop.
    pub fn is_list_loop(self) -> bool {
        matches!(self, Role::MoreItems | Role::AfterSeparator)
    }
}

impl Op {
    /// Whether it changes the stack that all unfinished lists share. Such steps must keep their order.
    pub fn is_on_list(self) -> bool {
        matches!(self, Op::OpenList | Op::Push | Op::CloseList)
    }
}

/// A step that reads input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(TerminalId),
    Rule(NonterminalId),
}

/// One production of one rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ProductionRef {
    pub rule: NonterminalId,
    pub index: usize,
}

/// One step of one production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Site {
    pub production: ProductionRef,
    pub position: usize,
}

impl Step {
    pub fn call(rule: NonterminalId, loc: Loc) -> Self {
        Step::Call(Call { rule, min: Min::Any, loc })
    }

    pub fn symbol(&self) -> Option<Symbol> {
        match self {
            Step::Token(terminal, _) => Some(Symbol::Terminal(*terminal)),
            Step::Call(call) => Some(Symbol::Rule(call.rule)),
            Step::Reduce(_) | Step::Unchained(..) | Step::Effect(_) => None,
        }
    }

    pub fn as_call(&self) -> Option<&Call> {
        match self {
            Step::Call(call) => Some(call),
            _ => None,
        }
    }

    pub fn loc(&self) -> Option<Loc> {
        match self {
            Step::Token(_, loc) | Step::Call(Call { loc, .. }) => Some(*loc),
            Step::Reduce(_) | Step::Unchained(..) | Step::Effect(_) => None,
        }
    }
}

pub fn symbols(steps: &[Step]) -> impl DoubleEndedIterator<Item = Symbol> + Clone {
    steps.iter().filter_map(Step::symbol)
}

/// How many of the steps the engine sees as items. It keeps the reductions apart from those.
pub fn item_count(steps: &[Step]) -> usize {
    steps.iter().filter(|step| !matches!(step, Step::Reduce(_))).count()
}

impl Production {
    pub fn new(steps: Vec<Step>, provenance: Provenance) -> Self {
        Self { steps, level: None, provenance }
    }

    pub fn calls(&self) -> impl Iterator<Item = &Call> {
        self.steps.iter().filter_map(Step::as_call)
    }
}

impl Bnf {
    pub fn productions(&self) -> impl Iterator<Item = (ProductionRef, &Production)> {
        self.rules.ids().flat_map(|rule| self.productions_of(rule))
    }

    pub fn productions_of(
        &self,
        rule: NonterminalId,
    ) -> impl Iterator<Item = (ProductionRef, &Production)> {
        let productions = self.rules[rule].productions.iter().enumerate();
        productions.map(move |(index, production)| (ProductionRef { rule, index }, production))
    }

    pub fn production(&self, at: ProductionRef) -> &Production {
        &self.rules[at.rule].productions[at.index]
    }

    /// The right-hand side of a production.
    pub fn symbols(&self, at: ProductionRef) -> impl DoubleEndedIterator<Item = Symbol> + Clone {
        symbols(&self.production(at).steps)
    }

    pub fn owner(&self, rule: NonterminalId) -> RuleId {
        self.rules[rule].owner
    }

    /// The place of what the user wrote for a production.
    pub fn loc(&self, at: ProductionRef, grammar: &Grammar) -> Loc {
        match self.production(at).provenance {
            Provenance::Alternative(id) => grammar.alternatives[id].loc,
            Provenance::Continue(loc) | Provenance::Stop(loc) => loc,
        }
    }

    pub fn step(&self, site: Site) -> &Step {
        &self.production(site.production).steps[site.position]
    }

    /// The steps of the site's production that come before it.
    pub fn before(&self, site: Site) -> &[Step] {
        &self.production(site.production).steps[..site.position]
    }

    /// The steps of the site's production that come after it.
    pub fn after(&self, site: Site) -> &[Step] {
        &self.production(site.production).steps[site.position + 1..]
    }

    /// Every call in the grammar, in order.
    pub fn calls(&self) -> impl Iterator<Item = (Site, &Call)> {
        self.productions().flat_map(|(production, it)| {
            let steps = it.steps.iter().enumerate();
            steps.filter_map(move |(position, step)| {
                Some((Site { production, position }, step.as_call()?))
            })
        })
    }

    /// The loop of operators, if this is a named rule with precedence.
    pub fn operators_of(&self, rule: NonterminalId) -> Option<NonterminalId> {
        let rule = Some(&self.rules[rule]).filter(|rule| rule.role == Role::Named)?;
        let last = rule.productions.first()?.calls().last()?;
        (last.min == Min::Inherited).then_some(last.rule)
    }

    pub fn call_graph(&self) -> Graph<NonterminalId> {
        self.rules.map(|rule| {
            rule.productions.iter().flat_map(Production::calls).map(|call| call.rule).collect()
        })
    }

    pub fn reachable(&self) -> IdVec<NonterminalId, bool> {
        graph::reachable(&self.call_graph(), self.starts.iter().copied())
    }

    /// Empties the rules that no start rule reaches.
    pub fn prune(&mut self) {
        let reachable = self.reachable();
        for rule in self.rules.ids().filter(|&rule| !reachable[rule]) {
            self.rules[rule].productions.clear();
        }
    }
}
