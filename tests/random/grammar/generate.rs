//! Makes random rules, with a bias towards those that the macro can take.
//!
//! Under `layout` the first rules match whole lines, and the others match a part of one line.
//! Without that split, hardly any grammar would have a sentence that a text can spell.

use fastrand::Rng;

use super::names::{NameKind, Role, add_marks};
use super::parameters::{add_parameter, change_symbols};
use super::regions::add_regions;
use super::terminal::{CLOSE, DEDENT, INDENT, Kind, NAME, NEWLINE, OPEN, TYPE, Terminal};
use super::{
    Alternative, Element, Fixity, Grammar, HIGHEST_LEVEL, Lexer, Lexicon, List, Operator, Rule,
    Term, WaysOut, elements,
};

/// What to make. The numbers are chances, in percent.
pub struct Recipe {
    /// Those of each rule.
    pub ways_out: Vec<WaysOut>,
    pub lexer: Lexer,
    pub has_layout: bool,
    /// What the rules are made of, beside brackets and the tokens of `layout`.
    pub terminals: Vec<Terminal>,
    pub skips: Vec<Terminal>,
    pub has_ebnf: bool,
    pub brackets: u8,
    pub operators: u8,
    pub levels: u8,
    pub soft: u8,
    pub parameters: u8,
    pub rival_callers: u8,
    /// The tokens that regions may skip and keep.
    pub skippable: Vec<Terminal>,
    /// Whether names are defined, and are classified by that.
    pub has_types: bool,
}

pub fn generate(recipe: &Recipe, mut rng: Rng) -> Grammar {
    let count = recipe.ways_out.len();
    let line_rules = if recipe.has_layout { rng.usize(1..=count.min(2)) } else { 0 };
    let has_operators = |id| id >= line_rules && rng.u8(..100) < recipe.operators;
    let mut generator = Generator {
        has_operators: (0..count).map(has_operators).collect(),
        recipe,
        rng,
        line_rules,
        deck: Vec::new(),
        written: Vec::new(),
        variants: 0,
    };
    let mut rules: Vec<_> = (0..count).map(|id| generator.rule(id)).collect();
    if generator.chance(recipe.rival_callers) {
        generator.add_rival_caller(&mut rules);
    }
    for rule in (0..count).filter(|&rule| recipe.ways_out[rule].brackets) {
        generator.add_rival_groups(&mut rules, rule);
    }
    if recipe.has_types {
        add_marks(&mut rules, &mut generator.rng);
        generator.add_start_with_a_type(&mut rules);
    }
    if !recipe.skippable.is_empty() {
        add_regions(&mut rules, &recipe.skippable, &mut generator.rng);
    }
    if generator.chance(recipe.parameters) {
        let tokens = recipe.terminals.iter().map(|&terminal| Term::Token(terminal));
        let arguments = tokens.chain((line_rules..count).map(|id| Term::Rule(id, 0)));
        add_parameter(&mut rules, &Vec::from_iter(arguments), &mut generator.rng);
    }
    Grammar { lexicon: generator.lexicon(&rules), rules, in_arena: generator.chance(25) }
}

struct Generator<'a> {
    recipe: &'a Recipe,
    rng: Rng,
    /// How many rules match whole lines.
    line_rules: usize,
    has_operators: Vec<bool>,
    /// Tokens are dealt from a deck, so that few conflicts come by chance.
    deck: Vec<Terminal>,
    /// The alternatives so far, whose starts are copied to make conflicts on purpose.
    written: Vec<Vec<Term>>,
    variants: usize,
}

impl Generator<'_> {
    fn lexicon(&mut self, rules: &[Rule]) -> Lexicon {
        let terms = rules.iter().flat_map(|rule| &rule.alternatives).flat_map(Alternative::terms);
        let used = terms.flat_map(Term::parts).filter_map(|term| match term {
            Term::Token(terminal) => Some(*terminal),
            Term::List(_, list) => list.separator,
            _ => None,
        });
        let skipped = elements(rules).filter_map(|element| element.region);
        let skipped = skipped.fold(0, |set, region| set | region.token.bit());
        let used = used.fold(skipped, |set, terminal| set | terminal.bit());
        let mut lexicon = Lexicon {
            lexer: self.recipe.lexer,
            has_layout: self.recipe.has_layout,
            joins_in_brackets: self.recipe.has_layout && OPEN.is_in(used) && self.chance(80),
            declared: Terminal::members(used & !TYPE.bit()).collect(),
            soft: 0,
            has_types: self.recipe.has_types,
        };
        lexicon.declared.retain(|terminal| terminal.entry().kind != Kind::Synthetic);
        for keyword in Terminal::members(used & !skipped).filter(|terminal| terminal.is_keyword()) {
            if NAME.is_in(used) && self.chance(self.recipe.soft) {
                lexicon.soft |= keyword.bit();
            }
        }
        let has_raw_token = lexicon.has_raw_token();
        let skips = self.recipe.skips.iter().filter(|skip| has_raw_token || !skip.entry().is_raw);
        lexicon.declared.extend(skips);
        self.rng.shuffle(&mut lexicon.declared);
        lexicon
    }

    fn rule(&mut self, id: usize) -> Rule {
        if id == self.line_rules {
            self.written.clear();
        }
        let count = self.rng.usize(1..=3);
        let mut alternatives: Vec<_> = (0..count).map(|_| self.alternative(id)).collect();
        if self.has_operators[id] {
            let infixes = [Fixity::Left, Fixity::Right, Fixity::Nonassoc];
            let by_level: Vec<_> =
                (0..HIGHEST_LEVEL).flat_map(|_| self.rng.choice(infixes)).collect();
            for _ in 0..self.rng.u8(1..=4) {
                let level = self.rng.u8(1..=HIGHEST_LEVEL);
                let fixity = match self.rng.u8(..5) {
                    0 => Fixity::Prefix,
                    1 => Fixity::Postfix,
                    _ => by_level[usize::from(level - 1)],
                };
                alternatives.push(self.operator(id, Operator { fixity, level }, &alternatives));
            }
        }
        let recovers = self.chance(30);
        if let [only] = &mut alternatives[..] {
            only.variant.take_if(|_| !recovers && !only.elements.is_empty() && self.rng.bool());
        }
        let (ways_out, is_entry) = (self.recipe.ways_out[id], id > 0 && self.chance(8));
        Rule { alternatives, ways_out, acts: self.chance(40), recovers, is_entry, instance: None }
    }

    /// Gives a rule the alternatives `x` and `x token`, and a new caller that puts a rival of that
    /// token after it. How the text after `x` is read then depends on who called the rule.
    fn add_rival_caller(&mut self, rules: &mut [Rule]) -> Option<()> {
        let callee = self.rng.choice(self.line_rules.max(1)..rules.len())?;
        let token = if self.rng.bool() { NAME } else { self.terminal() };
        let is_rival = |rival: &&Terminal| {
            let mut texts = token.entry().samples.iter().chain([&token.entry().name]);
            token == NAME && rival.is_keyword() || texts.any(|text| rival.longest(text) > 0)
        };
        let rivals = self.recipe.terminals.iter().filter(|&&it| it != token).filter(is_rival);
        let rival = *self.rng.choice(Vec::from_iter(rivals))?;
        let mut longer: Vec<_> = rules[callee].alternatives[0].terms().cloned().collect();
        longer.push(Term::Token(token));
        rules[callee].alternatives.push(self.named(longer));
        let mut call = vec![self.token(), Term::Rule(callee, 0), Term::Token(rival)];
        call.extend(self.recipe.has_layout.then_some(Term::Token(NEWLINE)));
        rules[0].alternatives.push(self.named(call));
        for rule in [0, callee] {
            self.variants += 1;
            rules[rule].alternatives[0].variant.get_or_insert(self.variants);
        }
        Some(())
    }

    /// Gives a rule two alternatives that can agree for as long as a bracket group lasts. Either both
    /// hold the group, or one ends before it and a caller goes on with it.
    fn add_rival_groups(&mut self, rules: &mut [Rule], rule: usize) {
        let (is_lines, has_caller) = (rule < self.line_rules, rule > 0 && self.chance(25));
        let lead = Vec::from_iter((has_caller || self.rng.bool()).then(|| self.token()));
        let nested = Term::Rule(self.rng.choice(self.line_rules..rules.len()).unwrap_or(rule), 0);
        let shared = if is_lines && nested == Term::Rule(rule, 0) { self.token() } else { nested };
        let mut sides = [0, 1].map(|side| {
            let item = match self.rng.u8(..4) {
                0 => self.pair(),
                1 => {
                    let other = self.token();
                    self.group(vec![vec![shared.clone()], vec![other]])
                }
                _ => shared.clone(),
            };
            let separator = Some(self.terminal()).filter(|it| it.is_literal() && self.chance(25));
            let list = List { may_be_empty: self.rng.bool(), separator, may_trail: false };
            let inside = if self.chance(70) { Term::List(Box::new(item), list) } else { item };
            let mut terms = vec![Term::Token(OPEN), inside, Term::Token(CLOSE)];
            terms.extend((side == 0 || self.rng.bool()).then(|| self.token()));
            terms
        });
        if has_caller && !is_lines {
            let mut call = vec![self.token(), Term::Rule(rule, 0)];
            call.append(&mut sides[1]);
            call.extend(self.recipe.has_layout.then_some(Term::Token(NEWLINE)));
            rules[0].alternatives.push(self.named(call));
        }
        for side in sides {
            let end = Vec::from_iter(is_lines.then_some(Term::Token(NEWLINE)));
            rules[rule].alternatives.push(self.named([lead.clone(), side, end].concat()));
        }
        for rule in [0, rule] {
            self.variants += 1;
            rules[rule].alternatives[0].variant.get_or_insert(self.variants);
        }
    }

    /// Puts a new start rule around the old one. It first defines a type, without which few derivations
    /// could be spelt. It ends with names of either class, which show what is still defined there.
    fn add_start_with_a_type(&mut self, rules: &mut Vec<Rule>) {
        let moved = rules.len();
        for rule in rules.iter_mut() {
            change_symbols(&mut rule.alternatives, &mut |symbol| {
                if let Term::Rule(callee @ 0, _) = symbol {
                    *callee = moved;
                }
            });
        }
        let mut any = self.any_name();
        if let Term::Group(all) = &mut any {
            all.iter_mut().for_each(|one| one.elements[0].role = Some(Role::Refers));
        }
        let names =
            Term::List(any.into(), List { may_be_empty: false, separator: None, may_trail: false });
        let line_end = Vec::from_iter(self.recipe.has_layout.then_some(Term::Token(NEWLINE)));
        let rest = vec![Term::Rule(moved, 0), Term::Token(Terminal::named(">")), names];
        let mut start =
            self.named([vec![Term::Token(NAME)], line_end.clone(), rest, line_end].concat());
        start.elements[0].role = Some(Role::Defines(NameKind::Ty, None));
        rules.push(rules[0].clone());
        rules[0].alternatives = vec![start];
    }

    /// Whether the rule has a way to choose among alternatives that start alike.
    fn may_clash(&self, rule: usize) -> bool {
        let ways = self.recipe.ways_out[rule];
        ways.rewrite || ways.backtrack || ways.lookahead.is_some()
    }

    fn alternative(&mut self, rule: usize) -> Alternative {
        if !self.has_operators[rule] && self.chance(10) {
            return self.named(Vec::new());
        }
        let terms = if rule < self.line_rules { self.lines(rule) } else { self.phrase(rule) };
        self.written.push(terms.clone());
        // Until here brackets and blocks were groups, so that no copied start cuts one in half.
        let mut spread = Vec::new();
        for term in terms {
            let is_enclosed = matches!(term.parts().get(1), Some(Term::Token(OPEN | INDENT)));
            match term {
                Term::Group(all) if is_enclosed && self.chance(70) => {
                    spread.extend(all[0].terms().cloned());
                }
                term => spread.push(term),
            }
        }
        self.named(spread)
    }

    /// The first rule that an alternative of `rule` may start with. Only `rewrite` takes a cycle.
    fn lowest_lead(&self, rule: usize) -> usize {
        if self.recipe.ways_out[rule].rewrite && !self.has_operators[rule] { 0 } else { rule + 1 }
    }

    fn phrase(&mut self, rule: usize) -> Vec<Term> {
        let lowest_lead = self.lowest_lead(rule).max(self.line_rules);
        let mut terms = match self.rng.u8(..90) {
            0..30 if lowest_lead < self.has_operators.len() => vec![self.call(lowest_lead)],
            30..60 if self.may_clash(rule) && !self.written.is_empty() => self.earlier_start(),
            60..72 => vec![self.ebnf()],
            _ => vec![self.token()],
        };
        // Some alternatives end here, so that only what follows the rule tells them from others.
        if self.may_clash(rule) && rule >= self.line_rules && self.chance(15) {
            return terms;
        }
        if rule < self.line_rules || self.chance(80) {
            terms.push(self.token());
            terms.extend(self.name_if_typed());
        }
        for _ in 0..self.rng.u8(..if rule < self.line_rules { 2 } else { 3 }) {
            let term = if self.chance(30) { self.ebnf() } else { self.symbol() };
            // What comes after an option or a list may start as that does.
            let may_echo = self.recipe.ways_out[rule] != WaysOut::default() && self.chance(30);
            let echo = term.parts().into_iter().skip(1).find(|part| matches!(part, Term::Token(_)));
            let echo = echo.filter(|echo| may_echo && **echo != Term::Token(OPEN)).cloned();
            terms.push(term);
            terms.extend(echo);
        }
        if self.has_operators[rule]
            && matches!(terms.last(), Some(Term::Rule(id, _)) if *id == rule)
        {
            terms.push(self.token());
        }
        terms
    }

    /// Other rules' lines, or one or two lines of its own, each with or without a block.
    fn lines(&mut self, rule: usize) -> Vec<Term> {
        let mut terms = Vec::new();
        let lead = self.rng.choice(self.lowest_lead(rule)..self.line_rules);
        if let Some(lead) = lead.filter(|_| self.chance(40)) {
            terms.push(self.repeated_lines(lead));
            if lead > rule && self.chance(70) {
                return terms;
            }
        }
        terms.extend(self.phrase(rule));
        loop {
            terms.push(Term::Token(NEWLINE));
            let inner = self.rng.usize(..self.line_rules);
            let body = self.repeated_lines(inner);
            let block = self.group(vec![vec![Term::Token(INDENT), body, Term::Token(DEDENT)]]);
            match self.rng.u8(..10) {
                0..3 => terms.push(block),
                3..5 => terms.push(Term::Optional(Box::new(block))),
                _ => {}
            }
            if self.chance(80) {
                return terms;
            }
            terms.push(self.token());
        }
    }

    fn repeated_lines(&mut self, rule: usize) -> Term {
        let list = List { may_be_empty: self.chance(25), separator: None, may_trail: false };
        let call = Term::Rule(rule, 0);
        if self.chance(75) { Term::List(Box::new(call), list) } else { call }
    }

    fn earlier_start(&mut self) -> Vec<Term> {
        let nearest = if self.rng.bool() { self.written.len() - 1 } else { 0 };
        let earlier = self.written[self.rng.usize(nearest..self.written.len())].clone();
        let start = &earlier[..self.rng.usize(1..=earlier.len())];
        start
            .iter()
            .map(|term| if self.rng.bool() { self.twin(term) } else { term.clone() })
            .collect()
    }

    /// The same symbols, with other labels and names.
    fn twin(&mut self, term: &Term) -> Term {
        match term {
            Term::Token(_) | Term::Rule(..) => term.clone(),
            Term::Optional(inner) => Term::Optional(Box::new(self.twin(inner))),
            Term::List(item, list) => Term::List(Box::new(self.twin(item)), *list),
            Term::Group(all) => {
                self.group(all.iter().map(|one| one.terms().cloned().collect()).collect())
            }
        }
    }

    fn operator(
        &mut self,
        rule: usize,
        operator: Operator,
        earlier: &[Alternative],
    ) -> Alternative {
        let operand = Term::Rule(rule, 0);
        let is_prefix = operator.fixity == Fixity::Prefix;
        let mut terms = Vec::from_iter((!is_prefix).then(|| operand.clone()));
        // As `not in` beside `not like`.
        let rival = earlier.iter().rfind(|one| one.has_left_operand());
        let rival = rival.filter(|_| !is_prefix && self.may_clash(rule) && self.chance(40));
        terms.extend(rival.map(|one| one.elements[1].term.clone()));
        terms.push(if self.recipe.has_ebnf && self.chance(15) {
            self.choice()
        } else {
            self.token()
        });
        terms.extend(self.name_if_typed());
        match self.rng.u8(..100) {
            0..20 => terms.extend([Term::Rule(rule, self.level(rule)), self.token()]),
            20..45 if self.may_clash(rule) => terms.push(self.token()),
            _ => {}
        }
        terms.extend((operator.fixity != Fixity::Postfix).then_some(operand));
        let mut new = Alternative { operator: Some(operator), ..self.named(terms) };
        // As `=> Binary` on several operators.
        let alike = earlier.iter().find(|one| has_same_fields(one, &new));
        new.variant = alike.filter(|_| self.rng.bool()).unwrap_or(&new).variant;
        new
    }

    fn ebnf(&mut self) -> Term {
        if !self.recipe.has_ebnf {
            return self.symbol();
        }
        if self.chance(self.recipe.brackets) {
            let inner = if self.rng.bool() { self.ebnf() } else { self.symbol() };
            return self.group(vec![vec![Term::Token(OPEN), inner, Term::Token(CLOSE)]]);
        }
        let inner = match self.rng.u8(..12) {
            0 => return self.choice(),
            1..3 => return self.pair(),
            3 => self.choice(),
            4..8 => self.pair(),
            _ => self.symbol(),
        };
        if self.chance(40) {
            return Term::Optional(Box::new(inner));
        }
        let separator = Some(self.terminal()).filter(|it| it.is_literal() && self.rng.bool());
        let may_trail = separator.is_some() && self.rng.bool();
        Term::List(Box::new(inner), List { may_be_empty: self.rng.bool(), separator, may_trail })
    }

    /// If both are alike, only its labels tell it from a twin.
    fn pair(&mut self) -> Term {
        let first = self.token();
        let second = if self.chance(25) { first.clone() } else { self.symbol() };
        self.group(vec![vec![first, second]])
    }

    fn choice(&mut self) -> Term {
        let choices = vec![vec![self.token()], vec![self.token(), self.symbol()]];
        self.group(choices)
    }

    fn group(&mut self, choices: Vec<Vec<Term>>) -> Term {
        let mut alternatives: Vec<_> = choices.into_iter().map(|terms| self.named(terms)).collect();
        if let [only] = &mut alternatives[..] {
            only.variant.take_if(|_| self.chance(80));
        }
        Term::Group(alternatives)
    }

    fn symbol(&mut self) -> Term {
        let may_call = self.line_rules < self.has_operators.len();
        if may_call && self.rng.bool() { self.call(self.line_rules) } else { self.token() }
    }

    fn call(&mut self, lowest: usize) -> Term {
        let rule = self.rng.usize(lowest..self.has_operators.len());
        Term::Rule(rule, self.level(rule))
    }

    fn level(&mut self, rule: usize) -> u8 {
        let is_wanted = self.has_operators[rule] && self.chance(self.recipe.levels);
        if is_wanted { self.rng.u8(2..=HIGHEST_LEVEL + 1) } else { 0 }
    }

    fn token(&mut self) -> Term {
        Term::Token(self.terminal())
    }

    /// A grammar with types needs many names. Right after a token, they cause few conflicts.
    fn name_if_typed(&mut self) -> Option<Term> {
        (self.recipe.has_types && self.chance(60)).then(|| match self.rng.u8(..5) {
            0 => Term::Token(NAME),
            1 => Term::Token(TYPE),
            _ => self.any_name(),
        })
    }

    /// The variant of this group shows which class the generated function saw.
    fn any_name(&mut self) -> Term {
        self.group(vec![vec![Term::Token(NAME)], vec![Term::Token(TYPE)]])
    }

    fn terminal(&mut self) -> Terminal {
        if self.deck.is_empty() {
            self.deck = self.recipe.terminals.clone();
            self.rng.shuffle(&mut self.deck);
        }
        self.deck.pop().unwrap()
    }

    /// An alternative with labels on all of its terms, on none, on some, or on all but literals.
    fn named(&mut self, terms: Vec<Term>) -> Alternative {
        let (style, mut labels) = (self.rng.u8(..4), 0..);
        let element = |term: Term| {
            let is_labelled =
                [true, false, self.rng.bool(), !term.is_literal()][usize::from(style)];
            let label = if is_labelled { labels.next() } else { None };
            Element { label, term, region: None, role: None }
        };
        let elements = terms.into_iter().map(element).collect();
        self.variants += 1;
        Alternative { variant: Some(self.variants), elements, operator: None, scope: None }
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }
}

fn has_same_fields(a: &Alternative, b: &Alternative) -> bool {
    let [a, b] = [a, b].map(|one| one.elements.iter().filter(|element| element.label.is_some()));
    let is_symbol = |element: &Element| matches!(element.term, Term::Token(_) | Term::Rule(..));
    a.clone().count() > 0 && a.clone().all(is_symbol) && a.eq(b)
}
