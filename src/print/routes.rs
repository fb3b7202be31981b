//! The ways from a symbol to the alternatives that could build the value in its place.
//!
//! Some alternatives leave no trace in the tree, because they only hand one value on: the steps of a
//! ladder such as `Sum -> Product`, and parentheses such as `"(" e:Expr ")" => { e }`. A *route* is a
//! chain of those, and then what takes the value. Its cost is the number of tokens that it adds, so
//! the cheapest route has parentheses only where nothing else leads to the value.

use alloc::collections::{BTreeMap, BinaryHeap};
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::cmp::Reverse;

use ll1_grammar::Level;
use ll1_grammar::ebnf::{
    AlternativeId, Ebnf, Element, Fixity, Operator, Repeat, RuleKind, Symbol, Yield,
};

use super::shortest::Shortest;
use super::values::{ValueId, ValueKind, Values};
use crate::format::{Language, lexing};

/// How many routes through one rule are kept. Those after the first are for when the parser would
/// misread the cheapest.
const MOST_VISITS: u8 = 3;

/// Which operators can stand in a place without parentheses.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Bounds {
    /// The level after the `@` of the symbol. No operator below it can stand here.
    floor: Level,
    /// The loosest infix or postfix operator that the parser takes here.
    loosest: Level,
    /// The operator that follows, which a last operand here must not take for itself.
    next: Option<Operator>,
}

pub(super) struct Route {
    pub steps: Vec<AlternativeId>,
    /// The tokens that the steps add.
    pub cost: u32,
    pub end: End,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum End {
    /// A terminal, or a rule with a `#[print]` function.
    Text(Symbol),
    Alternative(AlternativeId),
}

/// The routes from each symbol, within each of the bounds that it has stood in.
type Known = BTreeMap<(Symbol, Bounds), Rc<[Route]>>;

pub(super) struct Routes<'a> {
    language: &'a Language,
    ebnf: &'static Ebnf,
    values: &'a Values,
    pub shortest: Shortest<'a>,
    known: RefCell<Known>,
    /// For each node of a variant that several alternatives share, those that cannot take its fields.
    unfit: Vec<u64>,
    /// The bit of each such alternative in `unfit`.
    bits: BTreeMap<AlternativeId, u64>,
}

impl Bounds {
    /// The bounds of a symbol that is no operand.
    pub fn of(symbol: Symbol) -> Self {
        let level = if let Symbol::Rule(_, Some(level)) = symbol { level } else { Level::LOWEST };
        Self { floor: level, loosest: level, next: None }
    }

    pub fn allow(self, ebnf: &Ebnf, id: AlternativeId) -> bool {
        let Some(operator @ Operator { fixity, level }) = ebnf[id].operator else { return true };
        let is_chained = fixity == Fixity::NonAssoc && self.next == Some(operator);
        let steals_next = |next: Operator| next.level >= right_level(ebnf, id, level);
        level >= self.floor
            && (fixity == Fixity::Prefix || level >= self.loosest && !is_chained)
            && (fixity == Fixity::Postfix || !self.next.is_some_and(steals_next))
    }

    /// The bounds of an element of an alternative that stands within these.
    pub fn inside(self, ebnf: &Ebnf, id: AlternativeId, position: usize) -> Self {
        let elements = &ebnf[id].elements;
        match ebnf[id].operator {
            Some(operator) if position == 0 && operator.fixity != Fixity::Prefix => {
                Self { next: Some(operator), ..self }
            }
            Some(operator)
                if position + 1 == elements.len() && operator.fixity != Fixity::Postfix =>
            {
                let loosest = right_level(ebnf, id, operator.level);
                Self { floor: self.floor.min(loosest), loosest, ..self }
            }
            _ => Self::of(elements[position].symbol),
        }
    }
}

/// The loosest operator that the last operand of an operator takes.
fn right_level(ebnf: &Ebnf, id: AlternativeId, level: Level) -> Level {
    let leaning_right = Some(Operator { fixity: Fixity::Right, level });
    match ebnf[id].elements.last().map(|last| last.symbol) {
        Some(Symbol::Rule(_, Some(written))) => written,
        _ if ebnf[id.rule].alternatives.iter().any(|it| it.operator == leaning_right) => level,
        _ => Level(level.0 + 1),
    }
}

/// The position of the one element whose value an alternative hands on as it is.
pub(super) fn handed_on(ebnf: &Ebnf, id: AlternativeId) -> Option<usize> {
    let Yield::Elements(kept) = &ebnf[id].yields else { return None };
    let &[position] = &kept[..] else { return None };
    let is_plain = ebnf[id].elements[position as usize].repeat == Repeat::Once;
    (is_plain && ebnf[id.rule].kind != RuleKind::Printed).then_some(position as usize)
}

/// The value of the kept element with this index, in an alternative that takes `value`.
pub(super) fn field(
    ebnf: &Ebnf,
    values: &Values,
    id: AlternativeId,
    value: ValueId,
    index: usize,
) -> ValueId {
    match &ebnf[id].yields {
        Yield::Elements(kept) if kept.len() == 1 => value,
        _ => values.part(value, index),
    }
}

impl<'a> Routes<'a> {
    pub fn new(language: &'a Language, values: &'a Values) -> Self {
        let ebnf = language.ebnf.get();
        let mut builders = BTreeMap::<_, Vec<_>>::new();
        for (id, alternative) in ebnf.rule_ids().flat_map(|rule| ebnf.alternatives_of(rule)) {
            if let Yield::Node(constructor, _) = alternative.yields {
                builders.entry(constructor).or_default().push(id);
            }
        }
        builders.retain(|_, all| all.len() > 1);
        let bits = builders
            .values()
            .flat_map(|all| all.iter().copied().zip((0..u64::BITS).map(|bit| 1 << bit)));
        let (shortest, known, unfit) =
            (Shortest::new(language), RefCell::default(), vec![0; values.len()]);
        let mut routes =
            Self { language, ebnf, values, shortest, known, unfit, bits: bits.collect() };
        // Parts come after their value, so this goes from the leaves up.
        for value in (0..values.len()).rev().map(ValueId) {
            let ValueKind::Node(constructor) = values[value].kind else { continue };
            let unfit = builders
                .get(&constructor)
                .into_iter()
                .flatten()
                .filter(|&&id| !routes.fields_fit(id, value));
            routes.unfit[value.0] = unfit.filter_map(|id| routes.bits.get(id)).sum();
        }
        routes
    }

    /// The routes from a symbol, the cheapest first.
    pub fn from(&self, symbol: Symbol, bounds: Bounds) -> Rc<[Route]> {
        let mut known = self.known.borrow_mut();
        known.entry((symbol, bounds)).or_insert_with(|| self.search(symbol, bounds).into()).clone()
    }

    fn search(&self, symbol: Symbol, bounds: Bounds) -> Vec<Route> {
        let (ebnf, mut routes, mut visits) = (self.ebnf, Vec::new(), BTreeMap::new());
        let mut queue = BinaryHeap::from([Reverse((0u32, 0, Vec::new(), symbol, bounds))]);
        while let Some(Reverse((cost, length, steps, symbol, bounds))) = queue.pop() {
            let count: &mut u8 = visits.entry((symbol, bounds)).or_default();
            if *count == MOST_VISITS {
                continue;
            }
            *count += 1;
            let Some(rule) = symbol.rule().filter(|&rule| ebnf[rule].kind != RuleKind::Printed)
            else {
                let symbol = symbol.rule().map_or(symbol, |rule| Symbol::Rule(rule, None));
                routes.push(Route { steps, cost, end: End::Text(symbol) });
                continue;
            };
            for (id, alternative) in
                ebnf.alternatives_of(rule).filter(|(id, _)| bounds.allow(ebnf, *id))
            {
                if let Some(position) = handed_on(ebnf, id) {
                    let cost = cost.saturating_add(self.shortest.length(id, alternative.kept()));
                    let (inner, bounds) =
                        (alternative.elements[position].symbol, bounds.inside(ebnf, id, position));
                    queue.push(Reverse((
                        cost,
                        length + 1,
                        [&steps[..], &[id]].concat(),
                        inner,
                        bounds,
                    )));
                } else if alternative.yields != Yield::Computed {
                    routes.push(Route { steps: steps.clone(), cost, end: End::Alternative(id) });
                }
            }
        }
        routes.sort_by_cached_key(|route| match route.end {
            End::Alternative(id) => {
                route.cost.saturating_add(self.shortest.length(id, ebnf[id].kept()))
            }
            End::Text(_) => route.cost,
        });
        routes
    }

    /// Whether a value is of the kind that the end of a route makes.
    pub fn takes(&self, end: End, value: ValueId) -> bool {
        match (end, self.values[value].kind) {
            (End::Text(symbol), ValueKind::Mark) => symbol.terminal().is_some(),
            (End::Text(symbol), _) => self.values.spellings(value, symbol).next().is_some(),
            (End::Alternative(id), kind) => match &self.ebnf[id].yields {
                Yield::Node(constructor, _) => kind == ValueKind::Node(*constructor),
                Yield::Elements(kept) => {
                    kind == ValueKind::Sequence
                        && (kept.len() == 1 || kept.len() == self.values.parts(value).len())
                }
                Yield::Computed => false,
            },
        }
    }

    /// Whether it also suits what is inside the value. That chooses among the ends that take it.
    pub fn fits(&self, end: End, value: ValueId) -> bool {
        self.takes(end, value)
            && match (end, self.values[value].kind) {
                (End::Text(symbol @ Symbol::Terminal(terminal)), ValueKind::Text) => {
                    let is_layout = self.language.written.terminals[terminal.0 as usize].is_none();
                    is_layout
                        || self
                            .values
                            .spellings(value, symbol)
                            .any(|it| lexing::reads_as(self.language, it, terminal))
                }
                (End::Text(_), _) => true,
                (End::Alternative(id), ValueKind::Sequence) => self.fields_fit(id, value),
                (End::Alternative(id), _) => {
                    let unfit = self.unfit[value.0];
                    unfit == 0 || self.bits.get(&id).is_none_or(|bit| unfit & bit == 0)
                }
            }
    }

    fn fields_fit(&self, id: AlternativeId, value: ValueId) -> bool {
        let kept = self.ebnf[id].kept().iter().enumerate();
        let fields = kept.map(|(index, &at)| {
            (&self.ebnf[id].elements[at as usize], field(self.ebnf, self.values, id, value, index))
        });
        // A group such as `op:("+" | "-")` is what tells alternatives apart, so it is asked first.
        let is_group = |(element, _): &(&Element, _)| {
            element.symbol.rule().is_some_and(|it| self.ebnf[it].kind == RuleKind::Group)
        };
        let mut fields = fields.clone().filter(is_group).chain(fields.filter(|it| !is_group(it)));
        fields.all(|(element, value)| {
            let routes = self.from(element.symbol, Bounds::of(element.symbol));
            let fits = |value| routes.iter().any(|route| self.fits(route.end, value));
            let count = self.values.parts(value).len();
            match element.repeat {
                Repeat::Once => fits(value),
                _ => (count > 0 || element.is_optional()) && self.values.parts(value).all(fits),
            }
        })
    }
}
