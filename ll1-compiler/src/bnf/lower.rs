//! Turns EBNF into plain rules. Each `?`, `*` and `+` gets rules of its own, so that its FOLLOW set
//! is exact and its conflicts point at it. For example, `X+ %% ","` becomes:
//!
//! ```text
//! List           -> X MoreItems
//! MoreItems      -> "," AfterSeparator | ε
//! AfterSeparator -> X MoreItems | ε
//! ```

use std::rc::Rc;

use super::levels::{self, Bound, Precedences};
use super::{
    Bnf, Gaps, Nonterminal, NonterminalId, Op, Production, Provenance, Reduce, Role, Signatures,
    Step, Symbol,
};
use crate::grammar::{AlternativeId, Element, Grammar, RuleId, Term, TermKind};
use crate::shape::{Mode, Shapes, Ty};
use crate::syntax::ast::{AtLeast, List, Trailing};

pub fn lower(grammar: &Grammar, shapes: &Shapes, levels: &Precedences) -> Bnf {
    lower_with(grammar, shapes, levels, Vec::new())
}

/// Lowers the grammar as if the uses in `bounds` were written with those levels, to try advice.
pub fn lower_with(
    grammar: &Grammar,
    shapes: &Shapes,
    levels: &Precedences,
    bounds: Vec<Bound>,
) -> Bnf {
    let signatures = Signatures { grammar, shapes: Some(shapes) };
    let declare = |id: RuleId| {
        let owner = grammar.owner(id);
        let own = grammar.named(owner).map(|rule| rule.attributes.ways_out);
        Nonterminal {
            role: if id == owner { Role::Named } else { Role::Group },
            owner,
            text: grammar.show_rule(id),
            signature: (id != owner).then(|| Rc::new(signatures.group(id))),
            loc: grammar.rules[id].loc,
            inputs: Vec::new(),
            output: shapes.rules[id].clone(),
            productions: Vec::new(),
            ways_out: own.unwrap_or_default().or(grammar.settings.ways_out),
            unfolded: Vec::new(),
            region: None,
        }
    };
    let bnf = Bnf {
        rules: grammar.rules.ids().map(declare).collect(),
        starts: grammar.starts().map(NonterminalId::from).collect(),
        gaps: Gaps::default(),
    };
    let mut lowering = Lowering { grammar, shapes, signatures, bounds, bnf };
    for id in grammar.rules.ids() {
        let alternatives = grammar.rules[id].alternatives.iter();
        lowering.bnf.rules[id.into()].productions =
            alternatives.map(|&id| lowering.alternative(id)).collect();
    }
    levels::lower_precedence(grammar, levels, &lowering.bounds, lowering.bnf)
}

struct Lowering<'a> {
    grammar: &'a Grammar,
    shapes: &'a Shapes,
    signatures: Signatures<'a>,
    bounds: Vec<Bound>,
    bnf: Bnf,
}

fn reduce(op: Op, arity: usize, output: &Ty) -> Step {
    Step::Reduce(Reduce { op, arity, skip: 0, output: output.clone() })
}

impl Lowering<'_> {
    fn alternative(&mut self, id: AlternativeId) -> Production {
        let alternative = &self.grammar.alternatives[id];
        let (host, mode) = (alternative.rule.into(), self.shapes.modes[id]);
        let mut steps: Vec<_> =
            alternative.elements.iter().map(|element| self.element(element, host, mode)).collect();
        steps.push(reduce(Op::Build(id), steps.len(), &self.shapes.rules[alternative.rule]));
        Production::new(steps, Provenance::Alternative(id))
    }

    /// Adds a rule with the owner, place and attributes of `like`.
    fn helper(
        &mut self,
        like: NonterminalId,
        role: Role,
        inputs: Vec<Ty>,
        output: Ty,
    ) -> NonterminalId {
        self.bnf.rules.push(self.bnf.rules[like].part(role, inputs, output))
    }

    /// A region gets a rule of its own, which passes its symbol's value on.
    fn element(&mut self, element: &Element, host: NonterminalId, mode: Mode) -> Step {
        let (step, loc) = (self.term(&element.term, host, mode), element.term.loc);
        let Some(region) = &element.region else { return step };
        let output = match step.symbol().expect("a term is a symbol") {
            Symbol::Terminal(terminal) => &self.shapes.terminals[terminal],
            Symbol::Rule(rule) => &self.bnf.rules[rule].output,
        };
        let group = Nonterminal {
            text: self.grammar.show_term(&element.term),
            signature: Some(Rc::new(self.signatures.element(element))),
            loc,
            productions: vec![Production::new(vec![step], Provenance::Continue(loc))],
            region: Some(Rc::new(region.clone())),
            ..self.bnf.rules[host].part(Role::Group, Vec::new(), output.clone())
        };
        Step::call(self.bnf.rules.push(group), loc)
    }

    fn term(&mut self, term: &Term, host: NonterminalId, mode: Mode) -> Step {
        let (loc, ty) = (term.loc, self.shapes.type_of(term, mode));
        let role = match &term.kind {
            TermKind::Terminal(terminal) => return Step::Token(*terminal, loc),
            &TermKind::Rule(rule) => {
                self.bounds.extend(term.level.map(|it| Bound {
                    loc,
                    rule,
                    level: it.value,
                    is_grouped: false,
                }));
                return Step::call(rule.into(), loc);
            }
            TermKind::Optional(_) => Role::Optional,
            TermKind::List(_) => Role::List,
        };
        let rule = self.helper(host, role, Vec::new(), ty.clone());
        (self.bnf.rules[rule].text, self.bnf.rules[rule].loc) = (self.grammar.show_term(term), loc);
        self.bnf.rules[rule].signature = Some(Rc::new(self.signatures.term(term)));
        self.bnf.rules[rule].productions = match &term.kind {
            TermKind::List(list) => self.list(rule, list, mode),
            _ => vec![
                Production::new(
                    vec![self.term(term.symbols()[0], host, mode), reduce(Op::Some, 1, &ty)],
                    Provenance::Continue(loc),
                ),
                Production::new(vec![reduce(Op::None, 0, &ty)], Provenance::Stop(loc)),
            ],
        };
        Step::call(rule, loc)
    }

    fn list(&mut self, rule: NonterminalId, list: &List<Term>, mode: Mode) -> Vec<Production> {
        let (loc, closed) = (self.bnf.rules[rule].loc, self.bnf.rules[rule].output.clone());
        let open = Ty::OpenList(Box::new(self.shapes.type_of(&list.item, mode)));
        let continuing =
            |steps: &[&[Step]]| Production::new(steps.concat(), Provenance::Continue(loc));
        let repeat = |steps: &[&[Step]]| {
            vec![continuing(steps), Production::new(Vec::new(), Provenance::Stop(loc))]
        };

        let more = self.helper(rule, Role::MoreItems, vec![open.clone()], open.clone());
        let rest = [Step::call(more, loc)];
        let item = [self.term(&list.item, rule, mode), reduce(Op::Push, 2, &open)];
        self.bnf.rules[more].productions = match &list.separator {
            None => repeat(&[&item, &rest]),
            Some((separator, trailing)) => {
                let separator =
                    [self.term(separator, rule, mode), reduce(Op::DropSeparator, 2, &open)];
                if *trailing == Trailing::Allowed {
                    let after =
                        self.helper(rule, Role::AfterSeparator, vec![open.clone()], open.clone());
                    self.bnf.rules[after].productions = repeat(&[&item, &rest]);
                    repeat(&[&separator, &[Step::call(after, loc)]])
                } else {
                    repeat(&[&separator, &item, &rest])
                }
            }
        };

        let (begin, end) = ([reduce(Op::OpenList, 0, &open)], [reduce(Op::CloseList, 1, &closed)]);
        let with_items = continuing(&[&begin, &item, &rest, &end]);
        match (list.at_least, &list.separator) {
            (AtLeast::One, _) => vec![with_items],
            (AtLeast::Zero, None) => vec![continuing(&[&begin, &rest, &end])],
            (AtLeast::Zero, Some(_)) => {
                vec![with_items, Production::new([begin, end].concat(), Provenance::Stop(loc))]
            }
        }
    }
}
