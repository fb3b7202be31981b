//! Random sentences of a grammar. Each is derived, written, and then parsed before it is given out.

mod derivation;
mod draft;
mod measures;
mod names;
mod random;
mod recipes;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use ll1_engine::{Context, Cursor, Engine, Job, Journal, Lexeme, Memory, Predefined, Tokens};
use ll1_grammar::{Item, ProductionId, Recipe, TerminalId, TerminalSet, Written};
use ll1_runtime::{Complaint, Span};

use derivation::Guide;
use draft::Draft;
use measures::{MOST_TOKENS_NEEDED, Measures, Route, below};
use names::DraftNames;
use random::Random;
use recipes::{Recipes, write};

use crate::lexer::Text;

const DEFAULT_SIZE: u64 = 50;
/// How often a production is aimed at before it is taken to be one that no input uses.
const MOST_AIMS: u32 = 40;
const MOST_DRAFTS: u32 = 200;

/// An endless iterator of random texts that the grammar accepts, from
/// [`Grammar::sentences`](crate::Grammar::sentences).
///
/// ```
/// ll1::grammar! {
///     token Int = r"[0-9]+";
///     List -> "[" (Int | List)* % "," "]" ;
/// }
///
/// for text in GRAMMAR.sentences(7).size(20).take(100) {
///     assert!(parse(&text).is_ok());
/// }
/// ```
#[derive(Clone)]
#[must_use]
pub struct Sentences {
    job: Job,
    lex: Option<Text>,
    recipes: Recipes,
    measures: Measures,
    random: Random,
    size: u64,
    /// The productions that no sentence has used, and how often each has been aimed at.
    unused: Vec<(ProductionId, u32)>,
    predefined: Vec<Predefined>,
}

impl Sentences {
    #[track_caller]
    pub(crate) fn new(job: Job, lex: Option<Text>, written: &'static Written, seed: u64) -> Self {
        let bnf = &job.tables.bnf;
        let mut reached = below(bnf, job.start);
        reached[job.start.0 as usize] = true;
        let ids = (0..bnf.productions.len() as u32).map(ProductionId);
        let unused = ids.filter(|&id| reached[bnf[id].rule.0 as usize]).map(|id| (id, 0)).collect();
        let (recipes, measures) =
            (Recipes { written, layout: lex.and_then(Text::layout) }, Measures::new(bnf));
        assert!(
            measures.least(job.start) <= MOST_TOKENS_NEEDED,
            "the shortest sentence of `{}` has more than {MOST_TOKENS_NEEDED} tokens",
            bnf[job.start].name,
        );
        let (random, size) = (Random(seed), DEFAULT_SIZE);
        let sentences =
            Self { job, lex, recipes, measures, random, size, unused, predefined: Vec::new() };
        let items = || sentences.unused.iter().flat_map(|&(id, _)| &bnf[id].items);
        for terminal in job.tables.terminal_ids() {
            if items().any(|&item| matches!(item, Item::Token(it, _) if it == terminal)) {
                sentences.require_text(job.tables.lexed_as(terminal));
            }
        }
        sentences
    }

    pub(crate) fn defining(self, names: &[Predefined]) -> Self {
        Self { predefined: names.to_vec(), ..self }
    }

    /// Makes sentences of up to about this many tokens. The default is 50.
    ///
    /// A sentence is longer if the grammar has none so short, or if it takes more tokens to reach an
    /// alternative that no sentence has used yet.
    pub fn size(mut self, tokens: usize) -> Self {
        self.size = u32::try_from(tokens).unwrap_or(u32::MAX).into();
        self
    }

    /// Without a text for a token, a part of the grammar would silently be left out.
    #[track_caller]
    fn require_text(&self, terminal: TerminalId) {
        let name = self.job.tables.terminal(terminal).name();
        let alone = TerminalSet::of(terminal);
        let is_read = |text: &str| {
            self.lex.is_none_or(|lex| {
                let lexeme = lex.tokens(text).read(Cursor::default(), Context::Among(&alone));
                (lexeme.kind, lexeme.span.range()) == (terminal, 0..text.len())
            })
        };
        let has_text = match self.recipes.recipe(terminal) {
            _ if self.recipes.role(terminal).is_layout() => true,
            None => false,
            Some(Recipe::Samples(samples)) => {
                if let Some(sample) = samples.iter().find(|sample| !is_read(sample)) {
                    panic!("the lexer does not read the sample {sample:?} as one `{name}`");
                }
                true
            }
            Some(recipe) => (0..500).any(|tried| {
                let mut text = String::new();
                write(recipe, &mut text, 3 + tried / 8, &mut Random(tried));
                is_read(&text)
            }),
        };
        assert!(
            has_text,
            "cannot make a text for the token `{name}`: give it a `#[sample(\"...\")]`"
        );
    }

    /// A route, and more tokens the more often it has failed: its shortest way may be shadowed.
    fn next_route(&mut self) -> Option<(Route, u64)> {
        self.unused.retain(|&(_, aims)| aims < MOST_AIMS);
        let index = self.random.below(self.unused.len() as u64) as usize;
        let (target, aims) = self.unused.get_mut(index)?;
        let more = 2 * u64::from(*aims);
        *aims += 1;
        Some((self.measures.route(*target, &mut self.random), more))
    }

    fn attempt(&mut self, route: Route, size: u64) -> Option<String> {
        let guide = Guide { job: &self.job, measures: &self.measures, route };
        let names = DraftNames::new(self.job, &self.predefined);
        let mut draft = Draft::new(&guide, &self.recipes, self.lex, names);
        draft.write(size, &mut self.random)?;
        let (memory, text) = (Memory::defining(&self.job, &self.predefined), &*draft.text);
        let mut used = match self.lex {
            Some(lex) => productions_used(self.job, (Some(text), &mut *lex.tokens(text)), memory),
            None => productions_used(self.job, (None, &mut Kinds(&draft.kinds)), memory),
        }?;
        if !self.unused.is_empty() {
            used.sort_unstable();
            self.unused.retain(|(id, _)| used.binary_search(id).is_err());
        }
        Some(draft.text)
    }
}

impl Iterator for Sentences {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        let mut size = 1 + self.random.below(self.size);
        for failures in 0..MOST_DRAFTS {
            let route = if failures % 2 == 0 { self.next_route() } else { None };
            let (route, more) = route.unwrap_or((Route::NOWHERE, 0));
            if let Some(text) = self.attempt(route, size + more) {
                return Some(text);
            }
            size = if size > 1 { size * 3 / 4 } else { self.random.below(DEFAULT_SIZE) };
        }
        panic!(
            "found no text that `{}` accepts in {MOST_DRAFTS} tries: `#[greedy]`, `#[backtrack]`, \
             the depth limit or the lexer may leave it none",
            self.job.tables.bnf[self.job.start].name,
        )
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

impl fmt::Debug for Sentences {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sentences").field("size", &self.size).finish_non_exhaustive()
    }
}

/// A match of `recipe` that depends only on the seed. A higher seed may give a longer one.
#[cfg(feature = "format")]
pub(crate) fn random_text(recipe: &Recipe, seed: u64) -> String {
    let mut text = String::new();
    write(recipe, &mut text, 1 + seed / 16, &mut Random(seed));
    text
}

/// What the parser takes on these tokens, unless it refuses them.
fn productions_used(
    job: Job,
    (text, tokens): (Option<&str>, &mut dyn Tokens),
    mut memory: Memory,
) -> Option<Vec<ProductionId>> {
    let mut used = Used(Vec::new());
    let mut engine = Engine::new(job, (text, tokens), &mut memory);
    let stop = engine.run(&mut engine.start(), &mut used);
    stop.is_none().then_some(used.0)
}

struct Used(Vec<ProductionId>);

impl Journal for Used {
    fn expand(&mut self, production: ProductionId) {
        self.0.push(production);
    }
}

/// Extern tokens as the user's lexer is trusted to read them.
struct Kinds<'a>(&'a [TerminalId]);

impl Tokens for Kinds<'_> {
    fn read(&mut self, at: Cursor, _: Context) -> Lexeme {
        let kind = self.0.get(at.offset).copied().unwrap_or(TerminalId::END);
        Lexeme { kind, span: Span::default(), next: Cursor::at(at.offset + 1) }
    }

    fn complaint(&mut self, _: &Lexeme) -> Option<Complaint> {
        None
    }
}
