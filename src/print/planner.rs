//! Works out a derivation that yields a tree.
//!
//! The planner keeps a stack of tasks, and so needs no recursion on the tree. To place a value, it
//! picks a route, and pushes a task for each element of the alternatives on that route.
//!
//! For `reprint`, each task also knows the part of the old text that stood in its place. What the
//! tree has dropped is then copied from there, and each word learns which old gaps lay beside it.

use alloc::vec::Vec;
use core::ops::Range;

use ll1_grammar::TerminalId;
use ll1_grammar::ebnf::{AlternativeId, Repeat, Site, Slot, Symbol, Yield};
use ll1_runtime::Error;

use super::builder::Builder;
use super::lists::List;
use super::plan::{Choice, ChoiceKind, Edge, Options, Plan};
use super::refusal::Refusals;
use super::routes::{Bounds, End, Route, Routes, field, handed_on};
use super::task::{Ending, Job, Placing, Task};
use super::values::{ValueId, ValueKind, Values};
use crate::format::{PartKind, lexing};

/// How many options of one choice a search may try.
const MOST_OPTIONS: usize = 4;
/// Inside a dropped rule, choices end at this depth, so that a recursive rule ends too.
const DEEPEST_CHOICE: u8 = 3;

struct Planner<'a> {
    job: Job<'a>,
    /// `None` until a search needs to know the forks.
    options: Option<&'a Options>,
    builder: Builder,
    /// The tasks that the current one has given rise to, in order.
    next: Vec<Task<'a>>,
}

pub(super) fn plan<'a>(job: Job<'a>, options: Option<&'a Options>) -> Result<Plan, Error> {
    let mut planner = Planner { job, options, builder: Builder::default(), next: Vec::new() };
    let (symbol, place) = (Symbol::Rule(job.language.job.start, None), job.original.map(|_| 0));
    let root =
        Placing { value: Values::ROOT, symbol, site: None, bounds: Bounds::of(symbol), place };
    let mut tasks = Vec::from([Task::Place(root)]);
    while let Some(task) = tasks.pop() {
        planner.run(task)?;
        tasks.extend(planner.next.drain(..).rev());
    }
    Ok(planner.builder.plan)
}

impl<'a> Planner<'a> {
    fn run(&mut self, task: Task<'a>) -> Result<(), Error> {
        match task {
            Task::Place(placing) => self.place(placing)?,
            Task::Fill(symbol, choice) => self.fill(symbol, choice)?,
            Task::Copy(part, site, value) => {
                let old = self.job.original.expect("only a reprint copies").parse;
                self.builder.copy(old, part, site, value);
            }
            Task::Open(kind, site, value) => self.builder.open(kind, site, value),
            Task::Word(kind, text) => self.builder.word(kind, text),
            Task::Break => self.builder.line_break(),
            Task::Close => self.builder.close(),
            Task::Begin => self.builder.begin_stretch(),
            Task::End(ending) => self.builder.end_stretch(ending),
        }
        Ok(())
    }

    fn option(&self, choice: Choice) -> usize {
        self.options.and_then(|options| options.get(&choice).copied()).unwrap_or(0)
    }

    /// Runs `add`, and notes for a search that `choice` has these other options for what it adds.
    fn fork<T>(
        &mut self,
        choice: Choice,
        options: Range<usize>,
        add: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if self.options.is_none() || options.is_empty() || choice.depth > DEEPEST_CHOICE {
            return add(self);
        }
        self.next.push(Task::Begin);
        let result = add(self);
        self.next.push(Task::End(Ending::Fork(choice, options)));
        result
    }

    fn place(
        &mut self,
        placing @ Placing { value, site, place, .. }: Placing,
    ) -> Result<(), Error> {
        let Job { routes, original, .. } = self.job;
        let choice = Choice { value, site, kind: ChoiceKind::Route, depth: 0 };
        // Option 0 keeps what it can of the old text, and each other is a route by its rank.
        let count = self.options.map_or(0, |_| {
            let all = routes.from(placing.symbol, placing.bounds);
            all.iter().filter(|route| routes.fits(route.end, value)).take(MOST_OPTIONS).count()
        });
        self.fork(choice, if place.is_some() { 1 } else { 2 }..count + 1, |planner| {
            let Some(original) = original else {
                return planner.follow_route(placing, planner.option(choice), None);
            };
            let source = original.source(value, place);
            planner.next.push(Task::Begin);
            planner.follow_route(placing, planner.option(choice), source)?;
            let words =
                place.map(|place| &original.parse.parts[place].words).filter(|it| !it.is_empty());
            let stays = source == place.map(|place| original.core(place));
            planner.next.push(Task::End(match words {
                Some(words) if stays => {
                    Ending::OuterEdges(Edge::Beside(words.start), Edge::Beside(words.end))
                }
                Some(words) => Ending::Edges(Edge::Beside(words.start), Edge::Beside(words.end)),
                None => Ending::Moved,
            }));
            Ok(())
        })
    }

    fn follow_route(
        &mut self,
        placing: Placing,
        option: usize,
        source: Option<usize>,
    ) -> Result<(), Error> {
        let (Job { routes, original, ebnf, .. }, value) = (self.job, placing.value);
        if let (Some(original), Some(place), 0) = (original, placing.place, option)
            && original
                .alternative(original.core(place))
                .is_some_and(|id| ebnf[id].yields == Yield::Computed)
            && original.computes(original.core(place), value)
        {
            self.next.push(Task::Copy(place, placing.site, Some(value)));
            return Ok(());
        }
        let (mut steps, inner) =
            if option == 0 { self.old_parentheses(placing) } else { (Vec::new(), placing) };
        let all = routes.from(inner.symbol, inner.bounds);
        let old_end =
            original.zip(source).map(|(original, part)| match original.parse.parts[part].kind {
                PartKind::Match(id) => End::Alternative(id),
                _ => End::Text(original.symbol(part)),
            });
        let Some(route) = choose(routes, &all, value, option, old_end) else {
            return Err(Refusals(self.job).cannot_stand(&placing));
        };
        steps.extend(route.steps.iter().map(|&id| (id, None)));
        self.add_steps(&steps, route.end, placing, source)
    }

    /// The old wrappers of a place down to the last that has tokens of its own, if they still suit
    /// the value. The second result is the place inside them.
    fn old_parentheses(&self, placing: Placing) -> (Vec<(AlternativeId, Option<usize>)>, Placing) {
        let Job { routes, original, ebnf, .. } = self.job;
        let (mut steps, mut inner, mut kept) = (Vec::new(), placing, (0, placing));
        for (original, part) in original
            .zip(placing.place)
            .into_iter()
            .flat_map(|(it, place)| it.wrappers(place).map(move |part| (it, part)))
        {
            let id = original.alternative(part).filter(|&id| inner.bounds.allow(ebnf, id));
            let Some((id, position)) = id.and_then(|id| Some((id, handed_on(ebnf, id)?))) else {
                break;
            };
            steps.push((id, Some(part)));
            (inner.symbol, inner.bounds) =
                (ebnf[id].elements[position].symbol, inner.bounds.inside(ebnf, id, position));
            let suits = || {
                routes
                    .from(inner.symbol, inner.bounds)
                    .iter()
                    .any(|it| routes.fits(it.end, placing.value))
            };
            if ebnf[id].elements.len() > 1 && suits() {
                kept = (steps.len(), inner);
            }
        }
        steps.truncate(kept.0);
        (steps, kept.1)
    }

    /// Adds the tasks for the steps of a route, each with its old part if it has one, and for its end.
    fn add_steps(
        &mut self,
        steps: &[(AlternativeId, Option<usize>)],
        end: End,
        placing: Placing,
        source: Option<usize>,
    ) -> Result<(), Error> {
        let (ebnf, value) = (self.job.ebnf, placing.value);
        let Some((&(id, old), rest)) = steps.split_first() else {
            return match end {
                End::Text(symbol) => self.add_text(Placing { symbol, ..placing }, source),
                End::Alternative(id) => self.add_alternative(id, placing, source),
            };
        };
        self.next.push(Task::Open(PartKind::Match(id), placing.site, None));
        for position in 0..ebnf[id].elements.len() {
            if handed_on(ebnf, id) != Some(position) {
                self.add_dropped(site_of(id, position), value, 0, old);
                continue;
            }
            let inner = Placing {
                site: Some(site_of(id, position)),
                bounds: placing.bounds.inside(ebnf, id, position),
                ..placing
            };
            let old = self.job.original.zip(old).and_then(|(it, old)| {
                Some(&it.parse.parts[it.children_at(old, position).next()?].words)
            });
            self.next.extend(old.map(|_| Task::Begin));
            self.add_steps(rest, end, inner, source)?;
            self.next.extend(old.map(|it| {
                Task::End(Ending::OuterEdges(Edge::Beside(it.start), Edge::Beside(it.end)))
            }));
        }
        self.next.push(Task::Close);
        Ok(())
    }

    fn add_alternative(
        &mut self,
        id: AlternativeId,
        placing: Placing,
        source: Option<usize>,
    ) -> Result<(), Error> {
        let (Job { ebnf, values, original, .. }, alternative) = (self.job, &self.job.ebnf[id]);
        // An alternative of the same variant has the same fields, though perhaps at other positions.
        let old =
            original.zip(source).and_then(|(it, part)| Some((it, part, it.alternative(part)?)));
        let old = old.filter(|&(.., old)| match (&alternative.yields, &ebnf[old].yields) {
            (Yield::Node(own, _), Yield::Node(theirs, _)) => own == theirs,
            _ => old == id,
        });
        self.next.push(Task::Open(PartKind::Match(id), placing.site, Some(placing.value)));
        for (position, element) in alternative.elements.iter().enumerate() {
            let site = site_of(id, position);
            let Some(index) = alternative.field_of(position) else {
                self.add_dropped(
                    site,
                    placing.value,
                    0,
                    old.filter(|it| it.2 == id).map(|it| it.1),
                );
                continue;
            };
            let mut places = old
                .into_iter()
                .flat_map(|(it, part, old)| it.children_at(part, ebnf[old].kept()[index] as usize));
            let (value, bounds) = (
                field(ebnf, values, id, placing.value, index),
                placing.bounds.inside(ebnf, id, position),
            );
            let inner =
                Placing { value, symbol: element.symbol, site: Some(site), bounds, place: None };
            match element.repeat {
                Repeat::Once => {
                    self.next.push(Task::Place(Placing { place: places.next(), ..inner }))
                }
                Repeat::Optional => {
                    let present = values.parts(value).map(|value| Placing {
                        value,
                        place: places.next(),
                        ..inner
                    });
                    self.next.extend(present.map(Task::Place));
                }
                Repeat::List { may_be_empty: false, .. } if values.parts(value).len() == 0 => {
                    return Err(Refusals(self.job).empty_list(site, placing.value));
                }
                Repeat::List { may_trail, .. } => {
                    let choice = Choice {
                        value,
                        site: Some(site),
                        kind: ChoiceKind::TrailingSeparator,
                        depth: 0,
                    };
                    let list = List::new(self.job, inner, site, may_trail, places.collect());
                    let flips = self.option(choice) == 1;
                    self.fork(choice, 1..1 + usize::from(may_trail), |it| {
                        list.add_tasks(flips, &mut it.next)
                    });
                }
            }
        }
        self.next.push(Task::Close);
        Ok(())
    }

    /// Adds a token, or the text that a `#[print]` function gave.
    fn add_text(
        &mut self,
        Placing { value, symbol, site, .. }: Placing,
        source: Option<usize>,
    ) -> Result<(), Error> {
        let Job { language, values, routes, original, .. } = self.job;
        let mut spellings = values.spellings(value, symbol);
        if let Some((original, part)) =
            original.zip(source).filter(|(it, part)| it.symbol(*part) == symbol)
        {
            let is_typed = values.all_spellings(value).any(|(symbol, _)| symbol.is_some());
            if values[value].kind == ValueKind::Mark
                || spellings.clone().any(|text| text == original.text_of(part))
                || is_typed && original.computes(part, value)
            {
                self.next.push(Task::Copy(part, site, Some(value)));
                return Ok(());
            }
        }
        match symbol {
            Symbol::Terminal(terminal) => {
                let is_layout = language.written.terminals[terminal.0 as usize].is_none();
                let text = match spellings.clone().count() {
                    _ if is_layout => Some(""),
                    0 => routes
                        .shortest
                        .texts(terminal)
                        .first()
                        .map(|it| self.like_the_file(terminal, it)),
                    1 => spellings.next().filter(|text| !text.is_empty()),
                    _ => spellings.find(|text| lexing::reads_as(language, text, terminal)),
                };
                let text =
                    text.ok_or_else(|| Refusals(self.job).not_a_token(value, terminal, site))?;
                self.add_token(terminal, text, site, Some(value));
            }
            Symbol::Rule(rule, _) => {
                // Which alternative it is does not matter, since only the rule and its words are compared.
                self.next.push(Task::Open(
                    PartKind::Match(AlternativeId { rule, index: 0 }),
                    site,
                    Some(value),
                ));
                for (terminal, text) in
                    lexing::tokens_of(language, rule, spellings.next().unwrap_or(""))
                {
                    self.add_token(terminal, text, None, None);
                }
                self.next.push(Task::Close);
            }
        }
        Ok(())
    }

    fn add_token(
        &mut self,
        terminal: TerminalId,
        text: &'a str,
        site: Option<Site>,
        value: Option<ValueId>,
    ) {
        self.next.push(Task::Open(PartKind::Token(terminal), site, value));
        self.next.extend((!text.is_empty()).then_some(Task::Word(terminal, text)));
        self.next.push(Task::Close);
    }

    /// Adds an element whose value is not kept: as the `old` match had it, or else as short as it can be.
    fn add_dropped(&mut self, site: Site, value: ValueId, depth: u8, old: Option<usize>) {
        let element = &self.job.ebnf[site.alternative].elements[site.slot.position as usize];
        let choice = Choice { value, site: Some(site), kind: ChoiceKind::Occurrence, depth };
        let is_forced = self.option(choice) == 1;
        let is_optional =
            element.is_optional() || self.job.breaks.at(site).is_some_and(|room| room.least == 0);
        self.fork(choice, 1..1 + usize::from(is_optional), |planner| {
            let old = planner.job.original.zip(old).filter(|_| !is_forced);
            if let Some((original, old)) = old {
                let copies = original.children_at(old, site.slot.position as usize);
                planner.next.extend(
                    copies.map(|part| Task::Copy(part, original.parse.parts[part].site, None)),
                );
            } else if is_forced || !is_optional {
                planner.next.push(Task::Fill(
                    element.symbol,
                    Choice { kind: ChoiceKind::Alternative, ..choice },
                ));
            }
        });
    }

    /// Writes a dropped symbol. It is a line break if it can be, unless it can also be a `,` or the like.
    fn fill(&mut self, symbol: Symbol, choice: Choice) -> Result<(), Error> {
        let breaks = self.job.breaks;
        if choice.site.is_none_or(|site| breaks.at(site).is_none()) {
            return self.fill_with_words(symbol, choice);
        }
        // The groups inside the symbol share this choice, so one step of a search changes them all.
        let form = Choice { site: None, kind: ChoiceKind::LineBreak, depth: 0, ..choice };
        let has_words = !breaks.always_start(symbol);
        self.fork(form, 1..1 + usize::from(has_words), |planner| {
            if has_words && breaks.is_terminator(symbol) == (planner.option(form) == 1) {
                return planner.fill_with_words(symbol, choice);
            }
            planner.next.push(Task::Break);
            Ok(())
        })
    }

    /// The short `text` of a token. An LF becomes the old text's line end, if the token allows that.
    fn like_the_file(&self, terminal: TerminalId, text: &'a str) -> &'a str {
        let original = self.job.original.filter(|_| text == "\n");
        let line_end = original.map(|original| original.line_end);
        line_end.filter(|end| lexing::reads_as(self.job.language, end, terminal)).unwrap_or(text)
    }

    fn fill_with_words(&mut self, symbol: Symbol, choice: Choice) -> Result<(), Error> {
        let Job { routes, ebnf, breaks, .. } = self.job;
        let rule = match symbol {
            Symbol::Rule(rule, _) => rule,
            Symbol::Terminal(terminal) => {
                let texts = routes.shortest.texts(terminal);
                let text = texts
                    .get(self.option(choice))
                    .ok_or_else(|| Refusals(self.job).no_sample(terminal))?;
                self.fork(choice, 1..texts.len(), |it| {
                    it.add_token(terminal, it.like_the_file(terminal, text), choice.site, None)
                });
                return Ok(());
            }
        };
        let mut all = routes.shortest.alternatives(rule);
        if choice.site.is_some_and(|site| breaks.at(site).is_some()) {
            let first = |id: AlternativeId| ebnf[id].elements.first();
            all.sort_by_key(|&id| first(id).is_none_or(|it| breaks.always_start(it.symbol)));
        }
        let id = all.get(self.option(choice)).copied().unwrap_or(all[0]);
        self.fork(choice, 1..all.len().min(MOST_OPTIONS), |planner| {
            planner.next.push(Task::Open(PartKind::Match(id), choice.site, None));
            for position in 0..ebnf[id].elements.len() {
                planner.add_dropped(
                    site_of(id, position),
                    choice.value,
                    choice.depth.saturating_add(1),
                    None,
                );
            }
            planner.next.push(Task::Close);
        });
        Ok(())
    }
}

/// The route with the rank `option` among those that fit. Option 0 is the first, or the one to the
/// `old` end if that adds no more tokens. If none fits, one that takes the value leads to a better error.
fn choose<'r>(
    routes: &Routes,
    all: &'r [Route],
    value: ValueId,
    option: usize,
    old: Option<End>,
) -> Option<&'r Route> {
    if let [only] = all {
        return Some(only).filter(|only| routes.takes(only.end, value));
    }
    let mut fitting = all.iter().filter(|route| routes.fits(route.end, value));
    let Some(best) = fitting.nth(option.saturating_sub(1)) else {
        return all.iter().find(|route| routes.takes(route.end, value));
    };
    let old = old.filter(|&old| option == 0 && old != best.end);
    let as_before = old.and_then(|old| {
        all.iter().find(|it| it.end == old && it.cost <= best.cost && routes.fits(old, value))
    });
    Some(as_before.unwrap_or(best))
}

fn site_of(alternative: AlternativeId, position: usize) -> Site {
    Site { alternative, slot: Slot { position: position as u32, is_separator: false } }
}
